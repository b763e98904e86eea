"""The wind that was available and curtailed."""

from collections.abc import Iterator
from typing import Any

from gomcli.components.common.balances import GENERATION, SUPPLY
from gomcli.components.common.hours import Flow, Hours, hours_with, total
from gomcli.declared import Table, Term
from gomcli.inputs.records import Hourly

FARMS = Table("farms", label="farm", unnamed=True)
WIND = FARMS.column("wind_mw", "Wind that is available.")
CURTAILED = FARMS.column("curtailed_mw", "The part of it that is curtailed.", since_format=2)

SCHEDULED = Table("scheduled", rolling=True)
EXPECTED = SCHEDULED.column("expected_wind_mw", "The wind expected when the hour was scheduled.")

CURTAILMENT = Term("curtailment", "The cost of curtailing wind.", label="Wind curtailment")


def complete(saved: Hours) -> None:
    for column in FARMS.columns if saved.inputs.farms else ():
        saved.hourly[column.name] = saved[column].sum(axis=0)


def flows(saved: Hours) -> Iterator[Flow]:
    for site in saved.inputs.sites:
        delivered_mw = site.wind_mw - saved.of(CURTAILED, site.name)
        yield Flow(SUPPLY, site.zone, delivered_mw, "Wind")
        yield Flow(GENERATION, None, delivered_mw)


def money(saved: Hours) -> Iterator[tuple[Term, str, Hourly]]:
    if (cost := saved.inputs.curtailment_usd_per_mwh) is not None:
        yield CURTAILMENT, "wind", -cost * saved.of(CURTAILED, None)


SUMMARY = {
    "wind_mwh": "The wind that is available.",
    "wind_capacity_mw": "The installed wind.",
    "curtailed_mwh": "The wind that is curtailed, where it may be.",
    "curtailed_hours": "The hours in which any is.",
}


def figures(saved: Hours) -> dict[str, Any]:
    inputs, curtailed_mw = saved.inputs, saved.of(CURTAILED, None)
    found = {"wind_mwh": total(inputs.wind_mw), "wind_capacity_mw": float(inputs.wind_capacity_mw)}
    if inputs.curtailment_usd_per_mwh is not None:
        found |= {"curtailed_mwh": total(curtailed_mw), "curtailed_hours": hours_with(curtailed_mw)}
    return found
