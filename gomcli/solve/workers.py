"""Solver processes.

Clp holds Python's lock and cannot be interrupted, so a second core, a time limit and Ctrl-C all need
processes. These differ from `multiprocessing`'s in keeping their state between calls, in never importing the
user's script, and in working inside a Dask worker.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import FIRST_EXCEPTION, Future, ThreadPoolExecutor, wait
from threading import Lock
from typing import Any, Self, TypeVar

import psutil

from gomcli.errors import SolveError
from gomcli.solve.deadline import Deadline
from gomcli.solve.solution import crash_error

Result = TypeVar("Result")

_DEFAULT_MOST_CORES = 4
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "MKL_NUM_THREADS": "1"}

_ahead: "list[tuple[tempfile.TemporaryDirectory[str], list[subprocess.Popen[bytes]]]]" = []
# Clp frees its work arrays after each solve. Left to itself, glibc returns them, and pays to get them back.
_KEEP_FREED_MEMORY = {"MALLOC_TRIM_THRESHOLD_": str(2**26), "MALLOC_MMAP_THRESHOLD_": str(2**23)}


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def default_cores() -> int:
    return min(usable_cores(), _DEFAULT_MOST_CORES)


@contextlib.contextmanager
def started_ahead() -> Iterator[None]:
    """The next `Workers` takes over processes that load their libraries while this one loads its own."""
    scratch = _new_scratch()
    _ahead.append((scratch, [_start(scratch.name) for _ in range(default_cores())]))
    try:
        yield
    finally:
        if _ahead:
            _end(_ahead.pop()[1])
            scratch.cleanup()


class Workers:
    """Runs `function(memory, *arguments)`, where `memory` is a dictionary that each worker keeps.

    With `processes=0` the work is done in this process, which suits models that solve in a moment.
    """

    def __init__(self, processes: int, deadline: Deadline) -> None:
        self.deadline = deadline
        self.count = max(processes, 1)
        self._memory: dict[str, object] = {}
        self._scratch, ready = _ahead.pop() if _ahead else (_new_scratch(), [])
        _end(ready[processes:])
        self._inline = not processes
        self._jobs: list[Future] = []
        self._processes = ready[:processes] + [
            _start(self._scratch.name) for _ in range(len(ready), processes)
        ]
        self._threads = ThreadPoolExecutor(self.count)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()
        self._threads.shutdown()
        self._scratch.cleanup()

    def leave_this_process(self) -> None:
        """For work that may take long, and so must be open to Ctrl-C. The memory is not carried over."""
        self._inline = False

    def renew(self) -> None:
        """The next call finds new processes with empty memories."""
        self._stop()

    def each(self, function: Callable[..., Result], arguments: Sequence[tuple]) -> list[Result]:
        """One call on each worker, in the workers' order."""
        return self._on_all(lambda worker: self._call(worker, function, arguments[worker]))

    def map(self, function: Callable[..., Result], tasks: Iterable[tuple]) -> list[Result]:
        """The tasks' results in order. A task is made only when a worker is free, which saves memory."""
        queue, lock, results = enumerate(tasks), Lock(), {}

        def drain(worker: int) -> None:
            while True:
                with lock:
                    task = next(queue, None)
                if task is None:
                    return
                results[task[0]] = self._call(worker, function, task[1])

        self._on_all(drain)
        return [results[index] for index in range(len(results))]

    def _on_all(self, job: Callable[[int], Any]) -> list[Any]:
        """After a failure, the next call finds new processes with empty memories."""
        if self._inline:
            return [job(0)]
        self._processes = self._processes or [_start(self._scratch.name) for _ in range(self.count)]
        self._jobs = jobs = [self._threads.submit(job, worker) for worker in range(self.count)]
        try:
            while True:
                # Short waits let Ctrl-C through on every platform.
                done, pending = wait(jobs, min(self.deadline.remaining_s() or 1.0, 1.0), FIRST_EXCEPTION)
                for future in done:
                    future.result()
                if not pending:
                    self._jobs = []
                    return [future.result() for future in jobs]
        except BaseException:
            self._stop()
            raise

    def _stop(self) -> None:
        for process in self._processes:
            _kill_with_children(process)
        wait(self._jobs)
        _end(self._processes)
        self._processes, self._jobs = [], []

    def _call(self, worker: int, function: Callable[..., Result], arguments: tuple) -> Result:
        if self._inline:
            self.deadline.remaining_s()
            return function(self._memory, *arguments)
        process = self._processes[worker]
        assert process.stdin is not None and process.stdout is not None
        try:
            pickle.dump((function, arguments), process.stdin, pickle.HIGHEST_PROTOCOL)
            process.stdin.flush()
            reply = pickle.load(process.stdout)
        except (EOFError, OSError, pickle.UnpicklingError):
            process.kill()
            raise crash_error(process.wait()) from None
        if isinstance(reply, MemoryError):
            raise SolveError("The solver ran out of memory. Shorten the run, or free some memory.")
        if isinstance(reply, Exception):
            raise reply
        return reply


def _new_scratch() -> "tempfile.TemporaryDirectory[str]":
    return tempfile.TemporaryDirectory(prefix="gom-", ignore_cleanup_errors=True)


def _end(processes: "list[subprocess.Popen[bytes]]") -> None:
    for process in processes:
        _kill_with_children(process)
        with contextlib.suppress(OSError), process:  # closes its pipes and waits for it
            pass


def _start(scratch: str) -> "subprocess.Popen[bytes]":
    libraries = os.pathsep.join(filter(None, sys.path))
    # -P keeps files in the user's folder from being imported in place of a library.
    return subprocess.Popen(
        [sys.executable, "-P", "-c", "from gomcli.solve.child import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | _ONE_THREAD | _KEEP_FREED_MEMORY | {"PYTHONPATH": libraries, "TMPDIR": scratch},
    )


def _kill_with_children(process: "subprocess.Popen[bytes]") -> None:
    if process.poll() is None:
        with contextlib.suppress(psutil.Error):
            for child in psutil.Process(process.pid).children(recursive=True):
                child.kill()
        process.kill()
