"""`gom report`."""

from pathlib import Path
from typing import Annotated

import typer

from gomcli.cli.study_options import DiscountRateOption, EscalationOption, FinanceOption
from gomcli.report.terminal.text import printable


def report(
    folders: Annotated[
        list[Path],
        typer.Argument(metavar="RUN", help="Run folders, or the folder of an assessment, sweep or study."),
    ],
    out: Annotated[Path, typer.Option(metavar="FILE.html", help="The page to write.")],
    finance_path: FinanceOption = None,
    discount_rate: DiscountRateOption = None,
    escalation: EscalationOption = None,
    overwrite: Annotated[
        bool, typer.Option("--overwrite", help="Replace a file that is not a gom report.")
    ] = False,
) -> None:
    """Write one offline HTML page about runs, an assessment, a sweep or a study."""
    from gomcli.api.report import write_report
    from gomcli.config.studies.finance import read_finance

    stated = any(option is not None for option in (finance_path, discount_rate, escalation))
    finance = read_finance(finance_path, {"discount_rate": discount_rate, "escalation": escalation})
    write_report(folders, out, overwrite=overwrite, finance=finance if stated else None)
    print(printable(out))
