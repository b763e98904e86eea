"""The order in which jobs start, and what is said of their progress."""

from concurrent.futures import Future

from gomcli.progress import Progress
from gomcli.study.batch.plan import Job
from gomcli.study.parallel.dispatch import run_jobs


class OneAtATime(Progress):
    def __init__(self):
        self.started, self.steps = [], []

    def cores_for(self, job, ready, cores_in_use):
        return 0 if cores_in_use else 1

    def submit(self, job, out, reference, cores):
        self.started.append(job.name)
        future = Future()
        future.set_result(None)
        return future

    def collect(self, job, out, future):
        pass

    def step(self, label, done=0, total=None):
        self.steps.append(f"{label} {done}/{total}")


def test_quick_runs_come_first_and_each_kind_is_counted_apart(tmp_path):
    jobs = [
        Job(f"{wind}{case}", "", case, f"{wind}2" if case > 2 else None, None, b"")
        for wind in "ab"
        for case in (2, 4, 3, 1)
    ]
    pool = OneAtATime()
    assert run_jobs(jobs, tmp_path, pool, pool) == {}
    assert pool.started == ["a2", "a1", "b2", "b1", "a3", "b3", "a4", "b4"]
    assert pool.steps == [
        *(f"Solving long-term runs {done}/4" for done in range(4)),
        *(f"Solving Case {case} runs {done}/2" for case in (3, 4) for done in range(2)),
    ]
