"""A run on the terminal."""

from typing import TYPE_CHECKING, Any

from rich.table import Table

from gomcli.report.terminal.console import console, table
from gomcli.report.terminal.words import SYNTHETIC, TERM_LABELS, describe, head_error_line, usd

if TYPE_CHECKING:
    from gomcli.results.run import Run

_SHORTFALL_LABELS = {
    "unserved": "Unserved load",
    "surplus": "Surplus energy",
    "reserve_up": "Reserve up",
    "reserve_down": "Reserve down",
}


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
    if not summary["shortfall"]["hours"]:
        out.print("No shortfall.")
    for line in (
        _status_line(summary),
        "The audit passed.",
        head_error_line(summary),
        *(f"Note: {note}" for note in summary["notes"]),
    ):
        out.print(line)
    out.print(f"Saved in {run.path}", soft_wrap=True)


def _status_line(summary: dict[str, Any]) -> str:
    if summary["bound_usd"] is None:
        days, gap_usd = summary["rolling"]["days"], summary["rolling"]["largest_window_gap_usd"]
        return f"Complete: {days:,} daily windows, each proven to within {usd(gap_usd, 2)} of its optimum."
    return f"{summary['status'].capitalize()}: proven to within {usd(summary['gap_usd'], 2)} of the optimum."


def _shortfall_table(shortfall: dict[str, Any]) -> Table:
    result = table("", "Kind", "Hours", "MWh", "Peak MW", "First hour")
    for kind, label in _SHORTFALL_LABELS.items():
        if (found := shortfall[kind])["hours"]:
            amounts = f"{found['hours']:,}", f"{found['mwh']:,.2f}", f"{found['peak_mw']:,.2f}"
            result.add_row(label, *amounts, found["first"][:16].replace("T", " "), style="red")
    return result


def _objective_table(summary: dict[str, Any]) -> Table:
    result = table("", "Term", "Value")
    for term, label in TERM_LABELS.items():
        result.add_row(label, usd(summary["terms_usd"][term]))
    result.add_row("Objective", usd(summary["objective_usd"]), style="bold")
    return result


def _operation_table(summary: dict[str, Any]) -> Table:
    rows = [
        ("Wind (MWh)", "wind_mwh"),
        ("Hydro (MWh)", "hydro_mwh"),
        ("Net export (MWh)", "net_export_mwh"),
        ("Spill (hm3)", "spill_hm3"),
    ]
    if summary["wasted_hm3"]:
        rows.append(("Wasted water (hm3)", "wasted_hm3"))
    if summary["pump_mw"]:
        rows += [
            ("Pump load (MWh)", "pump_mwh"),
            ("Hours pumping", "pump_hours"),
            ("  while generating", "pump_while_generating_hours"),
        ]
    result = table("", "Operation", "Total")
    for label, key in rows:
        result.add_row(label, f"{summary[key]:z,.{2 if key.endswith('hm3') else 0}f}")
    return result
