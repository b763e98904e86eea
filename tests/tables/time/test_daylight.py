"""The days on which the clocks change. In every form, the values count the hours that passed."""

import pytest
from tables.reading import PACIFIC, counting

SPRING, AUTUMN = "2019-03-10", "2019-11-03"
LATER = list(range(4, 25))


def day(date, hours, header="Date,HE,load", first=1):
    """An hour given as a pair is a row that stands for no time."""
    lines, value = [header], first
    for hour in hours:
        lines.append(f"{date},{hour[0]},{hour[1]}" if isinstance(hour, tuple) else f"{date},{hour},{value}")
        value += not isinstance(hour, tuple)
    return lines


def clock(*hours):
    return [f"{hour:02}:00" if isinstance(hour, int) else hour for hour in hours]


@pytest.mark.parametrize(
    ("header", "hours"),
    [
        ("HE", [1, 2, *LATER]),
        ("HE", [1, 3, *LATER]),
        ("HE", [1, 2, (3, 0), *LATER]),
        ("HE", [1, 2, (3, ""), *LATER]),
        ("HE", [1, (2, "0.00"), 3, *LATER]),
        ("HE", [1, (2, "-"), 3, *LATER]),
        ("HE", counting(23)),
        ("HE", [*counting(23), (24, ""), (25, "")]),
        ("Hour", [0, 1, *range(3, 24)]),
        ("Hour", range(23)),
        ("Time", clock(0, 1, ("02:00", ""), *range(3, 24))),
    ],
)
def test_spring(files, header, hours):
    lines = day(SPRING, hours, f"Date,{header},load")
    assert files.series(lines, zone=PACIFIC) == (f"{SPRING} 08:00", counting(23))


@pytest.mark.parametrize(
    ("header", "hours"),
    [
        ("HE", [1, 2, 2, 3, *LATER]),
        ("HE", [1, 1, 2, 3, *LATER]),
        ("HE", [1, 2, "2*", 3, *LATER]),
        ("HE", [1, "1*", 2, 3, *LATER]),
        ("HE", ["01", "02", "02X", 3, *LATER]),
        ("HE", [1, "2A", "2B", 3, *LATER]),
        ("HE", [1, 2, 25, 3, *LATER]),
        ("Hour Ending", clock(1, 2, "02:00 DST", 3, *LATER)),
        ("Hour", [0, 1, *range(1, 24)]),
        ("Time", clock(0, 1, *range(1, 24))),
        ("Time", clock(0, "01:00 PDT", "01:00 PST", *range(2, 24))),
        (
            "Time",
            [*(f"0{hour}:00-07:00" for hour in (0, 1)), *(f"{hour:02}:00-08:00" for hour in range(1, 24))],
        ),
    ],
)
@pytest.mark.parametrize("descending", [False, True])
def test_autumn(files, header, hours, descending):
    header, *rows = day(AUTUMN, hours, f"Date,{header},load")
    lines = [header, *(reversed(rows) if descending else rows)]
    assert files.series(lines, zone=PACIFIC) == (f"{AUTUMN} 07:00", counting(25))


def test_hour_25_at_the_days_end_asks_unless_a_spring_shows_how_hours_are_counted(files):
    lines = day(AUTUMN, counting(25))
    assert "`hour_25: last`" in files.refusal(lines, zone=PACIFIC)
    assert files.values(lines, zone=PACIFIC, hour_25="last") == counting(25)
    assert files.values(lines, zone=PACIFIC, hour_25="repeated") == [1, 2, 25, *range(3, 25)]
    table = files.table(day(SPRING, counting(23)) + lines[1:], PACIFIC)
    assert table.column("load").take(table.hours[-25:]).tolist() == counting(25)


def test_half_hours_counted_from_midnight(files):
    for date, count in (("2019-03-31", 46), ("2019-10-27", 50)):
        values = files.values(
            day(date, counting(count), "Date,Period,load"), zone="Europe/London", stamps="end"
        )
        assert values == [2 * n - 0.5 for n in counting(count // 2)]


def test_a_mark_orders_the_repeated_hour_in_shuffled_rows(files):
    for second, expected in (("2*", counting(25)), (2, None)):
        header, *rows = day(AUTUMN, [1, 2, second, 3, *LATER])
        lines = [header, *(rows[n * 12 % 25] for n in range(25))]
        if expected:
            assert files.values(lines, zone=PACIFIC) == expected
        else:
            assert "in no order that tells which is first" in files.refusal(lines, zone=PACIFIC)


def test_values_in_the_skipped_hour_ask_whether_the_file_keeps_standard_time(files):
    lines = day(SPRING, counting(24))
    assert "line 4: 2019-03-10 03:00 has values" in files.refusal(lines, zone=PACIFIC)
    assert "`timezone: UTC-8`" in files.refusal(lines, zone=PACIFIC)
    assert files.values(lines, zone=PACIFIC, timezone="UTC-8") == counting(24)
    assert files.values(lines, zone=PACIFIC, skipped_hour="drop") == [1, 2, *LATER]


def test_a_night_of_zeros_is_no_placeholder(files):
    lines = day(SPRING, [(hour, 0 if hour < 8 else 5) for hour in counting(24)])
    assert "has values" in files.refusal(lines, zone=PACIFIC)


def test_an_autumn_without_its_repeated_hour_is_a_gap_that_names_standard_time(files):
    message = files.refusal(day(AUTUMN, counting(24)), zone=PACIFIC)
    assert "(1 hour)" in message
    assert "`timezone: UTC-8`" in message


def test_a_repeated_hour_in_a_zone_that_has_none_asks_for_the_zone(files):
    assert "does not put its clocks back" in files.refusal(day(AUTUMN, [1, 2, "2*", 3, *LATER]))
    assert "the file's zone as its timezone" in files.refusal(day(AUTUMN, [1, 2, 2, 3, *LATER]))


def test_hours_across_with_a_column_for_the_repeated_one(files):
    header = ",".join(map(str, ["Date", 1, 2, "2*", 3, *LATER]))
    rows = [["2019-11-02", 1, 2, 0, 3, *LATER], [AUTUMN, *range(25, 50)]]
    assert files.values([header, *(",".join(map(str, row)) for row in rows)], "value", PACIFIC) == counting(
        49
    )
