"""How long rolling runs will take, timed on their next days. Those days are saved, so no work is lost."""

import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from gomcli.errors import GomError
from gomcli.progress import Progress
from gomcli.results.run import load_run
from gomcli.study.batch.plan import Job
from gomcli.study.single import run_prepared

_DAYS_LABEL = "Scheduling days"
_MOST_DAYS, _ENOUGH_S = 4, 3.0


class _Timed(Exception):
    """Carries the seconds that the rest of the run needs."""


class _DayTimer(Progress):
    def __init__(self) -> None:
        self._starts_s: list[float] = []

    def step(self, label: str, done: int = 0, total: int | None = None) -> None:
        if label != _DAYS_LABEL or total is None:
            return
        self._starts_s.append(time.perf_counter())
        # The first day also waits for the solver's processes to start.
        timed_s = self._starts_s[1:] if len(self._starts_s) > 2 else self._starts_s
        days, spent_s = len(timed_s) - 1, timed_s[-1] - timed_s[0]
        if done == total - 1 or days >= _MOST_DAYS or spent_s > _ENOUGH_S * (1 if done > 1 else 5):
            raise _Timed(spent_s / days * (total - done) if days else 0.0)


def rolling_seconds(jobs: Sequence[Job], folder: Path, progress: Progress) -> float:
    """Their Case 2 runs are in `folder`. A run that fails here counts for nothing, and fails again later."""
    seconds = 0.0
    for done, job in enumerate(jobs):
        progress.step("Timing the first days", done, len(jobs))
        with suppress(GomError):
            reference = load_run(folder / str(job.reference))
            try:
                run_prepared(
                    job.prepared(),
                    folder / job.name,
                    overwrite=True,
                    reference=reference,
                    progress=_DayTimer(),
                )
            except _Timed as timed:
                seconds += timed.args[0]
    return seconds


def roughly(seconds: float) -> str:
    if seconds < 45:
        return "under a minute"
    amount, unit = (round(seconds / 3600), "hour") if seconds > 7200 else (round(seconds / 60), "minute")
    return f"about {amount} {unit}{'s' * (amount > 1)}"
