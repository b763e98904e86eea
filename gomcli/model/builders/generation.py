"""Turbines and their power curves."""

from itertools import pairwise

import numpy as np

from gomcli.inputs.records import PlantInputs
from gomcli.model.node import NodeModel, Role
from gomcli.model.registry import Phase, builder


@builder(
    Phase.DECIDE,
    r"P_j = \sum_k P_{jk}, \quad F_j \le P_j \le C_j",
    r"0 \le P_{jk} \le a_j h_j \, \Delta P_{jk}",
    r"Q_j = \sum_k \frac{P_{jk}}{h_j \, \sigma_{jk}} + Q^{idle}_j \le a_j Q^{max}_j",
    unit="MW, m3/s",
)
def power_curve(node: NodeModel) -> None:
    r"""Each segment $k$ of a plant's concave curve, of slope $\sigma$, makes power from its own share of the
    turbine flow. The floor and the capacity are bounds on the segments, taken in order. Idle flow makes no
    power, and exists only where spill takes another route; elsewhere it is the same as spill."""
    for index, plant in enumerate(node.inputs.plants):
        _add_segments(node, index, plant)
        if plant.power_curve and plant.spill_to != plant.downstream:
            node.add("turbine_m3s", node.variable("idle_m3s", index), index)
            most_m3s = node.given(plant.availability * plant.power_curve[-1][0])
            node.require("turbine_limit", node.total("turbine_m3s", index) <= most_m3s, index)

        power = node.total("power_mw", index)
        node.add("generation_mw", power)
        node.add("supply_mw", power)
        room_up, room_down = node.given(plant.capacity_mw) - power, power - node.given(plant.floor_mw)
        node.add("room_up_mw", room_up)
        node.add("room_down_mw", room_down)
        if plant.agc:
            node.add("agc_room_up_mw", room_up)
            node.add("agc_room_down_mw", room_down)


def _add_segments(node: NodeModel, index: int, plant: PlantInputs) -> None:
    scale = plant.availability * plant.head_factor
    for (from_m3s, from_mw), (to_m3s, to_mw) in pairwise(plant.power_curve):
        if to_mw <= from_mw:
            break  # more flow for no more power is waste
        below_mw, width_mw = scale * from_mw, scale * (to_mw - from_mw)
        high_mw = np.clip(plant.capacity_mw - below_mw, 0, width_mw)
        low_mw = np.clip(plant.floor_mw - below_mw, 0, high_mw)
        segment = node.variable("power_mw", index, low=low_mw, high=high_mw, role=Role.STEADY)
        m3s_per_mw = (to_m3s - from_m3s) / (to_mw - from_mw) / plant.head_factor
        node.add("turbine_m3s", node.times(m3s_per_mw, segment), index)
