"""Where the progress and the warnings of a public function go."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager

from gomcli.progress import SILENT, Progress

# From the `yield` below, through `contextlib` and the public function, to its caller.
_CALLER = 4


class _KeepingWarnings(Progress):
    def __init__(self, shown: Progress) -> None:
        self._shown = shown
        self.warnings: dict[str, None] = {}

    def step(self, label: str, done: int = 0, total: int | None = None) -> None:
        self._shown.step(label, done, total)

    def note(self, message: str) -> None:
        self._shown.note(message)

    def warn(self, message: str) -> None:
        self.warnings[message] = None


@contextmanager
def watching(progress: bool | Progress) -> Iterator[Progress]:
    """A command passes its own `Progress`. For anyone else, warnings become Python warnings."""
    if isinstance(progress, Progress):
        yield progress
        return
    with closing(_display() if progress else SILENT) as shown:
        keeping = _KeepingWarnings(shown)
        yield keeping
    for message in keeping.warnings:
        warnings.warn(message, stacklevel=_CALLER)


def _display() -> Progress:
    """A script whose output goes to a file stays silent."""
    ipython = sys.modules.get("IPython")
    if ipython and hasattr(ipython.get_ipython(), "kernel"):
        from gomcli.report.notebook import NotebookProgress

        return NotebookProgress()
    if sys.stderr and sys.stderr.isatty():
        from gomcli.report.terminal.progress import TerminalProgress

        return TerminalProgress()
    return SILENT
