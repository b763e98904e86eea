"""Which hours a run has, and which gaps it can do without."""

import numpy as np
import pytest
from inputs.studies import (
    hours_from,
    monthly,
    only_problem,
    with_market,
    with_plant,
    write_study,
    write_table,
)
from pytest import approx

from gomcli.system.prepare import prepare

ZONE = "America/Vancouver"
RIVER = with_plant(inflow_m3s="inflow")
NO_TABLES = {"tables": [], "load_mw": 1000, "timezone": ZONE}


@pytest.mark.parametrize(
    ("start", "end", "count"),
    [
        ("2019-03-10", "2019-03-11", 23),
        ("2019-11-03", "2019-11-04", 25),
        ("2019-11-03 01:00-08:00", "2019-11-03 24:00", 23),
        ("2020-01-01", "2021-01-01", 8784),
        ("2019-01-01", "2022-01-01", 26_304),
    ],
)
def test_hours_are_counted_from_the_calendar(tmp_path, start, end, count):
    time = prepare(write_study(tmp_path, NO_TABLES, {"start": start, "end": end})).inputs.time
    assert (len(time), str(time.tz)) == (count, ZONE)


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        ({"start": "2019-03-10 02:00", "end": "2019-04-01"}, "does not exist in America/Vancouver"),
        ({"start": "2019-11-03 01:00", "end": "2019-12-01"}, "write 2019-11-03 01:00-07:00 or"),
        ({"start": "2019-01-01 00:30", "end": "2019-12-01"}, "is not on the hour"),
        ({"start": "2019-01-02", "end": "2019-01-02"}, "is not after the start"),
        ({"start": "1900-01-01", "end": "2100-01-01"}, "over the limit of 439,200"),
        ({}, "give start and end"),
    ],
)
def test_an_unclear_period_is_refused(tmp_path, scenario, words):
    assert words in only_problem(write_study(tmp_path, NO_TABLES, scenario))


def test_a_date_alone_is_the_start_of_a_day_that_has_no_midnight(tmp_path):
    system = NO_TABLES | {"timezone": "America/Sao_Paulo"}
    time = prepare(write_study(tmp_path, system, {"start": "2018-11-04", "end": "2018-11-05"})).inputs.time
    assert (time[0].hour, len(time)) == (1, 23)


def test_a_system_of_numbers_has_the_same_worst_and_shortfall_price_in_any_run(tmp_path):
    system = NO_TABLES | {"load_mw": monthly(1000, feb=1400)} | with_market(monthly(30, aug=900))
    path = write_study(tmp_path, system, {"start": "2027-01-10"})
    for end in ("2027-01-11", "2027-12-01"):
        inputs = prepare(path, {"end": end}).inputs
        assert inputs.reserves.following_up_mw[22:24] == approx([20, 220])
        assert inputs.reserve_shortfall_usd_per_mw == 1800


def test_an_end_beyond_the_data_names_the_series_that_stops(tmp_path):
    problem = only_problem(write_study(tmp_path, scenario={"end": "2027-01-04 05:00"}))
    assert "'load' in series.csv runs from 2027-01-04 00:00 until 2027-01-04 04:00" in problem


def test_a_gap_is_refused_only_in_a_run_that_needs_it(tmp_path):
    path = write_study(tmp_path, RIVER, inflow=[1, 2, np.nan, 4])
    assert "2027-01-04 02:00" in only_problem(path)
    assert prepare(path, {"end": "2027-01-04 02:00"}).inputs.plants[0].inflow_m3s == approx([1, 2])


def test_a_gap_in_a_column_that_the_scenario_does_not_read_is_no_problem(tmp_path):
    system = with_plant(inflow_m3s={"by_water_year": {"dry": "inflow", "wet": 9}})
    path = write_study(tmp_path, system, {"water_year": "wet"}, inflow=[1, 2, np.nan, 4])
    assert prepare(path).inputs.plants[0].inflow_m3s == approx([9] * 4)


def test_a_gap_in_the_load_outside_the_run_is_left_out_of_the_worst_with_a_note(tmp_path):
    load = np.full(72, 1000.0)
    load[[24, 48]] = np.nan, 3000
    path = write_study(
        tmp_path, None, {"end": "2027-01-05"}, hours_from("2027-01-04", 72), load=load, other=1
    )
    prepared = prepare(path)
    assert prepared.inputs.reserves.regulation_mw[0] == approx(30)
    assert np.isfinite(prepared.inputs.reserves.following_up_mw).all()
    assert "load_mw has no value at 2027-01-05 00:00, outside the run" in prepared.notes[-1]


@pytest.mark.parametrize("own_table", [False, True])
def test_a_short_inflow_shortens_the_run_but_not_what_is_taken_over_all_the_data(tmp_path, own_table):
    hours = hours_from("2027-01-04", 72)
    columns = {"load": [1000] * 48 + [3000] * 24, "price": [10] * 71 + [700]}
    system = RIVER | with_market("price")
    if own_table:
        write_table(tmp_path / "river.csv", hours[:24], inflow=5)
        system |= {"tables": ["series.csv", "river.csv"]}
    else:
        columns["inflow"] = [5] * 24 + [np.nan] * 48
    prepared = prepare(write_study(tmp_path, system, hours=hours, **columns))
    assert len(prepared.inputs.time) == 24
    assert prepared.inputs.reserves.regulation_mw[0] == approx(30)
    assert prepared.inputs.reserve_shortfall_usd_per_mw == 1400
    assert "the run ends earlier than some series, because 'inflow'" in prepared.warnings[0]


@pytest.mark.parametrize(
    ("start", "columns", "words"),
    [
        ("1968-01-04", {"inflow": 5}, "the series share no hour"),
        ("2027-01-04", {"inflow": 5, "load": 7}, "'load' is in both series.csv and river.csv"),
    ],
)
def test_tables_that_do_not_fit_together_are_refused(tmp_path, start, columns, words):
    write_table(tmp_path / "river.csv", hours_from(start, 4), **columns)
    assert words in only_problem(write_study(tmp_path, RIVER | {"tables": ["series.csv", "river.csv"]}))


def test_hours_that_start_at_half_past_on_the_local_clock_are_not_shifted_silently(tmp_path):
    prepared = prepare(write_study(tmp_path, {"timezone": "Asia/Kolkata"}, load=[1000, 2000, 3000, 4000]))
    assert f"{prepared.inputs.time[0]:%H:%M}" == "06:00"
    assert prepared.inputs.load_mw == approx([1500, 2500, 3500])
    assert "straddle" in prepared.notes[0]
