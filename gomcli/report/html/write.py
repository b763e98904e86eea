"""From folders to the report's file."""

from collections.abc import Sequence
from pathlib import Path

from gomcli.config.studies.finance import Finance
from gomcli.economics.compare import compare, compare_alike
from gomcli.economics.studies.folder import COMMANDS, SavedStudy, folder_kind, load_folder
from gomcli.errors import InputError
from gomcli.report.html.page import Page
from gomcli.report.html.pages.comparison import comparison_page
from gomcli.report.html.pages.run import run_page
from gomcli.report.html.pages.studies.parts import finished_runs
from gomcli.report.html.pages.studies.steps import steps_page
from gomcli.report.html.pages.studies.study import study_page
from gomcli.report.html.pages.studies.sweep import sweep_page
from gomcli.report.html.render import SIGNATURE, render
from gomcli.results.csv_text import write_whole
from gomcli.results.run import load_run

_HEAD_BYTES = 512


def write_report(folders: Sequence[Path], out: Path, *, overwrite: bool, finance: Finance | None) -> None:
    _refuse_to_replace(out, overwrite)
    content = render(make_page(folders, finance))
    target = out.resolve()  # a link keeps pointing at the report
    target.parent.mkdir(parents=True, exist_ok=True)
    write_whole(content, target)


def make_page(folders: Sequence[Path], finance: Finance | None = None) -> Page:
    """`finance` is for a comparison, and None means the defaults. A sweep or a study has its own."""
    for folder in folders:
        if kind := folder_kind(folder):
            if len(folders) > 1:
                raise InputError(
                    f"{folder}: this {kind} has a report of its own. Give it alone, or give run folders only."
                )
            if finance is not None:
                raise InputError(
                    f"{folder}: this {kind}'s report shows the finance that it was saved with. To change "
                    f"that, repeat its `{COMMANDS[kind]}` with the new assumptions; its runs are reused."
                )
            return _study_page(load_folder(folder, kind))
    if len(folders) > 1:
        return comparison_page(compare(*folders), finance or Finance())
    run = load_run(folders[0])
    if finance is not None:
        raise InputError(f"{run.path}: finance needs two run folders: one with the pump, and one without it.")
    return run_page(run)


def _study_page(saved: SavedStudy) -> Page:
    if saved.kind == "assessment":
        finance = Finance.model_validate(saved.document.get("assumptions", {}))
        return comparison_page(compare_alike(*finished_runs(saved).values()), finance)
    if saved.kind == "study":
        return study_page(saved)
    return steps_page(saved) if "varied" in saved.document else sweep_page(saved)


def _refuse_to_replace(out: Path, overwrite: bool) -> None:
    if out.is_dir() or out.suffix.lower() not in (".html", ".htm"):
        cause = (
            "this is a folder" if out.is_dir() else "a browser opens a report only if its name ends in .html"
        )
        raise InputError(f"{out}: {cause}. Give --out a file such as report.html.")
    if out.exists() and not overwrite and not _is_report_or_empty(out):
        raise InputError(
            f"{out}: this file is not a gom report. Choose another --out, or replace it with --overwrite."
        )


def _is_report_or_empty(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES)
    return not head or SIGNATURE.encode() in head
