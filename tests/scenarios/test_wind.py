import numpy as np
import pytest
from scenarios.helpers import CAPACITY_MW, PLAIN, flat_history, maker, same, series, windows

from gomcli.config.settings import ShortTermSettings
from gomcli.errors import InputError
from gomcli.scenarios.fans import FanMaker
from gomcli.scenarios.records import Actuals, Forecasts, Sequences


@pytest.mark.parametrize("method", ["markov", "forecast"])
def test_a_day_does_not_depend_on_the_days_asked_for_before(prepared, method):
    run = prepared(series(30), wind_method=method, scenario={"end": "2021-01-12"})
    fans = maker(run)
    for today, later in windows(run):
        assert same(fans.day(today, later).wind, maker(run).day(today, later).wind)


@pytest.mark.parametrize("method", ["markov", "forecast"])
@pytest.mark.parametrize("day", [0, 11, 13, 14, 37, 38])  # the clocks change on day 13
def test_the_planned_days_wind_cannot_reach_their_scenarios(prepared, method, day):
    table = series(40, "2021-03-01")
    run = prepared(table, wind_method=method, wind_scenarios=5)
    today, later = windows(run)[day]
    before = maker(run).day(today, later)
    table.iloc[today.start + 1 : later.stop, table.columns.get_loc("cf")] = 0.99
    after = maker(prepared(table, wind_method=method, wind_scenarios=5)).day(today, later)
    assert same(before.wind, after.wind)
    assert before.wind_class == after.wind_class
    assert before.wind_reduction_distance == after.wind_reduction_distance


def test_exactly_the_overlapping_sequences_are_left_out(prepared):
    table = series(20)
    run = prepared(table.assign(cf=(table.index.day - 1) / 100), wind_scenarios=99)
    wind = maker(run).day(*windows(run)[8]).wind
    first_days = np.round(wind.values_mw[:, 0] / CAPACITY_MW * 100) - 1
    assert first_days.tolist() == [0, 1, 2, 3, 4, 12, 13, 14, 15, 16]
    assert wind.probability == pytest.approx([0.1] * 10)


@pytest.mark.parametrize(
    ("first_hour", "wind_class", "scenarios"),
    [
        (0.0, 1, {0.11: 2 / 3, 0.12: 1 / 3}),
        (0.2, 1, {0.11: 2 / 3, 0.12: 1 / 3}),
        (0.21, 2, {0.11: 2 / 3, 0.12: 1 / 3}),  # empty, and nearer to class 1
        (0.39, 2, {0.33: 1}),  # empty, and nearer to class 3
        (0.6, 3, {0.33: 1}),
        (1.0, 5, {0.33: 1}),  # its neighbour is empty too
    ],
)
def test_the_first_hour_picks_the_class_and_an_empty_one_borrows(prepared, first_hour, wind_class, scenarios):
    history = flat_history((0, 0.11), (0.1, 0.12), (0.6, 0.33), (0.2, 0.11))
    fans = maker(prepared(series(5).assign(cf=first_hour), **PLAIN), wind_history_cf=history)
    day = fans.day(range(24), range(24, 96))
    assert (day.wind_class, day.wind_reduction_distance) == (wind_class, 0)
    assert sorted(zip(day.wind.values_mw[:, 0] / CAPACITY_MW, day.wind.probability, strict=True)) == [
        pytest.approx(pair) for pair in scenarios.items()
    ]
    assert any("4 of 4" in note and "borrows" in note for note in fans.notes) == (wind_class in (2, 5))


def test_errors_are_added_to_the_forecast_clipped_and_merged(prepared):
    run = prepared(series(5).assign(cf_forecast=0.75), wind_method="forecast")
    errors = flat_history((0, -0.9), (0, -0.25), (0, 0.3), (0, 0.5))
    day = maker(run, wind_errors_cf=errors).day(range(24), range(24, 96))
    assert np.array_equal(day.wind.values_mw, np.repeat([[0], [150], [300]], 72, axis=1))
    assert (day.wind.probability.tolist(), day.wind_class) == ([0.25, 0.25, 0.5], None)


def test_a_history_too_short_for_a_later_day_is_refused_at_once(prepared):
    with pytest.raises(InputError, match=r"wind\.history.*2021-01-04 to 2021-01-07.*12 days"):
        maker(prepared(series(10)))
    assert maker(prepared(series(12, "2021-03-12"))).quality["wind_method"] == "markov"


def test_without_past_errors_the_forecast_is_the_one_scenario_and_a_note_says_so(prepared):
    run = prepared(series(7), wind_method="forecast")
    fans = maker(run)
    expected_mw = run.forecasts.wind_forecast_cf[0, 24:96] * CAPACITY_MW
    assert np.array_equal(fans.day(range(24), range(24, 96)).wind.values_mw, [expected_mw])
    assert any("In 4 of 6" in note and "taken as sure" in note for note in fans.notes)


def test_a_very_long_history_is_thinned_over_its_whole_length(prepared):
    history = flat_history(*[(0, 0.25)] * 3000, *[(0, 0.5)] * 1000)
    fans = maker(prepared(series(5).assign(cf=0)), wind_history_cf=history)
    assert fans.day(range(24), range(24, 96)).wind.probability.tolist() == [0.75, 0.25]
    assert any("1000 evenly spaced" in note for note in fans.notes)


def test_guards_are_the_extremes_of_any_class_tomorrow_and_the_mean_after(prepared):
    history = flat_history((0, 0.2), (0, 0.4), (1, 0.05), (1, 0.9))
    run = prepared(series(5).assign(cf=0), match_moments=False, wind_guard_probability=0.02)
    wind = maker(run, wind_history_cf=history).day(range(24), range(24, 96)).wind
    factors = np.repeat([[0.2, 0.2], [0.4, 0.4], [0.05, 0.3], [0.9, 0.3]], [24, 48], axis=1)
    assert wind.values_mw == pytest.approx(factors * CAPACITY_MW)
    assert wind.probability == pytest.approx([0.48, 0.48, 0.02, 0.02])


def farm_fan(past_cf, capacity_mw, today_cf, **settings):
    time = np.datetime64("2021-01-01T00") + np.arange(48)
    farm_mw = np.outer(np.multiply(capacity_mw, today_cf), np.ones(48))
    actuals = Actuals(time.astype(int), time, np.zeros(48), farm_mw, np.array(capacity_mw, float))
    forecasts = Forecasts(None, Sequences(24 * np.arange(len(past_cf)), past_cf), None, None)
    fans = FanMaker(actuals, forecasts, ShortTermSettings(horizon_days=2, **settings), 4)
    return fans.day(range(24), range(24, 48))


def test_farms_are_classed_and_reduced_on_their_total_and_keep_their_own_wind():
    past_cf = np.random.default_rng(0).uniform(size=(200, 2, 48))
    day = farm_fan(past_cf, [100, 300], [0.9, 0.3], **PLAIN)
    whole = farm_fan(np.average(past_cf, axis=1, weights=[1, 3], keepdims=True), [400], [0.45], **PLAIN)
    assert day.wind_class == whole.wind_class == 3
    assert day.wind.values_mw == pytest.approx(whole.wind.values_mw)
    past_mw = past_cf[:, :, 24:] * [[100], [300]]
    assert all((farms_mw == past_mw).all(axis=(1, 2)).any() for farms_mw in day.wind.farms_mw)


def test_matching_gives_each_farm_its_mean_and_the_total_its_spread():
    past_cf = np.random.default_rng(1).beta(0.6, 1.2, size=(200, 3, 48))
    past_cf[:, 2] = 0.5
    wind = farm_fan(past_cf, [100, 300, 50], 0.5, wind_classes=1).wind
    past_mw = past_cf[:, :, 24:] * [[100], [300], [50]]
    assert np.tensordot(wind.probability, wind.farms_mw, 1) == pytest.approx(past_mw.mean(axis=0))
    assert wind.probability @ wind.values_mw**2 == pytest.approx((past_mw.sum(axis=1) ** 2).mean(axis=0))
    assert (wind.farms_mw >= 0).all() and (wind.farms_mw <= [[100], [300], [50]]).all()
    assert wind.farms_mw[:, 2] == pytest.approx(25)
