"""`gom sweep`, and the choice of a size."""

import json
from itertools import pairwise

import pytest
from commands import gom, gom_json
from study.helpers import finished, write_study

from gomcli.economics.investment.sizing import choose_size
from gomcli.economics.studies.folder import load_sweep

pytestmark = pytest.mark.usefixtures("in_process")


@pytest.fixture
def scenario(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return write_study(tmp_path).with_name("base.yaml")


def test_the_default_sizes_against_one_run_without_the_pump(scenario, tmp_path):
    found, out = gom_json("sweep", scenario), tmp_path / "runs" / "base_sweep"
    assert found == load_sweep(out).document
    assert [size["pump_mw"] for size in found["sizes"]] == [20, 40, 60, 80, 100, 120]
    assert len(finished(out)) == 7
    assert gom("run", scenario, "--set", "pump_mw=60", "--out", "alone").exit_code == 0
    alone_usd = json.loads((tmp_path / "alone" / "summary.json").read_text())["objective_usd"]
    sixty = found["sizes"][2]
    assert sixty["pump_benefit_usd"] == pytest.approx(alone_usd - found["runs"][0]["objective_usd"])
    assert sixty["annual_benefit_usd"] == pytest.approx(sixty["pump_benefit_usd"] * 8760 / 48)
    assert sixty["cost_benefit_ratio"] == pytest.approx(60 * 920_000 / sixty["annual_benefit_usd"])
    appraised = gom_json("finance", "--benefit-usd", sixty["cash_usd"] * 8760 / 48, "--pump-mw", 60)
    assert (sixty["npv_usd"], sixty["irr"]) == pytest.approx((appraised["npv_usd"], appraised["irr"]))
    for smaller, size in pairwise([{"annual_benefit_usd": 0}, *found["sizes"]]):
        gain_usd = size["annual_benefit_usd"] - smaller["annual_benefit_usd"]
        assert size["marginal_usd_per_mw_year"] == pytest.approx(gain_usd / 20)
        assert size["low_usd"] <= size["pump_benefit_usd"] <= size["high_usd"]

    (tmp_path / "dear.yaml").write_text("capital_usd_per_mw: {by_pump_mw: {20: 9e8, 60: 1e7}}\n")
    again = gom("sweep", scenario, "--pump-mw", "60,0,60", "--pump-share", "10%", "--finance", "dear.yaml")
    assert "Runs: 3 reused" in again.stdout and "No size pays. Best by NPV: 60 MW" in again.stdout
    assert list(load_sweep(out).table("sizes")["direct_capital_usd"]) == [20 * 9e8, 60 * 1e7]


def test_a_short_term_sweep_compares_short_term_runs(scenario):
    found = gom_json(
        "sweep", scenario, "--pump-mw", 50, "--set", "case=3", "--set", "short_term.horizon_days=2"
    )
    objectives_usd = {(row["case"], row["pump_mw"]): row["objective_usd"] for row in found["runs"]}
    (size,) = found["sizes"]
    assert size["pump_benefit_usd"] == pytest.approx(objectives_usd[3, 50] - objectives_usd[3, 0])
    assert found["case"] == 3 and size["interval_kind"] == "sampled"


def test_a_sweep_whose_runs_fail_names_no_best_size(scenario):
    result = gom("sweep", scenario, "--pump-mw", 50, "--set", "plants.lower.min_outflow_m3s=890")
    assert result.exit_code == 3
    assert "Runs are missing for 1 of 1 sizes" in result.stdout and "Best" not in result.stdout


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--pump-mw 1,000", "no comma within a number"),
        ("--pump-mw 100,", "separate the values"),
        ("--pump-mw big", "expected a number"),
        ("--pump-mw=-5", "--pump-mw"),
        ("--pump-mw 0", "a size above 0"),
        ("--pump-share 15", "write 15%"),
        ("--set wind_penetration=0", "Give the sizes in MW"),
        ("--set pump_mw=5", "a sweep sets the pump's size"),
        ("--set pump=null", "pump"),
    ],
)
def test_bad_sizes_are_refused_before_any_run(scenario, tmp_path, options, message):
    result = gom("sweep", scenario, *options.split())
    assert result.exit_code == 2 and message in result.stderr
    assert not (tmp_path / "runs").exists()


def size(pump_mw, ratios, npvs_usd):
    """Each figure as (low, value, high)."""
    keys = ("ratio_low", "cost_benefit_ratio", "ratio_high", "npv_low_usd", "npv_usd", "npv_high_usd")
    row = dict(zip(keys, (*ratios, *npvs_usd), strict=True))
    return row | {"pump_mw": pump_mw, "low_usd": 0, "interval_kind": "proven"}


def test_the_two_measures_may_choose_different_sizes():
    choice = choose_size([size(100, (9, 10, 11), (4, 5, 6)), size(200, (12, 13, 14), (7, 8, 9))])
    assert (choice["best_by_ratio_mw"], choice["best_by_npv_mw"], choice["any_size_pays"]) == (100, 200, True)
    assert choice["tied_by_ratio_mw"] == choice["tied_by_npv_mw"] == []
    assert "largest size tried" in choice["verdicts"][-1]


def test_overlapping_intervals_do_not_separate_sizes():
    rows = [size(100, (9, 10, 12), (-6, -5, 1)), size(200, (11, 13, 14), (-9, -8, -7))]
    choice = choose_size([*rows, size(300, (13, 14, 15), (-9, -7, -5))])
    assert (choice["tied_by_ratio_mw"], choice["tied_by_npv_mw"]) == ([200], [300])
    text = " ".join(choice["verdicts"])
    assert "cannot separate 100 MW from 200 MW" in text and "No size pays" in text and "not ruled out" in text


def test_sizes_without_a_benefit_or_an_interval_say_so():
    choice = choose_size([size(mw, (None, None, None), (None, -mw, None)) for mw in (100, 200)])
    assert choice["best_by_ratio_mw"] is None and choice["best_by_npv_mw"] == 100
    assert "No size has a benefit" in choice["verdicts"][0] and "not proven" in choice["verdicts"][-1]
