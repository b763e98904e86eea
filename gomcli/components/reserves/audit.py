"""Reserve requirements and sales, and their sharing among providers."""

import numpy as np

from gomcli.components.common.balances import WAYS
from gomcli.components.common.hours import Columns, Hours, Provider
from gomcli.components.common.verdict import Audit
from gomcli.components.reserves.results import CONTINGENCY, HELD, MISSING, SALE, contingency_mw, needs_mw


def check(audit: Audit, saved: Hours) -> None:
    reserves, providers = saved.inputs.reserves, saved.providers()
    for product, column in SALE.items():
        most_mw = reserves.max_sale_mw(product) if reserves.sold_over is not None else 0
        audit.within("reserve sale limits", column.name, "MW", saved[column], 0, most_mw)
    audit.equal("restated columns", CONTINGENCY.name, "MW", saved[CONTINGENCY], contingency_mw(saved))
    for way in WAYS:
        needs, missing_mw = needs_mw(saved, way), saved[MISSING[way]]
        audit.within("shortfall signs", MISSING[way].name, "MW", missing_mw, 0)
        regulating_mw = sum(provider.regulating_mw(way) for provider in providers) + missing_mw
        audit.within(f"regulation {way}", "the reserve", "MW", regulating_mw, needs[f"regulation_{way}"])
        all_mw = sum(provider.room_mw[way] for provider in providers) + missing_mw
        audit.within(f"total reserve {way}", "the reserve", "MW", all_mw, sum(needs.values()))
        _providers(audit, saved, providers, way, needs)


def _providers(audit: Audit, saved: Hours, providers: list[Provider], way: str, needs: Columns) -> None:
    rule, names = "reserves by provider", [provider.name for provider in providers]
    for product, need_mw in needs.items():
        what, held_mw = HELD[product].name, saved[HELD[product]]
        audit.equal(rule, f"the providers' {what}", "MW", held_mw.sum(axis=0), need_mw.clip(0))
        solved_mw = np.array([(one.shares_mw or {}).get(product, 0 * need_mw) for one in providers])
        kept_mw = np.where(solved_mw.sum(axis=0) <= need_mw, solved_mw, 0)
        audit.within(
            rule, what, "MW", held_mw, np.vstack([kept_mw, 0 * need_mw]), names=[*names, "the shortfall"]
        )
    total_mw = np.sum([saved[HELD[product]] for product in needs], axis=0)
    room_mw = np.clip([provider.room_mw[way] for provider in providers], 0, None)
    audit.within(rule, f"the reserve {way}", "MW", total_mw[:-1], high=room_mw, names=names)
    room_mw = np.clip([provider.regulating_mw(way) for provider in providers], 0, None)
    audit.within(
        rule, f"the regulation {way}", "MW", saved[HELD[f"regulation_{way}"]][:-1], high=room_mw, names=names
    )
    # Negative fixed generation can make the contingency negative. No one holds that, but it eases the total.
    priced_mw = saved[MISSING[way]] + sum((-need_mw).clip(0) for need_mw in needs.values())
    audit.within(rule, f"the reserve {way} that no one holds", "MW", total_mw[-1], high=priced_mw)
