"""Options and the ending that the commands for many runs and for finance share."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gomcli.errors import SolveError

if TYPE_CHECKING:
    from gomcli.economics.studies.folder import SavedStudy

FinanceOption = Annotated[
    Path | None, typer.Option("--finance", metavar="FILE", help="A YAML file of finance assumptions.")
]
DiscountRateOption = Annotated[
    str | None, typer.Option(metavar="RATE", help="The real discount rate, such as 0.07 or 7%.")
]
EscalationOption = Annotated[
    str | None,
    typer.Option(metavar="RATE", help="Yearly growth of benefit and upkeep, such as 0.023 or 2.3%."),
]
JobsOption = Annotated[
    int | None, typer.Option(min=1, metavar="N", help="Runs to solve at once; by default one for each core.")
]
SchedulerOption = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Solve on the Dask cluster with this scheduler.")
]


def raise_if_runs_failed(saved: "SavedStudy") -> None:
    if failed := saved.document["run_counts"]["failed"]:
        raise SolveError(
            f"{failed} of the {saved.kind}'s runs failed, as listed above. "
            "Mend the cause and repeat the command; finished runs are reused."
        )
