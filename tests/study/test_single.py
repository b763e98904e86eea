"""The Case 2 run that a Case 3 run makes beside itself."""

import pytest
from results.helpers import solve

from gomcli.results.run import load_run


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def test_a_killed_one_is_finished_in_its_place(tmp_path):
    left = tmp_path / "year_case2" / "gom-unfinished"
    (left / "checkpoints").mkdir(parents=True)
    (left / "lock").touch()
    solve(tmp_path / "year", case=3, pump_mw=0, end="2027-05-29")
    assert names(tmp_path) == ["year", "year_case2"]
    assert load_run(left.parent).summary["case"] == 2


@pytest.mark.parametrize("kept", ["notes.txt", "gom-unfinished/checkpoints/0.npz"])
def test_it_leaves_other_work_of_that_name_alone(tmp_path, kept):
    path = tmp_path / "year_case2" / kept
    path.parent.mkdir(parents=True)
    path.write_text("mine")
    solve(tmp_path / "year", case=3, pump_mw=0, end="2027-05-29")
    assert path.read_text() == "mine" and len(names(tmp_path)) == 3
