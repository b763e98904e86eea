"""What a study solves, reuses and tabulates."""

import json
import shutil

import pandas as pd
import pytest
from commands import gom, gom_json
from study.helpers import finished, tables, write_study

from gomcli.economics.studies.folder import SavedStudy, claim_folder, folder_kind, load_study
from gomcli.errors import InputError

pytestmark = pytest.mark.usefixtures("in_process")

SHORT_TERM = "set:\n  short_term: {horizon_days: 2, wind_scenarios: 2}\n"


def folder_of(saved, **columns):
    (row,) = (row for row in saved.document["runs"] if columns.items() <= row.items())
    return saved.path / row["folder"]


def summary(saved, **columns):
    return json.loads((folder_of(saved, **columns) / "summary.json").read_text())


def test_each_table_follows_from_the_right_runs(whole_study):
    saved = load_study(whole_study)
    assert saved.document["complete"] and len(saved.run_folders()) == 12
    assert len(saved.document["pump_benefit"]) == len(saved.document["reserve_cost"]) == 6
    for row in saved.document["reserve_cost"]:
        one, two = (
            summary(saved, case=c, water_year=row["water_year"], pump_mw=row["pump_mw"]) for c in (1, 2)
        )
        assert row["usd_per_mwh"] == pytest.approx(
            (one["objective_usd"] - two["objective_usd"]) / two["wind_mwh"]
        )
        assert row["low_usd_per_mwh"] <= row["usd_per_mwh"] <= row["high_usd_per_mwh"]
    for row in saved.document["pump_benefit"]:
        alike = {"case": row["case"], "water_year": row["water_year"]}
        without, pumped = (summary(saved, pump_mw=size_mw, **alike) for size_mw in (0, 100))
        assert pumped["water_year"] == row["water_year"] and pumped["case"] == row["case"]
        assert row["total_usd"] == pytest.approx(pumped["objective_usd"] - without["objective_usd"])
        parts = ("energy_shift", "agc_capacity", "non_agc_capacity", "shortfall")
        assert sum(row[f"{part}_usd"] for part in parts) == pytest.approx(row["total_usd"])
        for name, key, change in (("net_trade", "net_export_mwh", "mwh"), ("spill", "spill_hm3", "hm3")):
            (found,) = (
                each for each in saved.document[name] if each["pump_mw"] and alike.items() <= each.items()
            )
            assert found[f"pump_change_{change}"] == pumped[key] - without[key]
    for name in ("runs", "pump_benefit", "finance"):
        written = pd.read_csv(whole_study / "tables" / f"{name}.csv").select_dtypes("number").dropna(axis=1)
        pd.testing.assert_frame_equal(written, saved.table(name)[written.columns], check_dtype=False)


def test_finance_weights_the_water_years_as_the_finance_command_does(whole_study):
    saved = load_study(whole_study)
    cash = saved.table("pump_benefit").query("case == 2").set_index("water_year")["cash_usd"]
    expected_usd = (0.2 * cash["dry"] + 0.5 * cash["normal"] + 0.3 * cash["wet"]) * 8760 / 48
    row = saved.table("finance").query("case == 2").iloc[0]
    assert row["annual_cash_usd"] == pytest.approx(expected_usd)
    found = gom_json("finance", *whole_study.glob("runs/case2*"))
    assert found["npv_usd"] == pytest.approx(row["npv_usd"])
    assert found["npv_low_usd"] <= found["npv_usd"] <= found["npv_high_usd"]
    assert any("not whole years" in warning for warning in found["warnings"])
    assert "Proven interval" in gom("finance", *whole_study.glob("runs/case2*")).stdout

    found = gom_json("finance", *whole_study.glob("runs/case2*dry*"), *whole_study.glob("runs/case2*wet*"))
    assert found["annual_cash_usd"] == pytest.approx((0.4 * cash["dry"] + 0.6 * cash["wet"]) * 8760 / 48)
    assert any("no runs of the normal year" in warning for warning in found["warnings"])


@pytest.mark.parametrize(
    ("patterns", "message"),
    [
        (["*dry*"], "differ in case"),
        (["*dry_pump0*"], "give no pump_benefit"),
        (["case2*dry*", "case2*wet_pump100*"], "Add its partner"),
        (["case2*dry*", "case2*dry*"], "a water year twice"),
    ],
)
def test_finance_refuses_runs_that_are_not_one_pump(whole_study, patterns, message):
    result = gom("finance", *(path for pattern in patterns for path in whole_study.glob(f"runs/{pattern}")))
    assert result.exit_code == 2 and message in result.stderr


def test_a_part_shows_what_is_missing_and_the_rest_completes_it(tmp_path, whole_study):
    study, out = write_study(tmp_path), tmp_path / "out"
    result = gom("study", study, "--out", out, "--only", "water_year=Dry,wet", "--only", "case=2")
    assert result.exit_code == 0
    assert "runs are missing for 4 of 6 rows" in result.stdout and "4 solved, 8 missing" in result.stdout
    part = load_study(out).document
    assert [row["water_year"] for row in part["pump_benefit"]] == ["dry", "wet"]
    assert part["finance"] == [] and part["missing_rows"]["finance"] == 2 and not part["complete"]

    before = finished(out)
    assert gom_json("study", study, "--out", out, "--dry-run")["run_counts"] == {
        "run": 8,
        "reuse": 4,
        "skip": 0,
    }
    assert gom_json("study", study, "--out", out)["run_counts"]["solved"] == 8
    assert before.items() < finished(out).items()
    assert tables(out) == tables(whole_study)


def test_only_changed_or_damaged_runs_are_solved_again(tmp_path, whole_study, monkeypatch):
    study, out = write_study(tmp_path), tmp_path / "out"
    shutil.copytree(whole_study, out)
    (next(out.glob("runs/case1*wet_pump0*")) / "hourly.parquet").write_bytes(b"cut short")
    result = gom("study", study, "--out", out)
    assert "1 solved, 11 reused" in result.stdout and "damaged" in result.stderr
    assert tables(out) == tables(whole_study)

    system = tmp_path / "system.yaml"
    system.write_text(system.read_text().replace("dry: 90", "dry: 95") + "# a comment changes no run\n")
    changed = gom_json("study", study, "--out", out)
    assert (changed["run_counts"]["solved"], changed["run_counts"]["reused"]) == (4, 8)
    assert len(finished(out)) == 16 and any(
        "4 finished runs of other" in text for text in changed["warnings"]
    )

    monkeypatch.setattr("gomcli.system.prepared.MODEL_VERSION", -1)
    assert gom_json("study", study, "--out", out, "--dry-run")["run_counts"]["reuse"] == 0


def test_short_term_runs_follow_their_case_2_run_and_share_what_they_can(tmp_path):
    matrix = "  case: [4, 3, 1]\n  short_term.wind_scenarios: [1, 2]\n"
    matrix += "  reserves: {charge: [requirement, plants]}\n"
    study, out = write_study(tmp_path, matrix, SHORT_TERM), tmp_path / "out"
    assert gom_json("study", study, "--only", "case=3", "--dry-run")["run_counts"]["run"] == 2
    found = gom_json("study", study, "--out", out)
    assert sorted(path.name[:5] for path in (out / "runs").iterdir()) == [f"case{case}" for case in "12344"]
    assert len(found["runs"]) == 16 and len(found["integration_cost"]) == 4
    saved, setting = load_study(out), {"short_term.wind_scenarios": 2, "reserves.charge": "plants"}
    one, two, three, four = (summary(saved, case=case, **setting)["objective_usd"] for case in (1, 2, 3, 4))
    for name, expected_usd in {
        "load_uncertainty_cost": two - three,
        "scheduling_cost": three - four,
        "integration_cost": one - two + three - four,
    }.items():
        assert setting.items() <= found[name][-1].items()
        assert found[name][-1]["total_usd"] == pytest.approx(expected_usd, abs=1e-6)


def test_a_shared_run_is_compared_under_each_of_its_settings(tmp_path):
    study = write_study(tmp_path, "  wind.regulation_mw: [5, 60]\n  case: [1, 2]\n")
    found = gom_json("study", study, "--out", tmp_path / "out")
    assert found["run_counts"]["solved"] == 3
    less, more = found["reserve_cost"]
    assert more["wind.regulation_mw"] == 60 and more["total_usd"] > less["total_usd"] > 0


def test_a_shared_run_gets_the_longest_time_limit(tmp_path):
    study = write_study(tmp_path, "  solver.time_limit_s: [1e-9, null, 1e-8]\n")
    assert gom_json("study", study, "--out", tmp_path / "out")["run_counts"]["solved"] == 1


def test_a_failed_run_stops_only_those_that_need_it(tmp_path):
    matrix = "  plants.lower.min_outflow_m3s: [890, 40]\n  case: [3]\n"
    study, out = write_study(tmp_path, matrix, SHORT_TERM), tmp_path / "out"
    found = gom_json("study", study, "--out", out, exit_code=3)
    assert [row["status"] for row in found["runs"]] == ["failed", "failed", "finished", "finished"]
    assert "lower" in found["runs"][0]["problem"] and "needs its Case 2 run" in found["runs"][1]["problem"]
    assert len(found["load_uncertainty_cost"]) == len(finished(out)) - 1 == 1
    again = gom("study", study, "--out", out)
    assert again.exit_code == 3 and "2 reused, 2 failed" in again.stdout


def test_odd_water_years_stay_text_and_are_appraised_alone(tmp_path):
    study = write_study(tmp_path, '  water_year: ["=1/../[b]", "=1-[b]"]\n  pump_mw: [0, 50]\n')
    system = tmp_path / "system.yaml"
    system.write_text(system.read_text().replace("dry: 90", '"=1/../[b]": 90, "=1-[b]": 95'))
    result = gom("study", study, "--out", tmp_path / "out")
    assert "=1/../[b]" in result.stdout and "each water year is appraised alone" in result.stderr
    assert len(finished(tmp_path / "out")) == 4
    finance = pd.read_csv(tmp_path / "out" / "tables" / "finance.csv")
    assert list(finance["water_years"]) == ["'=1/../[b]", "'=1-[b]"]


def test_a_folder_that_is_not_free_is_left_alone(tmp_path):
    study, out = write_study(tmp_path), tmp_path / "out"
    assert "did not write it" in gom("study", study, "--out", tmp_path).stderr
    assert "this is a file" in gom("study", study, "--out", study).stderr
    with claim_folder(out, "study"):
        assert "another study is running" in gom("study", study, "--out", out).stderr
    assert folder_kind(out) == "study" and not finished(out)
    assert "no readable sweep.json" in gom("sweep", tmp_path / "base.yaml", "--out", out).stderr
    with pytest.raises(InputError, match="no tables yet"):
        load_study(out)
    (out / "study.json").write_text('{"format": 99, "kind": "study"}')
    assert "Upgrade gom" in gom("study", study, "--out", out).stderr


def test_a_warning_that_many_runs_share_is_told_once(tmp_path):
    runs = [{"folder": f"runs/{name}", "status": "finished"} for name in "abc"]
    shared = ["a: 5 hours at dam1.", "b: 1,200 hours at dam1.", "c: 7 hours at dam1."]
    others = ["a: 5 hours at dam2.", "b: 6 hours at dam2.", *(f"file: line {n}" for n in range(3))]
    saved = SavedStudy(tmp_path, {"kind": "study", "runs": runs, "warnings": shared + others})
    first, *rest = saved.brief_warnings()
    assert first.startswith("b: 1,200 hours at dam1. (2 more") and rest == others


def test_the_largest_miss_stands_for_the_rest_whatever_its_sign_and_date(tmp_path):
    runs = [{"folder": f"runs/{name}", "status": "finished"} for name in "abc"]
    misses = ["a: -0.0001559 hm3 on 2027-12-31.", "b: -93.7 hm3 on 2026-01-01.", "c: 46 hm3 on 2027-05-01."]
    (line,) = SavedStudy(tmp_path, {"kind": "study", "runs": runs, "warnings": misses}).brief_warnings()
    assert line.startswith(misses[1])


def test_a_study_in_place_of_a_scenario_or_a_run_is_told_the_way(tmp_path, whole_study):
    assert "give it to `gom study`" in gom("run", write_study(tmp_path)).stderr
    assert f"such as {whole_study / 'runs' / 'case1'}" in gom("export", whole_study).stderr
