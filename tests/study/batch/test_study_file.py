"""Reading a study file, and planning its runs without solving them."""

import pytest
from commands import gom, gom_json
from study.helpers import write_study
from support import ROOT

from gomcli.config.studies.design import read_study


def planned(study, *options):
    return gom_json("study", study, "--dry-run", "--out", study.parent / "out", *options)


def test_a_dry_run_lists_the_runs_and_writes_nothing(tmp_path):
    study = write_study(tmp_path, "  wind_penetration: [10, 30%]\n  pump_share: [0, 15%]\n")
    rows = planned(study)["runs"]
    assert [(row["wind_penetration"], row["pump_mw"]) for row in rows] == [
        (10, 0),
        (10, 15),
        (30, 0),
        (30, 45),
    ]
    text = gom("study", study, "--dry-run", "--out", tmp_path / "out", "--only", "pump_share=0.15").stdout
    assert "2 to run, 0 to reuse and 2 not selected" in text
    assert not (tmp_path / "out").exists()


def test_matrices_share_a_run_however_they_spell_it(tmp_path):
    matrix = (
        "  - pump_mw: [0, 30]\n"
        "  - {pump_share: 15%, water_year: Normal, reserves.charge: requirement}\n"
        "  - {pump_mw: [0, 30], pump: {round_trip_efficiency: [70%]}}\n"
    )
    found = planned(write_study(tmp_path, matrix))
    assert found["axes"] == ["wind_penetration", "water_year", "pump.round_trip_efficiency"]
    assert [row["pump.round_trip_efficiency"] for row in found["runs"]] == [0.81, 0.81, 0.7, 0.7]
    assert found["run_counts"]["run"] == 3


def test_a_label_stands_for_the_keys_that_its_runs_share(tmp_path):
    matrix = (
        "  - {label: as built, pump.min_load: [0.1, 0.2], pump_mw: 30}\n"
        "  - {label: worn, pump.round_trip_efficiency: 70%, pump.min_load: 0.1, pump_mw: 30}\n"
    )
    found = planned(write_study(tmp_path, matrix), "--only", "label=worn")
    assert found["axes"] == ["wind_penetration", "water_year", "label", "pump.min_load"]
    assert [(row["label"], row["action"]) for row in found["runs"]] == [
        ("as built", "skip"),
        ("as built", "skip"),
        ("worn", "run"),
    ]
    refused = gom("study", write_study(tmp_path, "  label: [one, two]\n"))
    assert refused.exit_code == 2 and "line 3" in refused.stderr and "one label" in refused.stderr


def test_whole_lists_and_quantities_can_be_values(tmp_path):
    matrix = (
        "  plants.lower.units_mw: [[150, 150], [100, 100]]\n"
        "  plants.lower.inflow_m3s: [60, {by_water_year: {normal: 70}}]\n"
    )
    assert planned(write_study(tmp_path, matrix))["run_counts"]["run"] == 4


def test_a_date_selects_its_runs(tmp_path):
    study = write_study(tmp_path, "  start: [2027-05-29, 2027-05-30]\n")
    assert [row["action"] for row in planned(study, "--only", "start=2027-05-30")["runs"]] == ["skip", "run"]


def test_a_list_that_may_be_one_value_is_questioned(tmp_path):
    (warning,) = planned(write_study(tmp_path, "  plants.lower.units_mw: [300, 300]\n"))["warnings"]
    assert "line 3" in warning and "[[" in warning


def test_the_matrix_wins_over_set_and_finance_may_be_a_file(tmp_path):
    (tmp_path / "money.yaml").write_text("discount_rate: 4%\n")
    more = "set: {pump_mw: 10, wind_penetration: 40}\nfinance: money.yaml\n"
    study = write_study(tmp_path, "  - pump_share: 10%\n  - case: 1\n", more)
    assert [row["pump_mw"] for row in planned(study)["runs"]] == [40, 10]
    assert [row["pump_mw"] for row in planned(study, "--set", "wind_penetration=20")["runs"]] == [20, 10]
    assert read_study(study).finance.discount_rate == 0.04


@pytest.mark.parametrize(
    ("matrix", "message"),
    [
        ("  wind_penetraton: [10, 20]\n", "Did you mean 'wind_penetration'?"),
        ("  water_year: [normal, damp]\n", "damp"),
        ("  case: [1, 5]\n", "case"),
        ("  case: []\n", "has no value"),
        ("  case:\n", "has no value"),
        ("  pump_share: [15]\n", "write 15%"),
        ("  pump_shar: [15%]\n", "Did you mean 'pump_share'?"),
        ("  pump_mw: [0, 1,000]\n", "comma"),
        ("  {pump_share: 15%, pump_mw: 10}\n", "keep one"),
        ("  {pump_share: 15%, wind_penetration: [0, 10]}\n", "no wind"),
        ("  reserves.charge: [plant]\n", "plants"),
    ],
)
def test_a_bad_axis_is_refused_with_its_line_before_any_run(tmp_path, matrix, message):
    result = gom("study", write_study(tmp_path, matrix), "--out", tmp_path / "out")
    assert result.exit_code == 2
    assert "study.yaml, line 3" in result.stderr and message in result.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--only case", "expected a key and its values"),
        ("--only cases=1", "Did you mean 'case'?"),
        ("--only case=1,3", "Choose from: 1, 2"),
        ("--only pump_share=50", "Choose from: 0%, 50%"),
        ("--only pump_mw=0 --only pump_share=50%", "no run meets all"),
        ("--set case=1", "pick runs with --only"),
        ("--set pump_mw=1", "pick runs with --only"),
    ],
)
def test_bad_options_are_refused(tmp_path, options, message):
    study = write_study(tmp_path, "  case: [1, 2]\n  pump_share: [0, 50%]\n")
    result = gom("study", study, "--out", tmp_path / "out", *options.split())
    assert result.exit_code == 2 and message in result.stderr
    assert not (tmp_path / "out").exists()


def test_other_files_and_endless_matrices_are_refused(tmp_path):
    many = list(range(100))
    study = write_study(tmp_path, f"  pump_mw: {many}\n  wind_penetration: {many}\n")
    assert "10,000 runs are over the limit" in gom("study", study).stderr
    assert "this is a scenario" in gom("study", tmp_path / "base.yaml").stderr
    study = write_study(tmp_path, more="finance: {discount_rate: 7}\n")
    assert "line 6: finance.discount_rate" in gom("study", study).stderr


def test_the_thesis_study_holds_the_thesis_matrix():
    points = read_study(ROOT / "configs" / "thesis.yaml").points
    plain = [{key: setting.value for key, setting in point.items()} for point in points]
    long_term = [point for point in plain if point.keys() == plain[0].keys() and point["case"] <= 2]
    assert len({tuple(point.values()) for point in long_term}) == 48
    assert sum(point.get("case", 2) > 2 for point in plain) == 40
