"""Cells, and the rows of them that every file format yields."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, time, timedelta
from decimal import Decimal
from typing import TypeAlias

# A float is a number that the file stores as one, and so has no decimal mark to doubt.
Cell: TypeAlias = str | float

NO_VALUE = frozenset(
    {"", "-", "--", "---", ".", "..", "...", "?", "na", "n/a", "n.a.", "n/e", "nan", "null", "none"}
    | {"#n/a", "#na", "#nv", "<na>", "\\n", "missing"}
)
NUMBER_LIKE = re.compile(
    r"(?!\d+\.\d\d?\.\d)"  # a date
    r"\s*[-+($€£']{0,3}\s?[.,]?\d[\d.,'\s]*(?:[eE][-+]?\d+)?[)%$€£\s]{0,3}"
)
# The minus sign, dashes, the curly apostrophe and full-width forms, which keyboards and editors put in.
PLAIN_SIGNS = {0x2212: "-", 0x2013: "-", 0x2014: "-", 0x2019: "'"} | {
    code: chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)
}


@dataclass(frozen=True)
class Sheet:
    rows: list[list[Cell]]
    lines: Sequence[int]  # where each row starts, counted from 1
    name: str = ""  # of a workbook's sheet
    separator: str = ""  # of a text file
    ends_mid_line: bool = False

    def place(self, row: int) -> str:
        return place_in(self.name, self.separator, self.lines[row])


def as_cell(value: object) -> Cell:
    """A typed value of a workbook or a Parquet file. Dates and times become ISO text."""
    if isinstance(value, str | float):
        return value
    if isinstance(value, int | Decimal) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    return "" if value is None else str(value)


def text_of(cell: Cell) -> str:
    if isinstance(cell, str):
        return " ".join((cell if cell.isascii() else cell.translate(PLAIN_SIGNS)).split())
    return f"{cell:.15g}"


def fold(cell: Cell) -> str:
    """The form in which names are compared."""
    return unicodedata.normalize("NFKC", text_of(cell)).casefold()


def is_number(cell: Cell) -> bool:
    return cell == cell if isinstance(cell, float) else bool(NUMBER_LIKE.fullmatch(text_of(cell[:60])))


def has_digit(cell: Cell) -> bool:
    return any(map(str.isdigit, text_of(cell)))


def plain_number(cell: Cell) -> float | None:
    """A number with either decimal mark and nothing else, as hours and serial dates are written."""
    text = text_of(cell)
    return float(text.replace(",", ".")) if re.fullmatch(r"-?\d{1,15}(?:[.,]\d+)?", text) else None


def is_empty(cell: Cell) -> bool:
    return fold(cell) in NO_VALUE


def shown(cell: Cell) -> str:
    text = text_of(cell)
    return repr(text if len(text) <= 100 else f"{text[:97]}...")


def listing(cells: Sequence[Cell], most: int = 12) -> str:
    more = f" and {len(cells) - most:,} more" if len(cells) > most else ""
    return ", ".join(shown(cell) for cell in cells[:most]) + more


def spread(count: int, most: int = 60) -> range:
    """Positions all through a table, with a stride that does not keep to a few hours of the day."""
    return range(0, count, count // most // 6 * 6 + 1 if count > 6 * most else 1)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def place_in(sheet: str, separator: str, line: int) -> str:
    return f"sheet {shown(sheet)}, " * bool(sheet) + f"{'line' if separator else 'row'} {line}"
