"""Which columns hold the time."""

import re
from itertools import pairwise

from gomcli.tables.cells import Cell, is_number, listing, plain_number, text_of
from gomcli.tables.layout.body import Body
from gomcli.tables.names import (
    is_bookkeeping,
    is_week_word,
    marks_of,
    names_time,
    position_of,
    time_part,
    words_of,
)
from gomcli.tables.source import Source, quoted
from gomcli.tables.stamps.dates import STAMP, is_stamp
from gomcli.tables.stamps.parts import (
    ask_part,
    calendar_part,
    counts_months,
    counts_on,
    is_hour_column,
    part_of,
    unnamed_parts,
)
from gomcli.tables.stamps.supplied import with_counted_times, with_date
from gomcli.tables.stamps.time_of_day import read_clock
from gomcli.tables.time.zones import LABELS

# The columns in use, by part: "date" (which may hold the time too), "quarter", or one of names.PART_WORDS.
TimeColumns = dict[str, int]

CALENDAR = ("year", "quarter", "month", "week", "day", "hour", "minute")
COMPACT = re.compile(r"(?:19|20)\d\d[01]\d[0-3]\d(?:\d\d){0,3}")
ANY_FORMAT = {'time_format: "CODES"': 'with its strftime codes, such as "%d%b%Y:%H" for 01JUN2027:14'}


def find_time_columns(body: Body, timezone: str, source: Source) -> tuple[Body, TimeColumns]:
    """The body may gain a column, for what its rows do not tell."""
    options = source.options
    if options.start and options.step_s:
        body = with_counted_times(body, options.start, options.step_s, timezone, source)
        return body, body.known_time
    found = dict(body.known_time)
    if options.frame is None or not found or body.is_turned:  # an index is the whole time
        found |= _named(body, source) if options.time else _detected(body, source)
    if "date" not in found and "year" not in found:
        body = with_date(body, set(found), source)
        found = body.known_time | found
    elif options.date:
        raise source.error("has its own dates; remove the option date, or use move_years")
    if "date" not in found and "year" not in found:
        raise _ask_time(body, found, source)
    zones = [column for column in range(len(body.headers)) if _is_zone(body, column)]
    if zones and "zone" not in found and not _is_absolute(body, found.get("date")):
        found["zone"] = zones[0]
    source.detail(f"time from {listing([body.headers[column] for column in found.values()])}")
    return body, found


def _ask_time(body: Body, found: TimeColumns, source: Source) -> Exception:
    counted = {"start: YYYY-MM-DD HH:MM, step: 1 h": "if the rows follow each other at one step"}
    if source.options.frame is not None:
        return source.error("has no times; give it a DatetimeIndex, as with frame.set_index")
    if found.keys() & {"month", "week"}:
        return source.question("its rows have no year", {"date: YYYY": "with their year"})
    if "day" in found:
        answers = {"date: YYYY-MM": "with their month", "date: YYYY": "if they count the days of a year"}
        return source.question("its rows have no month or year", answers)
    if "hour" in found:
        return source.question(
            "its rows have no date", {"date: YYYY-MM-DD": "if they are of one day"} | counted
        )
    answers = {
        "time: [HEADER, HEADER]": "with the one or more columns that hold the time",
        **ANY_FORMAT,
        "across: [FIRST_HEADER, LAST_HEADER]": "if times run across the headers",
        **counted,
    }
    cause = f"no column is known to hold dates; the headers are {listing(body.headers)}"
    return source.question(cause, answers)


def _named(body: Body, source: Source) -> TimeColumns:
    columns = [position_of(name, body.headers, source, "time") for name in source.options.time_headers]
    if isinstance(source.options.time, dict):
        return dict(zip(source.options.time, columns, strict=True))
    by_header = [calendar_part(body, column) or "" for column in columns]
    is_short = body.mostly(columns[0], lambda cell: len(text_of(cell)) <= 4)
    in_parts = is_short and (len(columns) > 1 or (by_header[0] not in ("", "year") or bool(body.known_time)))
    parts = ["year", "month", "day", "hour", "minute"] if in_parts else ["date", "hour", "minute"]
    if in_parts and all(by_header) and len(set(by_header)) == len(columns):
        parts = by_header
    elif len(columns) > len(parts):
        raise source.error("the option time takes [date, hour, minute] or [year, month, day, hour, minute]")
    elif by_header[-1] in ("interval", "zone") and len(columns) > 2:
        parts[len(columns) - 1] = by_header[-1]
    elif in_parts and by_header[1:2] in (["week"], ["quarter"], ["day"]):
        parts = ["year", by_header[1], *parts[3 if by_header[1] == "day" else 2 :]]
    elif in_parts and len(columns) == 2 and by_header[1] != "month" and not counts_months(body, columns[1]):
        raise ask_part(body, columns[0], columns[1], source)
    return dict(zip(parts, columns, strict=False))


def _detected(body: Body, source: Source) -> TimeColumns:
    columns = range(len(body.headers))
    dated = [column for column in columns if body.mostly(column, is_stamp)]
    parts: TimeColumns = dict(body.known_time)
    for column in sorted(
        set(columns) - set(dated), key=lambda column: (marks_of(body.headers[column]) == "end", column)
    ):
        if column not in parts.values() and (part := part_of(body, column)) is not None:
            parts.setdefault(part, column)
    if not dated and not parts.keys() & {"month", "week", "day"} and (unnamed := unnamed_parts(body)):
        return unnamed
    if "month" in parts:
        spare = ("quarter", "month") if "week" in parts and "day" not in parts else ("quarter", "week")
        parts = {part: column for part, column in parts.items() if part not in spare}
    if "year" in parts and not dated and (parts.keys() & set(CALENDAR[1:5]) or len(parts) == 1):
        year = parts["year"]
        if len(parts) == 1 and year + 2 < len(columns) and counts_on(body, year + 1, year):
            raise ask_part(body, year, year + 1, source)
        return {part: parts[part] for part in CALENDAR if part in parts}
    dated = dated or [
        column
        for column in columns
        if (names_time(body.headers[column]) or any(map(is_week_word, words_of(body.headers[column]))))
        and body.mostly(column, lambda cell: (plain_number(cell) or 0) >= 3000)
        and (plain_number(body.cells[0, column]) or 3000) >= 3000
    ]
    if (
        not dated
        and body.headers[0] == "column 1"
        and body.mostly(0, lambda cell: COMPACT.fullmatch(text_of(cell)))
    ):
        dated = [0]
    if not dated:
        if not parts and len(columns) > 1 and is_hour_column(body, 0):
            return {"hour": 0}
        return {part: parts[part] for part in CALENDAR[1:] if part in parts}
    # A column that never changes says when the file was made.
    counts = {column: len(set(body.cells[:, column])) for column in dated}
    dated = [column for column in dated if not is_bookkeeping(body.headers[column])] or dated
    dated = [column for column in dated if counts[column] > 1] or dated
    most = max(counts[column] for column in dated)
    timed = [column for column in dated if _has_times(body, column) and 2 * counts[column] > most]
    date = _best(body, timed or dated, source)
    if timed:
        return {"date": date}
    if "hour" not in parts:
        beside = [0] if body.known_time.get("date") == date else columns[date + 1 : date + 2]
        repeats = len(set(body.cells[:, date])) * 20 < len(body.cells)
        if beside and repeats and is_hour_column(body, beside[0]):
            parts["hour"] = beside[0]
    wanted = ("hour", "minute", "interval") if "hour" in parts else ("interval",)
    found = {"date": date, **{part: parts[part] for part in wanted if part in parts}}
    return {"date": date, "hour": found["interval"]} if list(found) == ["date", "interval"] else found


def beside_other_dates(body: Body, columns: TimeColumns) -> set[int]:
    """The columns of tables that stand side by side with the one in use, and have other dates."""
    own = columns.get("date")
    names = [re.sub(r" #\d+$", "", header) for header in body.headers]
    starts = [
        column
        for column, name in enumerate(names)
        if own is not None
        and (column in (0, own) or name == names[own] or not body.sample(column - 1))
        and body.mostly(column, is_stamp)
    ]
    tables = [
        range(first, end)
        for first, end in pairwise([*starts, len(names)])
        if any(body.mostly(column, is_number) for column in range(first + 1, end))
    ]
    if not any(table[0] == own for table in tables):
        return set()
    others = (table for table in tables if (body.cells[:, table[0]] != body.cells[:, own]).any())
    return {column for table in others for column in table}


def _has_times(body: Body, column: int) -> bool:
    """Whether the time of day varies: a date may carry a midnight that means nothing."""
    cells = [*body.cells[:30, column], *body.sample(column)]
    if not any(map(is_stamp, cells)):
        numbers = [plain_number(cell) or 0 for cell in cells]
        return any(number % 1 or number > 1e8 for number in numbers)
    return len({match[2] for cell in cells if (match := STAMP.fullmatch(text_of(cell)))}) > 1


def _is_absolute(body: Body, column: int | None) -> bool:
    if column is None:
        return False

    def has_offset(cell: Cell) -> bool:
        clock = read_clock(match[2]) if (match := STAMP.fullmatch(text_of(cell))) else None
        return clock is not None and (clock.offset_s is not None or bool(clock.label))

    return bool({"utc", "gmt"} & set(words_of(body.headers[column]))) or body.mostly(column, has_offset)


def _best(body: Body, columns: list[int], source: Source) -> int:
    """Of several columns of stamps, the one that leaves least doubt: in UTC, and marking the start."""
    ranks = {
        column: (_is_absolute(body, column), marks_of(body.headers[column]) != "end") for column in columns
    }
    best = [column for column in columns if ranks[column] == max(ranks.values())]
    if any(list(body.cells[:, column]) != list(body.cells[:, best[0]]) for column in best[1:]):
        # A column of months beside one of days adds nothing.
        counts = {column: len(set(body.cells[:, column])) for column in best}
        best = [column for column in best if 20 * counts[column] > max(counts.values())]
        if len(best) > 1:
            answers = {f"time: {quoted(body.headers[column])}": "" for column in best[:4]}
            raise source.question("more than one column could be the time", answers)
    return best[0]


def _is_zone(body: Body, column: int) -> bool:
    def is_offset(cell: Cell) -> bool:
        return bool(re.fullmatch(r"(?:UTC|GMT)?[-+]\d\d?(?::?\d\d)?", text_of(cell)))

    named = time_part(body.headers[column]) == "zone"
    return body.mostly(
        column,
        lambda cell: (
            (text_of(cell) in LABELS and (named or cell not in ("Z", "WEST"))) or (named and is_offset(cell))
        ),
    ) and (named or body.headers[column].lower() in ("zone", f"column {column + 1}"))
