"""Where the water goes."""

import numpy as np

from gomcli.model.node import NodeModel, Role
from gomcli.model.registry import Phase, builder


@builder(Phase.LIMIT, r"O^{min}_j \le Q_j + S_j \le O^{max}_j", unit="m3/s")
def releases(node: NodeModel) -> None:
    """Turbine flow goes to the plant downstream, and spill to `spill_to`. Together they keep within the
    outflow limits."""
    for index, plant in enumerate(node.inputs.plants):
        turbine, spill = node.total("turbine_m3s", index), node.variable("spill_m3s", index, role=Role.FLAT)
        node.add("net_inflow_m3s", node.given(plant.inflow_m3s) - turbine - spill, index)
        for receiver, flow in ((plant.downstream, turbine), (plant.spill_to, spill)):
            if receiver is not None:
                node.add("net_inflow_m3s", flow, node.plant_index(receiver))

        least, most = plant.min_outflow_m3s, plant.max_outflow_m3s
        node.require("min_outflow", turbine + spill >= node.given(least), index, where=least > 0)
        node.require("max_outflow", turbine + spill <= node.given(most), index, where=np.isfinite(most))


@builder(
    Phase.CLOSE,
    r"\frac{V_j - V_j^{before}}{0.0036} = I_j + \sum_{i \to j} Q_i + \sum_{i \leadsto j} S_i - Q_j - S_j"
    r" \pm \ell p",
    unit="m3/s",
)
def water_balance(node: NodeModel) -> None:
    """Storage changes by all that arrives and leaves. The dual of this row is the water value."""
    for index in range(len(node.inputs.plants)):
        stored = node.total("stored_m3s", index)
        node.require("water_balance", node.total("net_inflow_m3s", index) - stored == 0, index)
