"""An assessment, a sweep, a study and a study's dry run on the terminal."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from rich.console import Console

from gomcli.economics.investment.steps import NOT_APPRAISED
from gomcli.economics.studies.folder import REPORT, TABLES, SavedStudy
from gomcli.report.terminal.console import console, table
from gomcli.report.terminal.finance import describe_assumptions
from gomcli.report.terminal.step_text import step_tables
from gomcli.report.terminal.study_text import INTERVALS, TextTable, run_table, setting_text, text_tables
from gomcli.report.terminal.words import SYNTHETIC

_MOST_MISSING = 20
_WIDEST = 200


def print_assessment(saved: SavedStudy) -> None:
    out, document = console(), saved.document
    _print_heading(out, _title(document, ("wind_penetration", "water_year")), document)
    for line in document["answer"]:
        out.print(line, soft_wrap=True)
    out.print()
    if "assumptions" in document:
        out.print(describe_assumptions(document["assumptions"]), soft_wrap=True)
    if "scheduling_cost_usd" not in document and document["wind_penetration"]:
        out.print("For the cost of the wind's uncertainty too, add --scheduling.")
    out.print(f"Runs: {_counts(document)}. The report is {saved.path / REPORT}", soft_wrap=True)


def print_sweep(saved: SavedStudy) -> None:
    out, document = console(), saved.document
    _print_heading(out, _title(document, ("case", "wind_penetration", "water_year")), document)
    tables = list(step_tables(saved) if "varied" in document else text_tables(saved))
    for text in tables:
        _print_table(out, text)
    for verdict in document["verdicts"]:
        out.print(verdict, style="bold", soft_wrap=True)
    if not document["assumptions"]:
        out.print(NOT_APPRAISED)
    _print_ending(out, saved, tables)


def print_study(saved: SavedStudy) -> None:
    out, document = console(), saved.document
    _print_heading(out, document["name"], document)
    for text in text_tables(saved):
        if text.rows:
            _print_table(out, text)
        if missing := document["missing_rows"].get(text.name):
            out.print(f"{text.title}: runs are missing for {missing} of {missing + len(text.rows)} rows.\n")
        if text.name == "sizing":
            for best in document["best_size"]:
                keys = [key for key in (*document["axes"], "case") if best[key] is not None]
                setting = ", ".join(f"{key} {setting_text(best[key])}" for key in keys)
                out.print(f"With {setting}:\n{best['verdict']}\n")
    _print_ending(out, saved, list(text_tables(saved)))


def print_preview(preview: Mapping[str, Any], folder: Path) -> None:
    out, rows, folders = console(), [], set()
    for row in preview["runs"]:
        rows.append(row | {"action": "same as an earlier row"} if row["folder"] in folders else row)
        folders.add(row["folder"])
    _print_table(out, run_table(preview, rows, "", "action"))
    counts = preview["run_counts"]
    out.print(
        f"{counts['run']} to run, {counts['reuse']} to reuse and {counts['skip']} not selected, in {folder}. "
        "Nothing was written.",
        soft_wrap=True,
    )


def _title(document: Mapping[str, Any], keys: Sequence[str]) -> str:
    """With those of `keys` that all the runs share."""
    forms = {"case": "Case {}", "wind_penetration": "{:g}% wind", "water_year": "{} year"}
    setting = ", ".join(forms[key].format(document[key]) for key in keys if document.get(key) is not None)
    period = f" ({document['hours']:,} hours)" if document["hours"] else ""
    return f"{document['name']}: {setting}{period}"


def _print_heading(out: Console, title: str, document: Mapping[str, Any]) -> None:
    out.print(title, style="bold")
    if document["synthetic"]:
        out.print(SYNTHETIC, style="yellow")
    out.print()


def _print_table(out: Console, text: TextTable) -> None:
    result = table(text.title, *text.headings)
    result.collapse_padding, result.pad_edge = True, False  # a study's tables have many columns
    for row in text.rows:
        result.add_row(*row)
    # A line that is too long is better than a number that is broken in two.
    result.width = out.measure(result, options=out.options.update_width(_WIDEST)).maximum
    out.print(result, crop=False)


def _print_ending(out: Console, saved: SavedStudy, tables: Sequence[TextTable]) -> None:
    document = saved.document
    if any(text.rows and "+/-" in text.headings for text in tables):
        out.print(INTERVALS)
    if document["assumptions"] and (document.get("sizes") or document.get("finance")):
        out.print(describe_assumptions(document["assumptions"]))
    unfinished = [row for row in document["runs"] if row["status"] != "finished"]
    if unfinished:
        unfinished.sort(key=lambda row: row["status"] != "failed")
        text = run_table(document, unfinished, "Runs without a result", "status")
        out.print()
        _print_table(out, replace(text, rows=text.rows[:_MOST_MISSING]))
        if len(unfinished) > _MOST_MISSING:
            out.print(f"{len(unfinished) - _MOST_MISSING} more are listed in {TABLES}/runs.csv.")
    out.print(f"Runs: {_counts(document)}. Saved in {saved.path}", soft_wrap=True)


def _counts(document: Mapping[str, Any]) -> str:
    return ", ".join(f"{count} {outcome}" for outcome, count in document["run_counts"].items() if count)
