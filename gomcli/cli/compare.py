"""`gom compare`."""

from pathlib import Path
from typing import Annotated

import typer

from gomcli.cli.common import JsonOption, print_json, warn


def compare(
    runs: Annotated[list[Path], typer.Argument(metavar="RUN", help="Two or more run folders.")],
    as_json: JsonOption = False,
) -> None:
    """Give the costs of wind and the pump's benefit that some runs show."""
    from gomcli.economics.compare import compare as compare_runs
    from gomcli.report.terminal.comparison import print_comparison

    comparison = compare_runs(*runs)
    for warning in comparison.warnings:
        warn(warning)
    if as_json:
        print_json(comparison.to_dict())
    else:
        print_comparison(comparison)
