"""Variations on the awkward layouts. Each holds the same two days, or the same fortnight."""

import pandas as pd
import pytest
from tables.reading import counting, stamped

VALUES = [100.5 + 7 * n % 23 + n for n in range(48)]
DAYS = {"2027-05-28": VALUES[:24], "2027-05-29": VALUES[24:]}
HOURLY = ("2027-05-28 00:00", VALUES)
DAILY = ("2027-05-18 00:00", [value for value in VALUES[:14] for _ in range(24)])
HOURS = counting(24)
HEADER, *ROWS = stamped(VALUES)


def line(*cells, separator=","):
    return separator.join(map(str, cells))


def by_day(*heads, row="{hour},{value}", tail=()):
    """`heads` stand above each day's rows, and `tail` below them."""
    return [
        text.format(day=pd.Timestamp(day), hour=hour, value=value)
        for day, values in DAYS.items()
        for text, hour, value in [
            *((head, 0, 0) for head in heads),
            *((row, hour, value) for hour, value in enumerate(values, start=1)),
            *((text, 0, 0) for text in tail),
        ]
    ]


def daily(form):
    days = pd.date_range("2027-05-18", periods=14)
    return [form.format(day=day, value=value) for day, value in zip(days, VALUES, strict=False)]


def html(rows):
    return "".join("<tr>" + "".join(f"<td>{cell}" for cell in row.split(",")) + "\n" for row in rows)


DATED = "{day:%m/%d/%Y},{hour},{value}"
HOURLY_LAYOUTS = {
    "day titles": ["Date,HE,load", *by_day('"{day:%A, %B %d, %Y}"', row=DATED, tail=["Total,,9999"])],
    "day titles in the rows' form": ["Date,HE,load", *by_day("{day:%m/%d/%Y},,", row=DATED)],
    "day titles above stamps": [HEADER, "28 May 2027", *ROWS[:24], "", "29 May 2027", *ROWS[24:]],
    "labelled day titles": by_day("Report for:,{day:%Y-%m-%d}", "Date,HE,load", row=DATED),
    "dates only in titles": by_day("{day:%d.%m.%Y}", "Hour,load", tail=["Total,9999", ""]),
    "dates within titles": ["Hour Ending,load", *by_day("Load on {day:%d %B %Y}")],
    "dates in titles, spaced": by_day("{day:%B %d, %Y}", "Hour load", row="{hour} {value}"),
    "dates in titles over blanks": ["Date,Hour,load", *by_day("{day:%Y-%m-%d},,", row=",{hour},{value}")],
    "metadata among rows": [HEADER, *ROWS[:9], "Logger,4711", "Battery changed", *ROWS[9:]],
    "metadata beside rows": [f"{HEADER},,Notes", f"{ROWS[0]},,Quality checked", *ROWS[1:]],
    "metadata below the header": [HEADER, "Station,4711", "First day,2027-05-28", *ROWS],
    "a dated table above": ["From,To,Height", "2001-01-01 00:00,2027-06-01 00:00,2.0", "", HEADER, *ROWS],
    "a dated table below": [HEADER, *ROWS, "", "Date,load", "2027-05-28,5", "2027-05-29,6"],
    "years below": [HEADER, *ROWS, "", "Year,Peak", "2025,5", "2026,6"],
    "a longer table below": [HEADER, *ROWS, "Percentiles", "Rank,0,50", *(f"{n},1,2" for n in range(900))],
    "a table below, with no break": [HEADER, *ROWS, "Code,Meaning", "1,good", "2,poor"],
    "short rows": [
        "time,load,temp,ice",
        *(row + ",4,80"[: 5 - 3 * (n % 5 == 2)] for n, row in enumerate(ROWS)),
    ],
    "a stray word": [HEADER, *ROWS[:5], f"{ROWS[5]},check this", *ROWS[6:]],
    "a stray number": [HEADER, *ROWS[:5], f"{ROWS[5]},,,17", *ROWS[6:]],
    "hours across, named": [line("Date", "Name", *(f"Hour {n}" for n in HOURS))]
    + [line(day, name, *values) for day, values in DAYS.items() for name in ("load", "other")],
    "hours across, one name": [line("Date", "Name", *(f"Hora {n}" for n in HOURS))]
    + [line(day, "load", *values) for day, values in DAYS.items()],
    "hours across, dates in titles": [
        text
        for day, values in DAYS.items()
        for text in (f"Market,{day}", line("", *HOURS), line("load (MW)", *values), line("x", *values[::-1]))
    ],
    "stamps across": [
        line("name", *(row.split(",")[0] for row in ROWS)),
        line("load", *VALUES),
        line("x", *VALUES),
    ],
    "dates over hours": [
        line("", *(day * (hour == 1) for day in DAYS for hour in HOURS)),
        line("", *(f"{hour - 1:02}:00" for _ in DAYS for hour in HOURS)),
        line("load", *VALUES),
    ],
    "html": [
        "<!DOCTYPE html><style>td {top: 1}</style><h1>Load</h1><table>",
        html([HEADER, *ROWS]),
        "</table>",
    ],
    "html with spans": [
        "<table><tr><th rowspan=2>Date<th rowspan=2>Hour<th>load<tr><th>MW",
        *(
            f"<tr>{f'<td rowspan=24>{day}' * (hour == 1)}<td>{hour}</td><td><b>{value}</b></td></tr>"
            for day, values in DAYS.items()
            for hour, value in enumerate(values, start=1)
        ),
        "</table><table><tr><td>Made up</td></tr></table>",
    ],
    "Excel's XML": [
        '<?xml version="1.0"?><Workbook><Worksheet ss:Name="a"><Table><Row><Cell><Data>time</Data></Cell>',
        '<Cell/><Cell><Data ss:Type="String">load</Data></Cell></Row>',
        *(
            f'<Row><Cell><Data ss:Type="DateTime">{row[:10]}T{row[11:16]}:00.000</Data></Cell>'
            f'<Cell ss:Index="3"><Data ss:Type="Number">{row[17:]}</Data></Cell></Row>'
            for row in ROWS
        ),
        "</Table></Worksheet></Workbook>",
    ],
}


@pytest.mark.parametrize("name", HOURLY_LAYOUTS)
def test_two_days_are_read_with_no_option(files, name):
    assert files.series(HOURLY_LAYOUTS[name]) == HOURLY


def days_across(header, label):
    return [
        line(header, *DAYS),
        *(line(label.format(n, n - 1), VALUES[n - 1], VALUES[n + 23]) for n in HOURS),
    ]


@pytest.mark.parametrize(
    ("lines", "column", "options"),
    [
        (days_across("Hour", "{0}"), "value", {}),
        (days_across("", "HE{0:02}"), "value", {}),
        (days_across("", "{1:02}:00"), "value", {}),
        (["Made up", *days_across("Hour", "{0}"), "Total,9999,9999"], "value", {}),
        (days_across("Slot", "{0}"), "value", {"across": list(DAYS), "time": {"hour": "Slot"}}),
        (["PRICES;", *by_day(row="{day:%Y;%m;%d};{hour};{value};"), "*"], "column 5", {}),
        ([f"{row[:4]}{row[5:7]}{row[8:10]}-{row[11:13]}00 {row[17:]}" for row in ROWS], "column 2", {}),
        (stamped(VALUES, form="%Y%m%d%H")[1:], "column 2", {}),
        (["I,1,SETTLEMENTDATE,load", *(f"D,1,{row}" for row in ROWS), "C,END"], "load", {}),
        (stamped(VALUES, form="%Y.%j.%H"), "load", {"time_format": "%Y.%j.%H"}),
        (["load", *map(str, VALUES)], "load", {"start": "2027-05-28", "step": "1 h"}),
        (list(map(str, VALUES)), "column 1", {"start": "2027-05-28T02:00+02:00", "step": "60 min"}),
        (
            ["Size,100", "n,load", *map(line, range(48), VALUES)],
            "load",
            {"start": "2027-05-28", "step": "1 h"},
        ),
        (
            [line(*values) for values in DAYS.values()],
            "value",
            {"across": ["column 1", "column 24"], "start": "2027-05-28", "step": "1 h"},
        ),
        (
            [
                line("day", *(f"V{n:02}" for n in HOURS)),
                *(line(day, *values) for day, values in DAYS.items()),
            ],
            "value",
            {"across": ["V01", "V24"]},
        ),
        ([text.replace(",", "^") for text in (HEADER, *ROWS)], "load", {"separator": "^"}),
        (["a,b", *ROWS], "column 2", {"header_row": 0}),
        ([HEADER, "2027-05-27 23:00,x,y,z", *ROWS, "1,2,3"], "load", {"rows": "3-50"}),
    ],
)
def test_two_days_in_other_shapes(files, lines, column, options):
    assert files.series(lines, column, **options) == HOURLY


@pytest.mark.parametrize(
    ("lines", "column", "options"),
    [
        (daily("0123 {day:%Y %m %d}   {value} A"), "column 5", {}),
        (
            daily("{day:%d %m %Y} {value}"),
            "column 4",
            {"time": {"day": "column 1", "month": "column 2", "year": "column 3"}},
        ),
        (["station,Example", "units,m3/s", *daily("{day:%Y-%m-%d},{value}")], "column 2", {}),
        (
            ["file,made,2027-07-01T10:00", "site,id,7", "site,name,X", *daily("{day:%F},{value},M")],
            "column 2",
            {},
        ),
        (["Month,Day,x", *daily("{day.month},{day.day},{value}")], "x", {"date": 2027}),
        (["Day,x", *daily("{day.day},{value}")], "x", {"date": "2027-05"}),
        (["Month,Day,2026,2027", *daily("{day.month},{day.day},,{value}")], "value", {}),
        ([line("Month", *counting(31)), line("2027-05", *[""] * 17, *VALUES[:14])], "value", {}),
        ([line("Site", *daily("{day:%d/%m/%Y}")), line("A", *VALUES[:14])], "A", {}),
        (
            ["Day,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec", *daily("{day.day},,,,,{value},,,,,,,")],
            "value",
            {"date": 2027},
        ),
    ],
)
def test_a_fortnight_in_other_shapes(files, lines, column, options):
    assert files.series(lines, column, **options) == DAILY


@pytest.mark.parametrize(
    ("header", "row", "options"),
    [
        ("Year,Week,x", "2027,{}", {}),
        ("År,Uke,x", "2027,{}", {"time": ["År", "Uke"]}),
        ("Week no,Year,x", "{},2027", {"time": ["Year", "Week no"]}),
        ("Year,Month,Week,x", "2027,1,{}", {}),
        ("Jahr,KW,x", "2027,{}", {}),
        ("a,b,x", "2027,{}", {"time": {"year": "a", "week": "b"}}),
        ("period,x", "2027-W{:02}", {}),
        ("Week,x", "2027-{:02}", {}),
        ("Week,x", "{}/2027", {}),
        ("YearWeek,x", "2027{:02}", {}),
    ],
)
def test_weeks_are_not_months(files, header, row, options):
    lines = [header, *(f"{row.format(week)},{week}.5" for week in counting(12))]
    first, values = files.series(lines, "x", **options)
    assert (first, values) == ("2027-01-04 00:00", [n + 0.5 for n in counting(12) for _ in range(168)])
    assert "ISO weeks" in files.notes(lines, "x", **options)


def test_large_values_under_dates_are_no_dates(files):
    assert files.values(["Site,28.05.2027,29.05.2027", "A,46000,46001"], "A") == [46000] * 24 + [46001] * 24


def test_weeks_may_run_across_and_quarters_are_not_months(files):
    lines = [line("Year", *counting(53)), line(2026, *[1] * 53), line(2027, *[2] * 52, "")]
    assert files.series(lines, "value") == ("2025-12-29 00:00", [1] * 53 * 168 + [2] * 52 * 168)
    lines = ["Year,Quarter,x", "2027,1,5", "2027,2,6"]
    assert files.values(lines, "x", time=["Year", "Quarter"]) == [5] * 90 * 24 + [6] * 91 * 24


@pytest.mark.parametrize(
    ("lines", "column", "currency"),
    [
        *(
            (stamped([5], f"time,{name}"), name, "EUR")
            for name in ("PriceEUR", "price_eur", "PRICEEUR", "EURprice")
        ),
        (stamped([5], "time,spotpricesek"), "spotpricesek", "SEK"),
        (stamped([5], "time,PriceGBPperMWh"), "PriceGBPperMWh", "GBP"),
        (stamped([5], "time,DKK1_SpotDKK"), "DKK1_SpotDKK", "DKK"),
        (["Prices (€/MWh)", *stamped([5], "time,x")], "x", "€"),
        (["Currency,CHF", *stamped([5], "time,x")], "x", "CHF"),
        ([*stamped([5], "time,x"), "All prices are in Canadian dollars"], "x", "CANADIAN DOLLARS"),
        (["Priser i kroner", *stamped([5], "time,x")], "x", "KRONER"),
        ([",NOK/MWh,", *stamped(["5,6"], "time,x,y")], "y", "NOK"),
        (stamped(["PLN,5"], "time,Currency,x"), "x", "PLN"),
        (stamped(["£5"], "time,x"), "x", "£"),
    ],
)
def test_a_currency_is_noted_wherever_it_stands(files, lines, column, currency):
    assert files.values(lines, column, use="usd") == [6 if column == "y" else 5]
    assert currency in files.notes(lines, column)


def test_a_titles_currency_is_no_note_on_a_load(files):
    table = files.table(["Prices in NOK/MWh", *stamped(["5,6"], "time,load,price (USD)")])
    assert table.column("load").used_as("mw").notes(table.hours) == ()
    assert table.column("price").used_as("usd").notes(table.hours) == ()


@pytest.mark.parametrize(
    ("name", "use", "value"),
    [
        *((name, "mw", 0.008) for name in ("LoadKW", "loadkw", "LOADKW", "PowerkW", "Load.kW", "kW_load")),
        *((name, "mw", 32) for name in ("loadmwh", "GrossConsumptionMWh", "MWhLoad", "Wind50MWh")),
        *((name, "m3s", 8 * 0.3048**3) for name in ("FlowCFS", "flowcfs", "Qcfs")),
        ("PriceEURkWh", "usd", 8000),
        ("InflowKCFS", "m3s", 8000 * 0.3048**3),
    ],
)
def test_a_unit_joined_to_a_name_is_converted_or_asked_for(files, name, use, value):
    lines = stamped([8] * 4, f"time,{name}", step="15min")
    if name in ("kW_load", "Wind50MWh"):
        assert "units: {" in files.refusal(lines, name, use=use)
    else:
        assert files.values(lines, name, use=use) == pytest.approx([value])


@pytest.mark.parametrize("marks", ["start", "end"])
def test_a_reading_between_the_steps_counts_for_its_own_time(files, marks):
    lines = stamped([60] * 5, step="15min")
    lines.insert(3, "2027-05-28 00:20:30,120")
    minutes = {"start": 9.5, "end": 5.5}[marks]
    assert files.values(lines, stamps=marks) == pytest.approx([60 + minutes])
    assert "off the step, the first on line 4" in files.notes(lines, stamps=marks)


def test_a_reading_between_the_steps_finds_its_passing_of_the_repeated_hour(files):
    clocks = ["00:00", "00:30", "01:00", "01:30", "01:00", "01:15", "01:30", "02:00", "02:30"]
    lines = ["time,load", *(f"2027-11-07 {clock},{8 * (clock == '01:15')}" for clock in clocks)]
    assert files.values(lines, zone="America/Chicago") == [0, 0, 2, 0]


@pytest.mark.parametrize("flag", ["DSTFlag", "Extra"])
@pytest.mark.parametrize("names", ["A", "AB"])
def test_the_repeated_hours_flag_names_no_series(files, flag, names):
    hours = [(1, "N"), (2, "N"), (2, "Y"), *((hour, "N") for hour in range(3, 25))]
    lines = [f"Date,Hour,Interval,{flag},Point,value"] + [
        f"2027-11-07,{hour},{interval},{mark},{name},{n + 100 * (name == 'B')}"
        for n, (hour, mark) in enumerate(hours)
        for interval in counting(4)
        for name in names
    ]
    assert files.values(lines, "A" if names == "AB" else "value", "America/Chicago") == list(range(25))


def test_counted_hours_run_on_through_a_clock_change_and_keep_their_gaps(files):
    options = {"zone": "America/Chicago", "start": "2027-03-14", "step": "1 h"}
    assert files.series(["load", *map(str, HOURS)], **options) == ("2027-03-14 06:00", HOURS)
    for gap in ("", "NA"):
        assert files.values(["load", "1", gap, "3"], fill="linear", **options) == [1, 2, 3]
    assert "line 3: 'Ice' under 'load' is not a number" in files.refusal(["load", "1", "Ice", "3"], **options)
    assert "no value from 2027-03-14 00:00" in files.refusal(["load", "NA", "2", "3"], **options)
    assert files.values(["a,load", "1,1", ",", "3,3"], fill="linear", **options) == [1, 2, 3]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rows": [5, 40]}, "give the first and last line as 5-40"),
        ({"rows": ["9-", "2-4"]}, "several such in order"),
        ({"rows": "1-9", "header_row": 1}, "rows must start below header_row"),
        ({"start": "2027-05-28"}, "start needs the time from row to row"),
        ({"start": "28/5/27", "step": "1 h"}, "write it as 2027-06-01 00:00"),
        ({"step": 15}, "such as 15 min"),
        ({"date": "2027-02-30"}, "write a day as"),
        ({"time_format": "%Y-%W"}, "%V for a week"),
        ({"separator": "comma"}, "give one sign"),
    ],
)
def test_a_wrong_description_of_a_layout_is_refused(files, options, message):
    with pytest.raises(ValueError, match=message):
        files.table([HEADER, *ROWS], **options)


def test_the_assumed_clock_is_told_only_where_none_is_named(files):
    assert "system's clock, Europe/Oslo" in files.table([HEADER, *ROWS], "Europe/Oslo").reading.assumed_clock
    assert files.table(["load", "1"], start="2027-05-28", step="1 h").reading.assumed_clock
    assert not files.table([HEADER, *ROWS], timezone="UTC").reading.assumed_clock
    assert not files.table(stamped([1], form="%Y-%m-%d %H:%MZ")).reading.assumed_clock
    assert not files.table(stamped([1], "time (UTC),load")).reading.assumed_clock
