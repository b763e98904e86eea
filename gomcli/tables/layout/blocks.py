"""Stretches of a sheet's lines: those that the option `rows` names, and tables one below another."""

import sys
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from gomcli.tables.cells import Cell, Sheet, fold, has_digit, is_number, text_of
from gomcli.tables.layout.header_rows import filled_width, has_values, is_comment
from gomcli.tables.names import names_time
from gomcli.tables.source import Source
from gomcli.tables.stamps.dates import is_stamp

Span = tuple[int, int]  # its first and last line
LAST_LINE = sys.maxsize
MOST_SPANS_SHOWN = 30


def stated_rows(sheet: Sheet, source: Source) -> tuple[Sheet, int]:
    """The sheet with only the lines that the options allow, and the first row that may be data."""
    start = bisect_right(sheet.lines, source.options.header_row or 0)
    if not (spans := source.options.rows):
        return sheet, start
    start = max(start, bisect_left(sheet.lines, spans[0][0]))
    return only(sheet, spans), start


def only(sheet: Sheet, spans: Sequence[Span]) -> Sheet:
    """Other rows below the first span are blanked, but for notes, which may state a unit or a zone."""
    rows = list(sheet.rows)
    for (_, last), (first, _) in pairwise([*spans, (LAST_LINE, LAST_LINE)]):
        for index in range(bisect_right(sheet.lines, last), bisect_left(sheet.lines, first)):
            texts = [text for cell in rows[index] if (text := text_of(cell))]
            is_note = is_comment(rows[index]) or (len(texts) == 1 and not texts[0][0].isdigit())
            rows[index] = [f"# {' '.join(texts)}"] if is_note else []
    return replace(sheet, rows=rows)


def rows_option(spans: Sequence[Span]) -> str:
    texts = [f"{first}-{last if last < LAST_LINE else ''}" for first, last in spans]
    if len(texts) > MOST_SPANS_SHOWN:
        return "rows: [FIRST-LAST, FIRST-LAST]"
    return f"rows: {texts[0]}" if len(texts) == 1 else f"rows: [{', '.join(texts)}]"


def leaving_out(lines: Iterable[int], first_line: int, source: Source) -> dict[str, str]:
    """The answer that passes over some lines, if any would be left."""
    if source.options.frame is not None:
        return {}
    spans = list(source.options.rows or [(first_line, LAST_LINE)])
    unwanted = sorted(lines)
    for line in unwanted[: 10 * MOST_SPANS_SHOWN]:
        halves = (((first, min(last, line - 1)), (max(first, line + 1), last)) for first, last in spans)
        spans = [(first, last) for pair in halves for first, last in pair if first <= last]
    what = "it" if len(unwanted) == 1 else f"it and {len(unwanted) - 1:,} more like it"
    return {rows_option(spans or [(unwanted[-1] + 1, LAST_LINE)]): f"to leave {what} out"}


def row_key(row: list[Cell]) -> tuple[str, ...]:
    return tuple(fold(cell) for cell in row if cell != "")


def main_table(sheet: Sheet, dated: list[int], anchor: int, source: Source) -> tuple[Sheet, list[int]]:
    """Of the tables in a sheet, the one to read, and its dated rows."""
    tables = [
        (header, runs)
        for header, runs in _tables(sheet, dated, anchor)
        if any(has_values(sheet.rows[index], anchor) for run in runs for index in run)
    ]
    if len(tables) < 2:
        return sheet, dated
    spans = [[(sheet.lines[run[0]], sheet.lines[run[-1]]) for run in runs] for _, runs in tables]
    sizes = [sum(map(len, runs)) for _, runs in tables]
    main = 0 if source.options.header_row else sizes.index(max(sizes))
    header, runs = tables[main]
    series = {name for name in header[1:] if not names_time(name)}
    for other, (names, _) in enumerate(tables):
        if other == main:
            continue
        line = spans[other][0][0]
        # It may be the same series going on, or as likely to be the one that is wanted.
        if set(names) == set(header) or (series.intersection(names) and 2 * sizes[other] >= sizes[main]):
            first, second = sorted([main, other])
            answers = {
                rows_option(spans[first]): "for the first",
                rows_option(spans[second]): "for the second",
            }
            cause = "a second table, with other headers, starts here, and an entry under tables reads one"
            raise source.question(cause, answers, sheet.place(tables[second][1][0][0] - 1))
        source.leave_table(line, rows_option(spans[other]))
    return only(sheet, spans[main]), [index for run in runs for index in run]


def _tables(sheet: Sheet, dated: list[int], anchor: int) -> list[tuple[tuple[str, ...], list[list[int]]]]:
    """Each header, with the runs of dated rows that it stands over."""
    tables: dict[tuple[str, ...], list[list[int]]] = {}
    owners: dict[tuple[str, ...], tuple[str, ...]] = {}
    current: tuple[str, ...] | None = None
    gaps = [at for at, (before, index) in enumerate(pairwise([-2, *dated])) if index > before + 1]
    for at, end in pairwise([*gaps, len(dated)]):
        between = sheet.rows[dated[at - 1] + 1 if at else 0 : dated[at]]
        keys = [row_key(row) for row in between if _is_header(row, sheet.rows[dated[at]], anchor, current)]
        if not at:  # the first header needs no telling from titles and notes
            keys = [key for row in between if len(key := row_key(row)) > 1 and not is_comment(row)]
        new = [key for key in keys if key not in owners]
        header = new[-1] if new else owners[keys[-1]] if keys else current or ()
        owners |= dict.fromkeys(new, header)
        runs = tables.setdefault(header, [])
        if header != current:
            runs.append([])
        runs[-1] += dated[at:end]
        current = header
    return list(tables.items())


def _is_header(row: list[Cell], below: list[Cell], anchor: int, current: tuple[str, ...] | None) -> bool:
    """As against a title, such as `Year,2024`, or a note."""
    key, width = row_key(row), filled_width(below)
    if len(key) < 2 or is_comment(row) or any(map(is_stamp, row)):
        return False
    over_dates = fold(row[anchor]) if len(row) > anchor else ""
    is_time = not has_digit(over_dates) and (names_time(over_dates) or over_dates in (current or ()))
    if any(map(is_number, row)):
        return is_time and len(key) >= max(width, 3)
    return is_time or bool(set(key) & set(current or ())) or len(key) >= max(width, 3)
