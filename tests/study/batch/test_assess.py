"""`gom assess`: its figures against the reference optima, and its reuse, resuming and refusals."""

import json

import pandas as pd
import pytest
from commands import gom, gom_json
from results.helpers import SCENARIO as SHORT
from study.helpers import finished, without_job_processes
from support import CASES

from gomcli.study.batch.duration import roughly

PUMPED = CASES / "two-plants" / "case2_pump.yaml"
OPTIMA_USD = pd.read_csv(CASES / "expected.csv", index_col="scenario")["objective_usd"]
pytestmark = pytest.mark.usefixtures("in_process")


def optimum_usd(name):
    return OPTIMA_USD[f"two-plants/{name}.yaml"]


@pytest.fixture(scope="module")
def assessed(tmp_path_factory):
    out = tmp_path_factory.mktemp("assessed")
    with without_job_processes():
        return out, gom_json("assess", PUMPED, "--out", out)


def test_it_gives_the_differences_of_the_reference_optima(assessed):
    out, found = assessed
    assert found["reserve_cost_usd"] == pytest.approx(optimum_usd("case1") - optimum_usd("case2"), abs=0.02)
    assert found["pump_benefit_usd"] == pytest.approx(optimum_usd("case2_pump") - optimum_usd("case2"), abs=1)
    assert found["run_counts"]["solved"] == 3 and "scheduling_cost_usd" not in found
    assert found["npv_usd"] == gom_json("finance", *sorted(out.glob("runs/case2_*")))["npv_usd"]
    assert found["pump_pays"] is None  # a week is no year
    assert "reserves for the wind costs $45,700" in (out / "report.html").read_text(encoding="utf-8")


def test_other_finance_solves_nothing_and_changes_the_verdict(assessed, tmp_path, monkeypatch):
    out, before = assessed[0], finished(assessed[0])
    text = gom("assess", PUMPED, "--out", out).stdout
    assert "costs $45,727 (proven within $1), or $2.84 per MWh of wind" in text
    assert "like these 168 hours, it would not pay" in text and "3 reused" in text

    monkeypatch.setattr("gomcli.economics.studies.assessment.LEAST_HOURS", 168)
    assert gom_json("assess", PUMPED, "--out", out)["pump_pays"] is False
    (tmp_path / "cheap.yaml").write_text("capital_usd_per_mw: 20000")
    found = gom_json("assess", PUMPED, "--out", out, "--finance", tmp_path / "cheap.yaml")
    assert found["pump_pays"] is True and found["answer"][-1].startswith("It pays")
    assert finished(out) == before


def test_scheduling_says_how_long_and_gives_each_cost_without_the_pump(tmp_path):
    result = gom("assess", SHORT, "--out", tmp_path, "--scheduling", "--json")
    assert "needs 4 more runs, of " in result.stderr
    found = json.loads(result.stdout)
    usd = {(row["case"], row["pump_mw"]): row["objective_usd"] for row in found["runs"]}
    assert len(usd) == 8
    assert found["scheduling_cost_usd"] == pytest.approx(usd[3, 0] - usd[4, 0])
    assert found["integration_cost_usd"] == pytest.approx(usd[1, 0] - usd[2, 0] + usd[3, 0] - usd[4, 0])
    assert found["pump_benefit_usd"] == pytest.approx(usd[2, 100] - usd[2, 0])


def test_a_scenario_without_a_pump_gives_the_cost_alone(tmp_path):
    found = gom_json("assess", SHORT, "--out", tmp_path, "--set", "pump_mw=0")
    assert len(found["runs"]) == 2 and len(found["answer"]) == 1 and "pump_benefit_usd" not in found


@pytest.mark.parametrize(
    ("arguments", "exit_code", "message"),
    [
        (["--set", "case=4"], 2, "add --scheduling"),
        (["--set", "pump_mw=0", "--set", "wind_penetration=0"], 2, "neither wind nor a pump"),
        (["--set", "plants.lower.min_outflow_m3s=890"], 3, "So did 2 more"),
    ],
)
def test_no_answer_leaves_no_report(tmp_path, arguments, exit_code, message):
    result = gom("assess", SHORT, "--out", tmp_path, *arguments)
    assert (result.exit_code, result.stdout) == (exit_code, "") and message in result.stderr
    assert not (tmp_path / "report.html").exists()


def test_durations_are_rough():
    assert list(map(roughly, (3, 70, 5400, 30000))) == [
        *("under a minute", "about 1 minute", "about 90 minutes", "about 8 hours")
    ]
