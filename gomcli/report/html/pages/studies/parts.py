"""What the pages of a sweep and of a study share: their runs, tables and cautions."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from gomcli.economics.studies.folder import COMMANDS, SavedStudy
from gomcli.errors import InputError
from gomcli.report.html import words
from gomcli.report.html.page import Column, Table, Text
from gomcli.report.html.pages import verdict
from gomcli.report.terminal.step_text import step_tables
from gomcli.report.terminal.study_text import INTERVALS, TextTable, run_table, text_tables
from gomcli.results.run import Run, load_run

_UNIT = re.compile(r"\n(\$.*|MW|GWh|hm3|years)$")
_FIGURE = re.compile(r"[-~\d,.%]*|n/a|none")


def finished_runs(saved: SavedStudy) -> dict[str, Run]:
    """Loading them checks that each is still what the audit passed."""
    runs = {folder.name: load_run(folder) for folder in saved.run_folders()}
    if not runs:
        raise InputError(
            f"{saved.path}: none of this {saved.kind}'s runs has finished, so there is nothing to report. "
            f"Repeat its `{COMMANDS[saved.kind]}`, which says why."
        )
    objectives_usd = {
        row["folder"].rpartition("/")[2]: row["objective_usd"] for row in saved.document["runs"]
    }
    for name, run in runs.items():
        if run.objective_usd != objectives_usd[name]:
            raise InputError(
                f"{run.path}: this run was replaced after the {saved.kind}'s tables were made. "
                f"Repeat its `{COMMANDS[saved.kind]}` to bring them up to date."
            )
    return runs


def shortest_hours(runs: Mapping[str, Run]) -> int:
    return min(run.summary["hours"] for run in runs.values())


def unfinished(saved: SavedStudy) -> Iterator[Text]:
    folders = {row["folder"]: row["status"] for row in saved.document["runs"]}
    if missing := sum(status != "finished" for status in folders.values()):
        yield Text(f"This {saved.kind} is incomplete: it lacks {missing} of its {len(folders)} runs.", "bad")


def unfinished_table(saved: SavedStudy) -> Iterator[Table]:
    rows = [
        row | {"problem": row["problem"] or "not run"}
        for row in saved.document["runs"]
        if row["status"] != "finished"
    ]
    if rows:
        text = run_table(saved.document, rows, "Runs without a result", "problem")
        yield Table(text.title, _columns(text))


def scaled_up(hours: int) -> Iterator[Text]:
    if hours < verdict.LEAST_HOURS:
        yield Text(
            f"Yearly figures here are scaled up from {words.duration(hours)}, and are only an illustration.",
            "caution",
        )


def tables(saved: SavedStudy, *names: str) -> Iterator[Table]:
    """As the terminal shows them. The download is the saved table, with every column and digit."""
    explained = False  # once in a section is enough, where it is in sight
    for text in step_tables(saved) if "varied" in saved.document else text_tables(saved):
        if text.name in names and text.rows:
            table = Table(text.title, _columns(text), data=saved.table(text.name))
            noted = "+/-" in text.headings and (table.folded or not explained)
            explained |= noted and not table.folded
            yield replace(table, note=INTERVALS) if noted else table


def _columns(text: TextTable) -> list[Column]:
    """A terminal's heading has its unit, or just its last word, on a second line."""
    columns = []
    for heading, cells in zip(text.headings, zip(*text.rows, strict=True), strict=True):
        label = _UNIT.sub(r" (\1)", heading).replace("(hm3)", "(hm³)").replace(".\n", ".").replace("\n", " ")
        columns.append(Column(label, cells, str if all(map(_FIGURE.fullmatch, cells)) else None))
    return columns
