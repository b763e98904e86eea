"""Options and output that several commands share."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from gomcli.progress import Progress
from gomcli.report.terminal.text import printable

SetOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set", metavar="KEY=VALUE", help="Change a scenario or system key, as in pump_mw=300. Repeatable."
    ),
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print one JSON object instead of tables.")]
OverwriteOption = Annotated[bool, typer.Option("--overwrite", help="Replace an existing result.")]


def print_json(value: object) -> None:
    print(json.dumps(value, indent=2, allow_nan=False))


def warn(message: str) -> None:
    print(f"Warning: {printable(message)}", file=sys.stderr)


@contextmanager
def terminal_progress() -> Iterator[Progress]:
    """Progress on standard error: a live bar on a terminal, occasional lines elsewhere."""
    from gomcli.report.terminal.progress import TerminalProgress

    progress = TerminalProgress()
    try:
        yield progress
    finally:
        progress.close()
