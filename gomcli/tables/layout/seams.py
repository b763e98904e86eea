"""Where the data is interrupted, so that what follows may be another station's, or in another unit."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from gomcli.tables.cells import Cell, Sheet, counted, is_empty, is_number, shown, text_of
from gomcli.tables.layout.header_rows import RULE_OR_FORMAT
from gomcli.tables.names import SUMMARY
from gomcli.tables.source import Source
from gomcli.tables.stamps.dates import IN_TEXT, month_number

# What differs between the parts of one series.
COUNTER = re.compile(
    r"\d\d?:[\d:]+|\b(?:19|20)\d\d\b|\b(?:mon|tues|wednes|thurs|fri|satur|sun)day\b"
    r"|\b(?:page|sheet|tabelle|feuil|hoja|week|part|q) ?\d+(?: of \d+)?"
)


@dataclass(frozen=True)
class Seam:
    """A row of words between two rows of data."""

    place: str
    cells: list[Cell]

    @property
    def text(self) -> str:
        return _text(self.cells)


def _text(cells: list[Cell]) -> str:
    return " ".join(text_of(cell) for cell in cells if not is_empty(cell))


def subject(text: str) -> str:
    """What a title or a label says beside its place in time: `Flows, May 2027` is of `flows`."""
    words = re.findall(r"[^\W_]+|%", COUNTER.sub(" ", IN_TEXT.sub(" ", text.casefold())))
    return " ".join(word for word in words if not (word.isalpha() and month_number(word)))


def subjects(texts: Iterable[str]) -> set[str]:
    return {subject(text) for text in texts} - {""}


def find_seams(sheet: Sheet, data: list[int]) -> list[Seam]:
    """Totals, rules and rows that only repeat the table's head are none."""
    if data[-1] - data[0] < len(data):
        return []
    known = {"", *subjects(map(_text, sheet.rows[: data[0]]))}
    between = sorted(set(range(data[0], data[-1])) - set(data))
    return [
        Seam(sheet.place(index), row)
        for index in between
        if not any(map(is_number, row := sheet.rows[index]))
        and not RULE_OR_FORMAT.fullmatch(text := _text(row))
        and not SUMMARY.match(text)
        and subject(text) not in known
    ]


def note_seams(seams: list[Seam], source: Source) -> None:
    if seams and not source.options.rows:
        more = f" (and {counted(len(seams) - 1, 'more such row')})" * (len(seams) > 1)
        source.caution(
            f"{seams[0].place} says {shown(seams[0].text)}{more}, and the rows above and below it are read "
            "as one series; the option rows keeps one part"
        )
