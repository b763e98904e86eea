"""Each option that a message suggests is pasted into the table's entry, and must give the right values."""

import re
from functools import partial

import pytest
import yaml
from support import ROOT
from tables.reading import counting, stamped

from gomcli.config.tables import TableSpec
from gomcli.errors import InputError

CHICAGO, START = "America/Chicago", "2027-05-28 00:00"
HEADER, *ROWS = stamped(["1.5,10", "2.5,20", "3.5,30"], "time,load,price")
CLEAN = (START, [1.5, 2.5, 3.5])
FIRST_TWO = (START, [1.5, 2.5])
DAY = (START, counting(24))
HOUR_ROWS = [f"{n},{n}" for n in counting(24)]
MONTHS = "Oct,Nov,Dec,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep"
WATER_YEAR = [f"Water Year,{MONTHS}", "2027,,,1,2,,,,,,,,"]
TWO_CLOCKS = stamped(stamped(counting(3), start="2027-05-28 02:00")[1:], "time,local_time,load")
UNKNOWN_PART = ["Year,n,load", "2027,1,5", "2027,2,6"]
SPRING = stamped(counting(4), start="2027-03-14")
HOURS_25 = ["Date,HE,load", *(f"2027-11-07,{n},{n}" for n in counting(25))]
FOUR_SERIES = ["time,a,b,load"] + [
    row
    for extra, labels in enumerate(["N,x", "N,y", "S,x", "S,y"])
    for row in stamped([f"{labels},{n + 50 * extra}" for n in counting(24)])[1:]
]
daily = partial(stamped, step="D", form="%Y-%m-%d")


def held(*pairs):
    return [value for value, hours in pairs for _ in range(hours)]


def case(lines, choice, expected, typed=(), **options):
    """`choice` starts the suggestion to take, and `typed` is what its placeholders stand for."""
    return pytest.param(lines, choice, expected, dict(typed), options, id=choice)


CASES = [
    case([HEADER, *ROWS[:2], "2027-O5-28 02:00,3.5,30"], "rows", FIRST_TWO),
    case([HEADER, "20x7,1,1", ROWS[0], "20x7,1,1", *ROWS[1:]], "rows", CLEAN),
    case([HEADER, ROWS[0], "4711,9,9", *ROWS[1:], "9999,9,9"], "rows", CLEAN),
    case(f"{HEADER}\n{ROWS[0]}\n{ROWS[1]}\n2027-05-28 02:00,3.", "rows", FIRST_TWO),
    case([HEADER, *ROWS[:2], "2027-05-28 02:00,1,234.5,20"], "rows", FIRST_TWO),
    case([HEADER, ROWS[0], f"{ROWS[1]},777", ROWS[2]], "uneven_rows", CLEAN),
    case(
        ["time load price", "2027-05-28T00:00 1.5 10", "2027-05-28T01:00 2.5", "2027-05-28T02:00 3.5 30"],
        "uneven_rows",
        CLEAN,
    ),
    case([HEADER, *ROWS, "2027-05-28 01:00,9,20"], "rows", CLEAN),
    case([HEADER, *ROWS[:2], "time,price,load", ROWS[2]], "rows: 2", FIRST_TWO),
    case([HEADER, *ROWS[:2], "time,price,load", ROWS[2]], "rows: 5", ("2027-05-28 02:00", [30])),
    case(["North", HEADER, *ROWS, "South", *stamped(["7,1", "8,2", "9,3"], HEADER)], "rows", CLEAN),
    case(["time,load,LOAD", *ROWS], 'columns: {load: "LOAD #2', (START, [10, 20, 30])),
    case(stamped(["1,1,MW", "2,2,kW"], "time,load,x,unit"), "where", (START, [1])),
    case(FOUR_SERIES, "where: {a", DAY),
    case(
        ["Date,n,load", *(f"2027-05-28,x{row}" for row in HOUR_ROWS)],
        "where: {H",
        (START, [3] * 24),
        {"HEADER: VALUE": "n: x3"},
    ),
    case(
        ["Date,load,n", *(f"2027-05-28,{n + 0.5},{n}" for n in counting(24))],
        "time: [D",
        (START, [n + 0.5 for n in counting(24)]),
        {"DATE_HEADER, HOUR_HEADER": "Date, n"},
    ),
    case(WATER_YEAR, "water_year: end", ("2026-12-01 00:00", held((1, 744), (2, 744))), column="value"),
    case(WATER_YEAR, "water_year: start", ("2027-12-01 00:00", held((1, 744), (2, 744))), column="value"),
    case(
        ["Month,2027,2028", "Nov,,", "Dec,1,", "Jan,2,"],
        "water_year: end",
        ("2026-12-01 00:00", held((1, 744), (2, 744))),
        column="value",
    ),
    case(["Priser i øre/kWh", *stamped([5])], "units: {load: c", (START, [50]), use="usd"),
    case(["Station,A", *stamped([1] * 4), "Station,B", *stamped([2] * 4)[1:]], "rows", (START, [1] * 4)),
    case(
        [
            "time,load",
            *(f"2027-05-28 00:{at},6" for at in ("00:00", "15:20", "30:05", "44:10")),
            "2027-05-28 01:00:00,6",
        ],
        "step: 15 minutes",
        (START, [6]),
    ),
    case(
        ["Date,load,,Date,load", "2027-05-27,1,,2027-05-28,2", "2027-05-28,1,,2027-05-29,3"],
        'time: "Date #2',
        (START, held((2, 24), (3, 24))),
    ),
    case(
        ["# Times are in UTC", *(row.replace("local_time", "site") for row in TWO_CLOCKS)],
        "timezone: UTC",
        (START, counting(3)),
        time="time",
        zone="Europe/Oslo",
    ),
    case(
        [",load", "01 - 27,5", "02 - 27,6"],
        "time_format",
        ("2027-01-04 00:00", held((5, 168), (6, 168))),
        {"CODES": "%V - %y"},
    ),
    case(["load", "1,5", "2,5"], "separator: tab", FIRST_TWO, start=START, step="1 h"),
    case(["1,5", "2,7"], 'separator: "', (START, [5, 7]), column="column 2", start=START, step="1 h"),
    case(["time,load", *ROWS], "header_row", CLEAN, column="column 2"),
    case(stamped([1, "", 3]), "fill", (START, [1, 2, 3])),
    case(stamped([1, "Ice", 3]), "missing", (START, [1, 2, 3]), fill="linear"),
    case(stamped([1, -999, 3]), "missing: [-", (START, [1, 2, 3]), fill="linear"),
    case(stamped([1, -999, 3]), "missing: []", (START, [1, -999, 3])),
    case(stamped(["1,234"], "time;load", ";"), "decimal: point", (START, [1234])),
    case(stamped(["1,234"], "time;load", ";"), "decimal: comma", (START, [1.234])),
    case(["In kW", *stamped([500])], "units: {load: kW", (START, [0.5]), use="mw"),
    case(["In kW", *stamped([500])], "units: {load: MW", (START, [500]), use="mw"),
    case(stamped([0.5], "time,load (%)"), 'units: {"load (%)": fr', (START, [0.5]), use="fraction"),
    case(stamped([50], "time,load (MW)"), "scale", (START, [0.25]), {"CAPACITY": "200"}, use="fraction"),
    case(stamped([5], "time,load (mm/day)"), "scale", (START, [15]), {"FACTOR": "3"}, use="m3s"),
    case(
        [*stamped([6, 6, 6, 6]), "2027-05-28 04:10,12", "2027-05-28 05:00,6"],
        "step",
        (START, [6, 6, 6, 6, 11, 6]),
    ),
    case(
        [*daily([1, 2, 3], "date,load", start="2027-05-28", step="7D"), "2027-06-19,4"],
        "step",
        (START, held((1, 168), (2, 168), (3, 192), (4, 168))),
    ),
    case(stamped(counting(24), start="2027-05-28 01:00"), "stamps: end", DAY),
    case(
        stamped(counting(24), start="2027-05-28 01:00"), "stamps: start", ("2027-05-28 01:00", counting(24))
    ),
    case(stamped(counting(24), start="2027-05-28 00:30"), "stamps: middle", DAY),
    case(["date,load", "01/02/2027,1"], "date_order: dmy", ("2027-02-01 00:00", [1] * 24)),
    case(["date,load", "01/02/2027,1"], "date_order: mdy", ("2027-01-02 00:00", [1] * 24)),
    case(SPRING, "timezone", ("2027-03-14 06:00", counting(4)), zone=CHICAGO),
    case(SPRING, "skipped_hour", ("2027-03-14 06:00", [1, 2, 4]), zone=CHICAGO),
    case(HOURS_25, "hour_25: last", ("2027-11-07 05:00", counting(25)), zone=CHICAGO),
    case(HOURS_25, "hour_25: rep", ("2027-11-07 05:00", [1, 2, 25, *range(3, 25)]), zone=CHICAGO),
    case(
        [
            "Date,HE,load",
            *(f"2027-11-07,{hour},{n}" for n, hour in enumerate([1, 2, "2*", *range(3, 25)], 1)),
        ],
        "timezone",
        ("2027-11-07 05:00", counting(25)),
        {"AREA/CITY": CHICAGO},
    ),
    case(
        stamped([1], start="2027-01-28", form="%F %H:%M CST"),
        "timezone",
        ("2027-01-28 06:00", [1]),
        {"AREA/CITY": CHICAGO},
    ),
    case(stamped([1], "time (EST),load"), "timezone: UTC", ("2027-05-28 05:00", [1])),
    case(stamped([1], "time (EST),load"), "timezone: Am", ("2027-05-28 04:00", [1])),
    case(stamped([1], "time (Etc/GMT-1),load"), "timezone", ("2027-05-27 23:00", [1])),
    case(TWO_CLOCKS, "time: time", (START, counting(3))),
    case(
        ["# time in UTC, local_time in Europe/Oslo", *TWO_CLOCKS],
        "timezone",
        (START, counting(3)),
        time="local_time",
    ),
    case(
        ["# local_time in Europe/Oslo; time in UTC", *TWO_CLOCKS],
        "timezone: UTC",
        (START, counting(3)),
        time="time",
        zone=CHICAGO,
    ),
    case(UNKNOWN_PART, "time: {year: Year, week", ("2027-01-04 00:00", held((5, 168), (6, 168)))),
    case(
        UNKNOWN_PART,
        "time: {year: Year, month",
        ("2027-01-01 00:00", held((5, 744), (6, 672))),
        time=["Year", "n"],
    ),
    case(UNKNOWN_PART, "time: {year: Year, day", ("2027-01-01 00:00", held((5, 24), (6, 24)))),
    case(["Month,load", "1,5"], "date", ("2027-01-01 00:00", [5] * 744), {"YYYY": "2027"}),
    case(["Day,load", "28,5"], "date", (START, [5] * 24), {"YYYY-MM": "2027-05"}),
    case(["Hour,load", *HOUR_ROWS], "date", DAY, {"YYYY-MM-DD": "2027-05-28"}),
    case(
        ["From 2027-05-27 to 2027-05-28", "Hour,load", *HOUR_ROWS], "date", DAY, {"YYYY-MM-DD": "2027-05-28"}
    ),
    case(
        ["Hour,load", *(f"{n},{n}" for n in counting(4000))],
        "start",
        (START, counting(4000)),
        {"YYYY-MM-DD HH:MM": START},
    ),
    case(
        ["a,b,load", *(f"20270528,{row}" for row in HOUR_ROWS)], "time: [H", DAY, {"HEADER, HEADER": "a, b"}
    ),
    case(stamped(counting(24), form="%Y.%j.%H"), "time_format", DAY, {"CODES": "%Y.%j.%H"}),
    case(stamped(counting(24), form="%Y.%j.%H"), "time_format", DAY, {"CODES": "%Y.%j.%H"}, time="time"),
    case(
        ["name,20270528,20270529", "load,1,2"],
        "across",
        (START, held((1, 24), (2, 24))),
        {"FIRST_HEADER, LAST_HEADER": "20270528, 20270529"},
    ),
]


@pytest.mark.parametrize(("lines", "choice", "expected", "typed", "options"), CASES)
def test_a_suggestion_gives_the_right_values(files, lines, choice, expected, typed, options):
    message = files.refusal(lines, **options)
    suggestion = next((line for line in re.findall("`(.+?)`", message) if line.startswith(choice)), None)
    assert suggestion, message
    for placeholder, value in typed.items():
        suggestion = suggestion.replace(placeholder, value)
    first, values = files.series(lines, **options | yaml.safe_load(f"{{{suggestion}}}"))
    assert (first, values) == (expected[0], pytest.approx(expected[1]))


@pytest.mark.parametrize("second", ["load", "other"])
def test_the_suggested_sheet_is_read(files, second):
    book = files.workbook(a=[["time", "load"], [START, 1]], b=[["time", second], [START, 2]])
    suggestion = re.findall("`(.+?)`", files.refusal(book))[0]
    assert files.values(book, **yaml.safe_load(suggestion)) == [1]


def test_the_note_on_another_table_says_how_to_read_it(files):
    lines = [HEADER, *ROWS, "", "Date,flow (cfs)", "2027-05-28,1000"]
    suggestion = re.findall("`(.+?)`", files.notes(lines))[0]
    assert files.values(lines, "flow", **yaml.safe_load(suggestion)) == pytest.approx([28.316846592] * 24)


def test_the_hint_on_numbered_columns_says_how_to_turn_them(files):
    lines = [",".join(map(str, [first, *counting(48)])) for first in ("Date", "2027-05-28")]
    suggestion = re.findall("`(.+?)`", files.table(lines).hints[0])[0]
    assert files.series(lines, "value", **yaml.safe_load(suggestion)) == (
        START,
        [2 * n - 0.5 for n in counting(24)],
    )


def test_a_note_on_utc_is_not_taken_for_the_local_clock_beside_it(files):
    lines = ["# Times are in UTC", *(row.replace("local_time", "site") for row in TWO_CLOCKS)]
    assert files.series(lines, zone="Europe/Oslo", time="site") == (START, counting(3))


def test_a_row_whose_cells_have_moved_is_not_offered_as_it_stands(files):
    for row in ("2027-05-28 01:00,20", "2027-05-28 01:00,1,234.5,20"):
        with pytest.raises(InputError, match="line 3") as refused:
            files.table([HEADER, ROWS[0], row, ROWS[2]])
        assert "uneven_rows" not in str(refused.value)


def test_every_option_that_a_message_can_suggest_is_tried():
    code = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "gomcli" / "tables").rglob("*.py"))
    suggested = set(re.findall(r"""["'`](\w+): """, code)) & set(TableSpec.model_fields)
    assert suggested == {"sheet", *(one.values[1].partition(":")[0] for one in CASES)}
