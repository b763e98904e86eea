"""Sentences about limits on water that conflict."""

from collections.abc import Sequence

import numpy as np

from gomcli.components.plants.builders.storage import hard_limits_hm3
from gomcli.components.plants.keys import BY_LEVEL, BY_VOLUME
from gomcli.components.plants.records import PlantInputs
from gomcli.components.plants.results import STORAGE, TURBINE
from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.model.layout import Model
from gomcli.model.node import Conflict
from gomcli.model.program import Floats

_NOISE = 1e-6
_LIMITS = {
    "min_outflow_m3s": "m3/s",
    "max_outflow_m3s": "m3/s",
    "outflow_rise_m3s_per_h": "m3/s an hour",
    "outflow_fall_m3s_per_h": "m3/s an hour",
    "ramp_mw_per_h": "MW an hour",
}


def plants_below(plants: Sequence[PlantInputs]) -> dict[str | None, int]:
    depth: dict[str | None, int] = {None: -1}
    while len(depth) <= len(plants):
        for plant in plants:
            if plant.downstream in depth and plant.spill_to in depth:
                depth[plant.name] = 1 + max(depth[plant.downstream], depth[plant.spill_to])
    return depth


def crossed_levels(model: Model) -> list[str]:
    causes = []
    for plant in model.node.inputs.plants:
        apart_hm3 = np.subtract(*hard_limits_hm3(model.node, plant))
        for node in np.flatnonzero(apart_hm3 > 0)[:1]:
            low, high = (_level_limit(model, plant, node, lower) for lower in (True, False))
            causes.append(
                f"{plant.name}, at {model.time(node + 1)}: {low} lies above {high}, "
                f"by {apart_hm3[node]:,.4g} hm3."
            )
    return causes


def crossed_outflows(model: Model) -> list[str]:
    causes = []
    for plant in model.node.inputs.plants:
        least_m3s = _floor_m3s(model, plant) + plant.min_spill_m3s
        if len(nodes := np.flatnonzero(least_m3s > plant.max_outflow_m3s + _NOISE)):
            first = nodes[0]
            keys = "min_generation_mw" + " with min_spill_m3s" * bool(plant.min_spill_m3s[first])
            causes.append(
                f"{plant.name}, in {len(nodes):,} hours from {model.time(first)}: {keys} needs "
                f"{least_m3s[first]:,.5g} m3/s, and max_outflow_m3s allows "
                f"{plant.max_outflow_m3s[first]:,.5g} m3/s."
            )
    return causes


def describe(plant: PlantInputs, model: Model, conflict: Conflict) -> str:
    nodes, lacking = conflict.nodes, conflict.lack.sum() > 0
    text = (
        f"{plant.name} has {abs(conflict.lack.sum()) * HM3_PER_M3S_HOUR:,.5g} hm3 too "
        f"{'little' if lacking else 'much'} water {model.period(nodes)}, which is "
        f"{abs(conflict.lack.mean()):,.4g} m3/s on average. "
    )
    outflow = " and ".join(_binding_limits(model, conflict, plant) + _bounds(model, conflict, plant))
    if plant.has_reservoir:
        start = (
            _level_limit(model, plant, nodes[0] - 1, lower=not lacking)
            if nodes[0]
            else f"its starting level ({_level(plant, model.node.state[STORAGE.key(plant.name)][-1])})"
        )
        text += (
            f"From {start}, it cannot {f'keep to {outflow} and still ' if outflow else ''}"
            f"end at or {'above' if lacking else 'below'} {_level_limit(model, plant, nodes[-1], lacking)}"
        )
    else:
        text += f"It has no reservoir, and cannot keep to {outflow or 'its inflow'}"
    text += f", with a mean local inflow of {plant.inflow_m3s[nodes].mean():,.5g} m3/s."
    for above in model.node.inputs.plants:
        if plant.name in (above.downstream, above.spill_to):
            limits = "".join(f" and {limit}" for limit in _binding_limits(model, conflict, above))
            text += (
                f" {above.name}, upstream, already sends {'all' if lacking else 'no more than'} that "
                f"its levels{limits} {'allow' if lacking else 'demand'}."
            )
            if above.travel_time_h:
                text += f" Its water arrives after travel_time_h ({above.travel_time_h:g} h)"
                if above.downstream == plant.name and model.node.tree.hour[nodes[0]] < above.travel_time_h:
                    text += f", and until then initial_outflow_m3s ({above.initial_outflow_m3s:,.5g}) does"
                text += "."
    for pump in model.node.inputs.stations:
        if plant.name == (pump.to_plant if lacking else pump.from_plant):
            key = f"pumps.{pump.name}.size_mw" if pump.name else "pump_mw"
            text += f" Pumping cannot make up for it, with {key} at {pump.size_mw:,.5g} MW."
    return text


def _binding_limits(model: Model, conflict: Conflict, plant: PlantInputs) -> list[str]:
    # The ramp into the next hour limits the last one too.
    limits, nodes = {}, np.arange(conflict.nodes[0], min(conflict.nodes[-1] + 2, len(model.rows)))
    for rule, rows in zip(model.node.rules, model.rows[nodes].T, strict=True):
        key, owner = rule.key
        rows = rows if key.endswith("_per_h") else np.where(nodes > conflict.nodes[-1], -1, rows)
        if (
            owner == plant.name
            and key in _LIMITS
            and (binding := np.abs(conflict.duals[rows]) > _NOISE).any()
        ):
            limits[key] = f"{key} ({_spread(getattr(plant, key)[nodes][binding])} {_LIMITS[key]})"
    return list(limits.values())


def _bounds(model: Model, conflict: Conflict, plant: PlantInputs) -> list[str]:
    """The limits on single flows, which bind unless one on the whole outflow does so first."""
    nodes = conflict.nodes
    floor_m3s, spill_m3s = _floor_m3s(model, plant)[nodes], plant.min_spill_m3s[nodes]
    if conflict.lack.sum() > 0:
        binds = floor_m3s + spill_m3s > plant.min_outflow_m3s[nodes] + _NOISE
        flows_m3s = {"min_generation_mw (which takes ": floor_m3s, "min_spill_m3s (": spill_m3s}
        return [f"{key}{_spread(m3s[binds])} m3/s)" for key, m3s in flows_m3s.items() if m3s[binds].any()]
    binds = (plant.max_passed_m3s + plant.max_spill_m3s < plant.max_outflow_m3s)[nodes]
    passed = "its turbines' limit" if plant.has_turbines else "max_gate_m3s"
    if (plant.availability[nodes] < 1).any():
        passed += " after outages and available_mw"
    flows_m3s = {"max_spill_m3s": plant.max_spill_m3s, passed: plant.max_passed_m3s}
    return [f"{key} ({_spread(m3s[nodes][binds])} m3/s)" for key, m3s in flows_m3s.items() if binds.any()]


def _floor_m3s(model: Model, plant: PlantInputs) -> Floats:
    return model.values(model.program.low, TURBINE.key(plant.name))


def _level_limit(model: Model, plant: PlantInputs, node: int, lower: bool) -> str:
    """Names the limit that sets one of a storage's bounds."""
    gauge = BY_LEVEL if plant.storage_curve else BY_VOLUME
    storage_hm3 = hard_limits_hm3(model.node, plant)[not lower][node]
    limit_hm3, band_hm3 = (
        (plant.min_storage_hm3, plant.band_low_hm3) if lower else (plant.max_storage_hm3, plant.band_high_hm3)
    )
    if abs(storage_hm3 - limit_hm3[node]) < _NOISE:
        name = gauge.least if lower else gauge.most
    elif model.node.window is not None:
        name = "the Case 2 level that short_term.end_storage: fixed demands"
    elif abs(storage_hm3 - band_hm3[node]) < _NOISE:
        name = f"the {'bottom' if lower else 'top'} of the band around {gauge.targets}"
    else:
        name = f"the closing level that {gauge.targets} sets"
    return f"{name} ({_level(plant, storage_hm3)})"


def _level(plant: PlantInputs, storage_hm3: float) -> str:
    if not plant.storage_curve:
        return f"{storage_hm3:,.5g} hm3"
    levels_m, storages_hm3 = np.transpose(plant.storage_curve)
    return f"{np.interp(storage_hm3, storages_hm3, levels_m):,.2f} m"


def _spread(values: Floats) -> str:
    least, most = f"{values.min():,.5g}", f"{values.max():,.5g}"
    return least if least == most else f"{least} to {most}"
