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
from gomcli.tables import Table, Use

# Fewer blank hours than this at a column's end are a gap, not the end of its data.
SHORTEST_BLANK_END_H = 24

Reads = Iterator[tuple[Quantity, Place, Use]]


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
            for quantity, at, _ in select(system, place, with_wind)
            for span in column_spans(quantities, quantity, at)
        ]
        for select in (_read_whole, _read_within_the_run)
    )
    return whole, rest


def check_units(system: System, place: Place, quantities: Quantities) -> None:
    """The problems of these series that can be told without knowing the run's hours."""
    for select in (_read_whole, _read_within_the_run):
        for quantity, at, use in select(system, place, quantities.scenario.wind_penetration > 0):
            for name, name_place, _ in quantities.columns_used(quantity, at):
                if found := quantities.columns.find(name, name_place):
                    with place.findings.collecting():
                        found[1].check_unit(use)


def _fields(record: Record, place: Place, use: Use, *keys: str) -> Reads:
    for key in keys or type(record).model_fields:
        if (quantity := getattr(record, key)) is not None:
            yield quantity, place / key, use


def _read_whole(system: System, place: Place, with_wind: bool) -> Reads:
    yield from _fields(system, place, "mw", "load_mw")
    if with_wind and system.wind:
        yield from _fields(system.wind, place / "wind", "fraction", "capacity_factor")
    for name, market in system.markets.items():
        yield from _fields(market, place / "markets" / name, "usd", "price_usd_per_mwh")
    yield from _fields(system.reserves.price_usd_per_mw, place / "reserves" / "price_usd_per_mw", "usd")


def _read_within_the_run(system: System, place: Place, with_wind: bool) -> Reads:
    for name, quantity in system.fixed_generation_mw.items():
        yield quantity, place / "fixed_generation_mw" / name, "mw"
    if with_wind and system.wind:
        yield from _fields(system.wind, place / "wind", "mw", "regulation_mw")
        yield from _fields(system.wind, place / "wind", "fraction", "price_discount")
    for name, market in system.markets.items():
        at = place / "markets" / name
        yield from _fields(market, at, "mw", "export_limit_mw", "import_limit_mw")
        yield from _fields(market, at, "usd", "wheeling_usd_per_mwh")
    if system.reserves.sold_over:
        yield from _fields(system.reserves.max_sale_mw, place / "reserves" / "max_sale_mw", "mw")
    for name, plant in system.plants.items():
        at = place / "plants" / name
        yield from _fields(plant, at, "m3s", "inflow_m3s", "min_outflow_m3s", "max_outflow_m3s")
        yield from _fields(plant, at, "mw", "min_generation_mw")
        if plant.reservoir:
            yield from _fields(plant.reservoir, at / "reservoir", "m", "min_forebay_m", "max_forebay_m")
