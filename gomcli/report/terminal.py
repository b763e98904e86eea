"""A run on the terminal, and the pieces that other commands' tables share."""

import errno
import os
from typing import TYPE_CHECKING, Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from gomcli.report.terminal_text import printable

if TYPE_CHECKING:
    from gomcli.results.run import Run

SYNTHETIC = "The data is synthetic: these figures describe no real system."
TERM_LABELS = {
    "energy_trade": "Energy trade",
    "reserve_sales": "Reserve sales",
    "storage_value": "Storage value",
    "reserve_charge": "Reserve charge (not cash)",
    "shortfall": "Shortfall penalties",
}
_SHORTFALL_LABELS = {
    "unserved": "Unserved load",
    "surplus": "Surplus energy",
    "reserve_up": "Reserve up",
    "reserve_down": "Reserve down",
}


class _PlainConsole(Console):
    def render_str(self, text: str, **options: Any) -> Text:
        return super().render_str(printable(text), **options)

    def on_broken_pipe(self) -> None:
        raise BrokenPipeError(errno.EPIPE, "Broken pipe")


def console() -> Console:
    """Standard output, on which every string is shown as it is, never as markup."""
    out = _PlainConsole(markup=False, emoji=False, highlight=False)
    if not out.is_terminal and "COLUMNS" not in os.environ:
        out.width = max(out.width, 160)  # a file has no edge to wrap at
    return out


def table(title: str, *headers: str) -> Table:
    """A table of labels and then figures. A narrow terminal folds a figure, and never cuts it short."""
    result = Table(
        title=Text(printable(title), style="bold") if title else None,
        title_justify="left",
        box=box.SIMPLE_HEAD,
        min_width=len(title),
    )
    for position, header in enumerate(headers):
        result.add_column(header, justify="right" if position else "left", overflow="fold")
    return result


def usd(amount: float | None, decimals: int = 0) -> str:
    if amount is None:
        return "n/a"
    return f"{'-' if round(amount, decimals) < 0 else ''}${abs(amount):,.{decimals}f}"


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
    return (
        f"The planned head {'over' if net_mwh >= 0 else 'under'}states hydro energy by "
        f"{abs(net_mwh):,.0f} MWh ({share:.2%}); the hourly errors' sizes sum to {absolute_mwh:,.0f} MWh."
    )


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
