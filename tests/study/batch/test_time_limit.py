"""A run that a time limit cut short is reused only while the limit is no higher."""

import pytest
from commands import gom_json
from results.helpers import SCENARIO, solve
from study.helpers import write_study

import gomcli
from gomcli.results.run import load_run
from gomcli.study import long_term

UNPROVEN_USD = 5000
SHORT = {"case": 3, "pump_mw": 0, "end": "2027-05-29"}


@pytest.fixture(autouse=True)
def any_limit_is_reached(monkeypatch, in_process):
    """A real limit would make the outcome hang on the machine's pace."""
    solve_chain = long_term.solve_chain

    def stop_early(model, gap_usd, solver):
        limited = solver.workers.deadline.remaining_s() is not None
        outcome = solve_chain(model, gap_usd, solver)
        return outcome._replace(bound=outcome.bound - UNPROVEN_USD, stopped=True) if limited else outcome

    monkeypatch.setattr(long_term, "solve_chain", stop_early)
    monkeypatch.setattr("gomcli.study.single._processes", lambda *_: 0)


def test_an_assessment_carries_the_gap_until_the_limit_is_raised(tmp_path):
    def assess(limit_s):
        limit = f"solver.time_limit_s={limit_s}"
        found = gom_json("assess", SCENARIO, "--out", tmp_path, "--set", "pump_mw=0", "--set", limit)
        (cost,) = found["answers"]
        warned = sum("stopped at solver.time_limit_s" in line for line in found["warnings"])
        return found["run_counts"]["solved"], warned, round(cost["high_usd"] - cost["low_usd"], -2)

    wide_usd = 2 * UNPROVEN_USD
    assert assess(900) == (2, 2, wide_usd)
    assert assess(900) == assess(800) == (0, 2, wide_usd)
    assert assess(1000) == (2, 2, wide_usd)
    assert assess("null") == (2, 0, 0)
    assert assess(900) == (0, 0, 0)


def test_a_study_renews_the_chosen_runs_and_those_that_they_steer(tmp_path):
    study = write_study(tmp_path, "  case: [1, 3]\n", "set: {short_term.horizon_days: 2}\n")
    command = ("study", study, "--out", tmp_path / "out")
    gom_json(*command, "--set", "solver.time_limit_s=900")
    found = gom_json(*command, "--only", "case=3", "--dry-run")
    assert {row["case"]: row["action"] for row in found["runs"]} == {1: "reuse", 2: "run", 3: "run"}


def test_a_single_run_renews_its_case_2_run_in_place(tmp_path):
    solve(tmp_path / "a", **SHORT, **{"solver.time_limit_s": 900})
    assert load_run(tmp_path / "a_case2").summary["status"] == "time_limit"
    gomcli.run(SCENARIO, tmp_path / "a", overrides=SHORT, overwrite=True)
    assert load_run(tmp_path / "a_case2").summary["status"] == "optimal"
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a", "a_case2"]
