"""A system's models: the whole run in Cases 1 and 2, and one day's window in Cases 3 and 4."""

from dataclasses import replace
from importlib import import_module
from importlib.util import find_spec

import numpy as np

from gomcli.components.common.component import Draw
from gomcli.model.assemble import assemble
from gomcli.model.layout import Model
from gomcli.model.node import NodeModel
from gomcli.model.tree import chain, fan, sampled
from gomcli.model.window import Handover, Steering, Window
from gomcli.scenarios.records import DayFans
from gomcli.system.components import COMPONENTS, Inputs

for _component in COMPONENTS:
    if find_spec(_builders := f"gomcli.components.{_component.name}.builders"):
        import_module(_builders)  # which registers them


def long_term_model(inputs: Inputs) -> Model:
    return assemble(NodeModel(chain(len(inputs.time)), inputs))


def window_model(
    inputs: Inputs, steering: Steering, handover: Handover, today: range, later: range, fans: DayFans
) -> Model:
    """Today as it is, and the next days under each pair of a wind and a load scenario."""
    load, wind = fans.load, fans.wind
    winds, loads = len(wind.probability), len(load.probability)
    tree = fan(today, later, np.outer(wind.probability, load.probability).ravel())
    draw = Draw(
        np.append(inputs.load_mw[today], np.tile(load.values_mw, (winds, 1))),
        np.array(
            [
                np.append(site.wind_mw[today], np.repeat(wind.farms_mw[:, farm], loads, axis=0))
                for farm, site in enumerate(inputs.sites)
            ]
        ),
    )
    at_nodes = sampled(inputs, tree.hour)
    drawn = {name: value for part in COMPONENTS for name, value in part.under(at_nodes, draw).items()}
    expected_mw = np.append(
        handover.expected_wind_mw, np.tile(wind.probability @ wind.values_mw, winds * loads)
    )
    window = Window(today, steering, handover, expected_mw, inputs)
    return assemble(NodeModel(tree, replace(at_nodes, **drawn), window))
