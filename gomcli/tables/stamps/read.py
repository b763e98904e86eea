"""Each row's time as the file writes it, before any zone is applied."""

import re
from calendar import isleap
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gomcli.tables.cells import shown, text_of
from gomcli.tables.layout.blocks import leaving_out
from gomcli.tables.layout.body import Body
from gomcli.tables.source import Source
from gomcli.tables.stamps.columns import ANY_FORMAT, TimeColumns
from gomcli.tables.stamps.date_numbers import spell_out_numbers
from gomcli.tables.stamps.dates import ISO_STAMP, STAMP, day_of_month, is_month, month_number, read_dates
from gomcli.tables.stamps.time_of_day import Clock, read_clocks, spell_out_hours
from gomcli.tables.stamps.weeks import spell_out_weeks, week_date
from gomcli.tables.time.zones import DAY_S, HOUR_S, Seconds

Parts = tuple[list[str], NDArray[np.intp], list[str]]  # the distinct dates, each row's, and its time of day

ISO_TIME = re.compile(r"[ T][0-9:.+Z-]{5,30}")
QUARTERS = {"1": "1", "2": "4", "3": "7", "4": "10"}  # their first months


@dataclass(frozen=True)
class Stamps:
    rows: NDArray[np.intp]  # in the body
    day_s: Seconds  # the wall time of the date's midnight
    clock_s: Seconds  # from that midnight: 24:00 and hour 25 are kept as written
    offset_s: NDArray[np.float64]  # NaN where the stamp has none
    labels: NDArray[np.str_]  # of a zone, such as PDT
    passing: NDArray[np.int64]  # clocks.FIRST or SECOND, where the repeated hour is marked
    precision_s: Seconds  # an hour, a day or a month: the step of a series with a single row
    period_s: int  # the length of numbered hours or periods, or 0
    marks: str  # "start" or "end", where the cells say

    @property
    def wall_s(self) -> Seconds:
        return self.day_s + self.clock_s

    def only(self, chosen: NDArray) -> "Stamps":
        arrays: dict[str, Any] = {
            name: value[chosen] for name, value in vars(self).items() if isinstance(value, np.ndarray)
        }
        return replace(self, **arrays)


def read_stamps(body: Body, columns: TimeColumns, source: Source) -> Stamps:
    date_texts, date_codes, times = _iso_parts(body, columns) or _written_parts(body, columns, source)
    dates = read_dates(
        date_texts, source, lambda text: body.place(int(np.argmax(date_codes == date_texts.index(text))))
    )
    days = np.array([day.toordinal() for day in dates]) - date(1970, 1, 1).toordinal()
    whole_s = np.array([31 * DAY_S if is_month(text) else DAY_S for text in date_texts])
    if "week" in columns and "day" not in columns:
        whole_s[:] = 7 * DAY_S
    elif "month" in columns and "day" not in columns:
        whole_s[:] = 31 * DAY_S

    period_s = 0
    if "hour" in columns:
        hours, codes = _distinct(map(text_of, body.cells[:, columns["hour"]]))
        hours, period_s = spell_out_hours(hours)
        times = [hours[code] or "no hour" for code in codes]
    if "zone" in columns:
        zones = (re.sub(r"^(?=[-+])", "UTC", text_of(cell)) for cell in body.cells[:, columns["zone"]])
        times = [f"{time} {zone}".strip() if time else "" for time, zone in zip(times, zones, strict=True)]
    clocks, codes = _clocks(times, body, source)
    if all(clock.numbered for clock in clocks):
        period_s = HOUR_S
    stamps = Stamps(
        rows=np.arange(len(times)),
        day_s=(days[date_codes] + np.array([clock.next_day for clock in clocks])[codes]) * DAY_S,
        clock_s=np.array([clock.seconds for clock in clocks])[codes],
        offset_s=np.array([clock.offset_s for clock in clocks], dtype=float)[codes],
        labels=np.array([clock.label for clock in clocks])[codes],
        passing=np.array([clock.passing for clock in clocks])[codes],
        precision_s=np.where(np.fromiter(map(bool, times), bool, len(times)), HOUR_S, whole_s[date_codes]),
        period_s=period_s,
        marks=max(clock.marks for clock in clocks),
    )
    return _with_minutes(stamps, body, columns, source)


def _iso_parts(body: Body, columns: TimeColumns) -> Parts | None:
    """The quick way for the usual stamp: cut it after the date, and look only at the distinct halves."""
    cells = body.cells[:, columns["date"]].tolist() if "date" in columns and "day" not in columns else []
    if set(map(type, cells)) != {str} or not ISO_STAMP.match(cells[0]):
        return None
    dates, codes = _distinct([cell[:10] for cell in cells])
    times = [cell[10:] for cell in cells]
    is_plain = all(ISO_STAMP.match(f"{day}T00:") for day in dates) and all(
        map(ISO_TIME.fullmatch, set(times))
    )
    return (dates, codes, times) if is_plain else None


def _written_parts(body: Body, columns: TimeColumns, source: Source) -> Parts:
    texts = _date_texts(body, columns, source)
    matches = list(map(STAMP.fullmatch, texts))
    if None in matches:
        row = matches.index(None)
        cause = f"{shown(texts[row])} is not a date; write it as 2027-06-01 14:00"
        wrong = {int(line) for line, match in zip(body.lines, matches, strict=True) if not match}
        answers = leaving_out(wrong, int(body.lines[0]), source)
        answers = answers and (answers if any(matches) else ANY_FORMAT)
        raise source.question(cause, answers, body.place(row), instead=True)
    return *_distinct([match[1] for match in matches if match]), [match[2] for match in matches if match]


def _distinct(texts: Iterable[str]) -> tuple[list[str], NDArray[np.intp]]:
    """The different texts in the order met, and each text's position among them."""
    texts = list(texts)
    positions = {text: code for code, text in enumerate(dict.fromkeys(texts))}
    return list(positions), np.fromiter(map(positions.__getitem__, texts), np.intp, len(texts))


def _date_texts(body: Body, columns: TimeColumns, source: Source) -> list[str]:
    def texts_of(part: str) -> list[str]:
        return (
            list(map(text_of, body.cells[:, columns[part]])) if part in columns else ["1"] * len(body.cells)
        )

    if "date" in columns:
        texts = texts_of("date")
        if "day" in columns:
            return list(map(day_of_month, texts, texts_of("day")))
        return spell_out_weeks(texts, body.headers[columns["date"]], source) or spell_out_numbers(
            texts, source
        )
    years, months, days = map(texts_of, ("year", "month", "day"))
    if "week" in columns:
        return [week_date(*parts, source) for parts in zip(years, texts_of("week"), days, strict=True)]
    if "quarter" in columns:
        months = [QUARTERS.get(quarter[-1:], quarter) for quarter in texts_of("quarter")]
    if "day" in columns and "month" not in columns:
        source.detail("days counted from 1 January")
        return [_day_of_year(year, day) for year, day in zip(years, days, strict=True)]
    return [
        f"{year}-{month_number(month) or month}-{day}"
        for year, month, day in zip(years, months, days, strict=True)
    ]


def _day_of_year(year: str, day: str) -> str:
    if re.fullmatch(r"[12]\d{3} \d{1,3}", f"{year} {day}", re.ASCII) and 1 <= int(day) <= 365 + isleap(
        int(year)
    ):
        return str(date(int(year), 1, 1) + timedelta(days=int(day) - 1))
    return f"day {day} of {year}"


def _clocks(times: list[str], body: Body, source: Source) -> tuple[list[Clock], NDArray[np.intp]]:
    texts, codes = _distinct(times)
    clocks = read_clocks(texts)
    if None in clocks:
        code = clocks.index(None)
        cause = f"{shown(texts[code])} is not a time of day; write it as 14:00, or as the hour's number"
        raise source.error(cause, body.place(int(np.argmax(codes == code))))
    return [clock for clock in clocks if clock is not None], codes


def _with_minutes(stamps: Stamps, body: Body, columns: TimeColumns, source: Source) -> Stamps:
    part = "minute" if "minute" in columns else "interval"
    if part not in columns:
        return stamps
    texts, codes = _distinct(map(text_of, body.cells[:, columns[part]]))
    for code, text in enumerate(texts):
        if not re.fullmatch(r"[0-5]?\d|60", text):
            cause = f"{shown(text)} is no {part} of an hour; correct it, or set the option time"
            raise source.error(cause, body.place(int(np.argmax(codes == code))))
    numbers = np.array(texts, dtype=int)[codes]
    if len(texts) == 1 and (part == "interval" or not numbers[0]):
        return stamps
    if part == "minute":
        return replace(stamps, clock_s=stamps.clock_s + 60 * numbers, period_s=0)
    # Intervals count from 1 within an hour that counts from 0 or 1.
    length_s, first_hour_s = HOUR_S // int(numbers.max()), min(int(stamps.clock_s.min()), HOUR_S)
    return replace(
        stamps, clock_s=stamps.clock_s - first_hour_s + length_s * numbers, period_s=length_s, marks="end"
    )
