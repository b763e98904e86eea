"""Finance against the thesis's tables, hand solutions and invariants."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from typer.testing import CliRunner

from gomcli.cli.app import app
from gomcli.config.studies.finance import Finance
from gomcli.economics.investment.annual_benefit import years_in
from gomcli.economics.investment.cash_flow import appraise

# The thesis's pumps at 10 to 40% wind, and their benefits weighted over the water years.
THESIS = [(150, 11.134e6), (300, 21.932e6), (450, 32.444e6), (600, 45.732e6)]
TABLE_5_5 = {
    (0.2, 0.2): [8.3, 8.2, 8.1, 8.5],
    (0.2, 0): [7.0, 6.9, 6.8, 7.2],
    (0.2, -0.2): [5.6, 5.5, 5.4, 5.7],
    (0, 0.2): [9.8, 9.7, 9.6, 10.1],
    (0, 0): [8.3, 8.2, 8.1, 8.5],
    (0, -0.2): [6.7, 6.6, 6.5, 6.9],
    (-0.2, 0.2): [12.0, 11.8, 11.7, 12.3],
    (-0.2, 0): [10.2, 10.1, 9.9, 10.4],
    (-0.2, -0.2): [8.3, 8.2, 8.1, 8.5],
}


def finance(*arguments):
    return CliRunner().invoke(app, ["finance", *map(str, arguments)])


def stated(benefit_usd, pump_mw, *options):
    result = finance("--benefit-usd", benefit_usd, "--pump-mw", pump_mw, "--json", *options)
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


@pytest.mark.parametrize(
    ("level", "payback_years", "irr_percent", "npv_million", "escalated_npv_million"),
    [
        (0, 14.9, 5.92, -22.5, 35.8),
        (1, 15.1, 5.81, -49.7, 65.1),
        (2, 15.3, 5.71, -80.8, 88.8),
        (3, 14.5, 6.12, -73.6, 166.6),
    ],
)
def test_the_stated_assumptions(level, payback_years, irr_percent, npv_million, escalated_npv_million):
    pump_mw, benefit_usd = THESIS[level]
    found = stated(benefit_usd, pump_mw)
    assert found["payback_years"] == pytest.approx(payback_years, abs=0.05)
    assert 100 * found["irr"] == pytest.approx(irr_percent, abs=0.005)
    assert found["npv_usd"] / 1e6 == pytest.approx(npv_million, abs=0.05)
    assert found["levelised_cost_usd_per_kw_year"] == pytest.approx(85.1, abs=0.05)
    escalated = stated(benefit_usd, pump_mw, "--escalation", "0.023")
    assert escalated["npv_usd"] / 1e6 == pytest.approx(escalated_npv_million, abs=0.05)


@pytest.mark.parametrize("level", range(4))
def test_escalation_gives_the_irrs_of_table_5_5(level):
    pump_mw, benefit_usd = THESIS[level]
    rows = stated(benefit_usd, pump_mw, "--escalation", "2.3%")["sensitivities"]
    assert {row["discount_rate"] for row in rows} == {0.06, 0.07, 0.08}
    found = {(row["capital_change"], row["benefit_change"]): 100 * row["irr"] for row in rows}
    assert found == pytest.approx({case: irrs[level] for case, irrs in TABLE_5_5.items()}, abs=0.05)


def test_two_years_by_hand(tmp_path):
    path = tmp_path / "finance.yaml"
    path.write_text(
        "capital_usd_per_mw: 1e6\nindirect_share: 0\nupkeep_share: 10%\nresidual_share: 50%\n"
        "lifetime_years: 2\ndiscount_rate: 50%\n"
    )
    found = stated(600_000, 1, "--finance", path, "--discount-rate", "25%")
    assert [row["net_usd"] for row in found["cash_flow"]] == pytest.approx([-1e6, 5e5, 1e6])
    assert found["npv_usd"] == pytest.approx(-1e6 + 5e5 / 1.25 + 1e6 / 1.25**2)
    assert found["irr"] == pytest.approx((0.5 + 4.25**0.5) / 2 - 1)
    assert found["break_even_benefit_usd"] == pytest.approx(600_000 - 40_000 / (0.8 + 0.64))


@settings(derandomize=True, database=None, deadline=None, max_examples=200)
@given(
    benefit_usd=st.floats(-1e7, 1e9),
    assumptions=st.builds(
        Finance,
        upkeep_share=st.floats(0, 0.2),
        residual_share=st.floats(0, 1),
        lifetime_years=st.integers(1, 200),
        discount_rate=st.floats(-0.05, 0.3),
        escalation=st.floats(-0.05, 0.1),
    ),
)
def test_every_figure_agrees_with_the_cash_flow(benefit_usd, assumptions):
    appraisal = appraise(benefit_usd, 100, assumptions)
    flow = appraisal.cash_flow()
    scale_usd = np.abs(flow["discounted_usd"]).sum() + abs(appraisal.with_benefit(0).npv_usd)

    def npv_usd(benefit_usd, **changes):
        return appraise(benefit_usd, 100, assumptions.model_copy(update=changes)).npv_usd

    assert appraisal.npv_usd == pytest.approx(flow["npv_usd"].iloc[-1], abs=1e-9 * scale_usd)
    assert npv_usd(appraisal.break_even_benefit_usd) == pytest.approx(0, abs=1e-9 * scale_usd)
    if (usd_per_mw := appraisal.break_even_capital_usd_per_mw) is not None:
        assert npv_usd(benefit_usd, capital_usd_per_mw=usd_per_mw) == pytest.approx(0, abs=1e-9 * scale_usd)
    assert (appraisal.irr is None) == (flow["net_usd"].max() <= 0)
    if appraisal.irr is not None:
        net_usd, growth = flow["net_usd"].to_numpy(), 1 + appraisal.irr
        step = 1e-6 * max(growth, 1)
        if growth > 1:
            assert (
                np.polyval(net_usd[::-1], 1 / (growth - step))
                > 0
                > np.polyval(net_usd[::-1], 1 / (growth + step))
            )
        else:
            assert np.polyval(net_usd, max(growth - step, 0)) > 0 > np.polyval(net_usd, growth + step)


def test_a_cash_flow_without_an_irr_says_so():
    found = stated(-6e7, 300)
    assert found["irr"] is found["payback_years"] is found["break_even_capital_usd_per_mw"] is None
    assert "no IRR" in found["notes"][0]
    text = finance("--benefit-usd", -6e7, "--pump-mw", 300).stdout
    assert "has no IRR" in text and "does not pay" in text and "never" in text


@pytest.mark.parametrize(("pump_mw", "usd_per_mw", "warned"), [(300, 9e5, False), (800, 8e5, True)])
def test_capital_may_depend_on_size(tmp_path, pump_mw, usd_per_mw, warned):
    path = tmp_path / "finance.yaml"
    path.write_text("capital_usd_per_mw:\n  by_pump_mw: {400: 800000, 200: 1000000}\n")
    found = stated(1e7, pump_mw, "--finance", path)
    assert found["direct_capital_usd"] == pytest.approx(pump_mw * usd_per_mw)
    assert bool(found["warnings"]) == warned
    assert Finance.model_validate(found["assumptions"]).capital_usd_per_mw.by_pump_mw == {200: 1e6, 400: 8e5}


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("discount_rte: 7%", "Did you mean 'discount_rate'?"),
        ("discount_rate: 7", "for 7 percent write 7%"),
        ("upkeep_share: 0.5", "for 0.5 percent write 0.5%"),
        ("capital_usd_per_mw: 0.92", "not millions"),
        ("capital_usd_per_mw: {by_pump_mw: {200: 935}}", "not millions"),
        ("capital_usd_per_mw: {200: 935000}", "by_pump_mw"),
        ("water_year_weights: {dry: 0}", "a weight above 0"),
        ("water_year_weights: {dry: 1, Dry: 2}", "the same key"),
        ("sensitivity_share: 0", "greater than 0"),
        ("lifetime_years: 2.5", "a whole number"),
    ],
)
def test_a_bad_assumption_is_refused_with_its_line(tmp_path, line, message):
    path = tmp_path / "finance.yaml"
    path.write_text(f"indirect_share: 20%\n{line}\n")
    result = finance("--benefit-usd", 1e7, "--pump-mw", 100, "--finance", path)
    assert result.exit_code == 2
    assert "finance.yaml, line 2" in result.stderr and message in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "either run folders"),
        ("--benefit-usd 1e7", "either run folders"),
        ("a b --benefit-usd 1e7 --pump-mw 1", "either run folders"),
        ("one", "two run folders"),
        ("--benefit-usd nan --pump-mw 1", "--benefit-usd nan"),
        ("--benefit-usd 1e7 --pump-mw 0", "--pump-mw 0"),
        ("--benefit-usd 1e7 --pump-mw 1 --escalation 2.3", "write 2.3%"),
        ("--benefit-usd 1e7 --pump-mw 1 --discount-rate nan", "--discount-rate"),
    ],
)
def test_bad_options_are_refused(arguments, message):
    result = finance(*arguments.split())
    assert result.exit_code == 2 and message in result.stderr


def test_the_cash_flow_table_can_show_every_year():
    def years(*options):
        text = finance("--benefit-usd", 1e7, "--pump-mw", 100, *options).stdout.split("NPV so far")[1]
        return [int(line.split()[0]) for line in text.splitlines()[2:] if line.strip()]

    assert years() == [0, 1, 2, 10, 20, 30, 40, 50]
    assert years("--cash-flow") == list(range(51))


@pytest.mark.parametrize(
    ("hours", "years"), [(8760, 1), (8784, 1), (3 * 8760 + 24, 3), (168, 168 / 8760), (8736, 8736 / 8760)]
)
def test_leap_days_do_not_dilute_a_year(hours, years):
    assert years_in(hours) == years
