"""Day-ahead trade, and what it earned."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from gomcli.components.common.balances import ENERGY_TRADE, NET_EXPORT, SUPPLY
from gomcli.components.common.hours import Flow, Hours, total
from gomcli.components.markets.inputs import MarketInputs
from gomcli.declared import HOURLY, Table, Term
from gomcli.inputs.records import Hourly

MARKETS = Table("markets", label="market", standing=True)
EXPORT = MARKETS.column("export_mw", "Day-ahead sales.")
IMPORT = MARKETS.column("import_mw", "Day-ahead purchases.")
PRICE = MARKETS.column("price_usd_per_mwh", "The day-ahead price, after the wind's discount.")

SYSTEM = Table(HOURLY)
NET = SYSTEM.column("net_export_mw", "Exports less imports, real-time trade included.")

SCHEDULES = Table("schedules", label="market", members="markets", standing=True, rolling=True)
SCHEDULED = {
    EXPORT: SCHEDULES.column("export_mw", "The sales fixed on the day before."),
    IMPORT: SCHEDULES.column("import_mw", "The purchases fixed on the day before."),
}


def complete(saved: Hours) -> None:
    saved[PRICE] = saved.input("markets", "price_usd_per_mwh")
    saved[NET] = saved.balance(NET_EXPORT)


def trade_flows(market: MarketInputs, export_mw: Hourly, import_mw: Hourly) -> Iterator[Flow]:
    yield Flow(SUPPLY, market.zone, import_mw, "Imports")
    yield Flow(SUPPLY, market.zone, -export_mw, "Exports")
    yield Flow(NET_EXPORT, market.name, export_mw - import_mw)


def trade_usd(market: MarketInputs, export_mw: Hourly, import_mw: Hourly) -> Hourly:
    """At the day-ahead price."""
    return (export_mw - import_mw) * market.price_usd_per_mwh - (
        export_mw + import_mw
    ) * market.wheeling_usd_per_mwh


def _trades(saved: Hours) -> Iterator[tuple[MarketInputs, Hourly, Hourly]]:
    return zip(saved.inputs.markets, saved[EXPORT], saved[IMPORT], strict=True)


def flows(saved: Hours) -> Iterator[Flow]:
    for trade in _trades(saved):
        yield from trade_flows(*trade)


def money(saved: Hours) -> Iterator[tuple[Term, str, Hourly]]:
    yield (
        ENERGY_TRADE,
        "day_ahead",
        sum((trade_usd(*trade) for trade in _trades(saved)), np.zeros(saved.hours)),
    )
    for market, export_mw, import_mw in _trades(saved):
        rises = np.diff([0.0, *(worse for _, worse in market.depth)])
        for (beyond_mw, _), rise in zip(market.depth, rises, strict=True):
            deep_mw = (export_mw - beyond_mw).clip(0) + (import_mw - beyond_mw).clip(0)
            yield ENERGY_TRADE, "market_depth", -rise * deep_mw


SUMMARY = {
    "net_export_mwh": "Exports less imports, real-time trade included.",
}


def figures(saved: Hours) -> dict[str, Any]:
    return {"net_export_mwh": total(saved[NET])}
