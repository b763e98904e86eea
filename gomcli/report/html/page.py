"""What a page is made of. Every string here is plain text, which the templates escape."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

import pandas as pd

from gomcli.results.csv_text import csv_text

Tone: TypeAlias = Literal["plain", "good", "caution", "bad"]

_MOST_OPEN_ROWS = 12


@dataclass(frozen=True)
class Column:
    """`show` words a figure for the page; the CSV file gets the figure itself. Without it, cells are text."""

    label: str
    values: Sequence[Any]
    show: Callable[[Any], str] | None = None

    def cells(self) -> list[str]:
        return ["\N{EN DASH}" if pd.isna(value) else (self.show or str)(value) for value in self.values]


@dataclass(frozen=True)
class Table:
    """Its download holds its own columns, or `data` where that says more."""

    title: str
    columns: Sequence[Column]
    note: str = ""
    minor: bool = False
    data: pd.DataFrame | None = None

    @property
    def folded(self) -> bool:
        return self.minor or len(self.columns[0].values) > _MOST_OPEN_ROWS

    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*(column.cells() for column in self.columns), strict=True))

    def csv(self) -> bytes:
        frame = self.data
        if frame is None:
            rows = zip(*(column.values for column in self.columns), strict=True)
            frame = pd.DataFrame(rows, columns=[column.label for column in self.columns], dtype=object)
        text = csv_text(frame)
        # Excel reads accents correctly only after a byte-order mark.
        return text.encode("ascii" if text.isascii() else "utf-8-sig", errors="backslashreplace")


@dataclass(frozen=True)
class Key:
    """An entry of a legend, and the traces that it shows or hides."""

    name: str
    colour: str
    style: str
    traces: list[int]


@dataclass(frozen=True)
class Plot:
    """`figure` is Plotly's data and layout, with an `x` for the traces that have none of their own."""

    figure: dict[str, Any]
    legend: Sequence[Key] = ()
    columns: Sequence[Column] = ()


@dataclass(frozen=True)
class Chart:
    """One plot, or several by name, of which the reader picks one."""

    title: str
    caption: str
    plots: Sequence[tuple[str, Plot]]
    half: bool = False
    pageable: bool = False

    def table(self, name: str, plot: Plot) -> Table:
        return Table(f"{self.title}, {name}" if name else self.title, plot.columns)


@dataclass(frozen=True)
class Text:
    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Card:
    """A labelled figure or verdict, with the sentence that qualifies it."""

    label: str
    value: str
    detail: str = ""
    tone: Tone = "plain"


@dataclass(frozen=True)
class Cards:
    cards: Sequence[Card]


@dataclass(frozen=True)
class Bullets:
    title: str
    lines: Sequence[str]


@dataclass(frozen=True)
class Station:
    name: str
    detail: str
    routes: str
    x_px: int
    y_px: int
    has_reservoir: bool
    has_turbines: bool


@dataclass(frozen=True)
class River:
    """A row for each plant, beside the SVG paths of each kind of route."""

    stations: Sequence[Station]
    routes: dict[str, list[str]]
    labels: Sequence[tuple[int, int, str]]  # on the routes, each at its x and y
    caption: str
    width_px: int
    height_px: int


Block: TypeAlias = Text | Cards | Bullets | Table | Chart | River


@dataclass
class Section:
    title: str
    blocks: list[Block]


@dataclass
class Page:
    kind: str
    subject: str
    scope: str
    synthetic: bool
    headline: str
    answer: list[Block]
    sections: list[Section] = field(default_factory=list)


def section(title: str, blocks: Iterable[Block]) -> list[Section]:
    """The section, or none when there is nothing to put in it."""
    found = list(blocks)
    return [Section(title, found)] if found else []
