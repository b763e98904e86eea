"""How operation changes from one run to another."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.report.html.charts.reserves import PRODUCTS
from gomcli.report.html.charts.reservoirs import largest_reservoirs
from gomcli.report.html.drawing import colours, plots
from gomcli.report.html.drawing.members import noticeable
from gomcli.report.html.drawing.periods import Periods, by_hour_of_day
from gomcli.report.html.drawing.traces import Series, Style
from gomcli.report.html.page import Block, Chart, Plot, Text
from gomcli.results.arrays import RunArrays
from gomcli.results.tables.tidy import Array

MOST_PAIRS = 6

_SEASONS = {
    "April to September": (range(4, 10), colours.ORANGE),
    "October to March": ((10, 11, 12, 1, 2, 3), colours.BLUE),
}
_PUMP_RESERVES: dict[str, tuple[str, Style]] = {
    "regulation_up_mw": (colours.BLUE, "line"),
    "regulation_down_mw": (colours.BLUE, "dashed"),
    "following_up_mw": (colours.ORANGE, "line"),
    "following_down_mw": (colours.ORANGE, "dashed"),
    "contingency_mw": (colours.GREY, "line"),
    "spinning_sale_mw": (colours.GREEN, "line"),
}
# The plants' own shades are for areas: the paler ones vanish as thin lines.
_STORAGE_LINES: tuple[tuple[str, Style], ...] = (
    (colours.INK, "line"),
    (colours.WATER, "line"),
    (colours.GREY, "dashed"),
    (colours.INK, "dotted"),
)
_LINES_A_CHART = len(_STORAGE_LINES) * MOST_PAIRS


@dataclass(frozen=True)
class Pair:
    name: str
    before: RunArrays
    after: RunArrays
    before_label: str = "Without the pump"
    after_label: str = "With the pump"

    @property
    def after_colour(self) -> str:
        return colours.PUMP if self.after.inputs.pump and not self.before.inputs.pump else colours.BLUE

    @property
    def aligned(self) -> bool:
        """Whether the two have the same hours and plants, so that one can be taken from the other."""
        same_hours = self.before.inputs.time.equals(self.after.inputs.time)
        return same_hours and set(self.before.plant_names) == set(self.after.plant_names)


def pair_charts(pairs: Sequence[Pair]) -> Iterator[Block]:
    aligned = [pair for pair in pairs if pair.aligned]
    pumped = [pair for pair in aligned if pair.after.inputs.pump]
    charts: list[tuple[str, str, Callable[[Pair], Plot | None], Sequence[Pair]]] = [
        ("Pumping by hour and season", "The pump's mean load in each hour of the day.", _pumping, pumped),
        (
            "Reserves that the pump holds",
            "The mean in each hour. Where the plants have room too, another share may do as well.",
            _pump_reserves,
            pumped,
        ),
        (
            "Change in storage",
            "Above zero, a reservoir holds more than in the other run. At most four are drawn.",
            _storage,
            aligned,
        ),
        (
            "Cumulative change in spill",
            "Below zero, less has been spilled so far. A brief spike only moves spill in time.",
            _spill,
            aligned,
        ),
        ("Net trade", "Exports less imports, over all markets.", _trade, aligned),
        (
            "Change in net trade",
            "Below zero, less is exported than in the other run.",
            _trade_change,
            aligned,
        ),
    ]
    if len(aligned) == 1:
        yield Text(f"These charts are of {aligned[0].name}.")
    nothing = []
    for title, caption, draw, subjects in charts:
        views = [(pair.name if len(aligned) > 1 else "", plot) for pair in subjects if (plot := draw(pair))]
        if views:
            yield Chart(title, caption, views, half=True)
        elif subjects:
            nothing.append(title.lower())
    if nothing:
        yield Text(f"These are zero throughout, and so have no chart: {'; '.join(nothing)}.")


def _pumping(pair: Pair) -> Plot | None:
    time, pump_mw = pair.after.inputs.time, pair.after.hourly["pump_mw"]
    seasons = [
        Series(name, by_hour_of_day(time[inside], pump_mw[inside]), colour, "marked")
        for name, (months, colour) in _SEASONS.items()
        if (inside := time.month.isin(months)).any()
    ]
    if not noticeable(seasons):
        return None
    whole = [Series("Whole period", by_hour_of_day(time, pump_mw), colours.PUMP)] if len(seasons) > 1 else []
    size = Series("Pump size", np.full(24, pair.after.run.summary["pump_mw"]), colours.GREY, "dotted")
    return plots.by_hour([*seasons, *whole, size], "Mean load", "MW")


def _pump_reserves(pair: Pair) -> Plot | None:
    """What it holds of the needs and sales. Its shares in the model may be more than anyone asks for."""
    saved = pair.after
    row = [provider.kind for provider in saved.providers()].index("pump")
    series = [
        Series(PRODUCTS[product], by_hour_of_day(saved.inputs.time, saved.reserves[product][row]), *look)
        for product, look in _PUMP_RESERVES.items()
    ]
    series[4:] = noticeable(series[4:])
    if not noticeable(series):
        return None
    # A line on the axis would seem to be missing.
    plot, held = plots.by_hour(series, "Mean held", "MW"), {one.name for one in noticeable(series)}
    legend = [key if key.name in held else replace(key, name=f"{key.name}: none") for key in plot.legend]
    return replace(plot, legend=legend)


def _change(pair: Pair, column: str) -> Array:
    """After less before, by plant, in the order of the run after."""
    order = [pair.before.plant_names.index(name) for name in pair.after.plant_names]
    return pair.after.plants[column] - pair.before.plants[column][order]


def _storage(pair: Pair) -> Plot | None:
    change_hm3 = _change(pair, "storage_hm3")
    start_hm3 = {plant.name: plant.initial_storage_hm3 for plant in pair.before.inputs.plants}
    filled = pair.after.inputs.pump and pair.after.plant_names.index(pair.after.inputs.pump.to_plant)
    order = sorted(largest_reservoirs(pair.after), key=lambda i: (i != filled, -np.abs(change_hm3[i]).max()))
    periods = Periods.for_lines(pair.after.inputs.time, _LINES_A_CHART)
    series = []
    for index, (colour, style) in zip(order, _STORAGE_LINES, strict=False):
        plant = pair.after.inputs.plants[index]
        values = periods.at_edges(change_hm3[index], plant.initial_storage_hm3 - start_hm3[plant.name])
        if index == filled:
            series.append(Series(f"{plant.name} (filled by the pump)", values, colours.PUMP, width_px=2.4))
        else:
            series.append(Series(plant.name, values, colour, style, width_px=1.4))
    return plots.over_time(periods.edges, series[::-1], "Change (hm³)") if noticeable(series) else None


def _spill(pair: Pair) -> Plot | None:
    periods = Periods.for_lines(pair.after.inputs.time, _LINES_A_CHART)
    change_hm3 = _change(pair, "spill_m3s").sum(axis=0).cumsum() * HM3_PER_M3S_HOUR
    series = [Series("All plants", periods.at_edges(change_hm3, 0), colours.WATER)]
    return plots.over_time(periods.edges, series, "Change so far (hm³)") if noticeable(series) else None


def _trade(pair: Pair) -> Plot | None:
    periods = Periods.for_bars(pair.after.inputs.time)
    series = [
        Series(pair.before_label, periods.sum(pair.before.hourly["net_export_mw"]), colours.PALE_GREY, "bar"),
        Series(pair.after_label, periods.sum(pair.after.hourly["net_export_mw"]), pair.after_colour, "bar"),
    ]
    if not noticeable(series):
        return None
    return plots.by_category(periods.unit.capitalize(), periods.labels, series, "Net export", "MWh")


def _trade_change(pair: Pair) -> Plot | None:
    """On its own scale, since a pump moves a few percent of the trade."""
    periods = Periods.for_bars(pair.after.inputs.time)
    change_mwh = periods.sum(pair.after.hourly["net_export_mw"] - pair.before.hourly["net_export_mw"])
    series = [Series("Change", change_mwh, pair.after_colour, "bar")]
    if not noticeable(series):
        return None
    return plots.by_category(periods.unit.capitalize(), periods.labels, series, "Change", "MWh")
