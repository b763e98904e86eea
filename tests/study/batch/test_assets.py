"""Valuing a battery and a whole reversible scheme, against the reference optima."""

import shlex

import pandas as pd
import pytest
from study.helpers import gom, gom_json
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
