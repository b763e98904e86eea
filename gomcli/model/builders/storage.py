"""Reservoirs: limits, targets and the value of what is left."""

import numpy as np

from gomcli.inputs.records import HM3_PER_M3S_HOUR, PlantInputs
from gomcli.model.node import STEERING, NodeModel, Role
from gomcli.model.registry import LONG_TERM, SHORT_TERM, Phase, builder
from gomcli.model.tree import Floats


@builder(
    Phase.DECIDE,
    r"V^{min}_j \le V_j \le V^{max}_j",
    r"V^{low}_j \le V_j \le V^{high}_j \quad \text{at a dated target and at the end (Cases 1 and 2)}",
    unit="hm3",
)
def storage_limits(node: NodeModel) -> None:
    """Storage at the end of each hour lies within the forebay limits. In Cases 1 and 2 it also meets each
    dated target's band, and ends at the planned level, or within the band where water has a value."""
    for index, plant in enumerate(node.inputs.plants):
        start_hm3 = node.window.start_storage_hm3[index] if node.window else plant.initial_storage_hm3
        # Counted from the start, in hours of 1 m3/s: large storages would cost the solver its precision.
        low, high = ((limit - start_hm3) / HM3_PER_M3S_HOUR for limit in _hard_limits(node, index, plant))
        gain = node.variable("storage_gain", index, low=low, high=high, role=Role.FOLLOWS)
        node.add("storage_hm3", HM3_PER_M3S_HOUR * gain + start_hm3, index)
        node.add("stored_m3s", gain - node.before(gain, at_start=0.0), index)


def _hard_limits(node: NodeModel, index: int, plant: PlantInputs) -> tuple[Floats, Floats]:
    low, high, leaf = plant.min_storage_hm3, plant.max_storage_hm3, node.tree.is_leaf
    if node.window is None:
        low = np.maximum.reduce([low, plant.band_low_hm3, np.where(leaf, plant.final_low_hm3, -np.inf)])
        high = np.minimum.reduce([high, plant.band_high_hm3, np.where(leaf, plant.final_high_hm3, np.inf)])
    elif node.window.aim_margin_usd_per_hm3 is None:
        aim_hm3 = np.clip(node.window.aim_storage_hm3[index], low, high)
        low, high = np.where(leaf, aim_hm3, low), np.where(leaf, aim_hm3, high)
    # Limits that meet must not cross through rounding.
    return np.where(np.abs(low - high) < 1e-9, high, low), high


@builder(
    Phase.LIMIT,
    r"\text{storage value} = \sum_j w_j \, (V_j - V_j^{plan}) \quad \text{in the last hour}",
    unit="US$",
    when=LONG_TERM,
)
def final_storage_value(node: NodeModel) -> None:
    """Water left above or below the plan at the end has its stated value."""
    for index, plant in enumerate(node.inputs.plants):
        above_plan = node.total("storage_hm3", index) - float(plant.planned_storage_hm3[-1])
        value_usd_per_hm3 = np.where(node.tree.is_leaf, plant.water_value_usd_per_hm3, 0.0)
        node.add("storage_value", node.times(value_usd_per_hm3, above_plan))


@builder(
    Phase.LIMIT,
    r"V_j - V_j^{aim} = e_j - d_j \quad \text{in each scenario's last hour}",
    r"\text{steering} \mathrel{+}= (v_j - m_j) \, e_j - (v_j + m_j) \, d_j",
    r"m_j = \kappa \max(|v_j|, v^{least})",
    unit="hm3, US$",
    when=SHORT_TERM,
)
def window_aim(node: NodeModel) -> None:
    """A window aims at the Case 2 run's storage. An excess earns a little less than that run's water value
    $v$, and a deficit costs a little more. With `end_storage: fixed` the aim is a hard limit instead."""
    assert node.window is not None
    if node.window.aim_margin_usd_per_hm3 is None:
        return
    leaf = node.tree.is_leaf
    aims = zip(node.window.aim_storage_hm3, node.window.aim_value_usd_per_hm3, strict=True)
    for index, (aim_hm3, value) in enumerate(aims):
        excess, deficit = (node.variable(name, index, where=leaf) for name in ("aim_excess", "aim_deficit"))
        off_aim = (node.total("storage_hm3", index) - aim_hm3) / HM3_PER_M3S_HOUR
        node.require("window_aim", off_aim == excess - deficit, index, where=leaf)
        margin = node.window.aim_margin_usd_per_hm3[index]
        node.add(STEERING, HM3_PER_M3S_HOUR * ((value - margin) * excess - (value + margin) * deficit))


@builder(
    Phase.LIMIT,
    r"V^{low}_j - b_j \le V_j \le V^{high}_j + b_j \quad \text{at a dated target}",
    r"\text{steering} \mathrel{-}= \beta_j b_j",
    unit="hm3, US$",
    when=SHORT_TERM,
)
def soft_bands(node: NodeModel) -> None:
    r"""A window may break a dated band at a price $\beta$, set above anything that the water is worth in the
    Case 2 run."""
    assert node.window is not None
    for index, plant in enumerate(node.inputs.plants):
        dated = np.isfinite(plant.band_low_hm3)
        if not dated.any():
            continue
        broken = node.variable("band_broken", index, where=dated)
        storage = node.total("storage_hm3", index) / HM3_PER_M3S_HOUR
        low, high = (node.given(end / HM3_PER_M3S_HOUR) for end in (plant.band_low_hm3, plant.band_high_hm3))
        node.require("band_low", storage + broken >= low, index, where=dated)
        node.require("band_high", storage - broken <= high, index, where=dated)
        node.add(STEERING, -node.window.band_penalty_usd_per_hm3 * HM3_PER_M3S_HOUR * broken)
