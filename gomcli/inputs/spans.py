"""The stretches of time that a system's series cover."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gomcli.config.base import Record
from gomcli.config.problems import Place
from gomcli.config.quantity import Quantity
from gomcli.config.system import System
from gomcli.inputs.clock import HOUR_S, local_text, seconds
from gomcli.inputs.quantities import Quantities
from gomcli.inputs.tables import Table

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


def column_spans(quantities: Quantities, quantity: Quantity, place: Place) -> list[Span]:
    spans = []
    for name, name_place, all_months in quantities.columns_used(quantity, place):
        if found := quantities.columns.find(name, name_place):
            table, column = found
            known = np.flatnonzero(column.hourly.notna().to_numpy())
            first, last = 0, len(table.hours) - 1
            if all_months and len(known):
                first = known[0] if known[0] >= SHORTEST_BLANK_END_H else first
                last = known[-1] if last - known[-1] >= SHORTEST_BLANK_END_H else last
            spans.append(Span.of(table, f"'{name}' in {table.file}", first, last))
    return spans


def system_spans(system: System, place: Place, quantities: Quantities) -> tuple[list[Span], list[Span]]:
    """Those of the series that count over all their data, and those of the rest.

    Every case reads these series, with or without the pump, so runs to be compared share a period.
    """
    with_wind = quantities.scenario.wind_penetration > 0
    whole, rest = (
        [
            span
            for quantity, at in select(system, place, with_wind)
            for span in column_spans(quantities, quantity, at)
        ]
        for select in (_read_whole, _read_within_the_run)
    )
    return whole, rest


def _fields(record: Record, place: Place, *keys: str) -> Iterator[tuple[Quantity, Place]]:
    for key in keys or type(record).model_fields:
        if (quantity := getattr(record, key)) is not None:
            yield quantity, place / key


def _read_whole(system: System, place: Place, with_wind: bool) -> Iterator[tuple[Quantity, Place]]:
    yield from _fields(system, place, "load_mw")
    if with_wind and system.wind:
        yield from _fields(system.wind, place / "wind", "capacity_factor")
    for name, market in system.markets.items():
        yield from _fields(market, place / "markets" / name, "price_usd_per_mwh")
    yield from _fields(system.reserves.price_usd_per_mw, place / "reserves" / "price_usd_per_mw")


def _read_within_the_run(system: System, place: Place, with_wind: bool) -> Iterator[tuple[Quantity, Place]]:
    for name, quantity in system.fixed_generation_mw.items():
        yield quantity, place / "fixed_generation_mw" / name
    if with_wind and system.wind:
        yield from _fields(system.wind, place / "wind", "regulation_mw", "price_discount")
    for name, market in system.markets.items():
        at = place / "markets" / name
        yield from _fields(market, at, "export_limit_mw", "import_limit_mw", "wheeling_usd_per_mwh")
    if system.reserves.sold_over:
        yield from _fields(system.reserves.max_sale_mw, place / "reserves" / "max_sale_mw")
    for name, plant in system.plants.items():
        at = place / "plants" / name
        yield from _fields(plant, at, "inflow_m3s", "min_outflow_m3s", "max_outflow_m3s", "min_generation_mw")
        if plant.reservoir:
            yield from _fields(plant.reservoir, at / "reservoir", "min_forebay_m", "max_forebay_m")
