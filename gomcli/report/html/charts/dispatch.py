"""What met the load, at what price, and what was traded and spilled."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np

from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.report.html import words
from gomcli.report.html.drawing import colours, plots
from gomcli.report.html.drawing.periods import Periods
from gomcli.report.html.drawing.plant_series import noticeable, plant_series
from gomcli.report.html.drawing.traces import Series
from gomcli.report.html.page import Block, Chart, Plot, Text
from gomcli.results.arrays import RunArrays

_WEEK_H = 168
_MOST_HOURS = 10_000
_MOST_PRICES = 3
_PANELS = ("Power (MW)", "Price ($/MWh)")


def dispatch_charts(saved: RunArrays) -> Iterator[Block]:
    series = _supply_and_use(saved) + _prices(saved)
    reading = (
        "Supply is stacked above zero, and what it serves besides the load is below. "
        "The system's own price is the cost of one more MWh of load."
    )
    periods = Periods.for_stacks(saved.inputs.time)
    if periods.unit != "hour":
        means = [replace(one, values=periods.mean(np.asarray(one.values))) for one in series]
        plot = plots.over_time(periods.edges, means, *_PANELS, steps=True)
        yield Chart(f"Mean dispatch by {periods.unit}", reading, [("", plot)])
        reading = ""
    plot, extent = hour_by_hour(saved, series, int(saved.inputs.load_mw.argmax()), "the highest load")
    yield Chart("Dispatch hour by hour", f"{reading} {extent}", [("", plot)], pageable=saved.hours > 24)


def hour_by_hour(saved: RunArrays, series: Sequence[Series], hour: int, event: str) -> tuple[Plot, str]:
    """A plot that opens on the week around one hour, and a sentence that says how much it holds."""
    kept = _around(hour, _MOST_HOURS, 0, saved.hours)
    midday = hour - saved.inputs.time[hour].hour + 12  # so that the week starts at a midnight
    week = _around(midday, _WEEK_H, kept.start, kept.stop)
    edges = Periods(saved.inputs.time[kept], "hour").edges
    cut = [replace(one, values=np.asarray(one.values)[kept]) for one in series]
    shown = edges[week.start - kept.start], edges[week.stop - kept.start]
    extent = "Drag to zoom."
    if saved.hours > _WEEK_H:
        extent = f"It opens on the week of {event}. {extent}"
    if saved.hours > _MOST_HOURS:
        extent += f" It holds the {_MOST_HOURS:,} hours around that week; gom export writes them all."
    return plots.over_time(edges, cut, *_PANELS, steps=True, shown=shown), extent


def _around(hour: int, length: int, first: int, after: int) -> slice:
    start = max(first, min(hour - length // 2, after - length))
    return slice(start, min(start + length, after))


def _supply_and_use(saved: RunArrays) -> list[Series]:
    hourly = saved.hourly
    imports_mw = saved.markets["import_mw"].sum(axis=0) + hourly["real_time_import_mw"]
    exports_mw = saved.markets["export_mw"].sum(axis=0) + hourly["real_time_export_mw"]
    stacked = [
        Series("Fixed generation", hourly["fixed_generation_mw"], colours.PALE_GREY, "area"),
        *plant_series(saved, saved.plants["power_mw"], "area"),
        Series("Wind", hourly["wind_mw"], colours.WIND, "area"),
        Series("Imports", imports_mw, colours.IMPORT, "area"),
        Series("Unserved load", hourly["unserved_mw"], colours.SHORTFALL, "area"),
        Series("Pump", -hourly["pump_mw"], colours.PUMP, "area_below"),
        Series("Exports", -exports_mw, colours.EXPORT, "area_below"),
        Series("Surplus", -hourly["surplus_mw"], colours.SHORTFALL, "area_below"),
    ]
    return [*noticeable(stacked), Series("Load", hourly["load_mw"], colours.INK, width_px=1.4)]


def _markets(saved: RunArrays) -> list[tuple[int, str]]:
    """Each market's position and colour. The largest ties come first, whatever one run trades over them."""
    ties_mw = (saved.market_input("export_limit_mw") + saved.market_input("import_limit_mw")).mean(axis=1)
    return list(zip(np.argsort(-ties_mw, kind="stable").tolist(), cycle(colours.MARKETS), strict=False))


def _prices(saved: RunArrays) -> list[Series]:
    """Markets with one price share a line, which would otherwise hide all but the last."""
    prices = saved.markets["price_usd_per_mwh"]
    alike: dict[bytes, list[tuple[int, str]]] = {}
    for index, colour in _markets(saved):
        alike.setdefault(prices[index].tobytes(), []).append((index, colour))
    series = []
    for markets in list(alike.values())[:_MOST_PRICES]:
        (index, colour), names = markets[0], ", ".join(saved.market_names[index] for index, _ in markets)
        series.append(Series(f"Market price ({names})", prices[index], colour, panel=1, width_px=1.6))
    own = saved.hourly["energy_price_usd_per_mwh"]
    return [*series, Series("System's own price", own, colours.INK, "dotted", panel=1, width_px=1.5)]


def trade_and_spill_charts(saved: RunArrays) -> Iterator[Block]:
    periods = Periods.for_bars(saved.inputs.time)
    unit = periods.unit
    trade = noticeable(_net_exports(saved, periods))
    spill_hm3 = periods.sum(saved.plants["spill_m3s"]) * HM3_PER_M3S_HOUR
    spill = noticeable(plant_series(saved, spill_hm3, "bar"))
    half = bool(trade and spill)
    if trade:
        plot = plots.by_category(unit.capitalize(), periods.labels, trade, "Net export", "MWh", stacked=True)
        caption = (
            f"Exports less imports, by market: {words.energy(saved.hourly['net_export_mw'].sum())} in all."
        )
        yield Chart(f"Net trade by {unit}", caption, [("", plot)], half)
    else:
        yield Text(
            "No energy was traded." if saved.market_names else "The system has no market to trade with."
        )
    if spill:
        plot = plots.by_category(unit.capitalize(), periods.labels, spill, "Spill", "hm³", stacked=True)
        caption = f"{words.number(spill_hm3.sum())} hm³ in all, counted at each plant that spills it."
        yield Chart(f"Spill by {unit}", caption, [("", plot)], half)
    else:
        yield Text("No water was spilled.")


def _net_exports(saved: RunArrays, periods: Periods) -> list[Series]:
    net_mw = saved.markets["export_mw"] - saved.markets["import_mw"]
    if (real_time := saved.inputs.real_time) is not None:
        tie = saved.market_names.index(real_time.market)
        net_mw[tie] += saved.hourly["real_time_export_mw"] - saved.hourly["real_time_import_mw"]
    net_mwh, markets = periods.sum(net_mw), _markets(saved)
    named = len(colours.MARKETS)
    series = [
        Series(saved.market_names[index], net_mwh[index], colour, "bar") for index, colour in markets[:named]
    ]
    if others := [index for index, _ in markets[named:]]:
        series.append(
            Series(words.count(len(others), "other market"), net_mwh[others].sum(0), colours.GREY, "bar")
        )
    return series
