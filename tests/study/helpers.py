"""Small studies of the two-plant case."""

import shutil
import time
from contextlib import contextmanager

import psutil
import pytest
from support import CASES

from gomcli.solve.workers import Workers

SCENARIO = """\
system: system.yaml
case: 2
wind_penetration: 20
water_year: normal
start: 2027-05-31
end: 2027-06-02
"""
MATRIX = """\
  water_year: [normal, dry, wet]
  case: [1, 2]
  pump_share: [0, 50%]
"""


def write_study(folder, matrix=MATRIX, more=""):
    """The study file, beside `base.yaml` and its system. The matrix starts on line 3."""
    for name in ("system.yaml", "series.csv"):
        shutil.copy(CASES / "two-plants" / name, folder)
    (folder / "base.yaml").write_text(SCENARIO)
    (folder / "study.yaml").write_text(f"scenario: base.yaml\nmatrix:\n{matrix}{more}", encoding="utf-8")
    return folder / "study.yaml"


@contextmanager
def without_job_processes():
    """Starting a process takes longer than solving these runs. The tests of processes do start them."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            "gomcli.study.parallel.job_process.Workers", lambda count, deadline: Workers(0, deadline)
        )
        patch.setattr("gomcli.study.parallel.local_pool.usable_cores", lambda: 1)
        yield


def tables(out):
    return {path.name: path.read_bytes() for path in (out / "tables").iterdir()}


def finished(out):
    """A stamp for each finished run, which changes if it is solved again."""
    return {path.parent.name: path.stat().st_mtime_ns for path in out.glob("runs/*/summary.json")}


def wait_for(condition):
    """What `condition` returns once that is true. The limit only keeps a broken test from hanging."""
    give_up_s = time.monotonic() + 180
    while not (found := condition()):
        assert time.monotonic() < give_up_s
        time.sleep(0.02)
    return found


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
