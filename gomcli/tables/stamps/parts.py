"""Columns that each hold a part of the time, such as the year, the week or the hour."""

import re
from itertools import pairwise

from gomcli.tables.cells import Cell, fold, plain_number, shown, text_of
from gomcli.tables.layout.body import Body
from gomcli.tables.limits import FIRST_YEAR, LAST_YEAR
from gomcli.tables.names import time_part, words_of
from gomcli.tables.source import Source, quoted
from gomcli.tables.stamps.dates import month_number
from gomcli.tables.stamps.time_of_day import read_clock
from gomcli.tables.time.zones import HOUR_S


def calendar_part(body: Body, column: int) -> str | None:
    header = body.headers[column]
    has_clock = any(time_part(other) in ("hour", "day") for other in body.headers)
    if fold(header) in ("quarter", "qtr", "quartal", "trimestre") and not has_clock:
        return "quarter"
    return "week" if header == "KW" and "Jahr" in body.headers else time_part(header)


def counts_months(body: Body, column: int) -> bool:
    """Only a count that starts again after 12 is sure not to be of weeks."""
    numbers = [plain_number(cell) for cell in body.cells[:, column]]
    return body.mostly(column, lambda cell: month_number(text_of(cell))) or (
        (12, 1) in pairwise(numbers) and max(number or 0 for number in numbers) == 12
    )


def ask_part(body: Body, year: int, column: int, source: Source) -> Exception:
    greatest = max(plain_number(cell) or 0 for cell in set(body.cells[:, column]))
    parts = [part for part, most in (("month", 12), ("week", 53), ("day", 366)) if greatest <= most]
    first, second = quoted(body.headers[year]), quoted(body.headers[column])
    answers = {f"time: {{year: {first}, {part}: {second}}}": f"if it counts {part}s" for part in parts}
    answers = answers or {"start: YYYY-MM-DD HH:MM, step: 1 h": "in place of time, if it counts steps"}
    return source.question(
        f"it is not plain what {shown(body.headers[column])} counts within a year", answers
    )


def unnamed_parts(body: Body) -> dict[str, int]:
    """Year, month, day and perhaps hour side by side, where days above 12 show their order."""

    def within(column: int, least: int, most: int) -> bool:
        numbers = {plain_number(cell) or 0 for cell in set(body.cells[:, column])}
        return all(least <= number <= most and not number % 1 for number in numbers)

    for at in range(min(len(body.headers) - 3, 5)):
        if within(at, FIRST_YEAR, LAST_YEAR) and within(at + 1, 1, 12) and within(at + 2, 1, 31):
            days = set(map(tuple, body.cells[:, at : at + 3]))
            has_hours = len(days) * 20 < len(body.cells) and within(at + 3, 0, 100)
            if not within(at + 2, 1, 12):
                return dict(
                    zip(("year", "month", "day", "hour"), range(at, at + 3 + has_hours), strict=False)
                )
    return {}


def part_of(body: Body, column: int) -> str | None:
    part = calendar_part(body, column)

    def fits(cell: Cell) -> bool:
        text, number = text_of(cell), plain_number(cell)
        if part == "year":
            return bool(re.fullmatch(r"\d{4}", text))
        if part in ("week", "quarter"):
            return bool(re.fullmatch(r"\D{0,8}\d\d?", text))
        if part == "hour":
            return bool(read_clock(text)) or (number is not None and 0 <= number <= 2400)
        return bool(
            re.fullmatch(r"[0-3]?\d?\d" if part == "day" else r"\d\d?", text)
            or (part == "month" and month_number(text))
        )

    if part and part != "zone" and body.mostly(column, fits):
        # A level in a column named H, or the day's least in one named Min, is no time.
        short = len(words_of(body.headers[column])[0]) <= 3 and part in ("hour", "minute")
        whole = all(re.fullmatch(r"\d+\D?|.*:.*", text_of(cell)) for cell in body.sample(column))
        return part if whole or not short else None
    is_clock = body.mostly(
        column, lambda cell: isinstance(cell, str) and ":" in cell and read_clock(cell.strip())
    )
    return "hour" if is_clock else None


def is_hour_column(body: Body, column: int) -> bool:
    clocks = [read_clock(text_of(cell)) for cell in set(body.cells[:, column])]
    hours = {clock.seconds / HOUR_S for clock in clocks if clock}
    return set(range(1, 24)) <= hours and 10 * len(hours) > 9 * len(clocks)


def counts_on(body: Body, column: int, year: int) -> bool:
    """Whether a column goes up by one from row to row of a year."""
    years, numbers = body.cells[:3, year], [plain_number(cell) or 0 for cell in body.cells[:3, column]]
    return len(years) > 1 and any(
        years[at] == years[at - 1] and numbers[at] == numbers[at - 1] + 1 for at in range(1, len(years))
    )
