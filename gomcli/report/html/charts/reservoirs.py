"""Each reservoir's level against its targets and limits, its water's value, and what is released."""

from collections.abc import Iterator
from datetime import timedelta

import numpy as np

from gomcli.components.plants.records import PlantInputs
from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.report.html.charts.dispatch import MOST_VIEWS, hour_by_hour
from gomcli.report.html.charts.river import live_storage_hm3
from gomcli.report.html.drawing import colours, plots
from gomcli.report.html.drawing.members import largest_first, noticeable
from gomcli.report.html.drawing.periods import Periods, clock_text
from gomcli.report.html.drawing.traces import Series
from gomcli.report.html.page import Block, Chart, Plot, Text
from gomcli.results.arrays import RunArrays
from gomcli.results.tables.tidy import Array

_MOST_SHOWN = 6
_LINES_A_RESERVOIR = 8
_RANGE_COLOUR = "#bfdcee"
_NEGATIVE_VALUE = (
    " It is below zero where more water would be a burden, as when a spillway is full. In a closed loop, "
    "only the difference between the two reservoirs' values has a meaning."
)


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
        "The water value below each level is what one more hm³ in that reservoir would have earned"
        + ("." if periods.unit == "hour" else f", as the {periods.unit}'s mean.")
        + (_NEGATIVE_VALUE if saved.plants["water_value_usd_per_hm3"][order].min() < -0.5 else "")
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
    low_hm3, high_hm3 = plant.band_low_hm3.copy(), plant.band_high_hm3.copy()
    if not saved.rolling:
        low_hm3[-1], high_hm3[-1] = plant.final_low_hm3, plant.final_high_hm3
    if (dated := np.isfinite(low_hm3)).any():
        low, target, high = (
            _measured(plant, storage_hm3[dated])
            for storage_hm3 in (low_hm3, plant.planned_storage_hm3, high_hm3)
        )
        times = clock_text(saved.inputs.time[dated] + timedelta(hours=1))
        yield Series("Target", target, colours.ORANGE, "points", 0, low, high, times, hover=False)


def release_charts(saved: RunArrays) -> Iterator[Chart]:
    flows = saved.plants
    outflow_m3s = flows["turbine_m3s"] + flows["gate_m3s"] + flows["spill_m3s"]
    releasing = {
        name: m3s for name, m3s in zip(saved.plant_names, outflow_m3s, strict=True) if m3s.max() > 1e-3
    }
    views = []
    for name in list(largest_first(releasing))[:MOST_VIEWS]:
        index = saved.plant_names.index(name)
        plant, wasted_m3s = saved.inputs.plants[index], flows["wasted_m3s"][index]
        gain_hm3 = np.diff(flows["storage_hm3"][index], prepend=plant.initial_storage_hm3)
        series = [
            Series("Turbines", flows["turbine_m3s"][index] - wasted_m3s, colours.PLANTS[3], "area"),
            Series("Turbines, making no power", wasted_m3s, colours.SHORTFALL, "area"),
            Series("Gate", flows["gate_m3s"][index], colours.PLANTS[2], "area"),
            Series("Spill", flows["spill_m3s"][index], colours.SAND, "area"),
            Series("Net inflow", releasing[name] + gain_hm3 / HM3_PER_M3S_HOUR, colours.INK, width_px=1.3),
            Series("Least outflow", plant.min_outflow_m3s, colours.OLDER_PUMP, "dotted", width_px=1.5),
        ]
        peak = int(releasing[name].argmax())
        plot, extent = hour_by_hour(saved, noticeable(series), peak, "the largest release", ["Flow (m³/s)"])
        views.append((name, plot))
    if views:
        caption = f"Net inflow is all that arrives, from upstream too, less what pumps take out. {extent}"
        if len(views) < len(releasing):
            caption += f" These are the {len(views)} dams that release most."
        yield Chart("Releases hour by hour", caption, views, pageable=saved.hours > 24)


def _measure(plant: PlantInputs) -> tuple[str, str]:
    return ("Level", "m") if plant.storage_curve else ("Storage", "hm³")


def _measured(plant: PlantInputs, storage_hm3: Array) -> Array:
    """The level, or the storage itself for a reservoir that is known by its volume alone."""
    if not plant.storage_curve:
        return storage_hm3
    levels_m, storages_hm3 = np.transpose(plant.storage_curve)
    return np.interp(storage_hm3, storages_hm3, levels_m)
