"""The console and the kind of table that every command prints."""

import errno
import os
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from gomcli.report.terminal.text import printable


class _PlainConsole(Console):
    def render_str(self, text: str, **options: Any) -> Text:
        return super().render_str(printable(text), **options)

    def on_broken_pipe(self) -> None:
        raise BrokenPipeError(errno.EPIPE, "Broken pipe")


def console() -> Console:
    """Standard output, on which every string is shown as it is, never as markup."""
    out = _PlainConsole(markup=False, emoji=False, highlight=False)
    if not out.is_terminal and "COLUMNS" not in os.environ:
        out.width = max(out.width, 160)  # a file has no edge to wrap at
    return out


def table(title: str, *headers: str) -> Table:
    """A table of labels and then figures. A narrow terminal folds a figure, and never cuts it short."""
    result = Table(
        title=Text(printable(title), style="bold") if title else None,
        title_justify="left",
        box=box.SIMPLE_HEAD,
        min_width=len(title),
    )
    for position, header in enumerate(headers):
        result.add_column(header, justify="right" if position else "left", overflow="fold")
    return result
