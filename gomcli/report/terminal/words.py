"""Labels and phrases that the terminal and the HTML report share."""

from collections.abc import Iterable
from typing import Any

from gomcli.components.common.balances import RESERVE_CHARGE, SHORTFALL
from gomcli.economics.precision import cents as cents
from gomcli.economics.precision import decimals_for
from gomcli.economics.precision import fine_decimals as fine_decimals
from gomcli.economics.precision import usd as usd
from gomcli.shown import SYNTHETIC as SYNTHETIC
from gomcli.system.components import TERMS

# What is not cash, or not a market's price, comes last.
TERM_LABELS = {
    term.name: term.label or term.name.replace("_", " ").capitalize()
    for term in sorted(TERMS, key=lambda term: term in (RESERVE_CHARGE, SHORTFALL))
}


def term_labels(terms: Iterable[str]) -> dict[str, str]:
    """The terms that a run or a figure has, in the order in which they are shown."""
    labels = {term: TERM_LABELS.get(term, term.replace("_", " ").capitalize()) for term in terms}
    return {term: labels[term] for term in TERM_LABELS if term in labels} | labels


def describe(summary: dict[str, Any]) -> str:
    """The settings that tell one run from another."""
    parts = [f"Case {summary['case']}"] if "case" in summary else []
    parts.append(f"{summary['wind_penetration']:g}% wind")
    if summary["water_year"] is not None:
        parts.append(f"{summary['water_year']} year")
    parts.append(f"{summary['pump_mw']:g} MW pump" if summary["pump_mw"] else "no pump")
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
