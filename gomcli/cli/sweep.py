"""`gom sweep`."""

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
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=A,B,...",
            help="Step any scenario or system key, in place of the pump's size, and give each step's benefit "
            "over the first. Several move together.",
        ),
    ] = None,
    capital_usd: Annotated[
        list[str] | None,
        typer.Option(metavar="USD,...", help="With --vary: the direct cost of each step after the first."),
    ] = None,
    lifetime_years: Annotated[
        list[str] | None,
        typer.Option(
            metavar="YEARS,...", help="With --capital-usd: one life for all those steps, or one each."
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
    """Run a scenario at several pump sizes, or values of any keys, and name the best."""
    from gomcli.api.studies import run_sweep
    from gomcli.config.reading.overrides import parse_overrides, parse_varied
    from gomcli.config.studies.finance import read_finance
    from gomcli.report.terminal.study import print_sweep

    with terminal_progress() as progress:
        saved = run_sweep(
            scenario,
            out,
            pump_mw=_items("--pump-mw", pump_mw),
            pump_share=_items("--pump-share", pump_share),
            vary=parse_varied(vary),
            capital_usd=_items("--capital-usd", capital_usd),
            lifetime_years=_items("--lifetime-years", lifetime_years),
            overrides=parse_overrides(settings),
            finance=read_finance(finance_path, {"discount_rate": discount_rate, "escalation": escalation}),
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
        )
    if as_json:
        print_json(saved.to_dict())
    else:
        print_sweep(saved)
    raise_if_runs_failed(saved)


def _items(option: str, lists: list[str] | None) -> list[str]:
    from gomcli.config.reading.overrides import MISPLACED_COMMA

    for text in lists or ():
        if MISPLACED_COMMA.search(text):
            raise InputError(
                f"{option} {text}: separate the values by commas, and write no comma within a number."
            )
    return [item.strip() for text in lists or () for item in text.split(",")]
