"""A table whose rows have dates. A row that may be damaged data is refused, never passed over."""

import re
from collections import Counter
from dataclasses import replace

from gomcli.tables.cells import (
    Cell,
    Sheet,
    counted,
    fold,
    is_empty,
    is_number,
    plain_number,
    shown,
    spread,
    text_of,
)
from gomcli.tables.layout.blocks import leaving_out, main_table, row_key, stated_rows
from gomcli.tables.layout.body import Body, body_of
from gomcli.tables.layout.header_rows import Head, filled_width, find_head, has_values, is_comment, resembles
from gomcli.tables.limits import FIRST_YEAR
from gomcli.tables.names import SUMMARY, names_time, time_part
from gomcli.tables.source import Source
from gomcli.tables.stamps.dates import is_stamp

HEADER_SEARCH_ROWS = 500


def find_dated(sheet: Sheet, source: Source, or_blank: bool = False) -> Body | None:
    """None for a sheet with no rows that have a date and a value, or with `or_blank` a date alone."""
    sheet, start = stated_rows(sheet, source)
    anchor, start_of_dates = _find_anchor(sheet, start, source)
    if anchor is None:
        return None
    dated = [
        index
        for index, row in enumerate(sheet.rows[start_of_dates:], start_of_dates)
        if len(row) > anchor and _is_time(row[anchor]) and not (anchor and is_comment(row))
    ]
    # Under a header that is a date, large values would pass for dates too.
    is_by_header = start_of_dates > start or not any(is_stamp(sheet.rows[index][anchor]) for index in dated)
    records = (sheet.rows[at] for at in dated if is_by_header or is_stamp(sheet.rows[at][anchor]))
    if not dated or not (or_blank or any(has_values(row, anchor) for row in records)):
        return None
    sheet, kept = main_table(sheet, dated, anchor, source)
    head = find_head(sheet, kept, anchor, source)
    head = replace(head, end=max(head.end, start))
    data, remarks = _data_rows(sheet, head, set(kept), anchor, source)
    return body_of(sheet, head, data, remarks, source) if data else None


def _is_time(cell: Cell) -> bool:
    return is_stamp(cell) or (plain_number(cell) or 0) >= FIRST_YEAR


def _find_anchor(sheet: Sheet, start: int, source: Source) -> tuple[int | None, int]:
    """The column whose dates mark the rows of data, and the first row that may be one."""
    rows = [row for row in sheet.rows[start:] if any(row)]
    sample = [rows[index][:100] for index in spread(len(rows), 10) if not is_comment(rows[index])]
    votes = Counter(column for row in sample for column, cell in enumerate(row) if is_stamp(cell))
    if votes and 3 * max(votes.values()) >= len(sample):
        return max(votes, key=votes.__getitem__), start
    # Dates that are plain numbers are known only by their header.
    wanted = [fold(name) for name in source.options.time_headers][:1]
    top = max((source.options.header_row or 0) - 1, 0)
    for index, row in list(enumerate(sheet.rows[:HEADER_SEARCH_ROWS]))[top:]:
        for column, cell in enumerate(row):
            if isinstance(cell, str) and (fold(cell) in wanted if wanted else names_time(cell[:100])):
                below = [row[column] for row in sample if len(row) > column]
                # A year's hours, counted from 1, are mostly as large as dates.
                least = len(below) - 3 if time_part(cell) == "hour" and len(rows) > 100 else len(below) / 2
                if sum(map(bool, row)) > 1 and sum(map(_is_time, below)) > least:
                    return column, max(index + 1, start)
    first = (row[:100] for row in rows[:HEADER_SEARCH_ROWS])
    votes.update(column for row in first for column, cell in enumerate(row) if is_stamp(cell))
    return max(votes, key=votes.__getitem__, default=None), start


def _data_rows(
    sheet: Sheet, head: Head, dated: set[int], anchor: int, source: Source
) -> tuple[list[int], str]:
    """Their positions, and the text of the titles and notes around them."""
    above, last = sheet.rows[: head.end], max(dated)
    usual = next((sheet.rows[at] for at in sorted(dated) if has_values(sheet.rows[at], anchor)), None)
    repeated = {row_key(row) for row in above}
    has_hours = any(time_part(header) in ("hour", "month", "day") for header in head.headers[anchor + 1 :])
    remarks = [row for index, row in enumerate(above) if index != head.row and not _is_record(row, anchor)]
    data: list[int] = []
    left_out: dict[str, list[int]] = {"total": [], "damaged": [], "among": [], "below": []}
    day, has_ended = None, False
    for index, row in enumerate(sheet.rows[head.end :], start=head.end):
        beside = row[anchor + 1] if len(row) > anchor + 1 else ""
        if index in dated and not (has_hours and SUMMARY.match(text_of(beside))):
            day = row[anchor]
            is_whole = isinstance(beside, float) or beside[-1:].isdigit()
            if is_whole or not (usual and _is_title(row, usual, anchor, has_hours)):
                data.append(index)
            continue
        numbers = any(map(is_number, row))
        stamp = text_of(row[anchor]) if len(row) > anchor else ""
        near = sheet.rows[data[-1]] if data else usual or []
        cut_off = index == last + 1 == len(sheet.rows) - 1 and sheet.ends_mid_line
        if all(map(is_empty, row)) or is_comment(row) or row_key(row) in repeated:
            remarks.append(row)
        elif any(isinstance(cell, str) and SUMMARY.search(cell) for cell in row[: anchor + 2]):
            left_out["total"] += [index] * numbers
        elif has_ended and numbers:
            left_out["below"].append(index)
        elif has_hours and day and text_of(beside) and not stamp:  # a date given once, as in merged cells
            row[anchor] = day
            data.append(index)
        elif (stamp[:1].isdigit() and (numbers or cut_off)) or (
            numbers and index <= last + 1 and _is_like(row, near, anchor, index < last)
        ):
            left_out["damaged"].append(index)
        else:
            remarks.append(row)
            left_out["among" if index < last else "below"] += [index] * numbers
        # Words below the last date end the table, and what has numbers after them is another.
        has_ended |= index > last and data[-1:] != [index] and any(row) and not stamp[:1].isdigit()
    _report(sheet, head, left_out, data, anchor, source)
    return data, "\n".join(" ".join(map(text_of, row)) for row in remarks[:1000])


def _is_record(row: list[Cell], anchor: int) -> bool:
    return len(row) > anchor and is_stamp(row[anchor]) and has_values(row, anchor)


def _is_title(row: list[Cell], usual: list[Cell], anchor: int, has_hours: bool) -> bool:
    """A day's heading, as against a row of data that has no values."""

    def form(cells: list[Cell]) -> str:
        return re.sub(r"\d+", "0", re.sub(r"[^\W\d]+", "a", text_of(cells[anchor])))

    if any(re.search(r"\d", text_of(cell)) for cell in row[anchor + 1 :]):
        return False
    return has_hours or form(row) != form(usual)


def _is_like(row: list[Cell], near: list[Cell], anchor: int, is_among: bool) -> bool:
    """Whether a row with no date may be data, as against a label and its value."""
    stamp = text_of(row[anchor]) if len(row) > anchor else ""
    if is_among and not stamp[:1].isalpha():
        return True
    return resembles(row, near, anchor) and (not is_among or filled_width(row) >= filled_width(near))


def _report(
    sheet: Sheet, head: Head, left_out: dict[str, list[int]], data: list[int], anchor: int, source: Source
) -> None:
    if damaged := left_out["damaged"]:
        row = sheet.rows[damaged[0]]
        stamp = text_of(row[anchor]) if len(row) > anchor else ""
        cause = f"{shown(stamp)} is not a date" if stamp else "the row has values but no date"
        cause += ", or the file is cut off" * (damaged[0] == len(sheet.rows) - 1 and sheet.ends_mid_line)
        answers = leaving_out([sheet.lines[index] for index in damaged], sheet.lines[head.end], source)
        cause += "; write it as 2027-06-01 14:00"
        raise source.question(cause, answers, sheet.place(damaged[0]), instead=True)
    for where in ("among", "below"):
        if rows := left_out[where]:
            more = f", with {counted(len(rows) - 1, 'more row')}" * (len(rows) > 1)
            source.caution(f"{sheet.place(rows[0])}, {where} the data, has no date and is left out{more}")
    if left_out["total"]:
        source.detail(f"{counted(len(left_out['total']), 'row')} of totals left out")
