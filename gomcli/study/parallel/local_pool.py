"""Jobs on this machine's cores."""

from collections.abc import Collection
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from threading import Event

from gomcli.results.run import load_run
from gomcli.solve.workers import default_cores, usable_cores
from gomcli.study.batch.plan import Job
from gomcli.study.parallel.job_process import JobProcesses


class LocalPool:
    """The running jobs' solver processes never outnumber the cores."""

    def __init__(self, jobs: int | None) -> None:
        self._cores = usable_cores()
        self.most_jobs = min(jobs or self._cores, self._cores)
        self._stop = Event()
        self._processes = JobProcesses(self._stop.is_set)
        self._threads = ThreadPoolExecutor(self.most_jobs)

    def cores_for(self, job: Job, ready: int, cores_in_use: Collection[int]) -> int:
        free_cores, free_places = self._cores - sum(cores_in_use), self.most_jobs - len(cores_in_use)
        if not free_places:
            return 0
        fair_share = min(max(free_cores // min(free_places, ready), 1), default_cores())
        cores = min(job.cores or fair_share, self._cores)
        return cores if cores <= free_cores else 0

    def submit(self, job: Job, out: Path, reference: Path | None, cores: int) -> Future:
        def solve() -> None:
            self._processes.solve(job, out, load_run(reference) if reference else None, cores)

        return self._threads.submit(solve)

    def collect(self, job: Job, out: Path, future: Future) -> None:
        future.result()

    def close(self) -> None:
        self._stop.set()
        self._threads.shutdown(cancel_futures=True)
        self._processes.close()
