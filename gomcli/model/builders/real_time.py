"""Real-time trade."""

import numpy as np

from gomcli.model.node import NodeModel
from gomcli.model.registry import Condition, Phase, builder


@builder(
    Phase.DECIDE,
    r"0 \le X^{rt} \le X^{rt,max}, \quad 0 \le Y^{rt} \le Y^{rt,max}, \quad N_m \mathrel{+}= X^{rt} - Y^{rt}",
    r"\text{energy trade} \mathrel{+}= (\pi^{sale} - \omega_m) X^{rt} - (\pi^{buy} + \omega_m) Y^{rt}",
    unit="MW, US$",
    when=Condition(
        "in Cases 3 and 4, where the system has a `real_time` block",
        lambda node: node.window is not None and node.inputs.real_time is not None,
    ),
)
def real_time_trade(node: NodeModel) -> None:
    """Each scenario trades on its own in one market, at a price that moves with its wind error. Under
    `single_price`, sales and purchases both get it. Under `two_price`, a sale gets the lower of it and the
    day-ahead price, and a purchase pays the higher."""
    real_time = node.inputs.real_time
    assert real_time is not None and node.window is not None
    price = node.window.real_time_price_usd_per_mwh
    assert price is not None
    index = [market.name for market in node.inputs.markets].index(real_time.market)
    market = node.inputs.markets[index]
    wheeling = market.wheeling_usd_per_mwh
    other = market.price_usd_per_mwh if real_time.settlement == "two_price" else price
    sale, purchase = np.minimum(price, other), np.maximum(price, other)
    exports, imports = (
        node.variable(name, high=limit_mw, where=limit_mw > 0)
        for name, limit_mw in (
            ("real_time_export_mw", real_time.export_limit_mw),
            ("real_time_import_mw", real_time.import_limit_mw),
        )
    )
    node.add("net_export_mw", exports - imports, index)
    node.add("supply_mw", imports - exports)
    node.add("energy_trade", node.times(sale - wheeling, exports) - node.times(purchase + wheeling, imports))
