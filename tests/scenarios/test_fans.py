"""The daily fans, made from synthetic files by the same path as a run's."""

import numpy as np
import pytest
from scenarios.helpers import CAPACITY_MW, PLAIN, ZONE, maker, same, series, windows

from gomcli.scenarios.records import Sequences


@pytest.mark.parametrize("method", ["markov", "forecast"])
@pytest.mark.parametrize(
    ("days", "horizon", "load_count", "wind_count"),
    [(40, 2, 4, 12), (40, 4, 1, 1), (40, 4, 10, 48), (93, 31, 2, 3)],
)
def test_every_day_has_distinct_scenarios_of_total_probability_one(
    prepared, method, days, horizon, load_count, wind_count
):
    counts = {"load_samples": 64, "load_scenarios": load_count, "wind_scenarios": wind_count}
    run = prepared(series(days), wind_method=method, horizon_days=horizon, **counts)
    fans = maker(run)
    for today, later in windows(run)[::-3]:
        day = fans.day(today, later)
        for fan, most in ((day.load, load_count), (day.wind, wind_count + 2)):
            assert fan.values_mw.shape == (len(fan.probability), len(later))
            assert len({row.tobytes() for row in fan.values_mw}) == len(fan.probability) <= most
            assert fan.probability.min() > 0
            assert fan.probability.sum() == pytest.approx(1, abs=1e-12)
        assert ((day.wind.values_mw >= 0) & (day.wind.values_mw <= CAPACITY_MW)).all()
        assert len(day.load.probability) == (load_count if later else 1)


@pytest.mark.parametrize("method", ["markov", "forecast"])
@pytest.mark.parametrize(("load_count", "wind_count"), [(4, 12), (10, 48), (4, 120), (50, 8)])
def test_enough_history_gives_as_many_scenarios_as_asked_for(prepared, method, load_count, wind_count):
    run = prepared(
        series(10), wind_method=method, load_scenarios=load_count, wind_scenarios=wind_count, **PLAIN
    )
    past = Sequences(24 * np.arange(800), np.random.default_rng(0).uniform(size=(800, 1, 96)))
    errors = Sequences(past.start_utc_h[:200], past.values[:200] - 0.5)
    day = maker(run, wind_history_cf=past, wind_errors_cf=errors).day(range(24), range(24, 96))
    assert (len(day.load.probability), len(day.wind.probability)) == (load_count, wind_count)


def test_case_3_plans_on_the_actual_wind(prepared):
    run = prepared(series(), case=3)
    day = maker(run).day(range(24), range(24, 96))
    assert np.array_equal(day.wind.values_mw, [run.inputs.wind_mw[24:96]])
    assert (day.wind.probability.tolist(), day.wind_class, day.wind_reduction_distance) == ([1], None, 0)


def test_case_4_without_wind_needs_no_history(prepared):
    run = prepared(series(7), scenario={"wind_penetration": 0})
    assert np.array_equal(maker(run).day(range(24), range(24, 96)).wind.values_mw, np.zeros((1, 72)))


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"load_forecast": None}, "no load_forecast_mw"), ({"load_error": False}, "is false")],
)
def test_without_load_errors_the_actual_load_is_the_scenario_and_a_note_says_why(prepared, change, cause):
    run = prepared(series(), case=3, **change)
    fans = maker(run)
    assert np.array_equal(fans.day(range(24), range(24, 96)).load.values_mw, [run.inputs.load_mw[24:96]])
    assert [cause in note for note in fans.notes] == [True]


@pytest.mark.parametrize("days", [7, 30])
def test_perfect_forecasts_give_exactly_the_actuals(prepared, days):
    table = series(days)
    run = prepared(table.assign(cf_forecast=table.cf), load_forecast="demand", wind_method="forecast")
    fans = maker(run)
    for today, later in windows(run):
        day = fans.day(today, later)
        assert np.array_equal(day.load.values_mw, [run.inputs.load_mw[later]])
        assert np.array_equal(day.wind.values_mw, [run.inputs.wind_mw[later]])
        assert day.load.probability.tolist() == day.wind.probability.tolist() == [1]
    assert fans.quality["load_spread_kept"] is fans.quality["wind_spread_kept"] is None


def test_each_day_of_lead_takes_its_own_error_and_load_stays_positive(prepared):
    table = series(20)
    table = table.assign(one=table.demand - 10, two=table.demand + 20, three=table.demand + 850)
    run = prepared(table, case=3, load_forecast=["one", "two", "three"])
    expected_mw = (run.inputs.load_mw[24:96] + np.repeat([10, -20, -850], 24)).clip(0)
    fans = maker(run)
    assert fans.day(range(24), range(24, 96)).load.values_mw == pytest.approx(expected_mw[np.newaxis])
    assert fans.quality["load_forecast_bias_mw"] == pytest.approx(-860 / 3)


def test_the_seed_and_the_date_alone_decide_the_load_scenarios(prepared):
    def load(**change):
        return maker(prepared(series(), **change)).day(range(24, 48), range(48, 120)).load

    first = load(case=3, seed=5)
    assert same(first, load(case=4, seed=5))
    assert same(first, load(case=3, seed=5, scenario={"pump_mw": 50}))
    assert same(first, load(case=4, seed=5, wind_method="forecast", scenario={"pump_mw": 50}))
    assert not same(first, load(case=3, seed=6))
    later_start = maker(prepared(series(), case=3, seed=5, scenario={"start": "2021-01-02"}))
    assert same(first, later_start.day(range(24), range(24, 96)).load)
    assert not np.array_equal(
        first.probability, later_start.day(range(24, 48), range(48, 120)).load.probability
    )


def test_quality_describes_the_load_scenarios_that_are_used(prepared):
    run = prepared(series(), case=3, horizon_days=2, match_moments=False, scenario={"end": "2021-01-03"})
    fans = maker(run)
    load, past_mw = fans.day(range(24), range(24, 48)).load, run.forecasts.load_errors_mw.values[:, 24:]
    errors_mw = load.values_mw - run.inputs.load_mw[24:48]
    mean_mw = load.probability @ errors_mw
    variance = (load.probability @ (errors_mw - mean_mw) ** 2).mean()
    assert fans.quality["load_reduction_bias_mw"] == pytest.approx(mean_mw.mean() - past_mw.mean())
    assert fans.quality["load_spread_kept"] == pytest.approx(np.sqrt(variance / past_mw.var(axis=0).mean()))
    assert fans.notes == [] and fans.quality["load_spread_kept"] < 0.9


@pytest.mark.parametrize("method", ["markov", "forecast"])
def test_matched_scenarios_have_the_mean_and_spread_of_their_samples(prepared, method):
    run = prepared(series(), wind_method=method, wind_classes=1, scenario={"end": "2021-01-08"})
    fans = maker(run)
    load, past_mw = fans.day(range(24), range(24, 96)).load, run.forecasts.load_errors_mw.values[:, 24:]
    errors_mw = load.values_mw - run.inputs.load_mw[24:96]
    assert load.probability @ errors_mw == pytest.approx(past_mw.mean(axis=0), abs=1e-4)
    assert load.probability @ errors_mw**2 == pytest.approx((past_mw**2).mean(axis=0))
    for kind in ("load", "wind"):
        assert fans.quality[f"{kind}_reduction_hourly_bias_mw"] < 1e-4
        assert fans.quality[f"{kind}_spread_kept"] == pytest.approx(1, abs=0.01)


def test_an_outlier_that_cannot_be_matched_draws_a_note(prepared):
    table = series(120)
    table.iloc[1000, table.columns.get_loc("demand_forecast")] = 9000
    (note,) = maker(prepared(table, case=3)).notes
    assert "outliers in load_forecast_mw" in note


@pytest.mark.parametrize(
    ("start", "zone"),
    [
        ("2021-03-10", ZONE),
        ("2021-11-03", ZONE),
        ("2018-10-31", "America/Sao_Paulo"),
        ("2021-10-31", "America/Havana"),
    ],
)
def test_scenarios_follow_the_clock_on_short_long_and_partial_days(prepared, start, zone):
    run = prepared(series(10, start, zone).iloc[:-7])
    history = Sequences(np.array([0]), np.arange(96).reshape(1, 1, 96) / 100)
    fans, time = maker(run, wind_history_cf=history), run.inputs.time
    assert {len(today) for today, _ in windows(run)} - {24, 17} in ({23}, {25})
    for today, later in [*windows(run), (range(5, 24), range(24, 48))]:
        expected = [24 * (hour.date() - time[today.start].date()).days + hour.hour for hour in time[later]]
        assert fans.day(today, later).wind.values_mw[0] / CAPACITY_MW * 100 == pytest.approx(expected)


def test_a_window_beyond_the_horizon_is_a_fault_of_the_caller(prepared):
    with pytest.raises(ValueError, match="horizon"):
        maker(prepared(series(20))).day(range(24), range(24, 97))
