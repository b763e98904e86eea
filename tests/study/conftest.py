import pytest
from commands import gom_json
from study.helpers import without_job_processes, write_study


@pytest.fixture
def in_process():
    with without_job_processes():
        yield


@pytest.fixture(scope="session")
def whole_study(tmp_path_factory):
    """The folder of the usual matrix, solved without interruption. Tests only read it."""
    folder = tmp_path_factory.mktemp("study")
    with without_job_processes():
        gom_json("study", write_study(folder), "--out", folder / "out")
    return folder / "out"
