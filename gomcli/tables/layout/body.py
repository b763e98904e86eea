"""The rows of data in a sheet, told from the titles, comments, totals and footers around them."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from gomcli.tables.cells import Cell, Sheet, fold, is_empty, place_in, plain_number, shown, spread
from gomcli.tables.layout.data_rows import check_widths, data_rows
from gomcli.tables.layout.header_rows import find_head, is_comment
from gomcli.tables.limits import FIRST_YEAR, MAX_CELLS, MAX_COLUMNS, TOO_MANY_CELLS
from gomcli.tables.names import names_time
from gomcli.tables.source import Source
from gomcli.tables.time.dates import is_stamp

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


def find_body(sheet: Sheet, source: Source) -> Body | None:
    """None for a sheet with no dated rows."""
    anchor, after = _find_anchor(sheet, source)
    if anchor is None:
        return None
    dated = [
        index
        for index, row in enumerate(sheet.rows)
        if index > after and len(row) > anchor and _is_time(row[anchor]) and not (anchor and is_comment(row))
    ]
    if not dated:
        return None
    head = find_head(sheet, dated, anchor, source)
    data, remarks = data_rows(sheet, head, set(dated), anchor, source)
    if not data:
        return None
    width = len(head.headers)
    if width > MAX_COLUMNS or width * len(data) > MAX_CELLS:
        too_wide = f"has more than the limit of {MAX_COLUMNS:,} columns; keep only those that you need"
        raise source.error(too_wide if width > MAX_COLUMNS else TOO_MANY_CELLS)
    check_widths(sheet, data, head, source)
    rows = (sheet.rows[index] for index in data)
    cells = np.array(
        [row if len(row) == width else [*row, *[""] * width][:width] for row in rows], dtype=object
    )
    if sheet.ends_mid_line and data[-1] == len(sheet.rows) - 1 and len(data) > 10:
        *others, last = (len(cell) for cell in cells[:, -1])
        if last < min(others[-24:]):
            source.caution(
                f"the file ends in {shown(cells[-1, -1])} with no line break, so it may be cut off"
            )
    lines, names = np.array(sheet.lines)[data], np.full(len(data), sheet.name, dtype=object)
    return Body(head.headers, head.subheaders, cells, lines, names, remarks, sheet.separator)


def _is_time(cell: Cell) -> bool:
    return is_stamp(cell) or (plain_number(cell) or 0) >= FIRST_YEAR


def _find_anchor(sheet: Sheet, source: Source) -> tuple[int | None, int]:
    """The column whose dates mark the rows of data, and a row that the data comes after."""
    after = -1
    if (line := source.options.header_row) is not None:
        after = sum(start <= line for start in sheet.lines) - 1
    rows = [row for row in sheet.rows[after + 1 :] if any(row)]
    sample = [rows[index][:100] for index in spread(len(rows), 10) if not is_comment(rows[index])]
    votes = Counter(column for row in sample for column, cell in enumerate(row) if is_stamp(cell))
    if votes and 3 * max(votes.values()) >= len(sample):
        return max(votes, key=votes.__getitem__), after
    # Dates that are plain numbers are known only by their header.
    wanted = [fold(name) for name in source.options.time or ()][:1]
    for index, row in list(enumerate(sheet.rows[:HEADER_SEARCH_ROWS]))[max(after, 0) :]:
        for column, cell in enumerate(row):
            if isinstance(cell, str) and (fold(cell) in wanted if wanted else names_time(cell[:100])):
                below = [row[column] for row in sample if len(row) > column]
                if sum(map(bool, row)) > 1 and 2 * sum(map(_is_time, below)) > len(below):
                    return column, index
    return max(votes, key=votes.__getitem__, default=None), after
