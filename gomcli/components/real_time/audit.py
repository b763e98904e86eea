"""The limits and the price of real-time trade."""

import numpy as np

from gomcli.components.common.hours import Hours
from gomcli.components.common.verdict import Audit
from gomcli.components.real_time.results import EXPORT, IMPORT, PRICE
from gomcli.components.wind.results import EXPECTED


def check(audit: Audit, saved: Hours) -> None:
    trade = saved.inputs.real_time
    for way, column in (("export", EXPORT), ("import", IMPORT)):
        limit_mw = getattr(trade, f"{way}_limit_mw") if trade else 0
        audit.within("real-time limits", f"the real-time {way}", "MW", saved[column], 0, limit_mw)
    if trade is None:
        return
    error_mw = saved.inputs.wind_mw - saved[EXPECTED]
    over = (trade.price_factor_over - 1) * (error_mw / trade.extreme_over_mw).clip(0, 1)
    under = (trade.price_factor_under - 1) * (-error_mw / trade.extreme_under_mw).clip(0, 1)
    day_ahead = saved.inputs.market(trade.market).price_usd_per_mwh
    right = day_ahead + (over + under) * np.abs(day_ahead)
    audit.equal("real-time price", "the price", "$/MWh", saved[PRICE], right)
