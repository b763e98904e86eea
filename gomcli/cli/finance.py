"""`gom finance`."""

from pathlib import Path
from typing import Annotated

import typer

from gomcli.cli.common import JsonOption, print_json, terminal_progress
from gomcli.cli.study_options import DiscountRateOption, EscalationOption, FinanceOption


def finance(
    runs: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="RUN", help="Run folders without and with the asset: a pair for each water year."
        ),
    ] = None,
    benefit_usd: Annotated[
        float | None, typer.Option(metavar="USD", help="The cash benefit a year, in place of run folders.")
    ] = None,
    pump_mw: Annotated[
        float | None, typer.Option(metavar="MW", help="The pump's size, with --benefit-usd.")
    ] = None,
    capital_usd: Annotated[
        str | None,
        typer.Option(metavar="USD", help="The whole direct cost. Any asset but the pump needs it."),
    ] = None,
    lifetime_years: Annotated[
        int | None, typer.Option(metavar="YEARS", help="The asset's life. Any asset but the pump needs it.")
    ] = None,
    finance_path: FinanceOption = None,
    discount_rate: DiscountRateOption = None,
    escalation: EscalationOption = None,
    cash_flow: Annotated[
        bool, typer.Option("--cash-flow", help="Print every year of the cash flow.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Appraise a pump or another asset: NPV, IRR, payback, break-even points and sensitivities."""
    from gomcli.api.appraise import appraise
    from gomcli.config.studies.finance import read_finance
    from gomcli.report.terminal.finance import print_investment

    options = {"discount_rate": discount_rate, "escalation": escalation, "lifetime_years": lifetime_years}
    with terminal_progress() as progress:
        investment = appraise(
            *(runs or ()),
            benefit_usd=benefit_usd,
            pump_mw=pump_mw,
            capital_usd=capital_usd,
            finance=read_finance(finance_path, options),
            progress=progress,
        )
    if as_json:
        print_json(investment.to_dict())
    else:
        print_investment(investment, every_year=cash_flow)
