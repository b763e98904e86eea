"""Reservoirs: limits, targets and the value of what is left."""

import numpy as np

from gomcli.components.common.balances import STORAGE_VALUE
from gomcli.components.common.building import aim_at_reference, aimed_limits, copy_reference
from gomcli.components.plants.builders.catch_up import window_bands_hm3
from gomcli.components.plants.records import PlantInputs
from gomcli.components.plants.results import REFERENCE_STORAGE, REFERENCE_VALUE, STORAGE, WATER_VALUE
from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.model.node import STEERING, NodeModel, Role
from gomcli.model.registry import SHORT_TERM, Phase, builder
from gomcli.model.tree import Floats

# A broken band costs this many times the most that water is worth anywhere in the Case 2 run.
_BAND_PENALTY_FACTOR = 3.0
_LEAST_VALUE_USD_PER_HM3 = 1.0


def _reservoirs(node: NodeModel) -> list[PlantInputs]:
    return [plant for plant in node.inputs.plants if plant.has_reservoir]


def hard_limits_hm3(node: NodeModel, plant: PlantInputs) -> tuple[Floats, Floats]:
    low, high, leaf = plant.min_storage_hm3, plant.max_storage_hm3, node.tree.is_leaf
    if node.window is None:
        low = np.maximum.reduce([low, plant.band_low_hm3, np.where(leaf, plant.final_low_hm3, -np.inf)])
        high = np.minimum.reduce([high, plant.band_high_hm3, np.where(leaf, plant.final_high_hm3, np.inf)])
    else:
        low, high = aimed_limits(node, STORAGE, plant.name, low, high)
    # Limits that meet must not cross through rounding.
    return np.where(np.abs(low - high) < 1e-9, high, low), high


@builder(
    Phase.DECIDE,
    r"V^{min}_j \le V_j \le V^{max}_j",
    r"V^{low}_j \le V_j \le V^{high}_j \quad \text{at a dated target and at the end (Cases 1 and 2)}",
    unit="hm3",
)
def storage_limits(node: NodeModel) -> None:
    """Storage at the end of each hour lies within the forebay limits. In Cases 1 and 2 it also meets each
    dated target's band, and ends at the planned level, or within the band where water has a value."""
    for plant in _reservoirs(node):
        start_hm3 = node.past(STORAGE, plant.name, plant.initial_storage_hm3).item()
        # Counted from the start, in hours of 1 m3/s: large storages would cost the solver its precision.
        low, high = ((limit - start_hm3) / HM3_PER_M3S_HOUR for limit in hard_limits_hm3(node, plant))
        gain = node.variable("storage_gain", plant.name, low=low, high=high, role=Role.FOLLOWS)
        node.add(STORAGE, HM3_PER_M3S_HOUR * gain + start_hm3, plant.name)


@builder(
    Phase.LIMIT,
    r"\text{storage value} = \sum_j w_j \, (V_j - V_j^{plan}) \quad \text{in the run's last hour}",
    unit="US$",
)
def final_storage_value(node: NodeModel) -> None:
    """Water left above or below the plan at the end has its stated value. Cases 3 and 4 count that of the
    Case 2 run, and then their own distance from it."""
    window = node.window
    is_last = node.tree.hour == len(window.run_inputs.time) - 1 if window else node.tree.is_leaf
    for plant in _reservoirs(node):
        name = plant.name
        final = node.given(window.reference(STORAGE, name)[-1]) if window else node.total(STORAGE, name)
        above_plan = final - float(plant.planned_storage_hm3[-1])
        node.add(STORAGE_VALUE, node.times(np.where(is_last, plant.water_value_usd_per_hm3, 0.0), above_plan))


@builder(
    Phase.LIMIT,
    r"V_j - V_j^{aim} = e_j - d_j \quad \text{in each scenario's last hour}",
    r"\text{objective} \mathrel{+}= (v_j - m_j) \, e_j - (v_j + m_j) \, d_j",
    r"m_j = \kappa \max(|v_j|, v^{least})",
    unit="hm3, US$",
    when=SHORT_TERM,
)
def window_aim(node: NodeModel) -> None:
    """A window aims at the Case 2 run's storage. An excess earns a little less than that run's water value
    $v$, and a deficit costs a little more. With `end_storage: fixed` the aim is a hard limit instead."""
    names = [plant.name for plant in _reservoirs(node)]
    aim_at_reference(node, STORAGE, WATER_VALUE, names, HM3_PER_M3S_HOUR, _LEAST_VALUE_USD_PER_HM3)
    copies = {STORAGE: REFERENCE_STORAGE, WATER_VALUE: REFERENCE_VALUE}
    copy_reference(node, copies, [plant.name for plant in node.inputs.plants])


@builder(
    Phase.LIMIT,
    r"V^{low}_j - b_j \le V_j \le V^{high}_j + b_j \quad \text{at a dated target}",
    r"\text{steering} \mathrel{-}= \beta_j b_j",
    unit="hm3, US$",
    when=SHORT_TERM,
)
def soft_bands(node: NodeModel) -> None:
    r"""A window may break a dated band at a price $\beta$, set above anything that the water is worth in the
    Case 2 run. A reservoir that could no longer meet a band beyond the window by changing its own release
    from tomorrow on has a band at the window's end too: the storages from which it still can."""
    assert node.window is not None
    for plant in _reservoirs(node):
        name, (low_hm3, high_hm3) = plant.name, window_bands_hm3(node, plant)
        dated = np.isfinite(low_hm3) | np.isfinite(high_hm3)
        if not dated.any():
            continue
        broken = node.variable("band_broken", name, where=dated)
        storage = node.total(STORAGE, name) / HM3_PER_M3S_HOUR
        low, high = (node.given(end / HM3_PER_M3S_HOUR) for end in (low_hm3, high_hm3))
        node.require("band_low", storage + broken >= low, name, where=np.isfinite(low_hm3))
        node.require("band_high", storage - broken <= high, name, where=np.isfinite(high_hm3))
        values = [node.window.reference(WATER_VALUE, other.name) for other in node.inputs.plants]
        penalty_usd_per_hm3 = _BAND_PENALTY_FACTOR * max(np.abs(values).max(), _LEAST_VALUE_USD_PER_HM3)
        node.add(STEERING, -penalty_usd_per_hm3 * HM3_PER_M3S_HOUR * broken)
