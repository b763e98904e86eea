"""A table's rows of data, under their headers."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from gomcli.tables.cells import Cell, Sheet, is_empty, place_in, shown, spread
from gomcli.tables.layout.header_rows import Head
from gomcli.tables.layout.seams import Seam, find_seams
from gomcli.tables.layout.widths import check_widths
from gomcli.tables.limits import MAX_CELLS, MAX_COLUMNS, TOO_MANY_CELLS
from gomcli.tables.source import Source


@dataclass(frozen=True)
class Body:
    headers: list[str]
    subheaders: list[str]  # such as a row of units
    cells: NDArray[np.object_]  # rows by columns
    lines: NDArray[np.int64]
    sheets: NDArray[np.object_]  # the name of each row's sheet
    remarks: str  # the text around the table
    separator: str
    title_dates: dict[tuple[str, int], str] = field(default_factory=dict)  # by a row's sheet and line
    known_time: dict[str, int] = field(default_factory=dict)  # the columns that the reader made, by part
    is_turned: bool = False  # whether times ran across, so that columns are no longer the file's
    seams: list[Seam] = field(default_factory=list)

    def place(self, row: int) -> str:
        return place_in(self.sheets[row], self.separator, self.lines[row])

    def rows(self, chosen: NDArray) -> "Body":
        return replace(self, cells=self.cells[chosen], lines=self.lines[chosen], sheets=self.sheets[chosen])

    def with_time(self, part: str, cells: Sequence[Cell] | NDArray, header: str = "") -> "Body":
        return replace(
            self,
            headers=[*self.headers, header or part],
            subheaders=[*self.subheaders, ""],
            cells=np.column_stack([self.cells, np.array(cells, dtype=object)]),
            known_time=self.known_time | {part: len(self.headers)},
        )

    def sample(self, column: int) -> list[Cell]:
        """Cells that are not empty, from all through a column."""
        cells = self.cells[:, column]
        found = [cells[row] for row in spread(len(cells), 20) if not is_empty(cells[row])]
        return found or [cell for cell in dict.fromkeys(cells) if not is_empty(cell)][:60]

    def mostly(self, column: int, test: Callable[[Cell], object]) -> bool:
        sample = self.sample(column)
        return 2 * sum(bool(test(cell)) for cell in sample) > len(sample)


def check_size(rows: int, columns: int, source: Source) -> None:
    if columns > MAX_COLUMNS:
        raise source.error(
            f"has more than the limit of {MAX_COLUMNS:,} columns; keep only those that you need"
        )
    if rows * columns > MAX_CELLS:
        raise source.error(TOO_MANY_CELLS)


def body_of(sheet: Sheet, head: Head, data: list[int], remarks: str, source: Source) -> Body:
    """`data` has the positions of the sheet's rows of data."""
    width = len(head.headers)
    check_size(len(data), width, source)
    check_widths(sheet, data, width, source)
    rows = (sheet.rows[index] for index in data)
    cells = np.array(
        [row if len(row) == width else [*row, *[""] * width][:width] for row in rows], dtype=object
    )
    if sheet.ends_mid_line and data[-1] == len(sheet.rows) - 1 and len(data) > 10:
        *others, last = (len(cell) for cell in cells[-25:, -1])
        if last < min(others):
            source.caution(
                f"the file ends in {shown(cells[-1, -1])} with no line break, so it may be cut off"
            )
    lines, names = np.array(sheet.lines)[data], np.full(len(data), sheet.name, dtype=object)
    seams = find_seams(sheet, data)
    return Body(head.headers, head.subheaders, cells, lines, names, remarks, sheet.separator, seams=seams)
