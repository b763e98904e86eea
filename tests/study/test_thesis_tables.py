"""The generator of the page of results."""

import pytest

from gomcli.economics.studies.folder import load_study
from gomcli.errors import GomError
from tools.thesis_tables import PAGE, Results, rewritten


@pytest.fixture
def study(whole_study):
    """Only Cases 1 and 2 at 20% wind were run."""
    return load_study(whole_study).document


def row_of(page, table, name):
    lines = page.split(f"<!-- {table} -->")[1].splitlines()
    return next(line for line in lines if line.startswith(f"| {name} |")).split(" | ")[1:]


def test_the_page_shows_the_finished_runs_and_marks_the_others(study):
    before = PAGE.read_text(encoding="utf-8")
    page = rewritten(before, Results(study))
    assert rewritten(page, Results(study)) == page

    def prose(text):
        return [line for line in text.splitlines() if line and not line.startswith("|")]

    assert prose(page) == prose(before)
    (wet,) = (row for row in study["reserve_cost"] if row["water_year"] == "wet" and not row["pump_mw"])
    at_10, at_20, *_ = row_of(page, "reserve_cost", "Wet year")
    assert at_10 == "not run" and at_20.startswith(f"{wet['usd_per_mwh']:.2f} ± ")


def test_an_experiment_is_never_shown_as_our_own_figure(study):
    labelled = {"name": "causes", "runs": []}
    labelled["reserve_cost"] = [
        row | {"label": "dearer reserves", "usd_per_mwh": 99} for row in study["reserve_cost"]
    ]
    page = rewritten(PAGE.read_text(encoding="utf-8"), Results(labelled, study))
    assert row_of(page, "reserve_cost", "Reserve prices 1.5 times ours")[1].startswith("99.00")
    assert not row_of(page, "reserve_cost", "Wet year")[1].startswith("99.00")


def test_a_lost_marker_never_costs_the_page_its_text(study):
    page = PAGE.read_text(encoding="utf-8")
    with pytest.raises(GomError, match="headline"):
        rewritten(page.replace("<!-- end -->", "", 1), Results(study))
