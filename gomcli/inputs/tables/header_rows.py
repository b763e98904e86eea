"""The header, among the rows above a table's data."""

import re
from collections import Counter
from dataclasses import dataclass

from gomcli.inputs.tables.cells import Cell, Sheet, fold, is_number, text_of
from gomcli.inputs.tables.dates import is_stamp
from gomcli.inputs.tables.headers import names_time
from gomcli.inputs.tables.source import Source
from gomcli.inputs.tables.units import find_unit

RULE_OR_FORMAT = re.compile(r"[-=_+: ]*|\d+[sdn]")
EXCEL_ERROR = re.compile(r"#{4,}$|#[A-Z/0]+[!?]$|#N/A$")
MOST_HEADER_ROWS = 8


@dataclass(frozen=True)
class Head:
    headers: list[str]
    subheaders: list[str]
    row: int | None
    end: int  # the first row that is no part of the head


def is_comment(row: list[Cell]) -> bool:
    return (
        bool(row)
        and isinstance(row[0], str)
        and row[0].startswith(("#", "//"))
        and not EXCEL_ERROR.match(row[0])
    )


def find_head(sheet: Sheet, dated: list[int], anchor: int, source: Source) -> Head:
    rows = sheet.rows
    width = Counter(_filled_width(rows[index]) for index in dated[-200:]).most_common(1)[0][0]
    # A line such as "Downloaded,2024-05-01" has a date too, but no header above it.
    starts = [index for index, before in zip(dated, [-2, *dated], strict=False) if index != before + 1]
    for first in starts[:20]:
        above = _rows_above(sheet, first, anchor, width, source)
        if above and (len(starts) == 1 or _has_values(rows[first], anchor) or first == starts[-1]):
            break
        if len(dated) - dated.index(starts[min(starts.index(first) + 1, len(starts) - 1)]) < len(dated) / 2:
            break
    if not above:
        source.detail("no header, so columns are named by their number")
        blanks = [""] * max(len(rows[index]) for index in dated)
        return Head(_distinct(blanks), blanks, None, dated[0])
    named = [index for index in above if any(names_time(text_of(cell)) for cell in rows[index][: anchor + 2])]
    row = above[-1] if source.spec.header_row else (named or above)[0]
    headers = [text_of(cell) for cell in rows[row]]
    if is_comment(rows[row]):
        headers[0] = headers[0].lstrip("#/ ")
        headers = headers[sheet.separator == " " and not headers[0] :]
    if (
        sheet.separator == " "
        and len(headers) == width - 1
        and ":" in text_of([*rows[first], ""][anchor + 1])
    ):
        headers.insert(anchor + 1, "time of day")
    if sheet.separator:
        # Trailing separators name no column, and must not hide a row with a cell too many.
        del headers[max(_filled_width(list(headers)), min(width, len(headers))) :]
    below = [index for index in range(row + 1, first) if not _is_damaged_data(rows[index], anchor)]
    subheaders = [
        " ".join(text_of(rows[index][column]) for index in below if column < len(rows[index])).strip()
        for column in range(len(headers))
    ]
    if row and sheet.lines[row] > 1:
        source.detail(f"header on {'line' if sheet.separator else 'row'} {sheet.lines[row]}")
    end = min(set(range(row + 1, first + 1)) - set(below))
    return Head(_distinct(headers), subheaders, row, end)


def _rows_above(sheet: Sheet, first: int, anchor: int, width: int, source: Source) -> list[int]:
    """The rows that could be the header, nearest first."""
    if source.spec.header_row:
        return [index for index in range(first) if sheet.lines[index] == source.spec.header_row]
    found: list[int] = []
    comment: list[int] = []
    for index in range(first - 1, -1, -1):
        row = sheet.rows[index]
        filled = [text for cell in row if (text := text_of(cell))]
        if is_comment(row):
            comment = comment or [index] * (len(filled) >= max(width, 2))
        elif _is_damaged_data(row, anchor) or all(map(RULE_OR_FORMAT.fullmatch, filled)):
            if found and not filled:
                break
        elif all(find_unit(text) or not text for text in map(text_of, row[anchor + 1 :])) and not (
            row[anchor:] and names_time(text_of(row[anchor]))
        ):
            if found:
                break
        elif 2 * len(filled) >= width and _filled_width(row) > 1 and len(found) < MOST_HEADER_ROWS:
            found.append(index)
        elif found:
            break
    return found or comment


def _is_damaged_data(row: list[Cell], anchor: int) -> bool:
    stamp = text_of(row[anchor]) if len(row) > anchor else ""
    return is_stamp(stamp) or (stamp[:1].isdigit() and _has_values(row, anchor))


def _has_values(row: list[Cell], anchor: int) -> bool:
    return any(is_number(cell) for column, cell in enumerate(row) if column != anchor)


def _filled_width(row: list[Cell]) -> int:
    return max((column + 1 for column, cell in enumerate(row) if text_of(cell)), default=0)


def _distinct(headers: list[str]) -> list[str]:
    """Headers that come twice become `flow #1` and `flow #2`, so that neither is taken for the other."""
    counts, seen, names = Counter(map(fold, headers)), Counter[str](), []
    for column, header in enumerate(headers, start=1):
        seen[fold(header)] += 1
        repeat = f" #{seen[fold(header)]}" * (counts[fold(header)] > 1)
        names.append(f"{header}{repeat}" if header else f"column {column}")
    return names
