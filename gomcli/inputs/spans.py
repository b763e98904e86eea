"""The stretches of time that a system's series cover."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gomcli.config.problems import Place
from gomcli.config.quantity import Quantity, Stated
from gomcli.config.units import use_of
from gomcli.inputs.clock import HOUR_S, local_text, seconds
from gomcli.inputs.quantities import Quantities
from gomcli.tables import Table

# Fewer blank hours than this at a column's end are a gap, not the end of its data.
SHORTEST_BLANK_END_H = 24


@dataclass(frozen=True)
class Span:
    start_s: int
    end_s: int
    source: str
    hourly: bool

    @classmethod
    def of(cls, table: Table, source: str, first: int = 0, last: int = -1) -> "Span":
        start_s, last_s = seconds(table.hours[[first, last]]).tolist()
        return cls(start_s, last_s + HOUR_S, source, "held" not in table.reading.step)

    def describe(self, zone: str) -> str:
        return (
            f"{self.source} runs from {local_text(self.start_s, zone)} until {local_text(self.end_s, zone)}"
        )


def column_spans(
    quantities: Quantities, quantity: Quantity, place: Place, unit: str | None = None
) -> list[Span]:
    spans = []
    for name, name_place, name_unit, all_months in quantities.columns_used(quantity, place, unit):
        if found := quantities.columns.find(name, name_place, use_of(name_unit)):
            table, column = found
            known = np.flatnonzero(column.hourly.notna().to_numpy())
            first, last = 0, len(table.hours) - 1
            if all_months and len(known):
                first = known[0] if known[0] >= SHORTEST_BLANK_END_H else first
                last = known[-1] if last - known[-1] >= SHORTEST_BLANK_END_H else last
            spans.append(Span.of(table, f"'{name}' in {table.file}", first, last))
    return spans


def check_units(series: Sequence[Stated], quantities: Quantities) -> None:
    """The problems that can be told without knowing the run's hours."""
    for stated in series:
        for name, place, unit, _ in quantities.columns_used(stated.quantity, stated.place, stated.unit):
            if found := quantities.columns.find(name, place, use_of(unit)):
                with place.findings.collecting():
                    found[1].check_unit(use_of(unit))
