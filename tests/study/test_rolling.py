"""Whole rolling runs. Each is audited before it is saved, day boundaries and schedules included."""

import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
from cascades import random_cascade, solved
from commands import gom
from components.hand import NO_RESERVES
from inputs.studies import PLANT, hours_from, write_study
from study.helpers import wait_for

import gomcli
from gomcli.study.rolling_day import KeptDay
from gomcli.study.single import run_prepared
from gomcli.system.prepare import prepare

SMALL = {
    "end": "2027-03-16",
    "short_term": {
        "horizon_days": 2,
        "load_scenarios": 2,
        "wind_scenarios": 3,
        "wind_classes": 1,
        "gap_usd": 1,
    },
}
DECOMPOSED = SMALL | {"case": 4, "short_term.wind_scenarios": 7}


@pytest.fixture
def scenario(tmp_path):
    return random_cascade(tmp_path, 2, hours=24 * 16 - 1)


@pytest.mark.parametrize("pump_mw", [0, 50])
def test_a_perfect_forecast_makes_case_4_equal_case_3(scenario, pump_mw):
    perfect = SMALL | {"short_term.wind_method": "forecast", "pump_mw": pump_mw}
    case3, case4, blurred = (
        solved(
            scenario, f"{case}{forecast}", perfect | {"case": case, "wind.forecast_capacity_factor": forecast}
        )
        for case, forecast in ((3, "wind"), (4, "wind"), (4, "wind_forecast"))
    )
    assert case4.objective_usd == pytest.approx(case3.objective_usd, abs=0.01)
    assert abs(blurred.objective_usd - case3.objective_usd) > 1


@pytest.mark.parametrize("start", ["2027-03-12", "2027-11-05"])
@pytest.mark.parametrize("seed", range(3))
def test_case_3_with_nothing_unknown_equals_case_2(tmp_path, seed, start):
    """Over a day of 23 hours, and one of 25."""
    scenario = random_cascade(tmp_path, seed, hours=95 if "-03-" in start else 97, start=start)
    run = solved(scenario, "case3", {"case": 3, "short_term.load_error": False, "real_time": None})
    assert len(run.table("windows")) == 4
    assert run.objective_usd == pytest.approx(
        gomcli.load_run(tmp_path / "case3_case2").objective_usd, abs=0.1
    )


@pytest.mark.parametrize(("case", "method"), [(4, "markov"), (4, "forecast"), (3, "markov")])
def test_only_case_3_sees_tomorrows_wind(scenario, case, method):
    prepared = prepare(
        scenario, DECOMPOSED | {"case": case, "short_term.wind_method": method, "end": "2027-03-14"}
    )
    reference = run_prepared(prepared.as_case2(), scenario.with_name("case2"))
    wind_mw = prepared.inputs.wind_mw + 25 * (np.arange(48) >= 24)
    windier = replace(prepared, inputs=replace(prepared.inputs, wind_mw=wind_mw))
    before, after = (
        run_prepared(each, scenario.with_name(name), reference=reference)
        for name, each in (("before", prepared), ("after", windier))
    )
    assert not before.hourly.equals(after.hourly)
    assert before.table("schedules").equals(after.table("schedules")) == (case == 4)


def test_a_killed_run_resumes_with_the_same_result(scenario, monkeypatch):
    monkeypatch.setattr("gomcli.study.rolling._DAYS_A_PROCESS", 5)
    overrides = DECOMPOSED | {"pump_mw": 50, "end": "2027-03-22"}
    whole, out = solved(scenario, "whole", overrides), scenario.with_name("killed")
    code = f"import gomcli; gomcli.run({str(scenario)!r}, {str(out)!r}, overrides={overrides!r})"
    with subprocess.Popen([sys.executable, "-c", code]) as process:
        wait_for(lambda: list(out.rglob("2.npz")) or process.poll() is not None)
        process.kill()
    assert not (out / "summary.json").exists()
    saved_s = KeptDay.load(next(out.rglob("1.npz"))).window["seconds"]
    torn = next(out.rglob("2.npz"))
    torn.write_bytes(torn.read_bytes()[:500])

    resumed = solved(scenario, "killed", overrides)
    assert resumed.table("windows")["seconds"][1] == saved_s
    assert resumed.hourly.equals(whole.hourly) and resumed.plants.equals(whole.plants)
    assert resumed.objective_usd == whole.objective_usd


def test_the_case_2_run_is_found_or_made(scenario):
    solved(scenario, "first", SMALL | {"case": 3})
    solved(scenario, "second", SMALL | {"case": 4})
    solved(scenario, "other", SMALL | {"case": 3, "wind_penetration": 10})
    assert {path.name for path in scenario.parent.glob("*_case2*")} == {"first_case2", "other_case2"}


def promised_wind(folder, days, plant, **columns):
    """The history promises 100 MW of wind, all of which is sold, and every day is calm."""
    system = {
        "wind": {"reference_peak_mw": 100, "capacity_factor": 0, "history": 1},
        "markets": {"grid": {"price_usd_per_mwh": 30, "export_limit_mw": 100, "import_limit_mw": 0}},
        "reserves": {"rules": NO_RESERVES},
        "plants": {"solo": PLANT | {"inflow_m3s": 50} | plant},
    }
    scenario = {"case": 4, "wind_penetration": 100, "end": f"2027-01-{4 + days:02}"}
    scenario["short_term"] = {"horizon_days": 2}
    return write_study(folder, system, scenario, hours_from("2027-01-04", 240), load=50, **columns)


def test_a_schedule_that_cannot_be_kept_is_a_priced_shortfall(tmp_path):
    with pytest.warns(UserWarning, match="(?i)shortfall"):
        run = gomcli.run(promised_wind(tmp_path, 2, {}), tmp_path / "run")
    assert run.terms_usd["energy_trade"] == pytest.approx(24 * 100 * 30)
    assert run.terms_usd["shortfall"] == pytest.approx(-24 * 100 * 2000)


def test_a_failed_window_names_its_day_and_cause(tmp_path):
    """Keeping the schedules drains the reservoir before any window sees the last day's least outflow."""
    plant = {"inflow_m3s": 60, "min_outflow_m3s": "least"}
    plant["reservoir"] = {"storage_curve": [[100, 0], [110, 10]], "targets_m": 104}
    scenario = promised_wind(tmp_path, 10, plant, least=np.repeat([0] * 9 + [125], 24))
    result = gom("run", scenario, "--out", tmp_path / "run")
    assert result.exit_code == 3 and not (tmp_path / "run" / "summary.json").exists()
    assert "The window of 2027-01-12 failed" in result.stderr
    assert "too little water" in result.stderr and "min_outflow_m3s (125 m3/s)" in result.stderr
