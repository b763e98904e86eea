from contextlib import contextmanager

import pytest
from study.helpers import gom_json, write_study

from gomcli.solve.workers import Workers


@contextmanager
def _without_job_processes():
    """Starting a process takes longer than solving these runs. The tests of processes do start them."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("gomcli.study.job_process.Workers", lambda count, deadline: Workers(0, deadline))
        patch.setattr("gomcli.study.local_pool.usable_cores", lambda: 1)
        yield


@pytest.fixture
def in_process():
    with _without_job_processes():
        yield


@pytest.fixture(scope="session")
def whole_study(tmp_path_factory):
    """The folder of the usual matrix, solved without interruption. Tests only read it."""
    folder = tmp_path_factory.mktemp("study")
    with _without_job_processes():
        gom_json("study", write_study(folder), "--out", folder / "out")
    return folder / "out"
