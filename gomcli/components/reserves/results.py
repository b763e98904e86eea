"""The reserves that were held, sold and charged."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from gomcli.components.common.balances import (
    GENERATION,
    HELD_INWARD,
    HELD_OUTWARD,
    RESERVE_CHARGE,
    RESERVE_SALES,
    SHORTFALL,
    WAYS,
)
from gomcli.components.common.hours import NOTICEABLE_MW, Columns, Flow, Hours, hours_with, total
from gomcli.components.reserves.inputs import SOLD
from gomcli.components.reserves.sharing import share
from gomcli.declared import HOURLY, Table, Term
from gomcli.inputs.records import Hourly

SYSTEM = Table(HOURLY)
CONTINGENCY = SYSTEM.column("contingency_mw", "The contingency reserve required.")
SALE = {product: SYSTEM.column(f"{product}_sale_mw", "The sale of this reserve.") for product in SOLD}
MISSING = {way: SYSTEM.column(f"reserve_{way}_shortfall_mw", f"Missing reserve {way}.") for way in WAYS}


def _labels(saved: Hours) -> dict[str, list[str]]:
    """`kind` tells the pump from a plant that is named `pump`."""
    providers = saved.providers()
    names, kinds = [one.name for one in providers], [one.kind for one in providers]
    return {"provider": [*names, "shortfall"], "kind": [*kinds, "shortfall"]}


RESERVES = Table("reserves", label="provider", standing=True, labels=_labels)
HELD = {
    product: RESERVES.column(f"{product}_mw", f"What the provider holds {purpose}.")
    for product, purpose in {
        "regulation_up": "as regulation up, sales included",
        "regulation_down": "as regulation down, sales included",
        "contingency": "for contingency",
        "spinning_sale": "for spinning sales",
        "following_up": "as following up",
        "following_down": "as following down",
    }.items()
}


def contingency_mw(saved: Hours) -> Hourly:
    return saved.inputs.reserves.contingency_share * saved.balance(GENERATION)


def needs_mw(saved: Hours, way: str) -> Columns:
    """What must be held one way, by product."""
    required_mw, regulation, following = (
        saved.inputs.reserves.requirements_mw,
        f"regulation_{way}",
        f"following_{way}",
    )
    upward = (
        {"contingency": contingency_mw(saved), "spinning_sale": saved[SALE["spinning"]]}
        if way == "up"
        else {}
    )
    return {
        regulation: required_mw[regulation] + saved[SALE[regulation]],
        **upward,
        following: required_mw[following],
    }


def complete(saved: Hours) -> None:
    saved[CONTINGENCY], providers = contingency_mw(saved), saved.providers()
    for way in WAYS:
        for product, held_mw in share(providers, way, needs_mw(saved, way)).items():
            saved[HELD[product]] = held_mw


def flows(saved: Hours) -> Iterator[Flow]:
    if (market := saved.inputs.reserves.sold_over) is not None:
        yield Flow(HELD_OUTWARD, market, saved[SALE["regulation_up"]] + saved[SALE["spinning"]])
        yield Flow(HELD_INWARD, market, saved[SALE["regulation_down"]])


def money(saved: Hours) -> Iterator[tuple[Term, str, Hourly]]:
    reserves = saved.inputs.reserves
    for product, sale in SALE.items():
        yield RESERVE_SALES, product, saved[sale] * reserves.price_usd_per_mw(product)
    exempt = (
        [one.shares_mw for one in saved.providers() if one.shares_mw] if reserves.charge == "plants" else []
    )
    for product, required_mw in reserves.requirements_mw.items():
        charged_mw = (required_mw - sum(shares_mw[product] for shares_mw in exempt)).clip(0)
        part = product if product in SOLD else "spinning"
        yield RESERVE_CHARGE, part, -charged_mw * reserves.price_usd_per_mw(product)
    missing_mw = saved[MISSING["up"]] + saved[MISSING["down"]]
    yield SHORTFALL, "reserve", -missing_mw * saved.inputs.reserve_shortfall_usd_per_mw


SUMMARY = {
    "unbacked_reserve": "Upward reserve that the run counts on, and that an hour's water would not back: "
    "`hours`, `mwh` and `peak_mw`.",
}


def figures(saved: Hours) -> dict[str, Any]:
    """The upward reserve that the run counts on, and that an hour's water would not back."""
    needs = needs_mw(saved, "up")
    regulation_mw, all_mw = (
        need_mw - saved[MISSING["up"]] for need_mw in (needs["regulation_up"], sum(needs.values()))
    )
    for one in saved.providers():
        backed = one if one.backed_mw is None else one._replace(room_mw={"up": one.backed_mw})
        regulation_mw, all_mw = regulation_mw - backed.regulating_mw("up"), all_mw - backed.room_mw["up"]
    unbacked_mw = np.maximum(regulation_mw, all_mw)
    unbacked_mw[unbacked_mw < 10 * NOTICEABLE_MW] = 0.0  # as much as the audit allows
    found = {"hours": hours_with(unbacked_mw), "mwh": total(unbacked_mw), "peak_mw": float(unbacked_mw.max())}
    return {"unbacked_reserve": found}


def warnings(saved: Hours, summary: Mapping[str, Any]) -> Iterator[str]:
    if (unbacked := summary["unbacked_reserve"])["hours"]:
        in_all = f"{unbacked['mwh']:,.0f}" if unbacked["mwh"] >= 10 else f"{unbacked['mwh']:.2g}"
        yield (
            f"In {unbacked['hours']:,} of {saved.hours:,} hours, up to {unbacked['peak_mw']:,.4g} MW of "
            f"upward reserve ({in_all} MW-hours in all) has less than an hour's water behind "
            "it. Set reserves.backing_hours to 1 to count only reserve that could be delivered."
        )
