"""Seeded properties: any mix of forms reads back to its series, and damage never gives a traceback."""

import csv
import io
import random
from contextlib import suppress

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import CASES
from tables.reading import Files

from gomcli.errors import InputError

SERIES = (CASES / "two-plants" / "series.csv").read_bytes()
CHANGES = {
    "UTC": ["2020-02-29", "2019-12-31"],
    "America/Vancouver": ["2019-03-10", "2019-11-03"],
    "Europe/Berlin": ["2019-03-31", "2019-10-27"],
    "Australia/Adelaide": ["2019-04-07", "2019-10-06"],
    "America/St_Johns": ["2019-03-10", "2019-11-03"],
    "America/Sao_Paulo": ["2018-02-18", "2018-11-04"],  # at midnight
}
DATES = {"%Y-%m-%d": None, "%d/%m/%Y": "dmy", "%m/%d/%y": "mdy", "%d.%m.%Y": "dmy", "%d %b %Y": None}
TIMES = {
    "start": (["time"], lambda start, end, day: [f"{start:{day} %H:%M}"]),
    "twelve hours": (["Date", "Time"], lambda start, end, day: [f"{start:{day}}", f"{start:%I:%M:%S %p}"]),
    "offset": (["time"], lambda start, end, day: [f"{start:{day} %H:%M%z}"]),
    "utc": (["time (UTC)"], lambda start, end, day: [f"{start.tz_convert('UTC'):{day} %H:%M}"]),
    "range": (["period"], lambda start, end, day: [f"{start:{day} %H:%M} - {end:{day} %H:%M}"]),
    "closing instant": (["Interval End"], lambda start, end, day: [f"{end:{day} %H:%M}"]),
    "closing label": (
        ["Date", "Hour Ending"],
        lambda start, end, day: [
            f"{start:{day}}",
            "{:02}:{:02}".format(*divmod(start.hour * 60 + start.minute + (end - start).seconds // 60, 60)),
        ],
    ),
}


def seeded(examples):
    return settings(derandomize=True, database=None, deadline=None, max_examples=examples)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return Files(tmp_path_factory.mktemp("tables"))


@seeded(200)
@given(
    zone=st.sampled_from(sorted(CHANGES)),
    season=st.sampled_from([0, 1]),
    per_hour=st.sampled_from([1, 1, 2, 4]),
    date=st.sampled_from(sorted(DATES)),
    time=st.sampled_from(sorted(TIMES)),
    separator=st.sampled_from(",;\t|"),
    marks=st.sampled_from([",.", ".,", " ,", "'.", "_.", "_,"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    extras=st.sets(st.sampled_from(["title", "footer", "descending", "long", "quoted", "blank"])),
    seed=st.integers(0, 1000),
)
def test_a_series_survives_any_mix_of_forms(
    files, zone, season, per_hour, date, time, separator, marks, encoding, line_end, extras, seed
):
    first = pd.Timestamp(CHANGES[zone][season]) - pd.Timedelta(days=1)
    step = pd.Timedelta(hours=1) / per_hour
    starts = pd.date_range(first.tz_localize(zone), periods=60 * per_hour, freq=step)
    values = np.random.default_rng(seed).uniform(-3000, 12000, len(starts)).round(2)
    headers, write = TIMES[time]
    as_written = str.maketrans({",": marks[0].strip("_"), ".": marks[1]})

    rows = []
    for start, value in zip(starts, values, strict=True):
        stamp, cell = write(start, start + step, date), f"{value:,.2f}".translate(as_written)
        rows += (
            [[*stamp, "other", "1"], [*stamp, "débit", cell]] if "long" in extras else [[*stamp, cell, "1"]]
        )
    rows = rows[::-1] if "descending" in extras else rows
    rows.insert(0, [*headers, *(["series", "value"] if "long" in extras else [" DÉBIT", "other"])])
    if "blank" in extras:
        rows.insert(seed % len(rows), [])
    if "title" in extras:
        rows[:0] = [["Synthetic series"], ["Exported", "2020-06-01"], []]
    if "footer" in extras:
        rows += [["Total", *["0"] * len(headers), "1"], [], ["Provisional; do not cite, please"]]
    quoting = csv.QUOTE_ALL if "quoted" in extras else csv.QUOTE_MINIMAL
    csv.writer(
        text := io.StringIO(), delimiter=separator, lineterminator=line_end, quoting=quoting
    ).writerows(rows)

    found = files.series(text.getvalue().encode(encoding), "débit", zone, date_order=DATES[date])
    assert found[0] == f"{starts[0].tz_convert('UTC'):%Y-%m-%d %H:%M}"
    assert found[1] == pytest.approx(values.reshape(-1, per_hour).mean(axis=1), abs=1e-9)


def damaged(content, seed):
    choose, content = random.Random(seed), bytearray(content)
    pieces = [b"", b",", b";", b'"', b"\n", b" ", b"-", b":", b".", b"/", b"*", b"#", b"\xff", b"\0", b"e9"]
    for _ in range(choose.choice([1, 1, 2, 5, 30])):
        at = choose.randrange(min(len(content), choose.choice([150, len(content)])) + 1)
        piece = choose.choice(
            [*pieces, b"%d" % choose.randrange(100), choose.randbytes(2), content[:at][-40:]]
        )
        content[at : at + choose.choice([0, 1, 1, 2, 12])] = piece
    return bytes(content[: choose.randrange(len(content) + 1)] if choose.random() < 0.2 else content)


def read_everything(files, content, **options):
    """Anything but InputError fails the test."""
    with suppress(InputError):
        table = files.table(content, "America/Vancouver", **options)
        assert (table.hours[1:] - table.hours[:-1] == pd.Timedelta(hours=1)).all()
        for name in table.names:
            with suppress(InputError):
                column = table.column(name)
                column.notes(table.hours)
                assert not np.isnan(column.take(table.hours, "mw")).any()


SAMPLES = [
    b"time,load,price\n" + b"".join(b"2027-05-28 %02d:00,5%d.5,-%d\n" % (n, n, n) for n in range(12)),
    b"Title\n\nDate;HE;load (kW)\n"
    + b"".join(b"03.11.19;%d;1.23%d,5\n" % (n, n % 10) for n in [1, 2, *range(2, 25)]),
    b"# note\nid\tdate\tq\n5s\t20d\t14n\n"
    + b"".join(b"A\t1968/02/%d\t4.%d\n" % (n, n) for n in range(20, 30)),
    b"time,name,value\n"
    + b"".join(b"2019-03-10T%02d:00-08:00,%c,%d\n" % (n // 2, 97 + n % 2, n) for n in range(20)),
    b"Year Month Day Hour Interval x\n"
    + b"".join(b"2019 3 10 %d %d 7\n" % (n // 2, n % 2 + 1) for n in range(12)),
    b"Date,%b\n20191102,%b\n" % ((b",".join(b"%d" % n for n in range(1, 25)),) * 2),
    b"month,x\nJan 1968,1\nFeb 1968,2\nMar 1968,3\n",
    b"time,x\n46535,1\n46535.04167,2\n46535.08333,3\n",
    b"2027-05-28\nHour,x\n" + b"".join(b"%d,%d.5\n" % (n, n) for n in range(1, 25)),
    b"Hour,2027-05-28,2027-05-29\n" + b"".join(b"%d,1,2\n" % n for n in range(24)),
    b"Year,Week,x,y\n2027,1,5,6\n2027,2,6\n2027,3,7,8\n\nDate,z\n2027-05-28,1\n",
    b"<table><tr><td colspan=2>T<tr><th>time<th>x<tr><td rowspan=2>2027-05-28<td>1<tr><td>1</table>",
]
OPTIONS = [{}, {}, {"fill": "linear"}, {"stamps": "end", "date_order": "dmy"}, {"header_row": 1}]
OPTIONS += [{"move_years": {"from": 1968, "to": 2027}}, {"time": ["Date", "HE"]}, {"stamps": "middle"}]
OPTIONS += [{"rows": ["2-4", "6-"]}, {"across": ["column 2", "column 3"]}, {"step": "1 h"}, {"date": 2027}]
OPTIONS += [{"start": "2027-03-14", "step": "30 min"}, {"header_row": 0, "uneven_rows": "keep"}]


@seeded(500)
@given(st.sampled_from(SAMPLES), st.sampled_from(OPTIONS), st.integers(0, 10**9))
def test_damaged_text_gives_a_table_or_a_message(files, sample, options, seed):
    read_everything(files, damaged(sample, seed), **options)


def test_damaged_workbooks_and_parquet_give_a_table_or_a_message(files):
    frame = pd.read_csv(io.BytesIO(SERIES), parse_dates=["time"], usecols=[0, 1], nrows=12)
    workbook = files.workbook(data=[list(frame), *frame.to_numpy().tolist()]).read_bytes()
    for content, examples in ((workbook, 12), (frame.to_parquet(), 100)):
        for seed in range(examples):
            read_everything(files, damaged(content, seed))


@seeded(150)
@given(st.integers(1, 168), st.integers(0, 16), st.sampled_from(["", "0", "1", "2", "5", "9", "x", "-", " "]))
def test_a_slip_in_one_stamp_never_moves_a_value_unnoticed(files, line, position, typed):
    lines = SERIES.decode().splitlines()
    clean = files.table(lines).column("load").hourly
    lines[line] = lines[line][:position] + typed + lines[line][position + (position < 16) :]
    with suppress(InputError):
        table = files.table(lines)
        column = table.column("load")
        column.take(table.hours)
        assert column.hourly.equals(clean) or column.notes(table.hours)
