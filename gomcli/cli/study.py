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
    from gomcli.config.reading.overrides import parse_overrides
    from gomcli.config.studies.design import read_study
    from gomcli.report.terminal.study import print_preview, print_study
    from gomcli.study.batch.matrix import preview_study, run_study

    design = read_study(path, parse_overrides(settings))
    folder, saved = out or Path("runs", design.name), None
    with terminal_progress() as progress:
        if not dry_run:
            saved = run_study(
                design, folder, only=only or (), jobs=jobs, scheduler=scheduler, progress=progress
            )
        document = saved.document if saved else preview_study(design, folder, only or (), progress)
        for warning in document["warnings"]:
            progress.warn(warning)
    if as_json:
        print_json(document)
    elif saved:
        print_study(saved)
    else:
        print_preview(document, folder)
    if saved:
        raise_if_runs_failed(saved)
