"""The energy balance."""

from gomcli.components.common.balances import SUPPLY
from gomcli.components.common.hours import Hours
from gomcli.components.common.verdict import Audit
from gomcli.components.grid.results import FIXED, LOAD, SURPLUS, UNSERVED, ZONES, over_zones


def check(audit: Audit, saved: Hours) -> None:
    buses, zones = saved.inputs.buses, saved.names("zones")
    unbalanced_mw = saved.balance(SUPPLY, [bus.name for bus in buses])
    audit.equal("energy balance", "supply less demand", "MW", unbalanced_mw, 0, zones)
    for column in (UNSERVED, SURPLUS):
        audit.within(
            "shortfall signs", column.name, "MW", [saved.of(column, b.name) for b in buses], 0, names=zones
        )
    for column in (LOAD, FIXED):
        stated_mw = [saved.of(column, bus.name) for bus in buses]
        audit.equal(
            "restated columns", column.name, "MW", stated_mw, saved.input("buses", column.name), zones
        )
    for column in ZONES.columns if zones else ():
        audit.equal("restated columns", column.name, "MW", saved.of(column, None), over_zones(saved, column))
