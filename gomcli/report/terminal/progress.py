"""Progress on standard error."""

import time
from collections.abc import Callable
from datetime import timedelta

from rich import progress as bars
from rich.console import Console

from gomcli.progress import Progress
from gomcli.report.terminal.text import printable

SECONDS_BETWEEN_LINES = 15.0


class TerminalProgress(Progress):
    """A live bar on a terminal; in a log, a plain line now and then. Each warning is shown once."""

    def __init__(self, console: Console | None = None, clock: Callable[[], float] = time.monotonic) -> None:
        self._console = console or Console(stderr=True, markup=False, emoji=False, highlight=False)
        self._clock = clock
        self._last_line_s = clock()
        self._warned: set[str] = set()
        self._bar: bars.Progress | None = None
        self._total: int | None = None
        self._first_done = self._done = 0
        self._first_s = clock()

    def step(self, label: str, done: int = 0, total: int | None = None) -> None:
        now_s = self._clock()
        new_count = total != self._total or done < self._done
        if new_count:
            # Pace is measured from here, so that work resumed half-way does not seem to have been instant.
            self._total, self._first_done, self._first_s = total, done, now_s
        self._done = done
        text = printable(label) + self._how_far(now_s)
        if self._console.is_interactive:
            self._draw(text, new_count)
        elif now_s - self._last_line_s >= SECONDS_BETWEEN_LINES:
            self._last_line_s = now_s
            self._console.out(text, highlight=False)

    def note(self, message: str) -> None:
        self._console.out(printable(message), highlight=False)

    def warn(self, message: str) -> None:
        if message not in self._warned:
            self._warned.add(message)
            self._console.out(f"Warning: {printable(message)}", style="yellow", highlight=False)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.stop()
            self._bar = None

    def _how_far(self, now_s: float) -> str:
        if not self._total:
            return ""
        text = f": {self._done} of {self._total}"
        if self._first_done < self._done < self._total:
            pace_s = (now_s - self._first_s) / (self._done - self._first_done)
            text += f", about {timedelta(seconds=round(pace_s * (self._total - self._done)))} left"
        return text

    def _draw(self, text: str, new_count: bool) -> None:
        if self._bar is None:
            self._bar = bars.Progress(
                bars.TimeElapsedColumn(),
                bars.BarColumn(20),
                bars.TextColumn("{task.description}", markup=False),
                console=self._console,
                transient=True,
                redirect_stdout=False,
                redirect_stderr=False,
                refresh_per_second=4,
            )
            self._bar.start()
        if new_count or not self._bar.task_ids:
            for task in self._bar.task_ids:
                self._bar.remove_task(task)
            self._bar.add_task(text, total=self._total)
        self._bar.update(self._bar.task_ids[0], description=text, completed=self._done)
