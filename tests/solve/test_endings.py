"""A time limit, a crash and Ctrl-C each end cleanly, with no result and no solver left."""

import signal
import subprocess
import sys
from contextlib import contextmanager, suppress

import psutil
import pytest
from commands import gom
from study.helpers import has_ended, wait_for
from support import ROOT

YEAR = ROOT / "configs" / "wind20_normal_pump.yaml"

pytestmark = pytest.mark.skipif(
    sys.platform != "linux", reason="only Linux ends the children of a killed process"
)


@contextmanager
def solving(out, program, *options):
    """A run, and the processes under it once one of them is `program`."""
    command = [sys.executable, "-m", "gomcli", "run", YEAR, "--out", out, *options]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) as process:

        def solvers():
            assert process.poll() is None
            if not out.exists():
                return None
            with suppress(psutil.Error):
                children = psutil.Process(process.pid).children(recursive=True)
                return any(program in " ".join(child.cmdline()) for child in children) and children

        children = wait_for(solvers)
        yield process, children
    wait_for(lambda: all(map(has_ended, children)))
    assert not (out / "summary.json").exists()


@pytest.mark.parametrize(
    ("ending", "exit_code", "last_words"),
    [(signal.SIGINT, 130, "Interrupted."), (signal.SIGTERM, 143, "Terminated."), (signal.SIGKILL, -9, "")],
)
def test_a_signal(tmp_path, ending, exit_code, last_words):
    with solving(tmp_path / "run", "solve.child") as (process, _):
        process.send_signal(ending)
        said = process.communicate()[1]
    assert process.returncode == exit_code
    assert said.strip().endswith(last_words) and "Traceback" not in said


def test_ctrl_c_stops_the_cbc_program_too(tmp_path):
    options = ["--set", "solver.method=single", "--set", "end=2026-11-15"]
    with solving(tmp_path / "run", "model.mps", *options) as (process, _):
        process.send_signal(signal.SIGINT)
    assert process.returncode == 130


def test_a_crash_of_the_plain_solve(tmp_path):
    options = ["--set", "solver.method=single", "--set", "end=2026-11-15"]
    with solving(tmp_path / "run", "model.mps", *options) as (process, children):
        children[0].kill()
        said = process.communicate()[1]
    assert process.returncode == 3
    assert "The solver crashed or was killed (signal 9)" in said and "Traceback" not in said


def test_a_time_limit(tmp_path):
    before = set(psutil.Process().children())
    result = gom("run", YEAR, "--out", tmp_path / "run", "--set", "solver.time_limit_s=0.01")
    assert result.exit_code == 3 and "The time limit of 0.01 s ran out" in result.stderr
    assert set(psutil.Process().children()) <= before
    assert not (tmp_path / "run" / "summary.json").exists()
