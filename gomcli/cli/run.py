"""`gom run`."""

from pathlib import Path
from typing import Annotated

import typer

from gomcli.cli.common import JsonOption, OverwriteOption, SetOption, print_json, terminal_progress


def run(
    context: typer.Context,
    scenario: Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario file.")],
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="The run folder. By default it is under runs/, named as the scenario."
        ),
    ] = None,
    overrides: SetOption = None,
    overwrite: OverwriteOption = False,
    as_json: JsonOption = False,
) -> None:
    """Solve a scenario, audit the result and save it as a run folder."""
    from gomcli.solve.workers import started_ahead

    if context.obj:  # the libraries are still to be loaded, which leaves the other cores idle
        context.with_resource(started_ahead())
    from gomcli.api.run import run as run_scenario
    from gomcli.config.reading.overrides import parse_overrides
    from gomcli.report.terminal.run import print_run

    with terminal_progress() as progress:
        result = run_scenario(
            scenario, out, overrides=parse_overrides(overrides), overwrite=overwrite, progress=progress
        )
    if as_json:
        print_json(result.to_dict())
    else:
        print_run(result)
