"""Tables in HTML or in Excel's XML of 2003, which web sites often send under the name .xls."""

import re
from contextlib import suppress
from html.parser import HTMLParser

from gomcli.tables.cells import Cell, Sheet
from gomcli.tables.limits import MAX_CELLS, MAX_COLUMNS, TOO_MANY_CELLS
from gomcli.tables.source import Source

ROWS, CELLS = ("tr", "row"), ("td", "th", "cell")
BREAKS = ("br", "p", "div", "caption", "title", "li", "h1", "h2", "h3", "h4")
UNSEEN = ("script", "style", "comment", "documentproperties", "excelworkbook", "worksheetoptions", "xml")


def read_markup(text: str, source: Source) -> Sheet:
    """All of its tables as one sheet, with the text between them as titles."""
    parser = _Parser(source)
    with suppress(AssertionError):  # how the parser meets a damaged declaration
        parser.feed(text)
        parser.close()
    if parser.open_tables > 0:
        raise source.error("is cut off inside its table; download it again")
    parser.end_row()
    source.detail("a table in HTML or XML")
    return Sheet(parser.rows, range(1, len(parser.rows) + 1))


class _Parser(HTMLParser):
    def __init__(self, source: Source) -> None:
        super().__init__()
        self.rows: list[list[Cell]] = []
        self.open_tables = 0
        self._source, self._count, self._unseen = source, 0, ""
        self._row: list[Cell] = []
        self._text: list[str] = []
        self._cell: dict[str, str] | None = None  # the open cell's attributes
        self._spanned: dict[int, tuple[int, Cell]] = {}  # by column: the last row that a cell reaches

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        name = tag.rpartition(":")[2]
        attributes = {key.rpartition(":")[2]: value or "" for key, value in attrs}
        if self._unseen or name in UNSEEN:
            self._unseen = self._unseen or name
        elif name in CELLS:
            self._end_cell()
            self._cell, self._text = attributes, []
        elif name == "data" and self._cell is not None:
            self._cell |= attributes
        elif name in (*ROWS, "table") or (name in BREAKS and self._cell is None and not self._row):
            self.open_tables += name == "table"
            self.end_row()
        elif name in BREAKS:
            self._text.append(" ")

    def handle_endtag(self, tag: str) -> None:
        name = tag.rpartition(":")[2]
        if self._unseen:
            self._unseen = "" if name == self._unseen else self._unseen
        elif name in CELLS:
            self._end_cell()
        elif name in (*ROWS, "table"):
            self.end_row()
            if name == "table":
                self.open_tables, self._spanned = self.open_tables - 1, {}

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self._text.append(data)

    def end_row(self) -> None:
        self._end_cell()
        if row := self._row or [text for text in [self._take_text()] if text]:
            self.rows.append(row)
        self._row, self._text = [], []

    def _take_text(self) -> str:
        text, self._text = " ".join("".join(self._text).split()), []
        return text

    def _end_cell(self) -> None:
        if (attributes := self._cell) is None:
            return

        def number(key: str, default: int) -> int:
            text = attributes.get(key, "").strip()
            return min(int(text[:9]), MAX_COLUMNS) if text.isdecimal() else default

        row, before, self._cell = self._row, len(self._row), None
        while self._spanned.get(len(row), (-1, ""))[0] >= len(self.rows):
            row.append(self._spanned[len(row)][1])
        row += [""] * (number("index", 0) - 1 - len(row))
        cell: Cell = self._take_text()
        if attributes.get("type") == "Number":
            with suppress(ValueError):
                cell = float(cell)
        last_row = len(self.rows) + number("rowspan", 1 + number("mergedown", 0)) - 1
        for own in [cell, *[""] * (number("colspan", 1 + number("mergeacross", 0)) - 1)]:
            # A date that spans its hours is each one's, but a header is not its own unit.
            self._spanned[len(row)] = last_row, own if re.search(r"\d", str(own)) else ""
            row.append(own)
        self._count += len(row) - before
        if self._count > MAX_CELLS:
            raise self._source.error(TOO_MANY_CELLS)
