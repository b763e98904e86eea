"""`gom study`."""

from pathlib import Path
from typing import Annotated

import typer

from gomcli.cli.common import JsonOption, SetOption, print_json, terminal_progress
from gomcli.cli.study_options import JobsOption, SchedulerOption, raise_if_runs_failed


def study(
    path: Annotated[Path, typer.Argument(metavar="STUDY", help="A study file.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The study's folder; by default runs/STUDY.")
    ] = None,
    only: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=VALUE,...", help="Solve only the matching runs, such as case=1,2. Repeatable."
        ),
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Check every run's inputs and list the runs; write nothing.")
    ] = False,
    settings: SetOption = None,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    as_json: JsonOption = False,
) -> None:
    """Run a matrix of scenarios and write its tables. Repeat the command to resume."""
    from gomcli.api.studies import run_study
    from gomcli.config.reading.overrides import parse_overrides
    from gomcli.report.terminal.study import print_study

    overrides = parse_overrides(settings)
    if dry_run:
        _preview(path, out, only or [], overrides, as_json)
        return
    with terminal_progress() as progress:
        saved = run_study(
            path, out, only=only or (), overrides=overrides, jobs=jobs, scheduler=scheduler, progress=progress
        )
    if as_json:
        print_json(saved.to_dict())
    else:
        print_study(saved)
    raise_if_runs_failed(saved)


def _preview(
    path: Path, out: Path | None, only: list[str], overrides: dict[str, object], as_json: bool
) -> None:
    from gomcli.config.studies.design import read_study
    from gomcli.report.terminal.study import print_preview
    from gomcli.study.batch.matrix import preview_study

    design = read_study(path, overrides)
    folder = out or Path("runs", design.name)
    with terminal_progress() as progress:
        preview = preview_study(design, folder, only, progress)
        for warning in preview["warnings"]:
            progress.warn(warning)
    if as_json:
        print_json(preview)
    else:
        print_preview(preview, folder)
