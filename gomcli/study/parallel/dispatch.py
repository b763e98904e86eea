"""Running jobs in the order that they need, and letting the rest finish when one fails."""

from collections.abc import Collection, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from importlib.util import find_spec
from pathlib import Path
from typing import Protocol

from gomcli.errors import GomError, InputError
from gomcli.progress import Progress
from gomcli.study.batch.plan import Job
from gomcli.study.parallel.local_pool import LocalPool


class Pool(Protocol):
    def cores_for(self, job: Job, ready: int, cores_in_use: Collection[int]) -> int:
        """The cores on which `job`, the first of `ready` jobs, may start now; 0 if it must wait."""

    def submit(self, job: Job, out: Path, reference: Path | None, cores: int) -> Future: ...

    def collect(self, job: Job, out: Path, future: Future) -> None:
        """Leave a done job's result at `out`, or raise what went wrong."""

    def close(self) -> None:
        """End whatever is still running."""


def open_pool(jobs: int | None, scheduler: str | None, progress: Progress) -> Pool:
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs={jobs}: give 1 or more, or None for one run on each core.")
    if scheduler is None:
        pool = LocalPool(jobs)
        if jobs and jobs > pool.most_jobs:
            progress.warn(f"--jobs {jobs} is lowered to {pool.most_jobs}, the number of cores.")
        return pool
    if find_spec("distributed") is None:
        raise InputError("--scheduler needs Dask. Install it with: pip install 'gomcli[dask]'")
    from gomcli.study.parallel.dask_pool import DaskPool

    return DaskPool(scheduler, jobs, progress)


def run_jobs(jobs: Sequence[Job], folder: Path, pool: Pool, progress: Progress) -> dict[str, str]:
    """The problem of each job that failed. A reference that is not among `jobs` is already in `folder`."""
    waiting, unfinished = sorted(jobs, key=_stage), {job.name for job in jobs}
    running: dict[Future, tuple[Job, int]] = {}
    problems: dict[str, str] = {}

    def fail(job: Job, problem: str) -> None:
        problems[job.name] = problem
        progress.warn(f"{job.name} failed. {problem}")
        for dependent in [other for other in waiting if other.reference == job.name]:
            waiting.remove(dependent)
            fail(dependent, f"It needs its Case 2 run, {job.name}, which failed.")

    while waiting or running:
        ready = [job for job in waiting if job.reference not in unfinished]
        while ready and (
            cores := pool.cores_for(ready[0], len(ready), [used for _, used in running.values()])
        ):
            waiting.remove(job := ready.pop(0))
            reference = folder / job.reference if job.reference else None
            try:
                running[pool.submit(job, folder / job.name, reference, cores)] = job, cores
            except GomError as error:
                fail(job, str(error))
        _show_stage(jobs, [*waiting, *(job for job, _ in running.values())], progress)
        # Short waits let Ctrl-C through on every platform.
        for future in wait(running, timeout=1, return_when=FIRST_COMPLETED).done:
            job, _ = running.pop(future)
            try:
                pool.collect(job, folder / job.name, future)
                unfinished.remove(job.name)
            except Exception as error:  # whatever it is, it is this run's alone
                fail(job, _explain(error))
    return problems


def _stage(job: Job) -> int:
    return max(job.case, 2)


def _show_stage(jobs: Sequence[Job], left: Sequence[Job], progress: Progress) -> None:
    """Each stage's runs take about ten times as long as the last's, so only its own pace tells its end."""
    if left:
        stage = min(map(_stage, left))
        total, undone = (sum(_stage(job) == stage for job in some) for some in (jobs, left))
        kind = "long-term" if stage == 2 else f"Case {stage}"
        progress.step(f"Solving {kind} runs", total - undone, total)


def _explain(error: Exception) -> str:
    if isinstance(error, GomError | OSError):
        return str(error)
    return f"Unexpected {type(error).__name__}: {error}. `gom run` with this run's settings may show where."
