"""Each reservoir's level against its targets and limits, and the value of its water."""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np

from gomcli.components.plants.records import PlantInputs
from gomcli.report.html.charts.river import live_storage_hm3
from gomcli.report.html.drawing import colours, plots
from gomcli.report.html.drawing.periods import Periods, clock_text
from gomcli.report.html.drawing.traces import Series
from gomcli.report.html.page import Block, Chart, Plot, Text
from gomcli.results.arrays import RunArrays
from gomcli.results.tidy import Array

_MOST_SHOWN = 6
_LINES_A_RESERVOIR = 8
_RANGE_COLOUR = "#bfdcee"


def largest_reservoirs(saved: RunArrays) -> list[int]:
    """The positions of the plants that have a reservoir, from the largest down."""
    plants = saved.inputs.plants
    with_reservoir = [index for index, plant in enumerate(plants) if plant.has_reservoir]
    return sorted(with_reservoir, key=lambda index: -live_storage_hm3(plants[index]))


def reservoir_charts(saved: RunArrays) -> Iterator[Block]:
    order = largest_reservoirs(saved)
    if not order:
        return
    shown = order if len(order) <= _MOST_SHOWN else order[: _MOST_SHOWN - 1]
    periods = Periods.for_lines(saved.inputs.time, _LINES_A_RESERVOIR * len(shown))
    yield Text(
        f"Levels are at the end of each {periods.unit}. The plan joins the targets with straight lines, and "
        "binds only at a target, within the band that its whiskers show. "
        "The water value below each level is what one more hm³ in that "
        "reservoir would have earned"
        + ("." if periods.unit == "hour" else f", as the {periods.unit}'s mean.")
    )
    for index in shown:
        alone = len(order) == len(shown) and len(shown) % 2 == 1 and index == shown[-1]
        plot = _levels(saved, index, periods)
        title = (
            f"{saved.plant_names[index]}: {_measure(saved.inputs.plants[index])[0].lower()} and water value"
        )
        yield Chart(title, "", [("", plot)], half=not alone)
    if others := order[len(shown) :]:
        periods = Periods.for_lines(saved.inputs.time, _LINES_A_RESERVOIR * len(others))
        views = [(saved.plant_names[index], _levels(saved, index, periods)) for index in others]
        yield Chart(f"The {len(others)} smaller reservoirs", f"By the {periods.unit}.", views, half=True)


def _levels(saved: RunArrays, index: int, periods: Periods) -> Plot:
    plant = saved.inputs.plants[index]
    measure, unit = _measure(plant)

    def line(storage_hm3: Array, start_hm3: float) -> Array:
        return _measured(plant, periods.at_edges(storage_hm3, start_hm3))

    storage_hm3 = saved.plants["storage_hm3"][index]
    level = line(storage_hm3, plant.initial_storage_hm3)
    series = []
    if periods.unit != "hour":
        low, high = (
            np.append(level[0], _measured(plant, extreme(storage_hm3)))
            for extreme in (periods.least, periods.greatest)
        )
        series.append(Series(f"{periods.unit.capitalize()}'s range", high, _RANGE_COLOUR, "band", low=low))
    series += [
        Series("Limits", line(limit_hm3, limit_hm3[0]), colours.GREY, "dotted", width_px=1.5)
        for limit_hm3 in (plant.max_storage_hm3, plant.min_storage_hm3)
    ]
    water_value = periods.mean(saved.plants["water_value_usd_per_hm3"][index])
    series += [
        Series("Plan", line(plant.planned_storage_hm3, plant.initial_storage_hm3), colours.ORANGE, "dashed"),
        Series(measure, level, colours.WATER, width_px=1.6),
        *_targets(saved, plant),
        Series("Water value", np.append(water_value[0], water_value), colours.INK, panel=1, width_px=1.3),
    ]
    return plots.over_time(periods.edges, series, f"{measure} ({unit})", "Value ($/hm³)")


def _targets(saved: RunArrays, plant: PlantInputs) -> Iterator[Series]:
    dated = np.isfinite(plant.band_low_hm3)
    if dated.any():
        low, target, high = (
            _measured(plant, storage_hm3[dated])
            for storage_hm3 in (plant.band_low_hm3, plant.planned_storage_hm3, plant.band_high_hm3)
        )
        times = clock_text(saved.inputs.time[dated] + timedelta(hours=1))
        yield Series("Target", target, colours.ORANGE, "points", 0, low, high, times, hover=False)


def _measure(plant: PlantInputs) -> tuple[str, str]:
    return ("Level", "m") if plant.storage_curve else ("Storage", "hm³")


def _measured(plant: PlantInputs, storage_hm3: Array) -> Array:
    """The level, or the storage itself for a reservoir that is known by its volume alone."""
    if not plant.storage_curve:
        return storage_hm3
    levels_m, storages_hm3 = np.transpose(plant.storage_curve)
    return np.interp(storage_hm3, storages_hm3, levels_m)
