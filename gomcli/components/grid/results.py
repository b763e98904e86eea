"""The balance of each zone, and of the whole system."""

from collections.abc import Iterator
from typing import Any

from gomcli.components.common.balances import GENERATION, SHORTFALL, SUPPLY
from gomcli.components.common.hours import Flow, Hours, total
from gomcli.declared import Column, Table, Term
from gomcli.inputs.records import Hourly

ZONES = Table("zones", label="zone", unnamed=True)
LOAD = ZONES.column("load_mw", "Load.")
FIXED = ZONES.column("fixed_generation_mw", "Generation that must be taken.")
UNSERVED = ZONES.column("unserved_mw", "Load that is not met.")
SURPLUS = ZONES.column("surplus_mw", "Generation that nothing can take.")
PRICE = ZONES.column("energy_price_usd_per_mwh", "The cost of one more MWh; over zones, weighted by load.")


def over_zones(saved: Hours, column: Column) -> Hourly:
    return (saved[column] * (saved.inputs.load_shares if column is PRICE else 1)).sum(axis=0)


def complete(saved: Hours) -> None:
    for column in ZONES.columns if saved.inputs.zones else ():
        saved.hourly[column.name] = over_zones(saved, column)


def flows(saved: Hours) -> Iterator[Flow]:
    for bus in saved.inputs.buses:
        yield Flow(SUPPLY, bus.name, -bus.load_mw, "Load")
        yield Flow(SUPPLY, bus.name, bus.fixed_generation_mw, "Fixed generation")
        yield Flow(SUPPLY, bus.name, saved.of(UNSERVED, bus.name), "Unserved load")
        yield Flow(SUPPLY, bus.name, -saved.of(SURPLUS, bus.name), "Surplus")
    yield Flow(GENERATION, None, saved.inputs.fixed_generation_mw)


def money(saved: Hours) -> Iterator[tuple[Term, str, Hourly]]:
    short_mw = saved.of(UNSERVED, None) + saved.of(SURPLUS, None)
    yield SHORTFALL, "energy", -short_mw * saved.inputs.energy_shortfall_usd_per_mwh


SUMMARY = {
    "load_mwh": "The load.",
    "zones": "For each `zone`: `load_mwh`, `unserved_mwh`, `surplus_mwh` and `mean_price_usd_per_mwh`.",
}


def figures(saved: Hours) -> dict[str, Any]:
    zones = [
        {
            "zone": name,
            "load_mwh": total(saved.of(LOAD, name)),
            "unserved_mwh": total(saved.of(UNSERVED, name)),
            "surplus_mwh": total(saved.of(SURPLUS, name)),
            "mean_price_usd_per_mwh": float(saved.of(PRICE, name).mean()),
        }
        for name in saved.names("zones")
    ]
    return {"load_mwh": total(saved.inputs.load_mw)} | ({"zones": zones} if zones else {})
