"""The examples in the manual, and the generator of the page of results."""

import runpy

import pytest
from support import ROOT, doc_examples

from gomcli.config.studies.finance import Finance, read_finance
from gomcli.economics.studies.folder import load_study
from gomcli.errors import GomError

DOCS = ROOT / "docs"


def test_the_manual_states_the_default_assumptions(tmp_path):
    (tmp_path / "finance.yaml").write_text(doc_examples("finance.md", "yaml")[0])
    stated = read_finance(tmp_path / "finance.yaml")
    assert stated == Finance() and stated.model_fields_set == Finance.model_fields.keys()


@pytest.fixture
def page_of(whole_study):
    """The page, from a study in which only Cases 1 and 2 at 20% wind were run."""
    rewritten = runpy.run_path(DOCS / "thesis_tables.py")["rewritten"]
    study = load_study(whole_study).document
    for name in study["tables"]:
        study[name] = [row | {"pump_share": 0.15} if row.get("pump_mw") else row for row in study[name]]
    return study, lambda text: rewritten(text, study)


def test_the_page_shows_the_finished_runs_and_marks_the_others(page_of):
    study, rewrite = page_of
    before = (DOCS / "thesis-results.md").read_text(encoding="utf-8")
    page = rewrite(before)
    assert rewrite(page) == page

    def prose(text):
        return [line for line in text.splitlines() if line and not line.startswith("|")]

    assert prose(page) == prose(before)
    costs = page.split("<!-- reserve_cost -->")[1].split("<!-- end -->")[0]
    (wet,) = (row for row in study["reserve_cost"] if row["water_year"] == "wet" and not row["pump_mw"])
    assert f"| 20% | wet | {wet['usd_per_mwh']:.2f} ± " in costs
    assert "| 30% | normal | not run | not run | 5.10 | not run | not run | 4.77 |" in costs
    assert "| 20% | not run | not run | 22.28 |" in page.split("<!-- reserve_charge -->")[1]


def test_a_lost_marker_never_costs_the_page_its_text(page_of):
    page = (DOCS / "thesis-results.md").read_text(encoding="utf-8")
    with pytest.raises(GomError, match="coverage"):
        page_of[1](page.replace("<!-- end -->", "", 1))
