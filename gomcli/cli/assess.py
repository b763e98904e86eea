"""`gom assess`."""

from pathlib import Path
from typing import Annotated

import typer

from gomcli.cli.common import JsonOption, SetOption, print_json, terminal_progress
from gomcli.cli.study_options import (
    DiscountRateOption,
    EscalationOption,
    FinanceOption,
    JobsOption,
    SchedulerOption,
)


def assess(
    scenario: Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario file.")],
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="The folder for the runs and the report; by default under runs/."),
    ] = None,
    scheduling: Annotated[
        bool, typer.Option("--scheduling", help="Add the wind's scheduling cost, which takes far longer.")
    ] = False,
    settings: SetOption = None,
    finance_path: FinanceOption = None,
    discount_rate: DiscountRateOption = None,
    escalation: EscalationOption = None,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    as_json: JsonOption = False,
) -> None:
    """Say what a scenario's wind costs and whether its pump pays, and write the report."""
    from gomcli.api import studies
    from gomcli.config.reading.overrides import parse_overrides
    from gomcli.config.studies.finance import read_finance
    from gomcli.report.terminal.study import print_assessment

    with terminal_progress() as progress:
        saved = studies.assess(
            scenario,
            out,
            scheduling=scheduling,
            overrides=parse_overrides(settings),
            finance=read_finance(finance_path, {"discount_rate": discount_rate, "escalation": escalation}),
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
        )
    if as_json:
        print_json(saved.to_dict())
    else:
        print_assessment(saved)
