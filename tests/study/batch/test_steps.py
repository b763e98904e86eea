"""`gom sweep --vary`, and the appraisal of assets other than the pump."""

import pandas as pd
import pytest
from commands import gom, gom_json
from results.helpers import SCENARIO
from study.helpers import without_job_processes

from gomcli.report.html.write import make_page

TIE = "markets.east.export_limit_mw"
STEPS = (SCENARIO, "--vary", f"{TIE}=40,140,40", "--vary", "pump_mw=100,100,0")
COSTS = ("--capital-usd", "2e6,5e6", "--lifetime-years", "20,10")
pytestmark = pytest.mark.usefixtures("in_process")


def annuity(years, rate=0.07):
    return (1 - (1 + rate) ** -years) / rate


@pytest.fixture(scope="module")
def swept(tmp_path_factory):
    out = tmp_path_factory.mktemp("steps")
    with without_job_processes():
        found = gom_json("sweep", *STEPS, "--out", out)
    return out, [out / row["folder"] for row in found["runs"]]


def test_each_step_is_set_against_the_first(swept):
    found = gom_json("sweep", *STEPS, "--out", swept[0])
    first, wider, unpumped = rows = found["sizes"]
    objectives_usd = [row["objective_usd"] for row in found["runs"]]
    for row, objective_usd in zip(rows, objectives_usd, strict=True):
        assert row["benefit_usd"] == pytest.approx(objective_usd - objectives_usd[0])
        assert row["benefit_usd"] == pytest.approx(sum(row["terms_usd"].values()))
        assert row["low_usd"] <= row["benefit_usd"] <= row["high_usd"] and row["interval_kind"] == "proven"
    assert unpumped["benefit_usd"] < first["benefit_usd"] == 0 < wider["benefit_usd"]
    assert (wider[TIE], wider["change"], found["best_by_benefit_step"]) == (140, f"{TIE}=140", 2)
    assert found["assumptions"] is None and {row["npv_usd"] for row in rows} == {None}
    table = pd.read_csv(swept[0] / "tables" / "sizes.csv")
    assert table["terms_usd.energy_trade"][1] == pytest.approx(wider["terms_usd"]["energy_trade"])


def test_only_the_stated_costs_apply(swept):
    found = gom_json("sweep", *STEPS, *COSTS, "--out", swept[0])
    for row, capital_usd, years in zip(found["sizes"][1:], (2e6, 5e6), (20, 10), strict=True):
        assert row["npv_usd"] == pytest.approx(row["cash_usd"] * 8760 / 72 * annuity(years) - capital_usd)
    text = gom("sweep", *STEPS, *COSTS, "--out", swept[0]).stdout
    assert f"{found['sizes'][1]['npv_usd']:,.0f}" in text and "0% indirect" in text and "920,000" not in text

    pair = gom_json("finance", *swept[1][:2], "--capital-usd", "2e6", "--lifetime-years", 20)
    assert pair["npv_usd"] == pytest.approx(found["sizes"][1]["npv_usd"])
    assert TIE in pair["differs"][0] and "capital_usd_per_mw" not in pair["assumptions"]


def test_the_page_gives_a_verdict_only_on_a_year(swept, monkeypatch):
    gom("sweep", *STEPS, *COSTS, "--out", swept[0])
    assert make_page([swept[0]]).headline.startswith("Step 2 gains most: $")
    monkeypatch.setattr("gomcli.report.html.pages.verdict.LEAST_HOURS", 72)
    assert make_page([swept[0]]).headline.startswith("Step 2 pays for itself")


def test_a_stated_benefit_takes_the_stated_shares_and_no_others(tmp_path):
    (tmp_path / "finance.yaml").write_text("lifetime_years: 15\nupkeep_share: 2%")
    stated = ("--benefit-usd", 3e6, "--capital-usd", 2e7, "--finance", tmp_path / "finance.yaml")
    found = gom_json("finance", *stated)
    assert found["npv_usd"] == pytest.approx((3e6 - 4e5) * annuity(15) - 2e7)
    assert found["break_even_capital_usd"] == pytest.approx(3e6 * annuity(15) / (1 + 0.02 * annuity(15)))
    assert gom("finance", *stated).stdout.startswith("The asset pays")
    assert gom_json("finance", *stated, "--pump-mw", 10)["capital_usd"] == pytest.approx(2e7 * 1.2)


def test_a_step_without_effect_or_result_is_named(tmp_path):
    varied = ("--vary", "plants.lower.min_outflow_m3s=60,60,890", "--vary", "short_term.seed=1,2,3")
    found = gom_json("sweep", SCENARIO, "--set", "pump_mw=0", *varied, "--out", tmp_path, exit_code=3)
    assert [row["benefit_usd"] for row in found["sizes"]] == [0, 0]
    assert any("Step 2 (short_term.seed=2)" in line and "no effect" in line for line in found["warnings"])
    assert "missing for 1 of 3 steps" in found["verdicts"][-1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (f"--vary {TIE}=40", "from 2 to 200 values"),
        (f"--vary {TIE}=40,1,000", "none within a number"),
        (f"--vary {TIE}=40,-1", f"--vary {TIE}"),
        ("--vary pump_mv=0,1", "Did you mean 'pump_mw'"),
        (f"--vary {TIE}=40,50 --vary pump_mw=0,1,2", "pump_mw has 3"),
        (f"--vary {TIE}=40,50 --set {TIE}=3", "sets this key too"),
        (f"--vary {TIE}=40,50 --pump-mw 3", "cannot go with"),
        (f"--vary {TIE}=40,50 --capital-usd 1e6", "Only the pump has a default life"),
        (f"--vary {TIE}=40,50 --capital-usd 120 --lifetime-years 9", "not millions"),
        (f"--vary {TIE}=40,50 --capital-usd 1e6,2e6 --lifetime-years 9", "give 1 value, not 2"),
        (f"--vary {TIE}=40,50 --capital-usd 1e6 --lifetime-years 0", "--lifetime-years"),
        (f"--vary {TIE}=40,50 --discount-rate 5%", "Add --capital-usd"),
        ("--capital-usd 1e6", "go with --vary"),
    ],
)
def test_a_sweep_is_refused_before_any_solve(tmp_path, arguments, message):
    result = gom("sweep", SCENARIO, *arguments.split(), "--out", tmp_path / "out")
    assert result.exit_code == 2 and message in result.stderr and not (tmp_path / "out").exists()


def test_runs_of_another_asset_never_take_the_pumps_costs(swept):
    without, built, _ = swept[1]
    assert "--capital-usd and --lifetime-years" in gom("finance", without, built).stderr
    assert "default life" in gom("finance", without, built, "--capital-usd", 2e6).stderr
    backwards = gom_json("finance", built, without, "--capital-usd", 2e6, "--lifetime-years", 20)
    assert any("must come first" in line for line in backwards["warnings"])
