"""Folders that are solved once. Tests only read them."""

import pytest
from commands import gom_json
from report.html.helpers import NAMES, pumped_system, solve
from study.helpers import without_job_processes
from support import CASES

STUDY = """\
scenario: scenario.yaml
set: {end: 2027-01-07, short_term: {horizon_days: 2, load_scenarios: 2, wind_scenarios: 2, wind_classes: 1}}
matrix:
  - {wind_penetration: [10, 20], case: [1, 2], pump_mw: [0, 30]}
  - {wind_penetration: [10, 20], case: [3, 4]}
  - {pump_mw: [0, 60]}
  - {water_year: dry, case: [1, 2]}
"""


@pytest.fixture(scope="session")
def week(tmp_path_factory):
    """The two-plant week in Case 1, in Case 2, and in Case 2 with its pump."""
    folder = tmp_path_factory.mktemp("week")
    names = ("case1", "case2", "case2_pump")
    return [solve(CASES / "two-plants" / f"{name}.yaml", folder / name) for name in names]


@pytest.fixture(scope="session")
def awkward(tmp_path_factory):
    """A synthetic system with awkward names, and all that Cases 3 and 4 use."""
    factors = {
        "price_factor_over": 0.8,
        "price_factor_under": 1.2,
        "extreme_over_mw": 10,
        "extreme_under_mw": 10,
    }
    return pumped_system(
        tmp_path_factory.mktemp("awkward"),
        24 * 12,
        NAMES,
        name=NAMES["system"],
        synthetic=True,
        load_forecast_mw="forecast",
        real_time={"market": NAMES["market"], "import_limit_mw": 50, **factors},
    )


@pytest.fixture(scope="session")
def study(awkward):
    awkward.with_name("study.yaml").write_text(STUDY)
    with without_job_processes():
        gom_json("study", awkward.with_name("study.yaml"), "--out", awkward.with_name("study"))
    return awkward.with_name("study")


@pytest.fixture(scope="session")
def study_run(study):
    from gomcli.economics.studies.folder import load_study

    def find(case, pump_mw=0):
        wanted = {"case": case, "pump_mw": pump_mw, "wind_penetration": 20, "water_year": NAMES["year"]}
        return next(
            study / row["folder"]
            for row in load_study(study).document["runs"]
            if wanted.items() <= row.items()
        )

    return find


@pytest.fixture(scope="session")
def year_sweep(tmp_path_factory):
    """A whole year at two sizes. The pump pays at 20 MW, and 400 MW is more than the system can use."""
    scenario = pumped_system(tmp_path_factory.mktemp("year"), 8760, {"year": "normal"})
    with without_job_processes():
        gom_json("sweep", scenario, "--pump-mw", "20,400", "--out", scenario.with_name("sweep"))
    return scenario.with_name("sweep")


@pytest.fixture(scope="session")
def year_runs(year_sweep):
    """By the pump's size."""
    from gomcli.economics.studies.folder import load_sweep

    return {row["pump_mw"]: year_sweep / row["folder"] for row in load_sweep(year_sweep).document["runs"]}


@pytest.fixture(scope="session")
def grid(tmp_path_factory):
    """Two zones with generators, farms, a battery and two pumps."""
    return solve(CASES / "valley" / "grid_pump.yaml", tmp_path_factory.mktemp("grid") / "run")
