"""`gom init`."""

import shlex
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from gomcli.report.terminal.text import printable


class StarterName(StrEnum):
    RIVER = "river"
    CLOSED_LOOP = "closed-loop"


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder, which is made if it is missing.")],
    starter: Annotated[
        StarterName,
        typer.Option(help="A river with wind and a pump, or a new pumped-storage scheme that only trades."),
    ] = StarterName.RIVER,
) -> None:
    """Write a small study to edit into your own. No file is ever replaced."""
    from gomcli.study.starter import STARTERS, copy_starter

    written = copy_starter(folder, starter)
    chosen = STARTERS[starter]
    scenario = _argument(folder / chosen.scenario)
    finance = f" --finance {_argument(folder / chosen.finance)}" if chosen.finance else ""
    lines = ["Wrote a starter study, whose series are synthetic:", *(f"  {path}" for path in written)]
    lines += ["", "Get its answer with:", f"  gom assess {scenario}{finance}"]
    lines += ["After each edit, look for mistakes with:", f"  gom check {scenario}"]
    if starter is StarterName.RIVER:
        lines += ["", "For a new pumped-storage scheme with no river, use `gom init --starter closed-loop`."]
    print(printable("\n".join(lines)))


def _argument(path: Path) -> str:
    return shlex.quote(f"./{path}" if str(path).startswith("-") else str(path))
