"""Local jobs: how they share the cores, and what is left when something is killed."""

import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import psutil
import pytest
from commands import gom_json
from study.helpers import finished, has_ended, tables, wait_for, write_study

from gomcli.study.batch.plan import Job
from gomcli.study.parallel.local_pool import LocalPool


@pytest.mark.parametrize(
    ("cores", "jobs", "stated_cores", "ready", "expected"),
    [
        (2, None, None, 7, [1, 1]),
        (2, 8, None, 7, [1, 1]),
        (2, None, None, 1, [2]),
        (7, 2, None, 7, [3, 4]),
        (32, None, None, 2, [4, 4]),
        (8, None, 3, 7, [3, 3]),
        (2, None, 16, 7, [2]),
    ],
)
def test_jobs_share_the_cores(monkeypatch, cores, jobs, stated_cores, ready, expected):
    monkeypatch.setattr("gomcli.study.parallel.local_pool.usable_cores", lambda: cores)
    monkeypatch.setattr("gomcli.study.parallel.local_pool.default_cores", lambda: min(cores, 4))
    job, started = Job("run", "", 2, None, stated_cores, b""), []
    with closing(LocalPool(jobs)) as pool:
        while len(started) < ready and (share := pool.cores_for(job, ready - len(started), started)):
            started.append(share)
    assert started == expected


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ends the children of a killed process")
@pytest.mark.parametrize(("ending", "exit_code"), [(signal.SIGKILL, -9), (signal.SIGTERM, 143)])
def test_a_killed_study_leaves_no_process_and_resumes(tmp_path, whole_study, in_process, ending, exit_code):
    study, out = write_study(tmp_path), tmp_path / "out"
    command = [sys.executable, "-m", "gomcli", "study", study, "--out", out, "--jobs", "2"]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as process:
        wait_for(lambda: len(finished(out)) >= 3 or process.poll() is not None)
        children = psutil.Process(process.pid).children(recursive=True)
        process.send_signal(ending)
    assert process.returncode == exit_code and children
    wait_for(lambda: all(map(has_ended, children)))

    before = finished(out)
    counts = gom_json("study", study, "--out", out)["run_counts"]
    assert 3 <= len(before) < 12 and counts["reused"] == len(before)
    assert before.items() < finished(out).items()
    assert tables(out) == tables(whole_study)


def test_a_crashed_job_fails_alone(tmp_path):
    study, others = write_study(tmp_path, "  case: [1, 2]\n"), set(psutil.Process().children())
    with ThreadPoolExecutor(1) as killer:
        killer.submit(lambda: wait_for(lambda: set(psutil.Process().children()) - others).pop().kill())
        found = gom_json("study", study, "--out", tmp_path / "out", "--jobs", 1, exit_code=3)
    assert [row["status"] for row in found["runs"]] == ["failed", "finished"]
    assert "killed" in found["runs"][0]["problem"]
    assert set(psutil.Process().children()) <= others
