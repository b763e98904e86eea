"""Where the water goes."""

from functools import partial

import numpy as np

from gomcli.components.common.balances import INFLOW
from gomcli.components.common.building import limit_change
from gomcli.components.plants.builders import conflicts
from gomcli.components.plants.records import PlantInputs
from gomcli.components.plants.results import GATE, OUTFLOW, SPILL, STORAGE, TURBINE, WATER_VALUE
from gomcli.declared import Column
from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.model.node import STEERING, NodeModel, Relief, Role
from gomcli.model.registry import SHORT_TERM, Phase, builder


@builder(Phase.DECIDE, r"S^{min}_j \le S_j \le S^{max}_j, \quad 0 \le G_j \le G^{max}_j", unit="m3/s")
def spillways_and_gates(node: NodeModel) -> None:
    """Every plant can spill, and a dam without turbines has a gate. One whose gate could do all that its
    spillway does spills only what it must."""
    for plant in node.inputs.plants:
        most_m3s = plant.max_spill_m3s
        if not plant.has_turbines:
            is_enough = np.isinf(plant.max_gate_m3s).all() and plant.spill_to == plant.downstream
            node.variable(
                GATE, plant.name, high=plant.max_gate_m3s, role=Role.FLAT if is_enough else Role.FOLLOWS
            )
            most_m3s = plant.min_spill_m3s if is_enough else most_m3s
        node.variable(SPILL, plant.name, low=plant.min_spill_m3s, high=most_m3s, role=Role.FLAT)


@builder(
    Phase.LIMIT,
    r"O_j = Q_j + G_j + S_j, \quad O^{min}_j \le O_j \le O^{max}_j",
    r"-\Delta^{fall}_j \le O_j - O_j^{before} \le \Delta^{rise}_j",
    unit="m3/s",
)
def releases(node: NodeModel) -> None:
    """The outflow keeps within its limits, and so does its change, except in the run's first hour."""
    for plant in node.inputs.plants:
        name = plant.name
        outflow = node.total(TURBINE, name) + node.total(GATE, name) + node.total(SPILL, name)
        node.add(OUTFLOW, outflow, name)
        node.add(INFLOW, node.given(plant.inflow_m3s) - outflow, name)

        least, most = plant.min_outflow_m3s, plant.max_outflow_m3s
        against = "what its turbines, gate and spillway can or must pass"
        node.limit("min_outflow_m3s", outflow >= node.given(least), name, where=least > 0, against=against)
        node.limit(
            "max_outflow_m3s", outflow <= node.given(most), name, where=np.isfinite(most), against=against
        )
        keys = "outflow_rise_m3s_per_h", "outflow_fall_m3s_per_h"
        limits = plant.outflow_rise_m3s_per_h, plant.outflow_fall_m3s_per_h
        limit_change(
            node, OUTFLOW, name, keys, limits, "a sudden change in its other limits on flow or output"
        )


def _routes(plant: PlantInputs) -> list[tuple[str, Column, float, float]]:
    """Each receiver, a flow, the sign with which it gets it, and that flow before the run."""
    routes = [(plant.downstream, OUTFLOW, 1.0, plant.initial_outflow_m3s)]
    if plant.spill_to != plant.downstream:
        routes += [(plant.downstream, SPILL, -1.0, 0.0), (plant.spill_to, SPILL, 1.0, 0.0)]
    return [(receiver, *rest) for receiver, *rest in routes if receiver is not None]  # type: ignore[misc]


@builder(
    Phase.CLOSE,
    r"\frac{V_j - V_j^{before}}{0.0036} = I_j + \sum_{i \to j} \overline{Q_i + G_i}"
    r" + \sum_{i \leadsto j} \overline{S_i} - O_j \pm \ell p",
    r"\overline{x} = (1 - f) \, x_{t-k} + f \, x_{t-k-1}",
    unit="m3/s",
)
def water_balance(node: NodeModel) -> None:
    """Storage changes by all that arrives and leaves. Turbine and gate flow go downstream and spill to
    `spill_to`, in $k + f$ hours. The dual of this row is the water value."""
    for plant in node.inputs.plants:
        for receiver, flow, sign, before_m3s in _routes(plant):
            for lag, share in plant.arrivals:
                node.add(INFLOW, sign * share * node.earlier(flow, plant.name, before_m3s, lag), receiver)
    depths = conflicts.plants_below(node.inputs.plants)
    for plant in node.inputs.plants:
        name, unstored = plant.name, node.total(INFLOW, plant.name)
        if plant.has_reservoir:
            gain_hm3 = node.total(STORAGE, name) - node.earlier(STORAGE, name, plant.initial_storage_hm3)
            unstored -= gain_hm3 / HM3_PER_M3S_HOUR
        # Water costs the diagnosis a little more upstream, so that a lack is reported where it is felt.
        relief = Relief(1 + 0.01 * depths[name], partial(conflicts.describe, plant))
        prices = {WATER_VALUE: 1 / HM3_PER_M3S_HOUR}
        node.require("water_balance", unstored == 0, name, prices=prices, relief=relief)
    node.plain_checks += [conflicts.crossed_levels, conflicts.crossed_outflows]


@builder(
    Phase.CLOSE,
    r"\text{steering} \mathrel{+}= 0.0036 \, v_j(\text{hour of arrival}) \cdot \text{flow on its way to } j",
    unit="US$",
    when=SHORT_TERM,
)
def water_on_its_way(node: NodeModel) -> None:
    """Water that arrives after a window is worth the Case 2 run's water value where and when it arrives.
    After the run's end it is worth nothing, as in Case 2."""
    window, hour = node.window, node.tree.hour
    assert window is not None
    for plant in node.inputs.plants:
        for receiver, flow, sign, _ in _routes(plant) if plant.travel_time_h else ():
            values = np.pad(window.reference(WATER_VALUE, receiver), (0, plant.arrivals[-1][0]))
            worth = sum(share * values[hour + lag] * (hour + lag > hour[-1]) for lag, share in plant.arrivals)
            node.add(STEERING, node.times(sign * HM3_PER_M3S_HOUR * worth, node.total(flow, plant.name)))
