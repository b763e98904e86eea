"""The rows of data in a sheet, told from the titles, comments, totals and footers around them."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from gomcli.inputs.tables.cells import Cell, Sheet, counted, fold, is_empty, is_number, shown, spread, text_of
from gomcli.inputs.tables.dates import is_stamp
from gomcli.inputs.tables.header_rows import Head, find_head, is_comment
from gomcli.inputs.tables.headers import names_time, time_part
from gomcli.inputs.tables.limits import MAX_CELLS, MAX_COLUMNS, TOO_MANY_CELLS
from gomcli.inputs.tables.source import Source

SUMMARY = re.compile(
    r"\b(?:(?:sub)?tota|sum|somm|gesamt|average|avg|mean|moyen|mittel|median|max|min|peak|count|std)",
    re.IGNORECASE,
)
HEADER_SEARCH_ROWS = 500


@dataclass(frozen=True)
class Body:
    headers: list[str]
    subheaders: list[str]  # such as a row of units
    cells: NDArray[np.object_]  # rows by columns
    lines: NDArray[np.int64]
    sheets: NDArray[np.object_]  # the name of each row's sheet
    remarks: str  # the text around the table
    separator: str

    def place(self, row: int) -> str:
        return place_in(self.sheets[row], self.separator, self.lines[row])

    def rows(self, chosen: NDArray) -> "Body":
        return replace(self, cells=self.cells[chosen], lines=self.lines[chosen], sheets=self.sheets[chosen])

    def sample(self, column: int) -> list[Cell]:
        """Cells that are not empty, from all through a column."""
        cells = self.cells[:, column]
        found = [cells[row] for row in spread(len(cells), 20) if not is_empty(cells[row])]
        return found or [cell for cell in dict.fromkeys(cells) if not is_empty(cell)][:60]

    def mostly(self, column: int, test: Callable[[Cell], object]) -> bool:
        sample = self.sample(column)
        return 2 * sum(bool(test(cell)) for cell in sample) > len(sample)


def place_in(sheet: str, separator: str, line: int) -> str:
    return f"sheet {shown(sheet)}, " * bool(sheet) + f"{'line' if separator else 'row'} {line}"


def find_body(sheet: Sheet, source: Source) -> Body | None:
    """None for a sheet with no dated rows."""
    anchor, after = _find_anchor(sheet, source)
    if anchor is None:
        return None
    dated = [
        index
        for index, row in enumerate(sheet.rows)
        if index > after and len(row) > anchor and _is_time(row[anchor]) and not is_comment(row)
    ]
    if not dated:
        return None
    head = find_head(sheet, dated, anchor, source)
    data, remarks = _data_rows(sheet, head, set(dated), anchor, source)
    if not data:
        return None
    width = len(head.headers)
    if width > MAX_COLUMNS or width * len(data) > MAX_CELLS:
        too_wide = f"has more than the limit of {MAX_COLUMNS:,} columns; keep only those that you need"
        raise source.error(too_wide if width > MAX_COLUMNS else TOO_MANY_CELLS)
    _check_widths(sheet, data, head, source)
    rows = (sheet.rows[index] for index in data)
    cells = np.array(
        [row if len(row) == width else [*row, *[""] * width][:width] for row in rows], dtype=object
    )
    if sheet.ends_mid_line and data[-1] == len(sheet.rows) - 1 and len(data) > 10:
        *others, last = (len(cell) for cell in cells[:, -1] if cell is not None)
        if last < min(others[-24:]):
            source.caution(
                f"the file ends in {shown(cells[-1, -1])} with no line break, so it may be cut off"
            )
    lines, names = np.array(sheet.lines)[data], np.full(len(data), sheet.name, dtype=object)
    return Body(head.headers, head.subheaders, cells, lines, names, remarks, sheet.separator)


def _is_time(cell: Cell) -> bool:
    return is_stamp(cell) or (is_number(cell) and len(text_of(cell)) >= 4)


def _find_anchor(sheet: Sheet, source: Source) -> tuple[int | None, int]:
    """The column whose dates mark the rows of data, and a row that the data comes after."""
    after = -1
    if (line := source.spec.header_row) is not None:
        after = sum(start <= line for start in sheet.lines) - 1
    rows = [row for row in sheet.rows[after + 1 :] if any(row) and not is_comment(row)]
    sample = [rows[index][:100] for index in spread(len(rows), 10)]
    votes = Counter(column for row in sample for column, cell in enumerate(row) if is_stamp(cell))
    if votes and 3 * max(votes.values()) >= len(sample):
        return max(votes, key=votes.__getitem__), after
    # Dates that are plain numbers are known only by their header.
    wanted = [fold(name) for name in source.spec.time or ()][:1]
    for index, row in list(enumerate(sheet.rows[:HEADER_SEARCH_ROWS]))[max(after, 0) :]:
        for column, cell in enumerate(row):
            if isinstance(cell, str) and (fold(cell) in wanted if wanted else names_time(cell[:100])):
                below = [row[column] for row in sample if len(row) > column]
                is_year = time_part(cell) != "hour" or not any(time_part(text_of(c)) == "year" for c in row)
                if is_year and sum(map(bool, row)) > 1 and 2 * sum(map(_is_time, below)) > len(below):
                    return column, index
    return max(votes, key=votes.__getitem__, default=None), after


def _data_rows(
    sheet: Sheet, head: Head, dated: set[int], anchor: int, source: Source
) -> tuple[list[int], str]:
    above = sheet.rows[: head.end]
    repeated = {_key(row) for row in above}
    data, remarks, last, totals = [], [row for at, row in enumerate(above) if at != head.row], max(dated), 0
    has_hours = any(time_part(header) in ("hour", "month", "day") for header in head.headers[anchor + 1 :])
    for index in range(head.end, len(sheet.rows)):
        row = sheet.rows[index]
        if index in dated and not (has_hours and SUMMARY.match(text_of([*row, ""][anchor + 1]))):
            data.append(index)
            continue
        filled = [cell for cell in row if not is_empty(cell)]
        stamp = text_of(row[anchor]) if len(row) > anchor else ""
        place = place_in(sheet.name, sheet.separator, sheet.lines[index])
        numbers = any(map(is_number, filled))
        if not filled or is_comment(row) or _key(row) in repeated:
            remarks.append(row)
        elif any(isinstance(cell, str) and SUMMARY.search(cell) for cell in row[: anchor + 2]):
            totals += numbers
        elif not stamp and has_hours and data and len(row) > anchor + 1 and not is_empty(row[anchor + 1]):
            row[anchor] = sheet.rows[data[-1]][anchor]  # a date given once for its day, as in merged cells
            data.append(index)
        elif index > last and not (
            stamp[:1].isdigit() and (numbers or index == last + 1 == len(sheet.rows) - 1)
        ):
            remarks.append(row)
            if numbers:
                source.caution(f"{place}, below the data, has no date and is left out")
        elif numbers or index > last:
            cause = f"{shown(stamp)} is not a date" if stamp else "the row has values but no date"
            cut = ", or the file is cut off" * (index > last)
            raise source.error(f"{cause}{cut}; write it as 2027-06-01 14:00, or remove the row", place)
        elif len(filled) > 1 and names_time(stamp):
            raise source.error(
                "a second table, with other headers, starts here; give it a file of its own", place
            )
        else:
            remarks.append(row)
    if totals:
        source.detail(f"{counted(totals, 'row')} of totals left out")
    return data, "\n".join(" ".join(map(text_of, row)) for row in remarks[:1000])


def _key(row: list[Cell]) -> tuple[str, ...]:
    return tuple(fold(cell) for cell in row if cell != "")


def _check_widths(sheet: Sheet, data: list[int], head: Head, source: Source) -> None:
    """A cell too many or too few would move the values after it into the wrong columns."""
    if not sheet.separator:
        return
    width, rows = len(head.headers), sheet.rows
    uneven = {index for index in data if len(rows[index]) != width}
    whole = next((rows[index] for index in data if len(rows[index]) >= width), [])
    for index in sorted(uneven):
        row, place = rows[index], f"line {sheet.lines[index]}"
        sizes = f"the row has {counted(len(row), 'cell')}, but the header has {width}"
        if any(text_of(cell) for cell in row[width:]):
            remedy = "correct the row, and put numbers that hold a comma in quotation marks"
            raise source.error(f"{sizes}; {remedy if sheet.separator == ',' else 'correct the row'}", place)
        if any(map(is_number, whole[len(row) : width])):
            if index == len(rows) - 1 and (sheet.ends_mid_line or index - 1 not in uneven):
                raise source.error(f"{sizes}, so the file seems cut off; download or save it again", place)
            # Some programs leave out the empty cells at the end of a block of rows.
            in_block = sheet.separator != " " and any(
                near in uneven and len(rows[near]) == len(row) for near in (index - 1, index + 1)
            )
            if any(map(is_number, row)) and not in_block:
                raise source.error(f"{sizes}; add the missing value, or an empty cell in its place", place)
