import os
import signal

import pytest

# The tests run in parallel, and idle BLAS threads would spin on the cores that they need.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# A shell's background job ignores Ctrl-C, and the commands that the tests interrupt would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def in_this_process(monkeypatch):
    """Solves without solver processes, which take longer to start than a small system takes to solve."""
    monkeypatch.setattr("gomcli.study.single._processes", lambda *_: 0)
    monkeypatch.setattr("gomcli.solve.workers.Workers.leave_this_process", lambda _: None)
