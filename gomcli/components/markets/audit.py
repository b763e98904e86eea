"""The ties, and the schedules that were kept."""

from gomcli.components.common.balances import HELD_INWARD, HELD_OUTWARD, NET_EXPORT
from gomcli.components.common.hours import Hours
from gomcli.components.common.verdict import Audit
from gomcli.components.markets.results import EXPORT, IMPORT, NET, PRICE, SCHEDULED


def check(audit: Audit, saved: Hours) -> None:
    names = saved.names("markets")
    out_mw, in_mw = saved.input("markets", "export_limit_mw"), saved.input("markets", "import_limit_mw")
    net_mw = saved.balance(NET_EXPORT, names)
    audit.within("tie limits", "the export", "MW", saved[EXPORT], 0, out_mw, names)
    audit.within("tie limits", "the import", "MW", saved[IMPORT], 0, in_mw, names)
    audit.within("tie limits", "the net export", "MW", net_mw, -in_mw, out_mw, names)
    rule = "tie room for reserves"
    outward_mw, inward_mw = (
        net_mw + saved.balance(HELD_OUTWARD, names),
        saved.balance(HELD_INWARD, names) - net_mw,
    )
    audit.within(rule, "net export with reserve sales", "MW", outward_mw, high=out_mw, names=names)
    audit.within(rule, "net import with reserve sales", "MW", inward_mw, high=in_mw, names=names)

    audit.equal("restated columns", NET.name, "MW", saved[NET], net_mw.sum(axis=0))
    audit.equal(
        "restated columns", "the price", "$/MWh", saved[PRICE], saved.input("markets", PRICE.name), names
    )
    for traded, scheduled in SCHEDULED.items() if saved.rolling else ():
        audit.equal("kept schedules", traded.name, "MW", saved[traded], saved[scheduled], names)
