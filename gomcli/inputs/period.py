"""The period of all the data, and the hours of a run within it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from gomcli.config.base import Record
from gomcli.config.limits import MAX_PLANT_HOURS, MAX_RUN_HOURS
from gomcli.config.problems import Place
from gomcli.config.quantity import Quantity
from gomcli.config.system import System
from gomcli.inputs.clock import HOUR_S, hour_start_s, hours_between, local_text, seconds
from gomcli.inputs.quantities import Quantities

# Fewer blank hours than this at a column's end are a gap, not the end of its data.
SHORTEST_BLANK_END_H = 24


@dataclass(frozen=True)
class Span:
    start_s: int
    end_s: int
    source: str
    hourly: bool = True


@dataclass(frozen=True)
class Period:
    data: pd.DatetimeIndex
    run: slice

    @property
    def hours(self) -> pd.DatetimeIndex:
        return self.data[self.run]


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
            start_s, last_s = seconds(table.hours[[first, last]]).tolist()
            hourly = "held" not in table.reading.step
            spans.append(Span(start_s, last_s + HOUR_S, f"'{name}' in {table.file}", hourly))
    return spans


def _defining_quantities(system: System, place: Place, with_wind: bool) -> Iterator[tuple[Quantity, Place]]:
    """Those that every case reads, with or without the pump, so that runs to be compared share a period."""

    def fields(record: Record, at: Place, *keys: str) -> Iterator[tuple[Any, Place]]:
        values = ((getattr(record, key), at / key) for key in keys or type(record).model_fields)
        return ((value, value_place) for value, value_place in values if value is not None)

    yield system.load_mw, place / "load_mw"
    for name, quantity in system.fixed_generation_mw.items():
        yield quantity, place / "fixed_generation_mw" / name
    if with_wind and system.wind:
        yield from fields(system.wind, place / "wind", "capacity_factor", "regulation_mw", "price_discount")
    for name, market in system.markets.items():
        yield from fields(market, place / "markets" / name)
    yield from fields(system.reserves.price_usd_per_mw, place / "reserves" / "price_usd_per_mw")
    if system.reserves.sold_over:
        yield from fields(system.reserves.max_sale_mw, place / "reserves" / "max_sale_mw")
    for name, plant in system.plants.items():
        at = place / "plants" / name
        yield from fields(plant, at, "inflow_m3s", "min_outflow_m3s", "max_outflow_m3s", "min_generation_mw")
        if plant.reservoir:
            yield from fields(plant.reservoir, at / "reservoir", "min_forebay_m", "max_forebay_m")


def find_period(system: System, place: Place, quantities: Quantities) -> Period | None:
    """None when a problem, which is reported, leaves no hours to run."""
    scenario, scenario_place, zone = quantities.scenario, quantities.scenario_place, system.timezone
    spans = [
        span
        for quantity, quantity_place in _defining_quantities(system, place, scenario.wind_penetration > 0)
        for span in column_spans(quantities, quantity, quantity_place)
    ]
    problems_before = len(place.findings.problems)
    start_s = hour_start_s(scenario.start, zone, scenario_place / "start") if scenario.start else None
    end_s = hour_start_s(scenario.end, zone, scenario_place / "end") if scenario.end else None
    if not quantities.columns.all_read or any(
        (scenario_place / key).was_refused() for key in ("start", "end")
    ):
        return None
    if not spans:
        spans = _spans_without_columns(quantities, start_s, end_s)
    if not spans:
        return None

    latest, earliest = max(spans, key=lambda span: span.start_s), min(spans, key=lambda span: span.end_s)
    if latest.start_s >= earliest.end_s:
        (place / "tables").refuse(
            f"the series share no hour: {_covers(earliest, zone)}, but {_covers(latest, zone)}. "
            "Use series of one period, or lay one on the other's years with its table's move_years option"
        )
        return None
    for key, instant in (("start", start_s), ("end", end_s)):
        last_allowed_s = earliest.end_s - (HOUR_S if key == "start" else 0)
        if instant is not None and not latest.start_s <= instant <= last_allowed_s:
            span = latest if instant < latest.start_s else earliest
            (scenario_place / key).refuse(
                f"{local_text(instant, zone)} is outside the data: {_covers(span, zone)}. "
                f"Move the {key}, or extend the data"
            )
    if len(place.findings.problems) > problems_before:
        return None
    if start_s is None and any(span.hourly and span.start_s < latest.start_s for span in spans):
        scenario_place.warn(f"the run starts later than some series, because {_covers(latest, zone)}")
    if end_s is None and any(span.hourly and span.end_s > earliest.end_s for span in spans):
        scenario_place.warn(f"the run ends earlier than some series, because {_covers(earliest, zone)}")

    start_s = latest.start_s if start_s is None else start_s
    end_s = earliest.end_s if end_s is None else end_s
    if not _check_length(start_s, end_s, system, scenario_place):
        return None
    run = slice((start_s - latest.start_s) // HOUR_S, (end_s - latest.start_s) // HOUR_S)
    return Period(hours_between(latest.start_s, earliest.end_s, zone), run)


def _spans_without_columns(quantities: Quantities, start_s: int | None, end_s: int | None) -> list[Span]:
    """A system of constants takes its period from the scenario, or else from its tables."""
    if start_s is not None and end_s is not None:
        return [Span(min(start_s, end_s), max(start_s + HOUR_S, end_s), "the scenario")]
    tables = quantities.columns.tables
    if not tables and not quantities.scenario_place.findings.problems:
        quantities.scenario_place.refuse(
            "the system has no table to take the period from; give start and end"
        )
    ends = [seconds(table.hours[[0, -1]]).tolist() for table in tables]
    return [Span(first, last + HOUR_S, table.file) for table, (first, last) in zip(tables, ends, strict=True)]


def _covers(span: Span, zone: str) -> str:
    return f"{span.source} runs from {local_text(span.start_s, zone)} until {local_text(span.end_s, zone)}"


def _check_length(start_s: int, end_s: int, system: System, scenario_place: Place) -> bool:
    hours, plants = (end_s - start_s) // HOUR_S, len(system.plants)
    if hours <= 0:
        start, end = (local_text(instant, system.timezone) for instant in (start_s, end_s))
        cause = f"{end} is not after the start, {start}; name the hour after the run's last"
    elif hours > MAX_RUN_HOURS:
        cause = f"a run of {hours:,} hours is over the limit of {MAX_RUN_HOURS:,}; narrow start and end"
    elif hours * plants > MAX_PLANT_HOURS:
        cause = f"{hours:,} hours x {plants} plants is over the limit of {MAX_PLANT_HOURS:,}; narrow start and end"
    else:
        return True
    (scenario_place / "end").refuse(cause)
    return False
