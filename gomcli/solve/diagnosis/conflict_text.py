"""Sentences about limits that conflict."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.model.layout import Model
from gomcli.model.program import Floats, Indices

_NOISE = 1e-6


@dataclass(frozen=True)
class Conflict:
    plant: int
    nodes: Indices  # a run of hours
    lack_hm3: float  # negative for too much water
    duals: Floats  # not 0 on the rows that take part


def crossed_levels(model: Model) -> list[str]:
    causes = []
    for index, plant in enumerate(model.node.inputs.plants):
        columns = model.storage_columns[:, index]
        apart_hm3 = (model.program.low[columns] - model.program.high[columns]) * HM3_PER_M3S_HOUR
        for node in np.flatnonzero(apart_hm3 > 0)[:1]:
            low, high = (_level_limit(model, index, node, lower) for lower in (True, False))
            causes.append(
                f"{plant.name}, at {_time(model, node + 1)}: {low} lies above {high}, "
                f"by {apart_hm3[node]:,.4g} hm3."
            )
    return causes


def crossed_outflows(model: Model) -> list[str]:
    causes = []
    for index, plant in enumerate(model.node.inputs.plants):
        floor_m3s = model.values(model.program.low, "turbine_m3s", index)
        for name, least_m3s in (("min_outflow_m3s", plant.min_outflow_m3s), ("min_generation_mw", floor_m3s)):
            (nodes,) = np.nonzero(least_m3s > plant.max_outflow_m3s + _NOISE)
            if len(nodes):
                first = nodes[0]
                causes.append(
                    f"{plant.name}, in {len(nodes):,} hours from {_time(model, first)}: {name} needs "
                    f"{least_m3s[first]:,.5g} m3/s, and max_outflow_m3s allows "
                    f"{plant.max_outflow_m3s[first]:,.5g} m3/s."
                )
    return causes


def describe(model: Model, conflict: Conflict) -> str:
    plants, nodes, index = model.node.inputs.plants, conflict.nodes, conflict.plant
    plant, lacking, volume_hm3 = plants[index], conflict.lack_hm3 > 0, abs(conflict.lack_hm3)
    first, last = int(nodes[0]), int(nodes[-1])
    text = (
        f"{plant.name} has {volume_hm3:,.5g} hm3 too {'little' if lacking else 'much'} water between "
        f"{_time(model, first)} and {_time(model, last + 1)}, which is "
        f"{volume_hm3 / HM3_PER_M3S_HOUR / len(nodes):,.4g} m3/s on average. "
    )
    outflow = _outflow_limits(model, conflict, index)
    if plant.storage_curve:
        start_hm3 = model.values(np.zeros_like(model.program.low), "storage_hm3", index)[0]
        start = (
            _level_limit(model, index, first - 1, lower=not lacking)
            if first
            else f"its starting level ({_level(model, index, start_hm3)})"
        )
        text += (
            f"From {start}, it cannot {f'keep to {outflow} and still ' if outflow else ''}"
            f"end at or {'above' if lacking else 'below'} {_level_limit(model, index, last, lower=lacking)}"
        )
    else:
        text += f"It has no reservoir, and cannot keep to {outflow or 'its inflow'}"
    text += f", with a mean local inflow of {plant.inflow_m3s[nodes].mean():,.5g} m3/s."
    for other, above in enumerate(plants):
        if plant.name in (above.downstream, above.spill_to):
            limits = _outflow_limits(model, conflict, other)
            text += (
                f" {above.name}, upstream, already sends {'all' if lacking else 'no more than'} that "
                f"its levels{f' and {limits}' if limits else ''} {'allow' if lacking else 'demand'}."
            )
    return text


def _outflow_limits(model: Model, conflict: Conflict, index: int) -> str:
    plant, nodes = model.node.inputs.plants[index], conflict.nodes
    limits = []
    for rule, limit_m3s in (("min_outflow", plant.min_outflow_m3s), ("max_outflow", plant.max_outflow_m3s)):
        binding = np.abs(conflict.duals[model.rows_of(rule, index)[nodes]]) > _NOISE
        if binding.any():
            limits.append(f"{rule}_m3s ({_spread(limit_m3s[nodes][binding])} m3/s)")
    if conflict.lack_hm3 > 0 and index == conflict.plant:
        floor_m3s = model.values(model.program.low, "turbine_m3s", index)[nodes]
        if (binding := floor_m3s > plant.min_outflow_m3s[nodes] + _NOISE).any():
            limits.append(f"min_generation_mw (which takes {_spread(floor_m3s[binding])} m3/s)")
    return " and ".join(limits)


def _level_limit(model: Model, index: int, node: int, lower: bool) -> str:
    """Names the limit that sets one of a storage's bounds."""
    plant, program = model.node.inputs.plants[index], model.program
    bound = np.zeros_like(program.low)
    column = model.storage_columns[node, index]
    bound[column] = (program.low if lower else program.high)[column]
    storage_hm3 = model.values(bound, "storage_hm3", index)[node]
    forebay_hm3, band_hm3 = (
        (plant.min_storage_hm3, plant.band_low_hm3) if lower else (plant.max_storage_hm3, plant.band_high_hm3)
    )
    if abs(storage_hm3 - forebay_hm3[node]) < _NOISE:
        name = "min_forebay_m" if lower else "max_forebay_m"
    elif model.node.window is not None:
        name = "the Case 2 level that short_term.end_storage: fixed demands"
    elif abs(storage_hm3 - band_hm3[node]) < _NOISE:
        name = f"the {'bottom' if lower else 'top'} of the band around targets_m"
    else:
        name = "the closing level that targets_m sets"
    return f"{name} ({_level(model, index, storage_hm3)})"


def _level(model: Model, index: int, storage_hm3: float) -> str:
    levels_m, storages_hm3 = np.transpose(model.node.inputs.plants[index].storage_curve)
    return f"{np.interp(storage_hm3, storages_hm3, levels_m):,.2f} m"


def _time(model: Model, node: int) -> str:
    return f"{model.node.inputs.time[0] + pd.Timedelta(hours=int(node)):%Y-%m-%d %H:%M}"


def _spread(values: Floats) -> str:
    least, most = f"{values.min():,.5g}", f"{values.max():,.5g}"
    return least if least == most else f"{least} to {most}"
