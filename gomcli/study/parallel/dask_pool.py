"""Jobs on a Dask cluster. Inputs and results travel with the tasks, so no file system is shared."""

import logging
import tempfile
from collections.abc import Collection
from concurrent.futures import CancelledError, Future
from contextlib import closing
from pathlib import Path

import dask
from distributed import Client, KilledWorker, get_worker
from distributed.comm import get_address_host_port

from gomcli.errors import InputError, SolveError
from gomcli.progress import Progress
from gomcli.results.files import read_files
from gomcli.results.folder import claim
from gomcli.results.run import Run
from gomcli.study.batch.plan import Job
from gomcli.study.parallel.job_process import JobProcesses

_CONNECT_S = 10
_MOST_JOBS = 256  # each holds megabytes on the scheduler


class DaskPool:
    """A job takes one worker thread. Dask itself gives a lost worker's job to another."""

    def __init__(self, address: str, jobs: int | None, progress: Progress) -> None:
        self._most_jobs = jobs or _MOST_JOBS
        self._address = address
        try:
            get_address_host_port(address, strict=False)  # a client hangs on what it cannot parse
            self._client = Client(address, timeout=_CONNECT_S, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                f"--scheduler {address}: no Dask scheduler answers here ({error}). "
                "Give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786."
            ) from None
        self._executor = self._client.get_executor(pure=False)
        if not self._client.nthreads():
            progress.warn(f"The scheduler at {address} has no workers yet. The runs wait for them.")

    def cores_for(self, job: Job, ready: int, cores_in_use: Collection[int]) -> int:
        return (job.cores or 1) if len(cores_in_use) < self._most_jobs else 0

    def submit(self, job: Job, out: Path, reference: Path | None, cores: int) -> Future:
        if self._client.status != "running":
            raise self._lost_scheduler()
        with dask.config.set({"distributed.admin.large-graph-warning-threshold": "10GB"}):
            sent = reference and Run(Path(reference.name), read_files(reference))
            return self._executor.submit(_solve_on_worker, job, sent, cores)

    def collect(self, job: Job, out: Path, future: Future) -> None:
        try:
            content = future.result()
        except KilledWorker:
            raise SolveError(
                "Several workers died on this run. Give the workers more memory or time."
            ) from None
        except CancelledError:
            raise self._lost_scheduler() from None
        with claim(out, overwrite=True, fingerprint=job.fingerprint) as draft:
            draft.publish_files(content)

    def close(self) -> None:
        log = logging.getLogger("distributed.client")
        # Closing a client that has lost its scheduler logs a traceback, and that loss is already reported.
        log.disabled = self._client.status != "running"
        self._client.close()  # which also withdraws the unfinished tasks
        log.disabled = False

    def _lost_scheduler(self) -> SolveError:
        return SolveError(f"The scheduler at {self._address} was lost, or dropped this run. Check its log.")


def _solve_on_worker(job: Job, reference: Run | None, cores: int) -> dict[str, bytes]:
    worker = get_worker()
    key = worker.get_current_task()

    def withdrawn() -> bool:
        """Dask cannot stop a running task, which would leave a solver working for nobody."""
        task = worker.state.tasks.get(key)
        return task is None or task.state == "cancelled"

    scratch = tempfile.TemporaryDirectory(prefix="gom-", dir=worker.local_directory)
    with scratch, closing(JobProcesses(withdrawn)) as processes:
        out = Path(scratch.name, job.name)
        processes.solve(job, out, reference, cores)
        return read_files(out)
