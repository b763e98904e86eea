"""`gom export`."""

from pathlib import Path
from typing import Annotated

import typer

from gomcli.cli.common import warn
from gomcli.report.terminal.text import printable


def export(
    run: Annotated[Path, typer.Argument(metavar="RUN", help="A run folder.")],
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The folder for the CSV files. Default: RUN/csv.")
    ] = None,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Replace CSV files that differ.")] = False,
) -> None:
    """Write a run's summary, results and inputs as CSV files."""
    from gomcli.results.export import export_run
    from gomcli.results.run import load_run

    loaded = load_run(run)
    for path in export_run(loaded, out, overwrite=overwrite):
        print(printable(path))
    if loaded.summary["synthetic"]:
        warn("This run's data is synthetic.")
