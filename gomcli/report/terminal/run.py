"""A run on the terminal."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from rich.table import Table

from gomcli.economics.precision import decimals_for, money_decimals
from gomcli.report.terminal.console import console, table
from gomcli.report.terminal.words import (
    SYNTHETIC,
    describe,
    fine_decimals,
    head_error_line,
    heading,
    member_cell,
    member_totals,
    term_labels,
    usd,
)

if TYPE_CHECKING:
    from gomcli.results.run import Run

_SHORTFALL_LABELS = {
    "unserved": "Unserved load",
    "surplus": "Surplus energy",
    "reserve_up": "Reserve up",
    "reserve_down": "Reserve down",
}
_MOST_MEMBERS = 12


def print_run(run: "Run") -> None:
    summary, out = run.summary, console()
    period = " to ".join(summary[key][:16].replace("T", " ") for key in ("start", "end"))
    out.print(f"{summary['name']}: {describe(summary)}", style="bold")
    out.print(f"{period} ({summary['hours']:,} hours)")
    if summary["synthetic"]:
        out.print(SYNTHETIC, style="yellow")
    if summary["shortfall"]["hours"]:
        out.print()
        out.print(f"SHORTFALL in {summary['shortfall']['hours']:,} of these hours", style="bold red")
        out.print(_shortfall_table(summary["shortfall"]))
    out.print(_objective_table(summary))
    out.print(_operation_table(summary))
    for members in _member_tables(summary):
        out.print(members)
    if not summary["shortfall"]["hours"]:
        out.print("No shortfall.")
    for line in (
        _status_line(summary),
        "The audit passed.",
        *([head_error_line(summary)] if summary["head_error"]["absolute_mwh"] else []),
        *(f"Note: {note}" for note in summary["notes"]),
    ):
        out.print(line)
    out.print(f"Saved in {run.path}", soft_wrap=True)


def _status_line(summary: dict[str, Any]) -> str:
    decimals = max(2, money_decimals(summary))
    if summary["bound_usd"] is None:
        days, gap = summary["rolling"]["days"], usd(summary["rolling"]["largest_window_gap_usd"], decimals)
        return f"Complete: {days:,} daily windows, each proven to within {gap} of its optimum."
    status = (
        "Stopped at the time limit" if summary["status"] == "time_limit" else summary["status"].capitalize()
    )
    return f"{status}: proven to within {usd(summary['gap_usd'], decimals)} of the optimum."


def _shortfall_table(shortfall: dict[str, Any]) -> Table:
    result = table("", "Kind", "Hours", "MWh", "Peak MW", "First hour")
    for kind, label in _SHORTFALL_LABELS.items():
        if (found := shortfall[kind])["hours"]:
            amounts = f"{found['hours']:,}", _fine(found["mwh"]), _fine(found["peak_mw"])
            result.add_row(label, *amounts, found["first"][:16].replace("T", " "), style="red")
    return result


def _objective_table(summary: dict[str, Any]) -> Table:
    result, decimals = table("", "Term", "Value"), money_decimals(summary)
    for term, label in term_labels(summary["terms_usd"]).items():
        result.add_row(label, usd(summary["terms_usd"][term], decimals))
    result.add_row("Objective", usd(summary["objective_usd"], decimals), style="bold")
    return result


def _operation_table(summary: dict[str, Any]) -> Table:
    totals = {
        "Load (MWh)": "load_mwh",
        "Wind (MWh)": "wind_mwh",
        "  curtailed": "curtailed_mwh",
        "Hydro (MWh)": "hydro_mwh",
        "Net export (MWh)": "net_export_mwh",
        "Spill (hm3)": "spill_hm3",
        "Wasted water (hm3)": "wasted_hm3",
        "Still on its way (hm3)": "in_transit_hm3",
    }
    rows = [(label, key) for label, key in totals.items() if summary.get(key) or key == "net_export_mwh"]
    if summary["hydro_mwh"] and not summary["spill_hm3"]:
        rows.append(("Spill (hm3)", "spill_hm3"))
    if summary["pump_mw"]:
        rows += [
            ("Pump load (MWh)", "pump_mwh"),
            ("Pump starts", "pump_starts"),
            ("Hours pumping", "pump_hours"),
            ("  while generating", "pump_while_generating_hours"),
        ]
    rows = [(label, key) for label, key in rows if key in summary]
    result = table("", "Operation", "Total")
    energy_decimals = decimals_for(max(abs(summary[key]) for _, key in rows if key.endswith("mwh")), 4)
    for label, key in rows:
        decimals = energy_decimals if key.endswith("mwh") else 0
        result.add_row(
            label, _fine(summary[key]) if key.endswith("hm3") else f"{summary[key]:z,.{decimals}f}"
        )
    return result


def _member_tables(summary: dict[str, Any]) -> Iterator[Table]:
    for name, rows in member_totals(summary).items():
        label, *keys = rows[0]
        result = table(heading(name), *map(heading, rows[0]))
        shows = {key: member_cell(key, money_decimals(summary)) for key in keys}
        if len(rows) > _MOST_MEMBERS:
            result.caption = f"The {_MOST_MEMBERS} largest of {len(rows):,}; --json lists them all."
            rows = sorted(rows, key=lambda row: -row[keys[0]])[:_MOST_MEMBERS]
        for row in rows:
            result.add_row(row[label], *(show(row[key]) for key, show in shows.items()))
        yield result


def _fine(value: float) -> str:
    return f"{value:z,.{fine_decimals(value)}f}"
