"""A sweep, a study and a study's dry run on the terminal."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from rich.console import Console

from gomcli.economics.studies.folder import TABLES, SavedStudy
from gomcli.report.terminal.console import console, table
from gomcli.report.terminal.finance import describe_assumptions
from gomcli.report.terminal.study_text import INTERVALS, TextTable, run_table, setting_text, text_tables
from gomcli.report.terminal.words import SYNTHETIC, describe

_MOST_MISSING = 20
_WIDEST = 200


def print_sweep(saved: SavedStudy) -> None:
    out, document = console(), saved.document
    setting = describe(document | {"pump_mw": 0}).rpartition(",")[0]
    period = f" ({document['hours']:,} hours)" if document["hours"] else ""
    _print_heading(out, f"{document['name']}: {setting}{period}", document)
    for text in text_tables(saved):
        _print_table(out, text)
    for verdict in document["verdicts"]:
        out.print(verdict, style="bold", soft_wrap=True)
    _print_ending(out, saved)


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
    _print_ending(out, saved)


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


def _print_ending(out: Console, saved: SavedStudy) -> None:
    document = saved.document
    if any(text.rows and "+/-" in text.headings for text in text_tables(saved)):
        out.print(INTERVALS)
    if document.get("sizes") or document.get("finance"):
        out.print(describe_assumptions(document["assumptions"]))
    unfinished = [row for row in document["runs"] if row["status"] != "finished"]
    if unfinished:
        unfinished.sort(key=lambda row: row["status"] != "failed")
        text = run_table(document, unfinished, "Runs without a result", "status")
        out.print()
        _print_table(out, replace(text, rows=text.rows[:_MOST_MISSING]))
        if len(unfinished) > _MOST_MISSING:
            out.print(f"{len(unfinished) - _MOST_MISSING} more are listed in {TABLES}/runs.csv.")
    counts = ", ".join(f"{count} {outcome}" for outcome, count in document["run_counts"].items() if count)
    out.print(f"Runs: {counts}. Saved in {saved.path}", soft_wrap=True)
