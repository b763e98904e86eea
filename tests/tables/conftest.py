import pytest
from tables.reading import Files


@pytest.fixture
def files(tmp_path):
    return Files(tmp_path)
