"""The shipped scenarios say what their names say, and solve without a shortfall."""

import re

import pytest
from support import ROOT

import gomcli
from gomcli.system.prepare import prepare

CONFIGS, STARTER = ROOT / "configs", ROOT / "data" / "starter"
ONE_CORE = {"solver.cores": 1}


@pytest.mark.parametrize("pump", ["", "_pump"])
@pytest.mark.parametrize("case", ["_case1", "", "_case3", "_case4"])
def test_a_year_s_scenario_is_what_its_name_says(case, pump):
    prepared = prepare(CONFIGS / f"wind20_normal{case}{pump}.yaml", {})
    scenario = prepared.scenario
    assert scenario.case == int(case[-1] if case else 2)
    assert scenario.pump_mw == (300 if pump else 0)
    assert (scenario.wind_penetration, scenario.water_year) == (20, "normal")
    assert len(prepared.inputs.time) == 8760


@pytest.mark.parametrize(
    ("year", "start", "end"),
    [("wet", "2027-06-10", "2027-06-17"), ("dry", "2027-02-01", "2027-02-08")],
    ids=["freshet surplus", "winter peak"],
)
def test_the_tightest_weeks_have_no_shortfall(year, start, end, tmp_path):
    overrides = {"water_year": year, "wind_penetration": 40, "start": start, "end": end, **ONE_CORE}
    run = gomcli.run(CONFIGS / "smoke.yaml", tmp_path / "run", overrides=overrides)
    assert run.summary["terms_usd"]["shortfall"] == pytest.approx(0, abs=0.01)


@pytest.mark.parametrize("base", [CONFIGS / "smoke", STARTER / "case2"], ids=lambda path: path.name)
def test_the_quick_pairs_show_a_pump_benefit(base, tmp_path):
    without, with_pump = (
        gomcli.run(f"{base}{pump}.yaml", tmp_path / f"run{pump}", overrides=ONE_CORE).summary
        for pump in ("", "_pump")
    )
    assert without["terms_usd"]["shortfall"] == pytest.approx(0, abs=0.01)
    assert with_pump["objective_usd"] > without["bound_usd"]


def test_the_starter_s_readme_runs_each_of_its_scenarios():
    named = re.findall(r"^gom run (\S+)", (STARTER / "README.md").read_text(), re.MULTILINE)
    assert sorted(named) == sorted(path.name for path in STARTER.glob("case*.yaml"))
    assert [prepare(STARTER / name, {}).scenario.case for name in sorted(named)] == [1, 2, 2, 3, 4]


def test_the_starter_rides_out_its_calm_evenings_in_case_4(tmp_path):
    overrides = {"start": "2027-03-14", "end": "2027-03-18", **ONE_CORE}
    run = gomcli.run(STARTER / "case4.yaml", tmp_path / "run", overrides=overrides)
    assert run.summary["terms_usd"]["shortfall"] == pytest.approx(0, abs=0.01)
