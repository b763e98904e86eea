"""Valuing a battery and a whole reversible scheme, against the reference optima."""

import shlex

import pandas as pd
import pytest
from commands import gom, gom_json
from study.helpers import write_study
from support import CASES

OPTIMA_USD = pd.read_csv(CASES / "expected.csv", index_col="scenario")["objective_usd"]
SCHEME = CASES / "valley" / "closed_loop.yaml"
pytestmark = pytest.mark.usefixtures("in_process")


def doubts_the_cost(found):
    return any("brings its own turbine" in line for line in found["warnings"])


def test_a_battery_is_swept_from_nothing(tmp_path):
    varied = ("--vary", "batteries.depot.power_mw=0,100", "--vary", "batteries.depot.energy_mwh=0,400")
    built = gom_json("sweep", CASES / "valley" / "battery.yaml", *varied, "--out", tmp_path)["sizes"][1]
    assert built["benefit_usd"] == pytest.approx(OPTIMA_USD["valley/battery.yaml"], abs=0.02)
    assert built["cash_usd"] == built["benefit_usd"] and built["terms_usd"]["wear"] < 0


def test_a_scheme_is_sized_whole_and_the_pumps_default_cost_is_doubted(tmp_path):
    found = gom_json("sweep", SCHEME, "--pump-mw", 150, "--set", "solver.gap_usd=500", "--out", tmp_path)
    (size,) = found["sizes"]
    assert size["low_usd"] - 0.01 <= OPTIMA_USD["valley/closed_loop.yaml"] <= size["high_usd"] + 0.01
    runs = [tmp_path / row["folder"] for row in found["runs"]]
    assert doubts_the_cost(found) and doubts_the_cost(gom_json("finance", *runs))
    assert not doubts_the_cost(gom_json("finance", *runs, "--capital-usd", 3e8))


def test_the_closed_loop_starter_answers_with_its_own_costs(tmp_path):
    said = gom("init", tmp_path / "my site", "--starter", "closed-loop").stdout
    (command,) = (shlex.split(line) for line in said.splitlines() if "gom assess" in line)
    found = gom_json(*command[1:], "--set", "end=2027-03-03", "--out", tmp_path / "out")
    assert found["synthetic"] and found["pump_benefit_usd"] > 0
    assert found["finance"]["direct_capital_usd"] == 200 * 1.6e6
    assert [line for line in found["warnings"] if "not whole years" not in line] == []


def test_an_asset_may_be_added_or_removed_in_any_way(tmp_path):
    battery = "{power_mw: 50, energy_mwh: 100, round_trip_efficiency: 0.9}"
    other = f"system_overrides: {{batteries: {{old: {battery}}}}}\n"
    scenario = write_study(tmp_path).with_name("base.yaml")
    scenario.write_text(scenario.read_text() + other)

    def benefit_usd(*more):
        return gom_json("sweep", scenario, *more, "--out", tmp_path / "out")["sizes"][1]["benefit_usd"]

    added, whole = ("--set", f"batteries.new={battery}"), ("--vary", f"batteries.new=null,{battery}")
    expected_usd = benefit_usd(*added, "--vary", "batteries.new.power_mw=0,50")
    assert expected_usd > 100
    assert benefit_usd(*whole) == pytest.approx(expected_usd)
    assert "Keep one of them" in gom("sweep", scenario, *added, *whole).stderr
    assert benefit_usd("--vary", f"batteries.old=null,{battery}") > expected_usd
    for misspelt in ("batteries.olf.power_mw=0,50", "batteries.olf=null,null"):
        assert "there is no 'olf'" in gom("sweep", scenario, "--vary", misspelt).stderr


def test_a_block_given_with_set_means_what_it_means_in_a_run(tmp_path):
    battery = "{power_mw: 50, energy_mwh: 100, round_trip_efficiency: 0.9}"
    market = "{price_usd_per_mwh: 90, export_limit_mw: 20, import_limit_mw: 0}"
    given = (write_study(tmp_path).with_name("base.yaml"), "--set", f"markets.third={market}")
    given += ("--set", f"batteries={{a: {battery}, b: {battery}}}")
    alone = gom_json("run", *given, "--out", tmp_path / "run")
    runs = gom_json("assess", *given, "--out", tmp_path / "out")["runs"]
    assert runs[-1]["objective_usd"] == pytest.approx(alone["objective_usd"])
