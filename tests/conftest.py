import os
import signal
from functools import cache

import pytest

# The tests run in parallel, and idle BLAS threads would spin on the cores that they need.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# A shell's background job ignores Ctrl-C, and the commands that the tests interrupt would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def no_terminal_width(monkeypatch):
    """Text must wrap alike in any terminal, and in parallel workers, which are given a width."""
    monkeypatch.delenv("COLUMNS", raising=False)


@pytest.fixture
def in_this_process(monkeypatch):
    """Solves without solver processes, which take longer to start than a small system takes to solve."""
    monkeypatch.setattr("gomcli.study.single._processes", lambda *_: 0)
    monkeypatch.setattr("gomcli.solve.workers.Workers.leave_this_process", lambda _: None)


@pytest.fixture(scope="session")
def solved(tmp_path_factory):
    """Three days of a small cascade, solved once for each case and pump."""
    from results.helpers import solve

    folder = tmp_path_factory.mktemp("runs")

    @cache
    def run(case, pump_mw):
        if case > 2:
            run(2, pump_mw)
        return solve(folder / f"case{case}{'_pump' if pump_mw else ''}", case=case, pump_mw=pump_mw)

    return lambda case, pump_mw=0: run(case, pump_mw)


@pytest.fixture(scope="session")
def everything(tmp_path_factory):
    """Three days of the system that uses every key, solved once for each case."""
    from results.helpers import solve
    from support import CASES

    folder = tmp_path_factory.mktemp("everything")

    @cache
    def run(case):
        if case > 2:
            run(2)
        return solve(folder / f"case{case}", CASES / "everything.yaml", case=case)

    return run
