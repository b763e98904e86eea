"""Two stations, or two units, in one column whose times never repeat."""

import numpy as np
import pytest
from tables.reading import stamped

HEADER, *FIRST = stamped([100 + n % 7 for n in range(48)], "time,load")
_, *SECOND = stamped([200 + n % 7 for n in range(48)], start="2027-05-30")


def named(header, first, second):
    return [
        f"{HEADER},{header}",
        *(f"{row},{first}" for row in FIRST),
        *(f"{row},{second}" for row in SECOND),
    ]


def book(files, **sheets):
    return files.workbook(**{name: [row.split(",") for row in rows] for name, rows in sheets.items()})


@pytest.mark.parametrize(
    ("lines", "note"),
    [
        (["Station 1", HEADER, *FIRST, "", "Station 2", HEADER, *SECOND], "line 52 says 'Station 2'"),
        (["# 08NB005", HEADER, *FIRST, "# 08ND025", *SECOND], "line 51 says '# 08ND025'"),
        ([HEADER, "North 2027-05-28", *FIRST, "South 2027-05-30", *SECOND], "line 51 says 'South"),
        ([HEADER, *FIRST, "In kW from here", *SECOND], "line 50 says 'In kW from here'"),
        (named("Pegel", "Nord", "Süd"), "'Pegel' has 'Nord', 'Süd'"),
    ],
)
def test_parts_with_names_of_their_own_are_noted(files, lines, note):
    assert note in files.notes(lines)
    assert "read as one series" in files.notes(lines)


@pytest.mark.parametrize(
    "lines",
    [
        ["North", HEADER, *FIRST, "", "-----", "North", HEADER, *SECOND],
        ["North: page 1 of 2", HEADER, *FIRST, "North: page 2 of 2", HEADER, *SECOND],
        [HEADER, "Load on Friday 28 May 2027", *FIRST, "Load on Sunday 30 May 2027", *SECOND],
        named("flag", "A", "P"),
        named("billed in", "May", "June"),
    ],
)
def test_parts_of_one_series_are_not(files, lines):
    assert files.notes(lines) == ""
    assert len(files.values(lines)) == 96


def test_the_option_rows_settles_it(files):
    lines = [HEADER, *FIRST, "South", *SECOND]
    assert files.notes(lines, rows="51-98") == ""
    assert files.values(lines, rows="51-98")[0] == 200


def test_sheets_are_noted_unless_they_are_named_for_times(files):
    first, second = [HEADER, *FIRST], [HEADER, *SECOND]
    assert "'North', 'South' are read as one" in files.notes(book(files, North=first, South=second))
    assert "are read as one" in files.notes(book(files, May=["North", *first], June=["South", *second]))
    assert files.notes(book(files, May=first, June=second)) == ""
    assert files.notes(book(files, Sheet1=first, Sheet2=second)) == ""


def test_a_later_sheets_title_may_put_the_unit_in_doubt(files):
    path = book(files, May=[HEADER, *FIRST], June=["All in kW", HEADER, *SECOND])
    assert "the file speaks of kW" in files.refusal(path, use="mw")


@pytest.mark.parametrize("between", [[",kW"], [HEADER, ",kW"]])
def test_a_later_row_of_other_units_is_refused(files, between):
    lines = [HEADER, ",MW", *FIRST, *between, *SECOND]
    assert f"line {50 + len(between)}: 'load' is in kW from here, but is read in MW" in files.refusal(lines)
    assert files.values(lines, rows="3-50") == [100 + n % 7 for n in range(48)]
    assert len(files.values([HEADER, ",MW", *FIRST, ",MW", *SECOND])) == 96


def river(seed, hours=2000):
    """A season's rise, with a noisy gauge and floods that come within an hour."""
    random = np.random.default_rng(seed)
    flow = 20 * np.exp(1.5 * np.sin(np.linspace(0, 3, hours)) + random.normal(0, 0.1, hours))
    for start in random.integers(0, hours - 200, 4):
        flow[start:] += 2000 * np.exp(-np.arange(hours - start) / 20)
    return flow


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("factor", [35.3, 1 / 35.3, 1000])
def test_an_unmarked_change_of_unit_is_noted_where_it_happens_and_floods_are_not(files, seed, factor):
    flow = river(seed)
    assert files.notes(stamped(flow.round(4))) == ""
    flow[1000:] *= factor
    assert "line 1002: 'load' goes from" in files.notes(stamped(flow.round(4)))
