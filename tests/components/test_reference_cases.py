"""Optima that were computed independently. The year-long cases are in the benchmark."""

import csv

import pytest
from support import CASES, SHARED, needs_shared

from gomcli.study.single import run_prepared
from gomcli.system.prepare import prepare

SOLVERS = {"staged": {}, "single": {"solver.method": "single"}, "highs": {"solver.name": "highs"}}


def expected(folder):
    with (folder / "expected.csv").open() as file:
        return {row["scenario"]: row for row in csv.DictReader(file)}


def check(folder, scenario, overrides, out):
    row, run = expected(folder)[scenario], run_prepared(prepare(folder / scenario, overrides), out)
    optimum_usd = float(row["objective_usd"])
    assert run.objective_usd - 1 <= optimum_usd <= run.bound_usd + 1
    assert run.bound_usd - run.objective_usd <= 100
    assert run.summary["wind_mwh"] == pytest.approx(float(row["wind_mwh"]), abs=0.01)
    assert set(run.hourly["pump_on"]) <= {0, 1}


@pytest.mark.parametrize(
    ("scenario", "solver"),
    # The valley's weeks are slow on the other paths, which the odd systems hold to the same keys.
    [(case, way) for case in expected(CASES) for way in SOLVERS if way == "staged" or "valley" not in case],
)
def test_invented_case(tmp_path, scenario, solver):
    check(CASES, scenario, SOLVERS[solver], tmp_path / "run")


@needs_shared
@pytest.mark.parametrize("scenario", ["march_week.yaml", "october_week_pump.yaml"])
def test_week_of_real_series(tmp_path, scenario):
    check(SHARED / "cases", f"real-2019/{scenario}", {}, tmp_path / "run")
