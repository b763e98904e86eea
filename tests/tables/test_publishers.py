"""Synthetic look-alikes of the layouts that operators and hydrometric services publish."""

import pytest
from tables.reading import PACIFIC, counting, stamped

BERLIN = "Europe/Berlin"
CFS = 0.3048**3


def daily(cells, header, start="1968-01-01"):
    return stamped(cells, header, start=start, step="D", form="%Y-%m-%d")


def ranges(label):
    return ["MTU,load", *(f"28.05.2027 0{n}:00 - 28.05.2027 0{n + 1}:00 ({label}),{n}" for n in range(3))]


@pytest.mark.parametrize(
    "lines",
    [
        stamped([1], "HourUTC,load"),
        stamped([1], "GMTIntervalStart,load"),
        ranges("UTC"),
        stamped(["UTC,1"], "time,Time zone,load"),
    ],
)
def test_utc_is_found_wherever_the_time_states_it(files, lines):
    assert files.series(lines, zone=BERLIN)[0] == "2027-05-28 00:00"


@pytest.mark.parametrize(
    ("lines", "zone", "option"),
    [
        (stamped([1, 2], "datetime_beginning_ept,load"), "America/Toronto", "America/New_York"),
        (stamped([1, 2], "Date (CT),load"), "America/Chicago", "America/Chicago"),
        (stamped([1, 2], "Timestamp Eastern Time,load"), "America/New_York", "America/New_York"),
        (stamped([1, 2], "time (Europe/Oslo),load"), BERLIN, "Europe/Oslo"),
        (["All data in Mountain Prevailing Time", *stamped([1, 2])], "America/Denver", "America/Denver"),
        (["# time_zone: America/New_York", *stamped([1, 2])], "America/New_York", "America/New_York"),
        (["latitude,timezone,name", "52.5,GMT,Berlin", "", *stamped([1, 2])], "UTC", "UTC"),
        (["# Units: time in UTC", *stamped([1, 2])], "UTC", "UTC"),
        (stamped(["Central,1", "Central,2"], "time,Time zone,load"), "America/Chicago", "America/Chicago"),
        (ranges("CET/CEST"), BERLIN, BERLIN),
    ],
)
def test_a_named_zone_is_asked_for_unless_it_keeps_the_systems_time(files, lines, zone, option):
    assert f"`timezone: {option}`" in files.refusal(lines, zone=PACIFIC)
    assert files.series(lines, zone=zone) == files.series(lines, zone=PACIFIC, timezone=zone)


@pytest.mark.parametrize("header", ["Zone", "Load Zone"])
@pytest.mark.parametrize("name", ["WEST", "CT"])
def test_a_load_zone_is_no_time_zone(files, header, name):
    assert files.series(stamped([f"{name},1"], f"time,{header},load")) == ("2027-05-28 00:00", [1])


def test_hours_numbered_beside_utc_stamps_show_that_these_end_the_hour(files):
    local = stamped([f"{n},{n}" for n in counting(24)], start="2027-05-28 01:00")[1:]
    lines = stamped(local, "UTC time,Local time,Hour,load", start="2027-05-28 08:00")
    assert "`stamps: end`" in files.refusal(lines)
    assert files.series(lines, stamps="end") == ("2027-05-28 07:00", counting(24))
    local = stamped([f"{n},{n}" for n in counting(24)])[1:]
    assert files.values(stamped(local, "UTC time,Local time,Hour,load")) == counting(24)


@pytest.mark.parametrize(
    "rows",
    [
        ["01:00,N,1", "02:00,Y,3", "02:00,N,2", "03:00,N,4"],
        ["01:00,Y,1", "02:00,Y,2", "02:00,N,3", "03:00,N,4"],  # up all summer, so it marks no repeat
    ],
)
def test_a_flag_tells_the_repeated_hour(files, rows):
    lines = ["Date,Hour Ending,DSTFlag,load", *(f"2023-11-05,{row}" for row in rows)]
    lines += [f"2023-11-05,{n:02}:00,N,{n + 1}" for n in range(4, 25)]
    assert files.values(lines, zone="America/Chicago") == counting(25)


@pytest.mark.parametrize("levels_from", ["1968-03-15", "1968-04-10"])
def test_a_gauges_levels_are_not_taken_for_its_flows(files, levels_from):
    lines = daily(["1,250"] * 100, "Date,PARAM,load") + daily(["2,3.5"] * 20, "", levels_from)[1:]
    assert "`where: {PARAM: 1}`" in files.refusal(lines)
    assert files.values(lines, where={"PARAM": 1}) == [250] * 2400


def test_a_change_of_currency_is_refused_and_one_of_station_is_reported(files):
    assert "where: {Currency: PLN}" in files.refusal(
        stamped(["PLN,9"] * 9 + ["EUR,2"] * 15, "time,Currency,load")
    )
    assert "'old', 'new'" in files.notes(stamped(["old,9"] * 9 + ["new,2"] * 15, "time,Station,load"))


@pytest.mark.parametrize(
    ("header", "cells", "use", "value"),
    [
        ("unit_of_measure,load", "ft^3/s,100", "m3s", 100 * CFS),
        ("load (ac-ft/day)", "1", "m3s", 43_560 * CFS / 86_400),
        ("load (MCM/day)", "0.864", "m3s", 10),
        ("load (m3/min)", "120", "m3s", 2),
        ("load (GWh/week)", "16.8", "mw", 100),
        ("load (d/s)", "7", "m3s", 7),
        ("load ($/MWHr)", "7", "usd", 7),
        ("load [EUR/MWh]", "28.32 EUR", "usd", 28.32),
        ("load", "0.03 $/kWh", "usd", 30),
    ],
)
def test_units(files, header, cells, use, value):
    assert files.values(stamped([cells], f"time,{header}"), use=use) == pytest.approx([value])


@pytest.mark.parametrize(
    ("header", "message"),
    [
        ("Flow (mm/day)", "'mm/day', which cannot be converted to m3/s"),
        ("Flow (TMC)", "'TMC', which cannot be converted"),
        ("X_00060_00003", "speaks of cfs"),
    ],
)
def test_a_flow_in_another_unit_is_not_taken_as_written(files, header, message):
    lines = daily([2, 2], f"Date,{header}")
    assert message in files.refusal(lines, header, use="m3s")
    assert files.values(lines, header, use="m3s", scale=3) == [6] * 48


@pytest.mark.parametrize(
    "head", [['"H","Date","Hour Ending","load"', '"H","Date","HE","MWh"'], ["x,MTU,HE,load", ",,,€"]]
)
def test_a_row_of_units_is_not_the_header(files, head):
    assert files.values([*head, *(f"D,2027-05-28,{n},{n}" for n in counting(24))]) == counting(24)


def test_the_time_at_which_a_row_was_written_is_not_its_time(files):
    lines = daily([f"{n},2025-03-10 10:0{n}" for n in counting(3)], "time,load,last_modified")
    assert files.series(lines) == ("1968-01-01 00:00", [1] * 24 + [2] * 24 + [3] * 24)


def test_days_may_be_counted_through_the_year(files):
    lines = ["YEAR,DD,load", "1968,365,1", "1968,366,2", "1969,1,3"]
    assert files.series(lines) == ("1968-12-30 00:00", [1] * 24 + [2] * 24 + [3] * 24)
    assert "line 5: 'day 366 of 1969' is not a date" in files.refusal([*lines, "1969,366,4"])


def test_days_may_run_across(files):
    rows = [["Year", "Month", *counting(31)], [1968, 1, *counting(31)], [1968, 2, *range(32, 61), "", ""]]
    first, values = files.series([",".join(map(str, row)) for row in rows], "value")
    assert (first, values[::24]) == ("1968-01-01 00:00", counting(60))


def test_thirty_numbered_traces_beside_days_are_not_hours(files):
    numbers = ",".join(map(str, counting(30)))
    assert files.values(daily([numbers] * 2, f"Date,{numbers}"), "27") == [27] * 48
