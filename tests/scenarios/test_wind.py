import numpy as np
import pytest
from scenarios.helpers import CAPACITY_MW, flat_history, maker, same, series, windows

from gomcli.errors import InputError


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
    fans = maker(prepared(series(5).assign(cf=first_hour)), wind_history_cf=history)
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
    expected_mw = run.forecasts.wind_forecast_cf[24:96] * CAPACITY_MW
    assert np.array_equal(fans.day(range(24), range(24, 96)).wind.values_mw, [expected_mw])
    assert any("In 4 of 6" in note and "taken as sure" in note for note in fans.notes)


def test_a_very_long_history_is_thinned_over_its_whole_length(prepared):
    history = flat_history(*[(0, 0.25)] * 3000, *[(0, 0.5)] * 1000)
    fans = maker(prepared(series(5).assign(cf=0)), wind_history_cf=history)
    assert fans.day(range(24), range(24, 96)).wind.probability.tolist() == [0.75, 0.25]
    assert any("1000 evenly spaced" in note for note in fans.notes)
