"""`gom finance`."""

import math
from pathlib import Path
from typing import Annotated

import typer

from gomcli.cli.common import JsonOption, print_json, warn
from gomcli.cli.study_options import DiscountRateOption, EscalationOption, FinanceOption
from gomcli.errors import InputError


def finance(
    runs: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[RUN...]", help="Run folders with and without the pump: a pair for each water year."
        ),
    ] = None,
    benefit_usd: Annotated[
        float | None, typer.Option(metavar="USD", help="The cash benefit a year, in place of run folders.")
    ] = None,
    pump_mw: Annotated[
        float | None, typer.Option(metavar="MW", help="The pump's size, with --benefit-usd.")
    ] = None,
    finance_path: FinanceOption = None,
    discount_rate: DiscountRateOption = None,
    escalation: EscalationOption = None,
    cash_flow: Annotated[
        bool, typer.Option("--cash-flow", help="Print every year of the cash flow.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Appraise a pump: NPV, IRR, payback, break-even points and sensitivities."""
    from gomcli.config.studies.finance import read_finance
    from gomcli.economics.investment.appraise import investment_from_runs, stated_investment
    from gomcli.report.terminal.finance import print_investment

    assumptions = read_finance(finance_path, {"discount_rate": discount_rate, "escalation": escalation})
    if runs and benefit_usd is None and pump_mw is None:
        investment = investment_from_runs(runs, assumptions)
    elif not runs and benefit_usd is not None and pump_mw is not None:
        _check_stated(benefit_usd, pump_mw)
        investment = stated_investment(benefit_usd, pump_mw, assumptions)
    else:
        raise InputError("Give either run folders, or both --benefit-usd and --pump-mw.")
    for warning in investment.warnings:
        warn(warning)
    if as_json:
        print_json(investment.to_dict())
    else:
        print_investment(investment, every_year=cash_flow)


def _check_stated(benefit_usd: float, pump_mw: float) -> None:
    from gomcli.config.limits import LARGEST_NUMBER

    if math.isnan(benefit_usd) or abs(benefit_usd) > LARGEST_NUMBER:
        raise InputError(f"--benefit-usd {benefit_usd:g}: give dollars a year, up to {LARGEST_NUMBER:g}.")
    if not 1e-6 <= pump_mw <= LARGEST_NUMBER:
        raise InputError(f"--pump-mw {pump_mw:g}: give the pump's size in MW, above 0.")
    if 0 < benefit_usd < pump_mw:
        warn(f"--benefit-usd {benefit_usd:g} is under a dollar for each MW. It is in dollars, not millions.")
