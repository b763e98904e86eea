"""What surrounds the data, and how its rows and columns are arranged."""

import pytest
from tables.reading import counting, stamped

HEADER, *ROWS = stamped(["1.5,10", "2.5,20", "3.5,30"], "time,load,price")
CLEAN = ("2027-05-28 00:00", [1.5, 2.5, 3.5])


@pytest.mark.parametrize(
    "lines",
    [
        ["Hourly report", "", '""', HEADER, *ROWS],
        ["Report,Hourly load", "Downloaded,2027-06-05", "From,2027-05-28 00:00", HEADER, *ROWS],
        ["Exported by,someone", "2027-06-05 10:31,,", "", HEADER, *ROWS],
        ["2027-06-05", HEADER, *ROWS],
        ['# a "comment, with a quote', "#", HEADER, ROWS[0], "# 2027-05-28 00:30,9,9", *ROWS[1:]],
        [f"# {HEADER}", *ROWS],
        ["sep=,", HEADER, "", ROWS[0], ",,", "  ", *ROWS[1:]],
        [",Demand,Market", HEADER, ",MW,$/MWh", *ROWS],
        [HEADER, ",what is used,what is paid", "---,---,---", *ROWS],
        [HEADER, "20d,14n,14n", *ROWS],
        [HEADER, *ROWS, "Total,7.5,60", "Average,2.5,20", "", "Source: us, 2027", "2027-06-05 downloaded"],
        [HEADER, *ROWS, ",7.5,60"],
        [HEADER, ROWS[0], "Subtotal,1.5,10", *ROWS[1:]],
        ["Title", HEADER, ROWS[0], "Title", HEADER, *ROWS[1:]],
        [" Time , LOAD ,Price", *ROWS],
        [",load,price", *ROWS],
        [f"{HEADER},", f"{ROWS[0]},,", ROWS[1], f"{ROWS[2]},"],
        [HEADER, *reversed(ROWS)],
        [HEADER, ROWS[1], ROWS[2], ROWS[0]],
        [HEADER, *ROWS, ROWS[1]],
        ['time,"load",price,"a note', 'on two lines"', *(f"{row},text" for row in ROWS)],
        [f"id,{HEADER}", *(f"{number},{row}" for number, row in enumerate(ROWS))],
        [f"made,{HEADER}", *(f"2027-06-05 10:00,{row}" for row in ROWS)],
        [line.replace(",", "   ") for line in (HEADER, *ROWS)],
        [line.replace(",", " ") for line in (f"date,{HEADER}", *ROWS)],
        [f"| {line.replace(',', ' | ')} |" for line in (HEADER, "---,---,---", *ROWS)],
        [HEADER, *('="' + row.replace(",", '",', 1) for row in ROWS)],
    ],
)
def test_the_data_is_found(files, lines):
    assert files.series(lines) == CLEAN


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ([HEADER, ROWS[0], "2027-05-28 01:00,1,234.5,20", ROWS[2]], "line 3: the row has 4 cells"),
        (
            [f"{HEADER},", f"{ROWS[0]},", "2027-05-28 01:00,1,234.5,20", f"{ROWS[2]},"],
            "line 3: the row has 4",
        ),
        ([HEADER, ROWS[0], "2027-05-28 01:00,20", ROWS[2]], "line 3: the row has 2 cells"),
        ([HEADER, ROWS[0], "2027-O5-28 01:00,2.5,20", ROWS[2]], "line 3: '2027-O5-28 01:00' is not a date"),
        ([HEADER, "2027-O5-28 00:00,1.5,10", *ROWS[1:]], "line 2: '2027-O5-28 00:00' is not a date"),
        ([HEADER, "tomorrow,1.5,10", *ROWS[1:]], "line 2: 'tomorrow' is not a date"),
        ([HEADER, ",1.5,10", *ROWS[1:]], "line 2: the row has values but no date"),
        ([HEADER, ROWS[0], ",2.5,20", ROWS[2]], "line 3: the row has values but no date"),
        ([HEADER, *ROWS[:2], "2027-O5-28 02:00,3.5,30"], "line 4: '2027-O5-28 02:00' is not a date"),
        ([HEADER, *ROWS[:2], "########,3.5,30"], "line 4: '########' is not a date"),
        ([HEADER, *ROWS[:2], "time,price,load", ROWS[2]], "line 4: a second table"),
        ([HEADER, *ROWS, "2027-05-28 01:00,9,20"], "line 5: 2027-05-28 01:00 is also on line 3"),
        ([HEADER, ROWS[0], '2027-05-28 01:00,"2.5,20', ROWS[2]], "line 3: a quotation mark is not closed"),
        (
            f"{HEADER}\n{ROWS[0]}\n2027-05-28 01:00,2.",
            "line 3: the row has 2 cells, but the header has 3, so",
        ),
        (f"{HEADER}\n{ROWS[0]}\n{ROWS[1]}\n202", "line 4: '202' is not a date, or the file is cut off"),
        (f'{HEADER}\n{ROWS[0]}\n2027-05-28 01:00,2.5,"2', "line 3: the file is cut off"),
        ([HEADER], "has no rows of data"),
        (["load,price", "1,2", "3,4"], "no column is known to hold dates"),
        (["time,load,LOAD", *ROWS], 'add `columns: {load: "load #1"}`'),
    ],
)
def test_a_damaged_layout_is_refused_at_its_line(files, lines, message):
    assert message in files.refusal(lines)


def test_a_last_value_that_may_be_cut_short_is_reported(files):
    text = "\n".join(stamped(["5432.1"] * 30))
    assert "may be cut off" in files.notes(text[:-3])
    assert files.notes(text) == ""


def test_what_is_left_out_is_reported(files):
    assert "1 repeated row left out" in files.notes([HEADER, *ROWS, ROWS[1]])
    assert "line 5, below the data, has no date" in files.notes([HEADER, *ROWS, ",7.5,60"])


def test_columns_are_renamed_and_doubled_headers_told_apart(files):
    assert files.values(["time,x,x", *ROWS], columns={"load": "x #2"}) == [10, 20, 30]
    assert files.values([HEADER, *ROWS], columns={"load": "price", "price": "load"}) == [10, 20, 30]
    assert files.table([HEADER, *ROWS], columns={"demand": "load"}).names == ("demand", "price")
    assert "choose from 'load', 'price'" in files.refusal([HEADER, *ROWS], columns={"load": "lod"})


def test_a_file_without_a_header_numbers_its_columns(files):
    assert files.series(ROWS, columns={"load": "column 2"}) == CLEAN


def test_the_header_can_be_named_by_its_line(files):
    lines = ["x,load,price", "Date,what is used,what is paid", *ROWS]
    assert files.series(lines, header_row=1) == CLEAN


def test_an_exact_name_beats_a_near_one(files):
    assert files.values(["time,load (forecast),load", *ROWS]) == [10, 20, 30]
    assert files.values(["time,Wind CF,x", *ROWS], "wind_cf") == CLEAN[1]
    assert "2 columns are headed" in files.refusal(["time,load (east),load (west)", *ROWS])


def test_a_column_that_is_not_used_may_hold_anything(files):
    assert files.values(stamped(["1,B", "2,-999", "3,#REF!"], "time,load,flag")) == [1, 2, 3]


def test_a_long_table_gives_a_series_for_each_name_with_its_own_step_and_unit(files):
    lines = stamped([f"load,{n},MW" for n in counting(24)], "time,series,value,unit")
    lines += stamped([f"price,{-n},$/MWh" for n in counting(24)])[1:]
    lines.append("2027-05-28,flow,1000,L/s")
    assert files.values(lines) == counting(24)
    assert files.values(lines, "price") == [-n for n in counting(24)]
    assert files.values(lines, "flow") == [1] * 24


def test_rows_of_several_series_ask_for_a_filter(files):
    rows = [
        line
        for site in ("north", "south")
        for kind in (1, 2)
        for line in stamped([f"{site},{kind},{kind * n + len(site) * (site > 'o')}" for n in counting(48)])[
            1:
        ]
    ]
    lines = ["time,site,kind,load", *rows]
    assert "add `where: {site: north, kind: 1}`" in files.refusal(lines)
    assert files.values(lines, where={"SITE": "North", "kind": 2}) == [2 * n for n in counting(48)]
    assert files.values(lines, "north", where={"kind": 1}) == counting(48)
    assert "choose from 'north', 'south'" in files.refusal(lines, where={"site": "east"})


@pytest.mark.parametrize(
    "headers",
    [counting(24), [f"HE{n:02}" for n in counting(24)], [f"{n}:00" for n in range(24)], list(range(24))],
)
def test_hours_may_run_across(files, headers):
    days = [
        ",".join(map(str, [f"2027-05-{28 + day}", *range(24 * day + 1, 24 * day + 25), 99])) for day in (0, 1)
    ]
    lines = [",".join(map(str, ["date", *headers, "Total"])), *days]
    assert files.series(lines, "value") == ("2027-05-28 00:00", counting(48))


def test_numbered_columns_beside_hourly_stamps_are_series(files):
    numbers = ",".join(map(str, counting(24)))
    assert files.values(stamped([numbers] * 3, f"time,{numbers}"), "7") == [7, 7, 7]


def test_months_may_run_across(files):
    months = "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"
    rows = [",".join(map(str, [year, *counting(12), 6.5])) for year in (1967, 1968)]
    first, values = files.series([f"Year,{months},Mean", *rows], "value")
    assert (first, len(values), values.count(2), values[-1]) == ("1967-01-01 00:00", 731 * 24, 57 * 24, 12)
    assert "in doubt" in files.refusal([f"Year,{months[36:]},{months[:35]},Mean", *rows], "value")


def test_a_date_may_be_given_once_for_its_day(files):
    rows = [f"{f'2027-05-{28 + n // 24}' * (n % 24 == 0)},{n % 24 + 1},{n + 1}" for n in range(48)]
    assert files.series(["Date,Hour,load", *rows]) == ("2027-05-28 00:00", counting(48))


def test_a_days_total_under_the_hour_is_left_out(files):
    rows = [f"2027-05-28,{n},{n}" for n in counting(24)]
    assert files.values(["Date,Hour,load", *rows, "2027-05-28,Total,300"]) == counting(24)


def test_a_header_over_two_columns_is_joined_to_the_names_below_it(files):
    lines = ["time,load,", ",forecast,actual", *ROWS]
    assert files.values(lines, "load actual") == [10, 20, 30]
    assert "no column 'load'" in files.refusal(lines)
