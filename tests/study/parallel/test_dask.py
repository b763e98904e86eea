"""Studies on a real Dask scheduler and workers, all on loopback."""

import json
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import psutil
import pytest
from commands import gom, gom_json
from study.helpers import has_ended, tables, wait_for, write_study

pytest.importorskip("distributed", reason="the dask extra is not installed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@contextmanager
def started(folder, program, *arguments):
    command = [sys.executable, "-m", f"distributed.cli.dask_{program}", *arguments, *LOOPBACK]
    with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as process:
        try:
            yield psutil.Process(process.pid)
        finally:
            process.kill()


def worker(folder, address):
    return started(folder, "worker", address, "--no-nanny", "--nthreads", "1", "--local-directory", ".")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """The folder in which the cluster works, and its scheduler's address."""
    folder = tmp_path_factory.mktemp("cluster")

    def address():
        with suppress(OSError, ValueError):
            return json.loads((folder / "scheduler.json").read_text())["address"]

    with started(folder, "scheduler", "--port", "0", "--scheduler-file", "scheduler.json"):
        yield folder, wait_for(address)


def test_results_equal_the_local_ones_though_a_worker_is_killed(cluster, tmp_path, monkeypatch, request):
    folder, address = cluster
    write_study(tmp_path, "  - case: 3\n  - pump_mw: 50\n", "set: {short_term.horizon_days: 2}\n")
    monkeypatch.chdir(tmp_path)  # the relative paths below lead nowhere from the workers' folder

    def kill_mid_run(victim):
        wait_for(lambda: list(folder.glob("**/gom-unfinished")))
        children = victim.children(recursive=True)
        victim.kill()
        return children

    with worker(folder, address) as victim, ThreadPoolExecutor(1) as thread:
        remote = thread.submit(gom_json, "study", "study.yaml", "--out", "remote", "--scheduler", address)
        orphans = kill_mid_run(victim)
        with worker(folder, address):
            assert remote.result()["run_counts"]["solved"] == 3
    assert orphans
    if sys.platform == "linux":
        wait_for(lambda: all(map(has_ended, orphans)))
    assert not (folder / "remote").exists()

    request.getfixturevalue("in_process")
    gom_json("study", "study.yaml", "--out", "local")
    assert tables(tmp_path / "remote") == tables(tmp_path / "local")
    for hourly in (tmp_path / "local").glob("runs/*/hourly.parquet"):
        assert (
            tmp_path / "remote" / hourly.relative_to(tmp_path / "local")
        ).read_bytes() == hourly.read_bytes()


def test_a_killed_study_stops_its_job_on_the_worker(cluster, tmp_path):
    folder, address = cluster
    study = write_study(tmp_path, "  case: 2\n")
    command = [
        sys.executable,
        "-m",
        "gomcli",
        "study",
        study,
        "--out",
        tmp_path / "out",
        "--scheduler",
        address,
    ]
    with worker(folder, address) as busy, subprocess.Popen(command, stderr=subprocess.DEVNULL) as client:
        (job,) = wait_for(lambda: [child for child in busy.children() if "-P" in child.cmdline()])
        job.suspend()  # so that it cannot end by finishing
        client.kill()
        wait_for(lambda: has_ended(job))
        assert not has_ended(busy)


@pytest.mark.parametrize("form", ["tcp://127.0.0.1:{}", "127.0.0.1", "tpc://127.0.0.1:{}"])
def test_an_address_without_a_scheduler_is_bad_input(tmp_path, monkeypatch, form):
    monkeypatch.setattr("gomcli.study.parallel.dask_pool._CONNECT_S", 0.2)
    study = write_study(tmp_path, "  case: 2\n")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = form.format(deaf.getsockname()[1])
        result = gom("study", study, "--out", tmp_path / "out", "--scheduler", address)
    assert result.exit_code == 2 and "no Dask scheduler answers" in result.stderr
