"""Solving a job in a process of its own, so that a crash ends that run alone."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from gomcli.errors import GomError, SolveError
from gomcli.results.run import Run
from gomcli.solve.deadline import Deadline
from gomcli.solve.workers import Workers
from gomcli.study.batch.plan import Job


class _UntilStopped(Deadline):
    def __init__(self, stopped: Callable[[], bool]) -> None:
        super().__init__(None)
        self._stopped = stopped

    def remaining_s(self) -> float | None:
        if self._stopped():
            raise SolveError("The study was stopped.")
        return None


class JobProcesses:
    """Threads may call `solve` together. Each call has a process to itself, which later calls use again."""

    def __init__(self, stopped: Callable[[], bool]) -> None:
        self._deadline = _UntilStopped(stopped)
        self._idle: list[tuple[Workers, ExitStack]] = []

    def solve(self, job: Job, out: Path, reference: Run | None, cores: int) -> None:
        try:
            process, ending = self._idle.pop()
        except IndexError:
            ending = ExitStack()
            process = ending.enter_context(Workers(1, self._deadline))
        with ending:  # only a process that has done well is kept
            process.each(_solve, [(job, out, reference, cores)])
            self._idle.append((process, ending.pop_all()))

    def close(self) -> None:
        while self._idle:
            self._idle.pop()[1].close()


def _solve(memory: dict[str, object], job: Job, out: Path, reference: Run | None, cores: int) -> None:
    from gomcli.study.single import run_prepared

    prepared = job.prepared()
    if prepared.fingerprint() != job.fingerprint:
        raise GomError("The worker has another version of gom. Install the same release on every machine.")
    solver = prepared.scenario.solver.model_copy(update={"cores": cores})
    prepared = replace(prepared, scenario=prepared.scenario.model_copy(update={"solver": solver}))
    # A result here is damaged or outdated, since any other would have been reused.
    run_prepared(prepared, out, overwrite=True, reference=reference)
