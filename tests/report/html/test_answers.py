"""The opening of each kind of page says what the other commands say."""

import json
import shutil

import pytest
from commands import gom, gom_json
from report.html.helpers import blocks, cards, csv_rows, drawn, figures, opening, solve, titled
from results.helpers import edit_document
from study.helpers import without_job_processes
from support import CASES

from gomcli.config.studies.finance import Finance
from gomcli.economics.comparison import Interval
from gomcli.economics.studies.folder import load_study
from gomcli.report.html import words
from gomcli.report.html.page import Bullets
from gomcli.report.html.pages import verdict
from gomcli.report.html.render import render
from gomcli.report.html.write import make_page


@pytest.mark.parametrize(
    ("amount_usd", "text"),
    [
        (-0.4, "$0"),
        (45_649, "$45,600"),
        (999_600, "$1.00 million"),
        (-12_340_000, "-$12.3 million"),
        (286_802_968, "$287 million"),
        (1.5e9, "$1.50 billion"),
    ],
)
def test_amounts_are_rounded_to_three_digits(amount_usd, text):
    assert words.about(amount_usd) == text


@pytest.mark.parametrize(
    ("amounts_usd", "text"),
    [
        ({"a": 5, "b": -2, "c": 1, "d": 0.2}, "gains $5 on a and $1 on c, and loses $2 on b"),
        ({"a": -2}, "loses $2 on a"),
        ({"a": -0.2}, ""),
    ],
)
def test_a_loss_is_never_worded_as_a_negative_gain(amounts_usd, text):
    assert words.signed_list(amounts_usd, "gains", "loses", "on") == text


def test_a_solver_error_is_the_longer_side_rounded_up():
    assert words.certainty(100, Interval(98, 110.2, "proven")) == "solver error at most $11"
    assert words.certainty(100, Interval(-20, 180, "sampled")) == "95% interval -$20 to $180"


@pytest.mark.parametrize(
    ("npvs_usd", "headline"),
    [
        ([500], "The 10 MW pump pays for itself"),
        ([-500], "The 10 MW pump does not pay for itself"),
        ([50], "The 10 MW pump may or may not pay"),
        ([-500, -900], "The 10 MW pump does not pay for itself in any of the 2 settings"),
        ([-500, -50], "The 10 MW pump may pay in 1 of the 2 settings, and does not in the others"),
        ([500, -500, 50], "The 10 MW pump pays in 1 of the 3 settings, and may in 1 more"),
    ],
)
def test_the_verdict_follows_the_interval(npvs_usd, headline):
    rows = [
        {
            "pump_mw": 10,
            "npv_usd": npv,
            "npv_low_usd": npv - 100,
            "npv_high_usd": npv + 100,
            "interval_kind": "proven",
        }
        for npv in npvs_usd
    ]
    assert verdict.headline(rows) == headline


@pytest.mark.parametrize(("pump_mw", "says"), [(20, "pays for itself"), (400, "does not pay for itself")])
def test_a_year_says_whether_the_pump_pays_as_gom_finance_does(year_runs, pump_mw, says):
    pair = [year_runs[pump_mw], year_runs[0]]
    page, finance = make_page(pair), gom_json("finance", *pair)
    assert page.headline == f"The {pump_mw} MW pump {says}"
    assert cards(page)["Net present value"].value == words.about(finance["npv_usd"])
    (row,) = csv_rows(titled(page, "Appraisal").csv())
    assert (float(row["NPV ($)"]), float(row["IRR"])) == (finance["npv_usd"], finance["irr"])
    present_usd = figures(page, "Costs and benefits in today's money")["Value ($)"]
    assert [present_usd[0], present_usd[-1]] == pytest.approx([-finance["capital_usd"], finance["npv_usd"]])
    sensitivities = figures(page, "Net present value under other assumptions")
    assert sensitivities["NPV ($)"] == [each["npv_usd"] for each in finance["sensitivities"]]


def test_finance_options_reach_the_verdict(year_runs, tmp_path):
    out = tmp_path / "page.html"
    gom("report", year_runs[0], year_runs[20], "--discount-rate", "40%", "--out", out)
    html = out.read_text(encoding="utf-8")
    assert "<h1>The 20 MW pump does not pay for itself</h1>" in html and "discount rate of 40%" in html


def test_a_week_gives_the_benefit_and_no_verdict(week):
    page, compared = make_page(week), gom_json("compare", *week)
    assert words.about(compared["pump_benefit_usd"]) in page.headline
    assert "too short a time to say whether it pays" in page.headline
    assert cards(page)["Reserve cost of wind"].value == f"${compared['reserve_cost_usd_per_mwh']:.2f}"
    assert "Net present value" not in cards(page)
    assert "Finance" not in [section.title for section in page.sections]


def test_runs_without_a_pump_lead_with_the_cost_of_wind(study_run):
    runs = [study_run(case) for case in (4, 2, 3, 1)]
    cost = gom_json("compare", *runs)["integration_cost_usd_per_mwh"]
    verb = "costs" if cost > 0 else "saves"
    assert make_page(runs).headline.startswith(f"Integrating the wind {verb} ${abs(cost):.2f} for each MWh")


def test_the_answer_names_the_real_time_price_effect(study, study_run):
    for folders in ([study], [study_run(3), study_run(4)]):
        assert "Real-time prices that move with the wind's error" in opening(make_page(folders))
    assert "Real-time prices" not in opening(make_page([study_run(1), study_run(2)]))


def test_unlike_runs_are_not_passed_off_as_a_benefit(week, study_run):
    page = make_page([week[0], week[2]])
    assert words.about(abs(gom_json("compare", week[0], week[2])["difference_usd"])) in page.headline
    assert "case: 1 and 2" in opening(page) and "Pump benefit" not in cards(page)
    mixed = make_page([week[0], study_run(2, 30), week[2]])
    assert "neither" in mixed.headline and cards(mixed)["Data"].value == "Partly synthetic"


def test_a_sweep_names_its_best_size(year_sweep):
    page, saved = make_page([year_sweep]), json.loads((year_sweep / "sweep.json").read_text())
    assert page.headline == "A pump pays for itself, and 20 MW is the best of the 2 sizes"
    assert figures(page, "Net present value against size")["NPV ($)"] == [
        row["npv_usd"] for row in saved["sizes"]
    ]
    present_usd = figures(page, "Costs and benefits in today's money")["Value ($)"]
    assert present_usd[-1] == pytest.approx(saved["sizes"][0]["npv_usd"])
    split = figures(page, "The benefit's split against size")
    totals_usd = [sum(parts) for parts in zip(*list(split.values())[1:], strict=True)]
    assert totals_usd == pytest.approx([row["pump_benefit_usd"] for row in saved["sizes"]])


def test_a_short_study_draws_its_tables_and_gives_no_verdict(study):
    page, saved = make_page([study]), json.loads((study / "study.json").read_text())
    assert "too short a time" in page.headline
    chart = figures(page, "Integration cost against wind")
    assert chart["Wind (% of peak load)"] == [10, 20]
    assert chart["Integration cost ($/MWh)"] == [row["usd_per_mwh"] for row in saved["integration_cost"]]
    (by_year,) = drawn(page, "Scheduling cost against wind").values()
    assert by_year == pytest.approx([row["usd_per_mwh"] for row in saved["scheduling_cost"]], rel=1e-3)


def test_a_warning_that_many_runs_share_does_not_bury_a_rare_one(study, tmp_path):
    copy = shutil.copytree(study, tmp_path / "study")
    folders = load_study(copy).run_folders()
    for count, folder in enumerate(folders, start=1):
        warnings = [f"Dry for {count} hours.", *["A band is missed."] * (count == 9)]
        edit_document(folder, "summary", "warnings", warnings)
    page = make_page([copy])
    (listed,) = (block for block in blocks(page, Bullets) if block.title == "Warnings")
    assert listed.lines[-2:] == [
        f"15 runs, each with its own figures. In {folders[-1].name}: Dry for 15 hours.",
        f"{folders[8].name}: A band is missed.",
    ]
    assert titled(page, "Each run's warnings").rows()[-1] == (folders[-1].name, "Dry for 15 hours.")


def test_an_incomplete_study_says_so_first(study, tmp_path):
    copy = shutil.copytree(study, tmp_path / "study")
    shutil.rmtree(copy / "runs")
    with without_job_processes():
        gom("study", study.with_name("study.yaml"), "--out", copy, "--only", "case=1", "--only", "pump_mw=0")
    page = make_page([copy])
    assert "This study is incomplete: it lacks 12 of its 15 runs." in opening(page)
    assert len(titled(page, "Runs without a result").rows()) == 12


def test_shortfall_and_synthetic_data_are_in_the_opening(week, study_run, tmp_path):
    short = make_page([solve(CASES / "one-plant" / "case1.yaml", tmp_path / "short", load_mw=2000)])
    assert "falls short" in opening(short) and cards(short)["Shortfall"].value == "In 4 of 4 hours"
    assert titled(short, "Shortfall").rows()[0][:3] == ("Unserved", "2027-01-04 00:00", "4")
    assert "synthetic" in opening(make_page([study_run(2)]))
    sound = make_page([week[1]])
    assert "synthetic" not in opening(sound) and cards(sound)["Shortfall"].value == "None"


def test_water_years_are_weighted_as_gom_finance_weights_them(tmp_path, monkeypatch):
    monkeypatch.setattr(verdict, "LEAST_HOURS", 48)
    scenario = CASES / "two-plants" / "wet_pump_two_days.yaml"
    runs = [
        solve(scenario, tmp_path / f"{year}{pump_mw}", water_year=year, pump_mw=pump_mw)
        for year in ("dry", "wet")
        for pump_mw in (0, 150)
    ]
    (row,) = csv_rows(titled(make_page(runs), "Appraisal").csv())
    assert "dry 40%, wet 60%" in row["Setting"]
    assert float(row["NPV ($)"]) == gom_json("finance", *runs)["npv_usd"]
    unweighted = make_page(runs, Finance(water_year_weights={"dry": 1}))
    assert len(titled(unweighted, "Appraisal").rows()) == 2
    assert b"There are no runs of" not in render(unweighted)

    # A second wet pair, with other inputs, is appraised apart and leaves the weighted one as it was.
    other = solve(scenario, tmp_path / "other", pump_mw=150, **{"reserves.charge": "plants"})
    page = make_page([*runs, other])
    npvs_usd = {one["Setting"]: one["NPV ($)"] for one in csv_rows(titled(page, "Appraisal").csv())}
    assert [npv_usd for setting, npv_usd in npvs_usd.items() if "dry 40%" in setting] == [row["NPV ($)"]]
    assert len(npvs_usd) == 2 and "The best setting is" in opening(page)
    assumed = dict(titled(page, "Assumptions").rows())
    assert assumed["Changes to the system"] == "In 1 run: reserves.charge = plants."
    assert assumed["Reserve charge"].startswith("In 4 runs: Every required MW")


def test_a_long_study_opens_with_its_best_appraisal(study, monkeypatch):
    monkeypatch.setattr(verdict, "LEAST_HOURS", 48)
    page, appraised = make_page([study]), json.loads((study / "study.json").read_text())["finance"]
    assert f"of the {len(appraised)} settings" in page.headline
    best_usd = max(row["npv_usd"] for row in appraised)
    assert cards(page)["Net present value at best"].value == words.about(best_usd)
    assert best_usd in figures(page, "Net present value under other assumptions")["NPV ($)"]


def test_the_report_shows_the_causes_that_gom_compare_gives(study_run):
    runs = [study_run(3), study_run(4)]
    (figure,) = gom_json("compare", *runs)["figures"]
    shown = figures(make_page(runs), "The cost by cause")["Cost ($)"]
    assert list(shown) == pytest.approx([*figure["causes_usd"].values(), figure["total_usd"]], abs=0.05)
