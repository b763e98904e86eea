"""Times that run across the headers, turned into rows."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from gomcli.tables.cells import Cell, fold, is_empty, is_number, plain_number, shown, text_of
from gomcli.tables.layout.body import Body
from gomcli.tables.limits import FIRST_YEAR, LAST_YEAR
from gomcli.tables.names import position_of, time_part
from gomcli.tables.source import Source, quoted
from gomcli.tables.stamps.dates import in_format, is_month_stamp, is_stamp, month_number
from gomcli.tables.stamps.time_of_day import read_clock

NUMBERED = re.compile(r"(\D*?) ?(\d{1,4}) ?(\D*)")


def turned_down(body: Body, source: Source) -> Body:
    """A column for each hour, day, week, month, year or date becomes a row for each."""
    labels = [re.sub(r" #\d+$", "", header) for header in body.headers]
    labels = [in_format(label, source.options.time_format) or label for label in labels]
    if source.options.start:
        found = ("", _stated(body, source)) if source.options.across else None
    elif source.options.across:
        across = _stated(body, source)
        found = _stated_part([labels[at] for at in across], _parts_down(body, across), source), across
    else:
        found = _detected(body, labels)
    if not found:
        numbered = [label for label in labels if NUMBERED.fullmatch(label)]
        if len(numbered) >= 12 and _numbers(numbered[:1]) <= [1]:
            option = f"across: [{quoted(numbered[0])}, {quoted(numbered[-1])}]"
            source.hints.append(f"{source.options.file}: if its numbered columns are times, add `{option}`.")
        return body
    part, across = found
    source.detail(f"a column for each {part or 'step'}")
    # Between the times stand their flags, and numbers to the right are the row's totals.
    after = across[-1] + (across[-1] - across[-2] if across[1:] else 1)
    worded = [column for column in range(after, len(labels)) if not body.mostly(column, is_number)]
    kept = [column for column in (*range(across[0]), *worded) if body.sample(column)]
    rows = np.repeat(np.arange(len(body.cells)), len(across))
    values = body.cells[:, across].ravel()
    turned = replace(
        body.rows(rows),
        headers=[*(body.headers[column] for column in kept), "value"],
        subheaders=[*(body.subheaders[column] for column in kept), body.subheaders[across[0]]],
        cells=np.column_stack([body.cells[:, kept][rows], values]),
        known_time={name: kept.index(column) for name, column in body.known_time.items() if column in kept},
        is_turned=True,
    )
    if not part:
        return turned
    times = [_time_of(labels[column], part) for column in across]
    turned = turned.with_time(part, times * len(body.cells))
    if part in ("month", "year"):
        turned = _in_calendar_years(turned, len(across) if part == "month" else len(turned.cells), source)
    filled = np.array([not is_empty(value) for value in values])
    return turned.rows(filled) if filled.any() else turned


def _stated(body: Body, source: Source) -> list[int]:
    first, last = sorted(
        position_of(name, body.headers, source, "across") for name in source.options.across or ()
    )
    headed = [column for column in range(first, last + 1) if body.headers[column] != f"column {column + 1}"]
    return headed or list(range(first, last + 1))


def _parts_down(body: Body, across: list[int]) -> set[str]:
    """What the other columns tell of the time."""
    parts = set()
    for column in set(range(len(body.headers))) - set(across):
        header = body.headers[column]
        if body.mostly(column, is_month_stamp):
            parts |= {"year", "month"}
        elif body.mostly(column, is_stamp):
            parts |= {"year", "month", "day"} | ({"hour"} if _has_hours(body, column) else set())
        elif body.sample(column):
            parts.add(time_part(header) or ("year" if "year" in fold(header) else ""))
    return parts - {"", "zone"}


def _has_hours(body: Body, column: int) -> bool:
    pattern = r"[ T](?!0?0:00|12:00(:00)? ?AM)\d\d?:\d\d"
    return any(re.search(pattern, text_of(cell)) for cell in body.cells[:24, column])


def _is_year(label: Cell) -> bool:
    return len(text_of(label)) == 4 and FIRST_YEAR <= (plain_number(label) or 0) <= LAST_YEAR


def _is_date(label: str) -> bool:
    return is_stamp(label) or (len(label) > 4 and plain_number(label) is not None)


def _stated_part(labels: list[str], down: set[str], source: Source) -> str:
    for part, test in (("date", _is_date), ("month", month_number), ("year", _is_year)):
        if all(map(test, labels)):
            return part
    if wrong := [label for label in labels if not (NUMBERED.fullmatch(label) or read_clock(label))]:
        raise source.error(
            f"{shown(wrong[0])}, among the headers that the option across takes in, is not a time like the "
            "others; name the first and the last header that are"
        )
    if "hour" in down:
        return "interval" if _numbers(labels) == list(range(1, len(labels) + 1)) else "minute"
    if "day" in down or not down:
        return "hour"
    return "day" if "month" in down or len(labels) > 53 else "week" if len(labels) > 12 else "month"


def _numbers(labels: list[str]) -> list[int]:
    return [int(match[2]) for label in labels if (match := NUMBERED.fullmatch(label))]


def _detected(body: Body, labels: list[str]) -> tuple[str, list[int]] | None:
    def where(test: Callable[[str], object]) -> list[int]:
        return [column for column, label in enumerate(labels) if label and test(label)]

    def counting(*parts: str) -> list[int]:
        """Headers such as 7, `Day 7` or `7時`."""
        matches = (NUMBERED.fullmatch(label) for label in labels)
        return [
            column
            for column, match in enumerate(matches)
            if match
            and len(match[2]) < 4
            and (time_part(match[1] + match[3]) or match[1] + match[3]) in parts
        ]

    def counts_to(columns: list[int], *lasts: int) -> bool:
        numbers = _numbers([labels[column] for column in columns])
        return len(numbers) in lasts and numbers == list(range(1, len(numbers) + 1))

    if len(dates := where(is_stamp)) > 1 and "day" not in _parts_down(body, dates):
        return "date", dates
    if len(years := where(_is_year)) > 1:
        down = _parts_down(body, years)
        if "year" not in down and down & {"month", "week", "day"}:
            return "year", years
    days, weeks, months = counting("", "day", "d"), counting("", "week", "w"), where(month_number)
    if counts_to(days, 31) and _parts_down(body, days) & {"month", "day"} == {"month"}:
        return "day", days
    if counts_to(weeks, 52, 53) and _parts_down(body, weeks) == {"year"}:
        return "week", weeks
    if len(months) != 12 and counts_to(numbered := counting("", "month", "m"), 12):
        months = numbered if _parts_down(body, numbered) == {"year"} else []
    if len(months) == 12 and (down := _parts_down(body, months)) and "month" not in down:
        return "month", months
    # Numbered columns beside hourly stamps, or more than a day has hours, are stations or scenarios.
    hours = sorted(
        {*where(lambda label: read_clock(label) and not is_stamp(label)), *counting("hour", "interval")}
    )
    if len(hours) >= 23 and len(counting("")) <= 25 and "hour" not in _parts_down(body, hours):
        return "hour", hours
    return None


def _time_of(label: str, part: str) -> str:
    is_plain = part == "date" or (part == "hour" and read_clock(label))
    match = None if is_plain else NUMBERED.fullmatch(label)
    return match[2] if match else label


def _in_calendar_years(body: Body, year_rows: int, source: Source) -> Body:
    """A year from October to September is named for one of its two. `year_rows` pass through it once."""
    parts = [time_part(header) or ("year" if "year" in fold(header) else "") for header in body.headers]
    years = [column for column, part in enumerate(parts) if part == "year"]
    body = replace(body, known_time={"year": years[0]} | body.known_time) if years else body
    within = next((parts.index(part) for part in ("month", "week") if part in parts), None)
    cells: list[Cell] = [] if within is None else body.cells[:year_rows, within].tolist()
    steps = np.diff([month_number(text_of(cell)) or plain_number(cell) or 0 for cell in cells])
    if (steps < 0).sum() != 1 or steps.min() == -1:
        return body
    if not years:
        raise source.error("its months run over New Year, and it has no column headed Year; add one")
    if not source.options.water_year:
        answers = {
            "water_year: end": "if each year is named for that in which it ends",
            "water_year: start": "if for that in which it starts",
        }
        raise source.question("its months run over New Year, so the year of each is in doubt", answers)
    later = np.resize(np.arange(year_rows) > steps.argmin(), len(body.cells))
    shifts = later.astype(int) - (source.options.water_year == "end")
    body.cells[:, years[0]] = [
        str(int(text_of(cell)) + shift) if text_of(cell).isdecimal() else cell
        for cell, shift in zip(body.cells[:, years[0]], shifts, strict=True)
    ]
    return body
