"""Labels and phrases that the terminal and the HTML report share."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from gomcli.components.common.balances import RESERVE_CHARGE, SHORTFALL
from gomcli.economics.precision import cents as cents
from gomcli.economics.precision import decimals_for
from gomcli.economics.precision import fine_decimals as fine_decimals
from gomcli.economics.precision import usd as usd
from gomcli.shown import SYNTHETIC as SYNTHETIC
from gomcli.system.components import TABLES, TERMS

# Longer endings come before those that they end in.
_UNITS = {
    "_usd_per_mwh": "$/MWh",
    "_m3s_per_mw": "m3/s per MW",
    "_m3s_per_h": "m3/s per hour",
    "_mw_per_h": "MW per hour",
    "_mwh": "MWh",
    "_mw": "MW",
    "_usd": "$",
    "_m3s": "m3/s",
    "_hm3": "hm3",
}
_HEADINGS = {
    "farms": "Wind farms",
    "pumps": "Existing pumps",
    "floor_mw": "Min output (MW)",
    "hours_below_limit": "Hours well below its limit",
    "pump_mwh": "Load (MWh)",
    "pump_hours": "Hours running",
    "pump_starts": "Starts",
    "pump_while_generating_hours": "Hours while generating",
}
MEMBER_NOTES = {
    "spills": "An hour counts as well below the limit when a tenth of the reservoir's range is free and no "
    "least flow demands the spill. Such spill may meet a target level, make room for later inflow or keep to "
    "a ramp limit. Spill whose timing is free is spread evenly; in Cases 3 and 4, only within each day.",
    "lines": "Congestion rent is what a line delivers less what it takes, each at its zone's price.",
}


def heading(key: str) -> str:
    """A declared name in words, with the unit that it carries."""
    ending = next((ending for ending in _UNITS if key.endswith(ending)), "")
    name = key.removesuffix(ending).replace("_", " ").capitalize()
    return _HEADINGS.get(key, f"{name} ({_UNITS[ending]})" if ending else name)


# What is not cash, or not a market's price, comes last.
TERM_LABELS = {
    term.name: term.label or heading(term.name)
    for term in sorted(TERMS, key=lambda term: term in (RESERVE_CHARGE, SHORTFALL))
}


def term_labels(terms: Iterable[str]) -> dict[str, str]:
    """The terms that a run or a figure has, in the order in which they are shown."""
    labels = {term: TERM_LABELS.get(term, heading(term)) for term in terms}
    return {term: labels[term] for term in TERM_LABELS if term in labels} | labels


def number(value: float) -> str:
    """Whole from 100 up, and otherwise three significant digits, down to a solver's noise."""
    decimals = min(decimals_for(round(abs(value), 5), 3), 5)
    text = f"{value:z,.{decimals}f}"
    return text.rstrip("0").rstrip(".") if decimals else text


def member_totals(summary: Mapping[str, Any]) -> dict[str, list[dict[str, Any]]]:
    """A row for each zone, generator and the like, and for each plant that spills. Its name comes first."""
    names = [*(table.name for table in TABLES if table.label), "spills"]
    return {name: summary[name] for name in names if summary.get(name)}


def member_cell(key: str, decimals: int) -> Callable[[float], str]:
    return partial(usd, decimals=decimals) if key.endswith("_usd") else cents if "_usd_" in key else number


def describe(summary: dict[str, Any]) -> str:
    """The settings that tell one run from another."""
    parts = [f"Case {summary['case']}"] if "case" in summary else []
    parts.append(f"{summary['wind_penetration']:g}% wind")
    if summary["water_year"] is not None:
        parts.append(f"{summary['water_year']} year")
    none = "no new pump" if summary.get("pumps") else "no pump"
    parts.append(f"{summary['pump_mw']:g} MW pump" if summary["pump_mw"] else none)
    return ", ".join(parts)


def head_error_line(summary: dict[str, Any]) -> str:
    net_mwh, absolute_mwh = summary["head_error"]["net_mwh"], summary["head_error"]["absolute_mwh"]
    share = abs(net_mwh) / summary["hydro_mwh"] if summary["hydro_mwh"] > 0 else 0
    decimals = decimals_for(summary["hydro_mwh"], 4)
    return (
        f"The planned head {'over' if net_mwh >= 0 else 'under'}states hydro energy by "
        f"{abs(net_mwh):,.{decimals}f} MWh ({share:.2%}); the hourly errors' sizes sum to "
        f"{absolute_mwh:,.{decimals}f} MWh."
    )
