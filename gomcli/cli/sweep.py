"""`gom sweep`."""

import re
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
    raise_if_runs_failed,
)
from gomcli.errors import InputError


def sweep(
    scenario: Annotated[Path, typer.Argument(metavar="SCENARIO", help="A scenario file.")],
    pump_mw: Annotated[
        list[str] | None, typer.Option(metavar="MW,...", help="Sizes in MW, such as 200,400.")
    ] = None,
    pump_share: Annotated[
        list[str] | None,
        typer.Option(
            metavar="SHARE,...",
            help="Sizes as shares of the wind's capacity; by default 10%,20%,30%,40%,50%,60%.",
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The sweep's folder; by default runs/SCENARIO_sweep.")
    ] = None,
    settings: SetOption = None,
    finance_path: FinanceOption = None,
    discount_rate: DiscountRateOption = None,
    escalation: EscalationOption = None,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    as_json: JsonOption = False,
) -> None:
    """Run a scenario at several pump sizes, and name the best."""
    from gomcli.config.reading.overrides import parse_overrides
    from gomcli.config.studies.finance import read_finance
    from gomcli.report.terminal.study import print_sweep
    from gomcli.study.batch.sweep import run_sweep, sweep_design

    assumptions = read_finance(finance_path, {"discount_rate": discount_rate, "escalation": escalation})
    sizes_mw, shares = _items("--pump-mw", pump_mw), _items("--pump-share", pump_share)
    design = sweep_design(scenario, sizes_mw, shares, parse_overrides(settings), assumptions)
    with terminal_progress() as progress:
        folder = out or Path("runs", f"{design.name}_sweep")
        saved = run_sweep(design, folder, jobs=jobs, scheduler=scheduler, progress=progress)
        for warning in saved.document["warnings"]:
            progress.warn(warning)
    if as_json:
        print_json(saved.document)
    else:
        print_sweep(saved)
    raise_if_runs_failed(saved)


def _items(option: str, lists: list[str] | None) -> list[str]:
    for text in lists or ():
        if re.search(r"(^|,)\s*(,|$)|,0\d", text):  # an empty item, or 1,000 meant as one number
            raise InputError(
                f"{option} {text}: separate the sizes by commas, and write no comma within a number."
            )
    return [item.strip() for text in lists or () for item in text.split(",")]
