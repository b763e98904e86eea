"""Which columns hold the time."""

import re

from gomcli.tables.cells import Cell, is_number, listing, plain_number, text_of
from gomcli.tables.layout.body import Body
from gomcli.tables.names import is_bookkeeping, marks_of, names_time, position_of, time_part, words_of
from gomcli.tables.source import Source, quoted
from gomcli.tables.time.dates import STAMP, is_stamp, month_number
from gomcli.tables.time.time_of_day import read_clock
from gomcli.tables.time.zones import LABELS

# The columns in use, by part: "date" (which may hold the time too), or one of headers.PART_WORDS.
TimeColumns = dict[str, int]


def find_time_columns(body: Body, source: Source) -> TimeColumns:
    found = _named(body, source) if source.options.time else _detected(body, source)
    if "date" not in found and "year" not in found:
        raise source.question(
            f"no column is known to hold dates; the headers are {listing(body.headers)}",
            {"time: HEADER": "for one column", "time: [DATE_HEADER, HOUR_HEADER]": "for two"},
        )
    zones = [column for column in range(len(body.headers)) if _is_zone(body, column)]
    if zones and "zone" not in found and not _is_absolute(body, found.get("date")):
        found["zone"] = zones[0]
    source.detail(f"time from {listing([body.headers[column] for column in found.values()])}")
    return found


def _named(body: Body, source: Source) -> TimeColumns:
    columns = [position_of(name, body.headers, source, "time") for name in source.options.time or ()]
    in_parts = len(columns) > 1 and body.mostly(columns[0], lambda cell: len(text_of(cell)) <= 4)
    parts = ["year", "month", "day", "hour", "minute"] if in_parts else ["date", "hour", "minute"]
    by_header = [time_part(body.headers[column]) or "" for column in columns]
    if in_parts and all(by_header) and len(set(by_header)) == len(columns):
        parts = by_header
    elif len(columns) > len(parts):
        raise source.error("the option time takes [date, hour, minute] or [year, month, day, hour, minute]")
    elif by_header[-1] in ("interval", "zone") and len(columns) > 2:
        parts[len(columns) - 1] = by_header[-1]
    return dict(zip(parts, columns, strict=False))


def _detected(body: Body, source: Source) -> TimeColumns:
    columns = range(len(body.headers))
    dated = [column for column in columns if body.mostly(column, is_stamp)]
    parts: TimeColumns = {}
    for column in sorted(
        set(columns) - set(dated), key=lambda column: (marks_of(body.headers[column]) == "end", column)
    ):
        if (part := _part_of(body, column)) is not None:
            parts.setdefault(part, column)
    if "year" in parts and not dated and ("month" in parts or "day" in parts or len(parts) == 1):
        return {part: parts[part] for part in ("year", "month", "day", "hour", "minute") if part in parts}
    dated = dated or [
        column
        for column in columns
        if names_time(body.headers[column])
        and body.mostly(column, lambda cell: (plain_number(cell) or 0) >= 3000)
    ]
    if not dated:
        return {}
    # A column that never changes says when the file was made.
    counts = {column: len(set(body.cells[:, column])) for column in dated}
    dated = [column for column in dated if not is_bookkeeping(body.headers[column])] or dated
    dated = [column for column in dated if counts[column] > 1] or dated
    most = max(counts[column] for column in dated)
    timed = [column for column in dated if _has_times(body, column) and 2 * counts[column] > most]
    date = _best(body, timed or dated, source)
    if timed:
        return {"date": date}
    after = date + 1
    if "hour" not in parts and after < len(columns) and _counts_hours(body, after):
        parts["hour"] = after
    wanted = ("hour", "minute", "interval") if "hour" in parts else ("interval",)
    found = {"date": date, **{part: parts[part] for part in wanted if part in parts}}
    return {"date": date, "hour": found["interval"]} if list(found) == ["date", "interval"] else found


def _part_of(body: Body, column: int) -> str | None:
    part = time_part(body.headers[column])

    def fits(cell: Cell) -> bool:
        text, number = text_of(cell), plain_number(cell)
        if part == "year":
            return bool(re.fullmatch(r"\d{4}", text))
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


def _counts_hours(body: Body, column: int) -> bool:
    numbers = {plain_number(cell) for cell in set(body.cells[:, column]) if is_number(cell)}
    repeats = len(set(body.cells[:, column - 1])) * 20 < len(body.cells)
    return repeats and set(range(1, 24)) <= numbers <= set(range(26))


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
