"""`gom init`."""

import shlex
from pathlib import Path
from typing import Annotated

import typer

from gomcli.report.terminal.text import printable


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="A folder, which is made if it is missing.")],
) -> None:
    """Write a small study to edit into your own. No file is ever replaced."""
    from gomcli.study.starter import FIRST_SCENARIO, copy_starter

    written = copy_starter(folder)
    scenario = str(folder / FIRST_SCENARIO)
    argument = shlex.quote(f"./{scenario}" if scenario.startswith("-") else scenario)
    lines = ["Wrote a starter study, whose series are synthetic:", *(f"  {path}" for path in written)]
    lines += ["", "Get its answer with:", f"  gom assess {argument}"]
    lines += ["After each edit, look for mistakes with:", f"  gom check {argument}"]
    print(printable("\n".join(lines)))
