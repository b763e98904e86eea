"""Dates, times of day, zones, steps and moved years."""

import pandas as pd
import pytest
from tables.reading import PACIFIC, counting, stamped

TWO_DAYS = ("2027-05-28 00:00", counting(48))


def rows(header, write, count=48, start="2027-05-28", step="h"):
    times = pd.date_range(start, periods=count, freq=step)
    return [f"{header},load", *(f"{write(time)},{n}" for n, time in enumerate(times, start=1))]


@pytest.mark.parametrize(
    "form",
    [
        "%Y-%m-%dT%H:%M:%S.000Z",
        "%Y/%m/%d %H:%M:%S+00:00",
        "%Y.%m.%d %H.%M",
        "%d/%m/%Y %H:%M",
        "%m/%d/%y %I:%M %p",
        "%d.%m.%y %Hh%M",
        "%y-%m-%d %H:%M",
        "%d-%b-%y %H:%M",
        "%d%b%Y:%H:%M:%S",
        '"%A, %B %d, %Y %I %p"',
        '"%a, %d %b %Y %H:%M:%S GMT"',
        "%d mai %Y %H:%M",
        "%Y年%m月%d日 %H:%M",
        "%Y%m%dT%H%M",
        "%Y%m%d%H",
        "%Y%m%d%H%M",
        "%Y-%m-%d %H",
    ],
)
def test_stamps_in_one_column(files, form):
    assert files.series(stamped(counting(48), form=form)) == TWO_DAYS


def serial(time):
    return (time - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)


@pytest.mark.parametrize(
    ("header", "write"),
    [
        ("time", lambda t: f"{serial(t):.3f}"),
        ("time", lambda t: int(t.timestamp())),
        ("timestamp", lambda t: int(t.timestamp() * 1000)),
        ("time", lambda t: t - pd.Timedelta(milliseconds=1)),
        ("time", lambda t: t - pd.Timedelta(seconds=t.hour // 2)),
        ("time", lambda t: t if t.hour else t.date()),
        ("Date,Hour", lambda t: f"{t:%Y-%m-%d},{t.hour}"),
        ("Date,Hour", lambda t: f"{t:%Y-%m-%d},{t.hour + 1}"),
        ("Hour,Date", lambda t: f"{t.hour + 1}.0,{t:%Y%m%d}"),
        ("Date,Stund", lambda t: f"{t:%Y-%m-%d} 00:00:00,{t.hour + 1}"),
        ("Date,Time", lambda t: f"{serial(t) // 1:.0f},{serial(t) % 1:.6f}"),
        ("Date,Time", lambda t: f"{t:%Y-%m-%d},{t.hour + 1}00"),
        ("Date,Time", lambda t: f"{t:%Y-%m-%d},{t.hour + 1:02}:00"),
        ("Date,Hours", lambda t: f"{t:%d-%m-%Y},{t.hour:02} - {(t.hour + 1) % 24:02}"),
        ("Date,Slot", lambda t: f"{t:%Y-%m-%d},{t.hour:02}:00-{t.hour + 1:02}:00"),
        ("Date,From,To", lambda t: f"{t:%Y-%m-%d},{t.hour}:00,{(t.hour + 1) % 24}:00"),
        ("Date,Hour", lambda t: f"{t:%Y-%m-%d},HE{t.hour + 1:02}"),
        ("Year,Month,Day,Hour", lambda t: f"{t.year},{t.month},{t.day},{t.hour + 1}"),
        ("Day,Month,Year,Hour,Minute", lambda t: f"{t.day},{t:%b},{t.year},{t.hour},0"),
        ("time", lambda t: f"{t:%Y-%m-%d} {t.hour + 1:02}:00"),
        ("Date (HE)", lambda t: f"{t:%m/%d/%Y} {t.hour + 1:02}"),
        ("Interval Ending", lambda t: t + pd.Timedelta(hours=1)),
        ("END_TIME,START_TIME", lambda t: f"{t + pd.Timedelta(hours=1)},{t}"),
        ("MTU", lambda t: f"{t:%d.%m.%Y %H:%M} - {t + pd.Timedelta(hours=1):%d.%m.%Y %H:%M}"),
        ("time", lambda t: f"{t - pd.Timedelta(hours=7):%Y-%m-%d %H:%M} PDT"),
        ("time", lambda t: f"{t + pd.Timedelta(minutes=330):%Y-%m-%d %H:%M}+0530"),
        ("time,tz_cd", lambda t: f"{t - pd.Timedelta(hours=4)},EDT"),
        ("time (UTC-8)", lambda t: t - pd.Timedelta(hours=8)),
        ("local,time_utc", lambda t: f"{t + pd.Timedelta(hours=2)},{t}"),
    ],
)
def test_ways_of_writing_the_same_hours(files, header, write):
    assert files.series(rows(header, write)) == TWO_DAYS


@pytest.mark.parametrize(
    ("header", "write", "step"),
    [
        ("time", str, "30min"),
        ("Date,Settlement Period", lambda t: f"{t.date()},{t.hour * 2 + t.minute // 30 + 1}", "30min"),
        ("Date,Hour,Interval", lambda t: f"{t.date()},{t.hour + 1},{t.minute // 30 + 1}", "30min"),
        ("Date,Hour,Minute", lambda t: f"{t.date()},{t.hour},{t.minute}", "30min"),
        ("Period end", lambda t: t + pd.Timedelta(minutes=30), "30min"),
    ],
)
def test_finer_steps_are_averaged(files, header, write, step):
    assert files.series(rows(header, write, step=step)) == (TWO_DAYS[0], [2 * n - 0.5 for n in counting(24)])


def test_the_step_may_change_part_way(files):
    lines = stamped([1] * 48) + stamped([1, 2, 3, 4] * 72, start="2027-05-30", step="15min")[1:]
    assert files.values(lines) == [1] * 48 + [2.5] * 72


def test_day_or_month_first_asks(files):
    lines = stamped(counting(48), start="2027-02-01", form="%d/%m/%Y %H:%M")
    assert "`date_order: dmy` for 1 February 2027, or `date_order: mdy` for 2 January 2027" in files.refusal(
        lines
    )
    assert files.series(lines, date_order="DMY") == ("2027-02-01 00:00", counting(48))


def test_dates_that_a_spreadsheet_half_swapped_are_put_back(files):
    lines = rows(
        "date", lambda t: f"{t:%Y-%d-%m}" if t.day <= 12 else f"{t:%m/%d/%Y}", 365, "2027-01-01", "D"
    )
    assert files.values(lines)[::24] == counting(365)
    assert "swapped" in files.notes(lines)


def test_two_digit_years_keep_a_long_record_in_one_piece(files):
    lines = rows("date", lambda t: f"{t:%b-%y}", 12 * 60, "1945-01-01", "MS")
    assert [hour.year for hour in files.table(lines).hours[[0, -1]]] == [1945, 2004]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["time,load", "2027-02-28 23:00,1", "2027-02-29 00:00,2"], "line 3: '2027-02-29' is not a date"),
        (["time,load", "28/05/2027,1", "29/05/2027,1", "05/30/2027,2"], "line 4: '05/30/2027' is not a date"),
        (["time,load", "2027-05-28 00:00,1", "2027-05-28 01:60,2"], "line 3: '01:60' is not a time of day"),
        ([*stamped(counting(9)), "2027-05-28 03:20,1"], "line 11: 2027-05-28 03:20 follows 2027-05-28 03:00"),
        (stamped(counting(48), start="2027-05-28 01:00"), "as hour-ending stamps do"),
        (stamped(counting(48), start="2027-05-28 00:30"), "are not on the hour"),
        (stamped(counting(48), form="%Y-%m-%d %H:59:59"), "a second before"),
        (stamped(counting(5), start="2027-05-28 09:00", step="D"), "`stamps: middle`"),
        (["Date,Hour,load", "2027-05-28,1,1", "2027-05-28,2,2"], "neither an hour 0 nor an hour 24"),
        (["time,load", "2027-05-27 24:00,1", "2027-05-28 01:00,2"], "its hours run to 24"),
        (["Values are hour ending", *stamped(counting(5))], "its notes speak of the end"),
        (["All times are PST", *stamped(counting(5))], "add `timezone: UTC-8`"),
        (stamped(counting(5), "time (CET),load"), "gives its times in CET"),
        (stamped(counting(5), form="%Y-%m-%d %H:%M IST"), "IST is the name of several time zones"),
        ([*stamped(counting(5)), "2027-05-28 07:00+02:00,6"], "line 7: some stamps carry an offset"),
        (
            rows("issued,valid", lambda t: f"{t - pd.Timedelta(days=1)},{t}"),
            "`time: issued`, or `time: valid`",
        ),
        (rows("date", lambda t: t.date()), "if another column holds the hour"),
    ],
)
def test_a_doubtful_time_is_refused(files, lines, message):
    assert message in files.refusal(lines)


@pytest.mark.parametrize(("start", "stamps"), [("00:00", "start"), ("00:30", "middle"), ("01:00", "end")])
def test_the_option_says_what_stamps_mark(files, start, stamps):
    assert files.series(stamped(counting(48), start=f"2027-05-28 {start}"), stamps=stamps) == TWO_DAYS


def test_the_option_names_the_time(files):
    assert (
        files.series(rows("issued,valid", lambda t: f"{t - pd.Timedelta(days=1)},{t}"), time="valid")
        == TWO_DAYS
    )
    assert files.series(rows("a,b,c,d", lambda t: f"{t:%Y,%m,%d,%H}"), time=["a", "b", "c", "d"]) == TWO_DAYS
    assert "the option time names 'when'" in files.refusal(stamped([1]), time="when")


def test_each_table_has_its_own_zone(files):
    assert files.series(stamped([1]), zone=PACIFIC)[0] == "2027-05-28 07:00"
    assert files.series(stamped([1]), zone=PACIFIC, timezone="UTC+2")[0] == "2027-05-27 22:00"
    assert files.series(stamped([1], "time (UTC),load"), zone=PACIFIC)[0] == "2027-05-28 00:00"
    assert files.series(stamped([1], form="%Y-%m-%d %H:%M IST"), zone="Asia/Kolkata")[0] == "2027-05-27 18:30"


def test_half_hour_zones(files):
    assert files.series(stamped([2, 4, 8]), zone="Asia/Kolkata") == ("2027-05-27 18:30", [2, 4, 8])
    assert files.series(stamped([2, 4, 8]), zone="Asia/Kolkata", timezone="UTC") == (
        "2027-05-28 00:30",
        [3, 6],
    )
    assert files.series(stamped([2, 4, 8]), timezone="UTC-3:30") == ("2027-05-28 04:00", [3, 6])
    assert files.values(stamped([0, 4, 8]), zone="Asia/Kathmandu", timezone="UTC") == [1, 5]
    assert "straddle" in files.notes(stamped([2, 4, 8]), timezone="UTC-3:30")


@pytest.mark.parametrize(
    "stamps",
    [
        ["2019-03-09", "2019-03-10", "2019-03-11"],
        ["2019-03-09T08:00Z", "2019-03-10T08:00Z", "2019-03-11T07:00Z"],
        ["09Mar2019 24:00", "10Mar2019 24:00", "11Mar2019 24:00"],
    ],
)
def test_days_are_held_for_their_local_hours(files, stamps):
    lines = ["date,load", *(f"{stamp},{n}" for n, stamp in enumerate(stamps))]
    assert files.series(lines, zone=PACIFIC) == ("2019-03-09 08:00", [0] * 24 + [1] * 23 + [2] * 24)


@pytest.mark.parametrize(
    "stamps",
    [
        ["2028-01", "2028-02", "2028-03"],
        ["Jan 2028", "Feb 2028", "Mar 2028"],
        ["202801", "202802", "202803"],
        ["2028-01-01", "2028-02-01", "2028-03-01"],
        ["2028-01-15", "2028-02-15", "2028-03-15"],
        ["2028-01-31", "2028-02-29", "2028-03-31"],
        ["31Jan2028 24:00", "29Feb2028 24:00", "31Mar2028 24:00"],
    ],
)
def test_months_are_held(files, stamps):
    lines = ["month,load", *(f"{stamp},{n}" for n, stamp in enumerate(stamps))]
    assert files.series(lines) == ("2028-01-01 00:00", [0] * 744 + [1] * 696 + [2] * 744)


def test_one_month_alone_and_a_missing_month(files):
    assert files.values(["month,load", "2027-02,5"]) == [5] * 28 * 24
    lines = ["month,load", "2027-01,1", "2027-02,2", "2027-04,4", "2027-05,5"]
    assert "from 2027-03-01 00:00 until 2027-04-01 00:00" in files.refusal(lines)


def test_weeks_are_held_from_or_until_their_date(files):
    lines = ["date,load", "2027-05-02,1", "2027-05-09,2"]
    assert files.series(lines) == ("2027-05-02 00:00", [1] * 168 + [2] * 168)
    assert files.series(["week ending,load", *lines[1:]])[0] == "2027-04-26 00:00"


def test_an_hourly_table_that_lacks_rows_is_not_taken_for_a_coarser_one(files):
    lines = stamped(counting(9))
    assert "has no value" in files.refusal([*lines[:3], *lines[4::2]])


@pytest.mark.parametrize(
    ("years", "days"),
    [((1968, 2026), [1, 2, 4]), ((1968, 2028), [1, 2, 3, 4]), ((1967, 2028), [1, 2, 2, 3, 4])],
)
def test_a_history_is_laid_on_the_studys_calendar_date_for_date(files, years, days):
    lines = stamped(counting(4), start=f"{years[0]}-02-27", step="D", form="%Y-%m-%d")
    first, values = files.series(lines, move_years={"from": years[0], "to": years[1]})
    assert (first, values) == (f"{years[1]}-02-27 00:00", [day for day in days for _ in range(24)])


def test_moved_hours_keep_their_local_time_of_day_though_the_clocks_change_on_other_dates(files):
    hours = pd.date_range("2019-03-01", "2019-11-30", freq="h", tz=PACIFIC)
    lines = ["time,load", *(f"{hour},{hour.day * 100 + hour.hour}" for hour in hours)]
    table = files.table(lines, PACIFIC, move_years={"from": 2019, "to": 2021})
    local = table.hours.tz_convert(PACIFIC)
    wrong = local[table.column("load").take(table.hours) != local.day * 100 + local.hour]
    assert [f"{hour:%m-%d %H}" for hour in wrong] == ["03-10 02"]  # the hour that 2019 skipped


def test_a_year_that_the_file_lacks_cannot_be_moved(files):
    assert "the file holds 2027 to 2027" in files.refusal(stamped([1]), move_years={"from": 1968, "to": 2026})
