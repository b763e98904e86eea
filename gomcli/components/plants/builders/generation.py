"""Turbines, their power curves and the reserve that they can hold."""

from itertools import pairwise

import numpy as np

from gomcli.components.common.balances import GENERATION, STOPPED, SUPPLY
from gomcli.components.common.building import limit_change, offer_room
from gomcli.components.plants.records import PlantInputs
from gomcli.components.plants.results import POWER, SPILL, STORAGE, TURBINE, WATER_VALUE
from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.model.node import Expression, NodeModel, Role, Scale
from gomcli.model.registry import Phase, builder


def _with_turbines(node: NodeModel) -> list[PlantInputs]:
    return [plant for plant in node.inputs.plants if plant.has_turbines]


@builder(
    Phase.DECIDE,
    r"P_j = \sum_k P_{jk}, \quad F_j \le P_j \le C_j",
    r"0 \le P_{jk} \le a_j h_j \, \Delta P_{jk}",
    r"Q_j = \sum_k \frac{P_{jk}}{h_j \, \sigma_{jk}} + Q^{idle}_j \le a_j Q^{max}_j",
    r"C_j \, Q_j \le a_j Q^{max}_j \, P_j \quad \text{where spill is limited}",
    unit="MW, m3/s",
)
def power_curve(node: NodeModel) -> None:
    r"""Each segment $k$ of a plant's concave curve, of slope $\sigma$, makes power from its own share of the
    turbine flow. The floor and the capacity are bounds on the segments, taken in order. Idle flow makes no
    power, and exists only where spill is limited or takes another route; elsewhere it is the same as spill.
    The last line keeps water from slipping past a full spillway through idle turbines."""
    for plant in _with_turbines(node):
        name, limited = plant.name, np.isfinite(plant.max_spill_m3s)
        _add_segments(node, plant)
        power = node.total(POWER, name)
        most_m3s = plant.max_passed_m3s
        if plant.spill_to != plant.downstream or limited.any():
            node.add(TURBINE, node.variable("idle_m3s", name, high=most_m3s, role=Role.LEAST), name)
            turbine = node.total(TURBINE, name)
            # Where spill is limited, the second rule implies the first.
            node.require("turbine_limit", turbine <= node.given(most_m3s), name, where=~limited)
            chord = np.divide(plant.capacity_mw, most_m3s, out=np.ones(len(most_m3s)), where=most_m3s > 0)
            node.require("idle_limit", node.times(chord, turbine) <= power, name, where=limited)
        node.add(GENERATION, power)
        node.add(SUPPLY, power, plant.zone)
        node.sizes.append(Scale(float(plant.capacity_mw.max()), 0.0, 0.0))


def _add_segments(node: NodeModel, plant: PlantInputs) -> None:
    scale = plant.availability * plant.head_factor
    for (from_m3s, from_mw), (to_m3s, to_mw) in pairwise(plant.power_curve):
        if to_mw <= from_mw:
            break  # more flow for no more power is waste
        below_mw, width_mw = scale * from_mw, scale * (to_mw - from_mw)
        high_mw = np.clip(plant.capacity_mw - below_mw, 0, width_mw)
        low_mw = np.clip(plant.floor_mw - below_mw, 0, high_mw)
        segment = node.variable(POWER, plant.name, low=low_mw, high=high_mw, role=Role.STEADY)
        m3s_per_mw = (to_m3s - from_m3s) / (to_mw - from_mw) / plant.head_factor
        node.add(TURBINE, node.times(m3s_per_mw, segment), plant.name)


@builder(Phase.LIMIT, r"|P_j - P_j^{before}| \le \Delta^P_j", unit="MW")
def output_ramps(node: NodeModel) -> None:
    """Output changes by at most `ramp_mw_per_h`, except in the run's first hour."""
    for plant in _with_turbines(node):
        against = "a sudden change in its capacity, its min_generation_mw or its limits on flow"
        limit_change(node, POWER, plant.name, ("ramp_mw_per_h",) * 2, (plant.ramp_mw_per_h,) * 2, against)


@builder(
    Phase.LIMIT,
    r"U_j \le C_j (1 - s_j) - P_j, \quad D_j = P_j - F_j",
    r"Q_j \le a_j Q^{max}_j (1 - s_j) \quad \text{with a reversible pump}",
    r"U_j \le h_j \sigma_{j1} \left(\frac{V_j - V^{min}_j}{0.0036 \, \tau} + S_j - S^{min}_j\right)",
    unit="MW",
)
def plant_reserves(node: NodeModel) -> None:
    r"""A plant's room to move up is $U$, and down $D$. While its machines pump, $s$ is 1, and it has no flow,
    output or room. With `reserves.backing_hours` $\tau$, water must stand behind the room up."""
    for plant in _with_turbines(node):
        name, power, stopped = plant.name, node.total(POWER, plant.name), node.total(STOPPED, plant.name)
        up = node.times(plant.capacity_mw, 1 - stopped) - power
        if stopped.keys():
            most_m3s = node.times(plant.max_passed_m3s, 1 - stopped)
            node.require("stopped_output", up >= 0, name)
            node.require("stopped_flow", node.total(TURBINE, name) <= most_m3s, name)
        if node.inputs.reserves.backing_hours:
            up = _backed(node, plant, up)
        offer_room(node, up, power - node.given(plant.floor_mw), plant.agc)


def _backed(node: NodeModel, plant: PlantInputs, room: Expression) -> Expression:
    name, hm3_per_m3s = plant.name, HM3_PER_M3S_HOUR * node.inputs.reserves.backing_hours
    backed = node.variable("backed_mw", name, role=Role.FOLLOWS)
    stored_m3s = (node.total(STORAGE, name) - node.given(plant.min_storage_hm3)) / hm3_per_m3s
    spare_m3s = node.total(SPILL, name) - node.given(plant.min_spill_m3s)
    node.require("backed_room", backed <= room, name)
    # What the water earns as backing within the hour is no part of its value at the end of it.
    prices = {WATER_VALUE: 1 / hm3_per_m3s} if plant.has_reservoir else {}
    needed_m3s = node.times(1 / plant.best_mw_per_m3s, backed)
    node.require("backing", needed_m3s - stored_m3s - spare_m3s <= 0, name, prices=prices)
    return backed
