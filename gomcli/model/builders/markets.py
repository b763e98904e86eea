"""Day-ahead trade, and the ties that carry it."""

import numpy as np

from gomcli.model.node import Expression, NodeModel
from gomcli.model.registry import Phase, builder
from gomcli.model.tree import Floats


@builder(
    Phase.DECIDE,
    r"0 \le X_m \le X^{max}_m, \quad 0 \le Y_m \le Y^{max}_m, \quad N_m \mathrel{+}= X_m - Y_m",
    r"\text{energy trade} \mathrel{+}= (\pi_m - \omega_m) X_m - (\pi_m + \omega_m) Y_m",
    unit="MW, US$",
)
def day_ahead_trade(node: NodeModel) -> None:
    """Exports and imports are one decision an hour for all scenarios. In a window, today's were fixed
    yesterday."""
    window = node.window
    for index, market in enumerate(node.inputs.markets):
        sold, bought = (
            (window.scheduled_export_mw[index], window.scheduled_import_mw[index]) if window else (None, None)
        )
        exports = _trade(node, "export_mw", index, market.export_limit_mw, sold)
        imports = _trade(node, "import_mw", index, market.import_limit_mw, bought)
        node.add("net_export_mw", exports - imports, index)
        node.add("supply_mw", imports - exports)
        price, wheeling = market.price_usd_per_mwh, market.wheeling_usd_per_mwh
        node.add(
            "energy_trade", node.times(price - wheeling, exports) - node.times(price + wheeling, imports)
        )


def _trade(node: NodeModel, name: str, index: int, limit_mw: Floats, fixed_mw: Floats | None) -> Expression:
    low_mw, high_mw = np.zeros_like(limit_mw), limit_mw.copy()
    if fixed_mw is not None:
        low_mw[: len(fixed_mw)] = high_mw[: len(fixed_mw)] = fixed_mw
    return node.variable(name, index, low=low_mw, high=high_mw, shared=True)


@builder(
    Phase.CLOSE,
    r"N_m + x^u + x^s \le X^{max}_m",
    r"-N_m + x^d \le Y^{max}_m",
    unit="MW",
)
def tie_limits(node: NodeModel) -> None:
    """The net flow on a tie, real-time trade included, leaves room for the reserves sold over it."""
    inputs = node.inputs
    busy = {inputs.reserves.sold_over, inputs.real_time.market if inputs.real_time else None}
    for index, market in enumerate(inputs.markets):
        if market.name in busy:  # on any other tie, the bounds on trade are enough
            flow = node.total("net_export_mw", index)
            outward, inward = node.total("held_outward_mw", index), node.total("held_inward_mw", index)
            node.require("export_tie", flow + outward <= node.given(market.export_limit_mw), index)
            node.require("import_tie", inward - flow <= node.given(market.import_limit_mw), index)
