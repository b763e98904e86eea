"""Decimal marks, codes for no value, units and gaps."""

import pytest
from tables.reading import stamped


def semicolons(*cells, header="time;load"):
    return stamped(cells, header, ";")


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["1,5", "1.234,5", "2.000"], [1.5, 1234.5, 2000]),
        (["1.5", "1,234.5", "2,000"], [1.5, 1234.5, 2000]),
        (["0,383", "1,234"], [0.383, 1.234]),
        (["1 234,5", "1\u202f234", "1\u00a0000"], [1234.5, 1234, 1000]),
        (["1'234.5", "1\u2019234", "12,34,567"], [1234.5, 1234, 1234567]),
        (["1.234.567", "120.000"], [1234567, 120000]),
        (["\u22125", "(6.5)", "7-", "+8", "-$9", "$-1", "($2)", "3 €"], [-5, -6.5, -7, 8, -9, -1, -2, 3]),
        (["1e3", "1.5E-1", ".5", "5.", "'7", "\uff15\uff0e\uff15"], [1000, 0.15, 0.5, 5, 7, 5.5]),
        (["1,5e3", "2"], [1500, 2]),
        (["38%", "0", "100 %"], [0.38, 0, 1]),
        (["500 kW", "1500 kW"], [0.5, 1.5]),
    ],
)
def test_numbers_as_people_write_them(files, cells, values):
    assert files.values(semicolons(*cells)) == values


@pytest.mark.parametrize("cell", ["1,234", "1.234"])
def test_a_mark_that_could_be_either_asks(files, cell):
    lines, mark, other = semicolons("987", cell), *(("comma", "point") if "," in cell else ("point", "comma"))
    assert f"line 3: '{cell}' under 'load' can be read in two ways" in files.refusal(lines)
    assert f"`decimal: {mark}` for 1.234" in files.refusal(lines)
    assert files.values(lines, decimal=mark) == [987, 1.234]
    assert files.values(lines, decimal=other) == [987, 1234]


def test_other_columns_and_the_separator_settle_the_mark(files):
    assert files.values(semicolons("1.234;0,5", "2.345;1,5", header="time;load;x")) == [1234, 2345]
    assert files.values(stamped(['"1,234",0.5', '"2,345",1.5'], "time,load,x")) == [1234, 2345]
    assert files.values(stamped(["1.234", "2.345"])) == [1.234, 2.345]
    assert "two ways" in files.refusal(stamped(['"1,234"', '"2,345"']))


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["1.5", "2,5"], "line 3: 'load' mixes decimal marks"),
        (["544.3", "525,100", "530.2"], "line 3: '525,100' under 'load' can be read in two ways"),
        (["1.5", "1,23,4"], "line 3: '1,23,4' under 'load' is not a number"),
        (["1", "2", "1_000"], "'1_000' under 'load' is not a number"),
        (["1", "2", "4.64 B"], "'4.64 B' under 'load' is not a number"),
        (["1", "2", "<0.1"], "is not a number"),
        (["1", "2", "inf"], "is not a number"),
        (["1", "2", "1e999"], "is not a number"),
        (["1", "2", "Ice"], "add `missing: [Ice]`"),
        (["38%", "0.4"], "write all its values in one unit"),
        (["500", "-999", "510"], "line 3: -999 under 'load' is far from its other values"),
        (["7000", "-999", "11000", "300"], "add `missing: [-999]`"),
        (["5", "9999", "6"], "add `missing: [9999]`"),
    ],
)
def test_a_doubtful_cell_is_refused(files, cells, message):
    assert message in files.refusal(semicolons(*cells))


def test_a_stated_mark_is_checked(files):
    assert "the option decimal is comma" in files.refusal(semicolons("1.5", "2"), decimal="comma")


def test_codes_for_no_value(files):
    assert files.values(semicolons("9500", "9999", "8000")) == [9500, 9999, 8000]
    assert files.values(semicolons("5", "-999", "7"), missing=[]) == [5, -999, 7]
    lines = semicolons("5", "-999.0", "ICE", "n/a", "", "10")
    assert files.values(lines, missing=[-999, "Ice"], fill="linear") == [5, 6, 7, 8, 9, 10]


@pytest.mark.parametrize(
    ("header", "use", "value"),
    [
        ("x (cfs)", "m3s", 0.028316846592 * 50),
        ("x [kcfs]", "m3s", 28.316846592 * 50),
        ("x (ft³/s)", "m3s", 0.028316846592 * 50),
        ("x cubic feet per second", "m3s", 0.028316846592 * 50),
        ("x (m³/s)", "m3s", 50),
        ("x (acre-ft)", "m3s", 1233.48183754752 * 50 / 3600),
        ("x (thousand m3)", "m3s", 50_000 / 3600),
        ("x_kw", "mw", 0.05),
        ("x (GW; estimated)", "mw", 50_000),
        ("x (MWh)", "mw", 50),
        ("x (%)", "fraction", 0.5),
        ("x (ft)", "m", 15.24),
        ("x (c/kWh)", "usd", 500),
        ("x_usd_per_kwh", "usd", 50_000),
        ("x (EUR/MWh)", "usd", 50),
    ],
)
def test_a_unit_in_the_header_converts(files, header, use, value):
    assert files.values(stamped([50], f"time,{header}"), "x", use=use) == [pytest.approx(value, rel=1e-12)]


def test_units_and_factors_as_options(files):
    lines = stamped(["450,1000,40"], "time,wind,Q,price")
    options = {"columns": {"flow": "Q"}, "units": {"flow": "L/s"}, "scale": {"wind": "1/450", "price": 0.75}}
    assert [files.values(lines, name, **options) for name in ("wind", "flow", "price")] == [[1], [1], [30]]
    assert "converted from L/s to m3/s" in files.notes(lines, "flow", **options)
    assert files.values(["time,load", ",kW", "2027-05-28 00:00,500"]) == [0.5]
    assert files.values(stamped([500], "time,load (kW)"), units="MW") == [500]
    assert "choose from W, kW" in files.refusal(lines, units="furlongs")
    assert "the option units names 'flwo'" in files.refusal(lines, units={"flwo": "cfs"})


def test_a_volume_or_an_energy_that_is_held_is_not_spread(files):
    lines = stamped(["3,2,7,5"] * 2, "time,lake (km3),store (GWh),plain,flow (m3/s)", step="D")
    assert files.values(lines, "lake", use="hm3") == [3000] * 48
    assert files.values(lines, "store", use="mwh") == [2000] * 48
    assert files.values(lines, "plain", use="hm3") == [7] * 48
    assert "where it needs hm3" in files.refusal(lines, "flow", use="hm3")
    assert "where it needs MWh" in files.refusal(lines, "lake", use="mwh")
    assert "`units: {plain: acre-ft}`" in files.refusal(["Storage in acre-feet", *lines], "plain", use="hm3")


def test_energy_is_spread_over_its_row(files):
    assert files.values(stamped([1, 2, 3, 4], "time,load (MWh)", step="15min")) == [10]
    days = ["date,load (MWh)", "2027-03-14,230", "2027-03-15,240"]
    assert files.values(days, zone="America/Chicago") == [pytest.approx(10)] * 47


@pytest.mark.parametrize(
    ("lines", "use", "options", "message"),
    [
        (["Discharge in cubic feet per second", *stamped([5], "time,x")], "m3s", {}, "`units: {x: cfs}`"),
        (stamped([5], "time,x (thousands)"), "m3s", {}, "`scale: {"),
        (stamped([0.5], "time,x (%)"), "fraction", {}, "if 0.5 is a half"),
        (stamped([0.5], "time,x (MW)"), "fraction", {}, "1/CAPACITY"),
        (stamped([5], "time,x (cfs)"), "mw", {}, "is in cfs, but the system uses it where it needs MW"),
        (stamped([5], "time,x (cfs)"), "m3s", {"scale": 0.0283}, "also has a scale"),
        (stamped(["5%"], "time,x"), "fraction", {"units": "fraction"}, "cells of 'x' say percent"),
    ],
)
def test_a_unit_in_doubt_is_refused(files, lines, use, options, message):
    assert message in files.refusal(lines, "x", use=use, **options)


def test_another_currency_is_reported(files):
    assert "is in EUR" in files.notes(stamped([5], "time,load [EUR/MWh]"))


GAPPED = [line for line in stamped([2, "", "gone", 8, 9]) if "gone" not in line]


def test_a_gap_is_refused_with_its_dates_on_the_systems_clock(files):
    message = files.refusal(GAPPED, zone="Europe/Oslo", timezone="UTC")
    assert "line 3: 'load' has no value from 2027-05-28 03:00 until 2027-05-28 05:00 (2 hours)" in message
    assert "{file: series.csv, fill: linear}" in files.refusal(GAPPED)


def test_a_gap_outside_the_hours_taken_does_no_harm(files):
    table = files.table(GAPPED)
    assert table.column("load").take(table.hours[3:]).tolist() == [8, 9]


@pytest.mark.parametrize(("fill", "values"), [("linear", [4, 6]), ("previous", [2, 2]), ("zero", [0, 0])])
def test_a_fill_is_reported(files, fill, values):
    assert files.values(GAPPED, fill=fill) == [2, *values, 8, 9]
    assert f"2 hours of 'load' filled ({fill}): from 2027-05-28 01:00" in files.notes(GAPPED, fill=fill)


def test_a_fill_does_not_reach_beyond_the_data(files):
    assert "Its values run from 2027-05-28 01:00" in files.refusal(stamped(["", 1, 2]), fill="zero")


def test_an_hour_with_part_of_its_readings_is_a_gap_until_filled(files):
    lines = stamped([1, 1, 1, 1, 2, "", 3, 4, 5, 5, 5, 5], step="15min")
    assert "from 2027-05-28 01:00 until 2027-05-28 02:00" in files.refusal(lines)
    assert files.values(lines, fill="zero") == [1, 3, 5]
    assert "1 hour of 'load' filled" in files.notes(lines, fill="zero")
