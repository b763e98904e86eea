"""What Cases 3 and 4 add to the inputs: past errors, wind history and real-time trade."""

import numpy as np
import pytest
from inputs.studies import hours_from, only_problem, with_market, write_study, write_table
from pytest import approx

from gomcli.system.prepare import prepare

FIVE_DAYS = hours_from("2027-01-04", 120)
RAMP = np.arange(120) / 200
WIND = {"reference_peak_mw": 1000, "capacity_factor": "cf"}
CASE4 = {"case": 4, "wind_penetration": 20}


def test_each_day_of_lead_has_its_own_error_and_the_last_forecast_repeats(tmp_path):
    path = write_study(tmp_path, {"load_forecast_mw": [990, "late"]}, {"case": 3}, FIVE_DAYS, late=1030)
    errors = prepare(path).forecasts.load_errors_mw
    assert errors.values.tolist() == [[0] * 24 + [10] * 24 + [-30] * 48] * 2
    assert errors.start_utc_h.tolist() == [499_728, 499_752]  # 20,822 days after 1970


def test_a_sequence_with_a_gap_in_its_forecast_is_left_out(tmp_path):
    forecast = np.full(120, 990.0)
    forecast[30] = np.nan
    path = write_study(tmp_path, {"load_forecast_mw": "ahead"}, {"case": 3}, FIVE_DAYS, ahead=forecast)
    assert prepare(path).forecasts.load_errors_mw.start_utc_h.tolist() == [499_752]


def test_without_a_load_forecast_there_is_a_note(tmp_path):
    prepared = prepare(write_study(tmp_path, scenario={"case": 3}))
    assert prepared.forecasts.load_errors_mw is None
    assert "no load_forecast_mw" in prepared.notes[-1]


def test_wind_history_is_all_the_data_whatever_the_run(tmp_path):
    path = write_study(tmp_path, {"wind": WIND}, CASE4 | {"end": "2027-01-05"}, FIVE_DAYS, cf=RAMP)
    assert prepare(path).forecasts.wind_history_cf.values[:, 0] == approx(np.array([RAMP[:96], RAMP[24:]]))


def test_wind_history_may_be_of_other_years_and_starts_at_local_midnights(tmp_path):
    zone = "America/Vancouver"
    write_table(tmp_path / "past.csv", hours_from("2019-03-10", 120, zone), past=RAMP)
    system = {"wind": WIND | {"history": "past"}, "tables": ["series.csv", "past.csv"]}
    prepared = prepare(write_study(tmp_path, system, CASE4, hours_from("2027-01-04", 24, zone), cf=0.5))
    assert prepared.forecasts.wind_history_cf.values[:, 0, 0] == approx([0, 23 / 200])
    assert (len(prepared.inputs.time), prepared.warnings) == (24, ())


def test_wind_errors_are_actual_minus_forecast(tmp_path):
    system = {"wind": WIND | {"forecast_capacity_factor": 0.25}}
    scenario = CASE4 | {"short_term": {"wind_method": "forecast"}}
    forecasts = prepare(write_study(tmp_path, system, scenario, FIVE_DAYS, cf=RAMP)).forecasts
    assert forecasts.wind_errors_cf.values[1, 0] == approx(RAMP[24:] - 0.25)
    assert forecasts.wind_forecast_cf[0] == approx([0.25] * 120)


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"start": "2027-01-04 06:00"}, "set start to a midnight"),
        ({"short_term.horizon_days": 6}, "6 whole days in a row"),
        ({"short_term.wind_method": "forecast"}, "no wind.forecast_capacity_factor"),
        ({"short_term.load_samples": 3}, "4 cannot be kept out of 3"),
        ({"short_term.load_scenarios": 50, "short_term.wind_scenarios": 101}, "limit of 5,000 scenarios"),
    ],
)
def test_settings_that_cannot_give_scenarios_are_refused(tmp_path, overrides, words):
    assert words in only_problem(write_study(tmp_path, {"wind": WIND}, CASE4, FIVE_DAYS, cf=RAMP), overrides)


def test_real_time_trade_defaults_to_the_ties_exports_and_no_imports(tmp_path):
    real_time = {
        "market": "grid",
        "price_factor_under": {"by_wind_penetration": {10: 1.2, 30: 1.4}},
        "extreme_under_mw": -300,
    }
    system = with_market(30) | {"wind": WIND, "real_time": real_time}
    path = write_study(tmp_path, system, CASE4, FIVE_DAYS, cf=RAMP)
    trade = prepare(path).inputs.real_time
    assert (trade.export_limit_mw[0], trade.import_limit_mw[0]) == (5, 0)
    assert (trade.price_factor_over[0], trade.price_factor_under[0]) == approx((1, 1.3))
    assert trade.extreme_under_mw[0] == 300
    assert prepare(path, {"case": 2}).inputs.real_time is None
    assert "needs extreme_under_mw" in only_problem(path, {"real_time.extreme_under_mw": None})
    assert "is 0 at" in only_problem(path, {"real_time.extreme_under_mw": 0})
