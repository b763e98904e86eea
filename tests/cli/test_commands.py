"""`gom check` and `gom init`."""

import json
import shlex

import pytest
from commands import gom
from inputs.studies import two_plants, with_market, write_study


def test_check_tells_how_each_table_was_read(tmp_path):
    path = write_study(tmp_path, with_market("price"), price=[-10, 20, 50, 40], spare=[1, None, 3, 5])
    result = gom("check", path, "--json")
    found = json.loads(result.stdout)
    (table,) = found["tables"]
    columns = {column["name"]: column for column in table["columns"]}
    assert (result.exit_code, found["ok"], found["run"]["load_mwh"]) == (0, True, 4000)
    assert (table["start"], table["end"]) == ("2027-01-04T00:00:00+00:00", "2027-01-04T04:00:00+00:00")
    assert [columns["price"][key] for key in ("used", "mean", "least", "greatest")] == [True, 25, -10, 50]
    assert [columns["spare"][key] for key in ("used", "mean", "missing_hours")] == [False, 3, 1]

    text = gom("check", path).stdout
    (price_row,) = (line.split() for line in text.splitlines() if line.split()[:1] == ["price"])
    assert price_row[-4:] == ["25", "-10", "50", "0"]
    assert "2027-01-04 00:00 to 2027-01-04 04:00 (4 hours)" in text
    assert text.endswith("No problems found.\n")


def test_check_lists_every_problem_and_still_shows_the_tables(tmp_path):
    path = two_plants(tmp_path, system=[("[350, 550]", "[350, 450]"), ("unit: 3", "unit: 4")])
    result = gom("check", path, "--set", "wind_penetration=0.2")
    assert (result.exit_code, result.stderr.count("Error: ")) == (2, 2)
    assert "Warning: --set wind_penetration" in result.stderr
    assert "inflow_lower" in result.stdout
    assert "No problems" not in result.stdout
    assert len(json.loads(gom("check", path, "--json").stdout)["problems"]) == 2


def test_check_finds_a_wind_history_too_short_for_some_day(tmp_path):
    result = gom("check", two_plants(tmp_path), "--set", "case=4")
    assert result.exit_code == 2
    assert "wind.history" in result.stderr


def test_check_shows_a_fixed_offset_as_it_was_written(tmp_path):
    path = two_plants(tmp_path, system=[("timezone: UTC", "timezone: UTC-8")])
    text = gom("check", path).stdout
    assert "(168 hours), UTC-8\n" in text
    assert "Zone: UTC-8." in text
    assert "Etc/" not in text + gom("check", path, "--json").stdout


def test_check_shows_names_as_they_are(tmp_path):
    path = two_plants(tmp_path, system=[(" lower", " '[red]:smile:[/x]'")])
    assert "Plants: upper, [red]:smile:[/x]." in gom("check", path).stdout


def test_init_writes_a_sound_study_and_says_what_to_type_next(tmp_path):
    folder = tmp_path / "new" / "Rivière d'été"
    result = gom("init", folder)
    (command,) = (shlex.split(line) for line in result.stdout.splitlines() if "gom check" in line)
    assert "synthetic" in result.stdout
    assert gom(*command[1:]).exit_code == 0
    for scenario in folder.glob("case*.yaml"):
        checked = gom("check", scenario)
        assert (checked.exit_code, checked.stderr) == (0, "")


@pytest.mark.parametrize("target", [".", "system.yaml"])
def test_init_replaces_nothing_and_leaves_nothing_half_written(tmp_path, target):
    (tmp_path / "system.yaml").write_text("mine")
    assert gom("init", tmp_path / target).exit_code == 2
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("system.yaml", "mine")]
