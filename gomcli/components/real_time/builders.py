"""Real-time trade."""

import numpy as np

from gomcli.components.common.balances import ENERGY_TRADE, NET_EXPORT, SUPPLY
from gomcli.components.real_time.results import EXPORT, IMPORT, PRICE
from gomcli.model.node import NodeModel, Role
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
    trade = node.inputs.real_time
    assert trade is not None and node.window is not None
    market, error_mw = node.inputs.market(trade.market), node.inputs.wind_mw - node.window.expected_wind_mw
    reach = np.abs(error_mw) / np.where(error_mw > 0, trade.extreme_over_mw, trade.extreme_under_mw)
    factor = np.where(error_mw > 0, trade.price_factor_over, trade.price_factor_under)
    day_ahead, wheeling = market.price_usd_per_mwh, market.wheeling_usd_per_mwh
    price = day_ahead + np.minimum(reach, 1.0) * (factor - 1) * np.abs(day_ahead)
    other = day_ahead if trade.settlement == "two_price" else price
    sale, purchase = np.minimum(price, other), np.maximum(price, other)

    exports = node.variable(EXPORT, high=trade.export_limit_mw, where=trade.export_limit_mw > 0)
    imports = node.variable(
        IMPORT, high=trade.import_limit_mw, where=trade.import_limit_mw > 0, role=Role.LEAST
    )
    node.add(PRICE, node.given(price))
    node.add(NET_EXPORT, exports - imports, market.name)
    node.add(SUPPLY, imports - exports, market.zone)
    node.add(ENERGY_TRADE, node.times(sale - wheeling, exports) - node.times(purchase + wheeling, imports))
