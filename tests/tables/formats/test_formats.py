"""Encodings, workbooks, Parquet, and the limits on files."""

import gzip
import io
import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pandas as pd
import pytest
from support import CASES
from tables.reading import PACIFIC, counting, stamped

from gomcli.config.tables import TableSpec
from gomcli.tables import read_table
from gomcli.tables.formats import files as file_formats
from gomcli.tables.formats import text

START = datetime(2027, 5, 28)
ROWS = [["time", "load"], *([START + timedelta(hours=n), n + 1] for n in range(6))]
CLEAN = ("2027-05-28 00:00", counting(6))


def test_a_clean_file_reads_as_pandas_reads_it():
    expected = pd.read_csv(CASES / "two-plants/series.csv", index_col=0, parse_dates=True).tz_localize("UTC")
    table = read_table(TableSpec(file="two-plants\\series.csv").options(CASES), "UTC")
    assert list(table.hours) == list(expected.index)
    assert {name: table.column(name).hourly.tolist() for name in table.names} == expected.to_dict("list")


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((encoding, "débit") for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        *((encoding, "débit") for encoding in ("cp1252", "latin-1", "mac-roman")),
        ("cp1251", "нагрузка системы"),
        ("shift_jis", "エリア需要の実績"),
    ],
)
def test_encodings(files, encoding, name):
    assert files.series("\r\n".join(stamped(counting(6), f"time,{name}")).encode(encoding), name) == CLEAN


def test_a_code_page_can_be_named(files):
    content = "\n".join(stamped(counting(6), "time,průtok")).encode("cp1250")
    assert files.series(content, "průtok", encoding="cp1250") == CLEAN
    assert "not valid utf-8" in files.refusal(content, encoding="utf-8")


def test_sheets_with_the_same_headers_are_joined_and_notes_passed_over(files):
    notes = [["About"], ["Updated", date(2027, 6, 5)]]
    book = files.workbook(notes=notes, late=[["Title"], ROWS[0], *ROWS[4:]], early=ROWS[:4], blank=[])
    assert files.series(book) == CLEAN
    assert files.values(book, sheet="LATE") == [4, 5, 6]
    assert "one of 'notes', 'late', 'early', 'blank'" in files.refusal(book, sheet="june")


def test_sheets_that_disagree_ask_which(files):
    other = [ROWS[0], *([stamp, 9] for stamp, _ in ROWS[1:])]
    assert "`sheet: dry`" in files.refusal(files.workbook(dry=ROWS, wet=other))
    assert "`sheet: dry`" in files.refusal(files.workbook(dry=ROWS, prices=[["time", "price"], *ROWS[1:]]))


def test_a_workbook_may_hold_dates_times_and_text_in_any_mix(files):
    stamps = [
        START,
        "2027-05-28 01:00",
        46535 + 2 / 24,
        START + timedelta(hours=3, milliseconds=-1),
        "28/5/2027 4:00",
    ]
    rows = [["time", "load"], *zip(stamps, [1, "2", " 3.0", 4, "5"], strict=True)]
    assert files.series(files.workbook(data=rows)) == (CLEAN[0], counting(5))
    ends = [*(time(hour) for hour in counting(23)), timedelta(hours=24)]
    rows = [["Date", "Time", "load"], *([START.date(), end, n] for n, end in enumerate(ends, start=1))]
    assert files.series(files.workbook(data=rows)) == (CLEAN[0], counting(24))


def test_a_stored_number_has_no_decimal_mark_to_doubt(files):
    rows = [ROWS[0], *([stamp, 1.234] for stamp, _ in ROWS[1:])]
    assert files.values(files.workbook(data=rows), decimal="comma") == [1.234] * 6


def test_a_stray_cell_in_the_far_corner_is_refused_without_filling_the_memory(files):
    book = openpyxl.load_workbook(path := files.workbook(data=ROWS))
    book.active["XFD1048576"] = "x"
    book.save(path)
    assert "stray cell" in files.refusal(path)


@pytest.mark.parametrize("zone", [None, "UTC", PACIFIC])
def test_parquet(files, zone):
    hours = pd.date_range(START, periods=6, freq="h", tz=zone and "UTC")
    frame = pd.DataFrame({"load": counting(6), "note": "x"}, index=hours.tz_convert(zone) if zone else hours)
    assert files.series(frame.to_parquet()) == CLEAN
    assert "cut-off Parquet" in files.refusal(frame.to_parquet()[:-20])


def archive():
    with zipfile.ZipFile(content := io.BytesIO(), "w") as zipped:
        zipped.writestr("series.csv", "time,load")
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (gzip.compress(b"time,load"), "unpack it"),
        (archive(), "an archive"),
        (b"%PDF-1.7", "PDF"),
        (b"<!DOCTYPE html><title>Not found</title>", "holds HTML"),
        (b"time,load\n2027-05-28 00:00,1\n\0\0\0\0", "line 3: is damaged"),
    ],
    ids=["empty", "gzip", "zip", "pdf", "html", "zeros"],
)
def test_what_is_no_table_is_named(files, content, message):
    assert message in files.refusal(content)


def test_a_missing_file_and_a_folder_are_named(files):
    assert "no such file" in files.refusal(files.folder / "absent.csv")
    (files.folder / "folder").mkdir()
    assert "is not a file" in files.refusal(files.folder / "folder")


def test_limits(files, monkeypatch):
    with (files.folder / "huge.csv").open("wb") as huge:
        huge.truncate(201_000_000)
    assert "over the limit of 200 MB" in files.refusal(files.folder / "huge.csv")
    assert "limit of 200 years" in files.refusal([*stamped([1, 2, 3]), "1807-05-28 00:00,4"])
    assert "limit of 5,000 columns" in files.refusal(stamped(["1," * 5000 + "1"] * 2, "time" + ",x" * 5001))
    for module in (text, file_formats):
        monkeypatch.setattr(module, "MAX_CELLS", 10)
    parquet = pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_parquet()
    for content in (stamped(counting(6)), files.workbook(data=ROWS), parquet):
        assert " cells; " in files.refusal(content)
