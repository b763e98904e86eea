"""Real-time trade, and what its price added to it."""

from collections.abc import Iterator

import numpy as np

from gomcli.components.common.balances import ENERGY_TRADE
from gomcli.components.common.hours import Flow, Hours
from gomcli.components.markets.results import trade_flows, trade_usd
from gomcli.declared import HOURLY, Table, Term
from gomcli.inputs.records import Hourly

SYSTEM = Table(HOURLY)
EXPORT = SYSTEM.column("real_time_export_mw", "Real-time sales.")
IMPORT = SYSTEM.column("real_time_import_mw", "Real-time purchases.")

SCHEDULED = Table("scheduled", rolling=True)
PRICE = SCHEDULED.column("real_time_price_usd_per_mwh", "The real-time price, if any.", absent=np.nan)


def flows(saved: Hours) -> Iterator[Flow]:
    if trade := saved.inputs.real_time:
        yield from trade_flows(saved.inputs.market(trade.market), saved[EXPORT], saved[IMPORT])


def money(saved: Hours) -> Iterator[tuple[Term, str, Hourly]]:
    traded_usd = effect_usd = np.zeros(saved.hours)
    if trade := saved.inputs.real_time:
        market = saved.inputs.market(trade.market)
        traded_usd = trade_usd(market, saved[EXPORT], saved[IMPORT])
        gains_usd = np.array([saved[EXPORT], -saved[IMPORT]]) * (saved[PRICE] - market.price_usd_per_mwh)
        # Under two prices, a price that favours a trade is withheld.
        effect_usd = (gains_usd.clip(max=0) if trade.settlement == "two_price" else gains_usd).sum(axis=0)
    yield ENERGY_TRADE, "real_time_at_day_ahead_price", traded_usd
    yield ENERGY_TRADE, "real_time_price_effect", effect_usd
