"""What met the load, at what price, and what was traded and spilled."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle

import numpy as np

from gomcli.components.common.balances import NET_EXPORT, SUPPLY
from gomcli.components.grid.results import LOAD, PRICE
from gomcli.components.wind.results import CURTAILED
from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.report.html import words
from gomcli.report.html.drawing import colours, plots
from gomcli.report.html.drawing.members import (
    first_few,
    generator_series,
    largest_first,
    noticeable,
    plant_series,
)
from gomcli.report.html.drawing.periods import Periods
from gomcli.report.html.drawing.traces import Series, Style
from gomcli.report.html.page import Block, Chart, Plot, Text
from gomcli.results.arrays import RunArrays
from gomcli.results.tables.tidy import Array

MOST_VIEWS = 6  # of a chart that holds every hour

_WEEK_H = 168
_MOST_HOURS = 10_000
_MOST_PRICES = 3
_PANELS = ("Power (MW)", "Price ($/MWh)")
# In the order of the stack, outward from zero. A label that is not here goes before the trade.
_FLOW_COLOURS = {
    "Fixed generation": colours.PALE_GREY,
    "Generators": colours.GENERATORS[0],
    "Hydro": colours.WATER,
    "Wind": colours.WIND,
    "Existing pumps": colours.OLDER_PUMP,
    "Pump": colours.PUMP,
    "Line losses": colours.GREY,
    "Imports": colours.IMPORT,
    "Exports": colours.EXPORT,
    "Unserved load": colours.SHORTFALL,
    "Surplus": colours.SHORTFALL,
}


def dispatch_charts(saved: RunArrays) -> Iterator[Block]:
    zones = largest_zones(saved)
    places = {"All zones" if zones else "": None} | {f"Zone {words.quoted(zone)}": zone for zone in zones}
    views = {name: _supply_and_use(saved, zone) + _prices(saved, zone) for name, zone in places.items()}
    reading = (
        "Supply is stacked above zero, and what it serves besides the load is below. "
        "The system's own price is the cost of one more MWh of load."
    )
    periods = Periods.for_stacks(saved.inputs.time)
    if periods.unit != "hour":
        means = {
            name: [replace(one, values=periods.mean(np.asarray(one.values))) for one in series]
            for name, series in views.items()
        }
        drawn = [(name, plots.over_time(periods.edges, means[name], *_PANELS, steps=True)) for name in means]
        yield Chart(f"Mean dispatch by {periods.unit}", reading, drawn)
        reading = ""
    peak, event = saved.inputs.load_mw.argmax(), "the highest load"
    if not saved.inputs.load_mw.any():
        peak, event = saved.of(PRICE, None).argmax(), "the highest price"
    drawn = []
    for name, series in views.items():
        plot, extent = hour_by_hour(saved, series, int(peak), event)
        drawn.append((name, plot))
    yield Chart("Dispatch hour by hour", f"{reading} {extent}", drawn, pageable=saved.hours > 24)
    yield from _stored_energy(saved)
    yield from _curtailment(saved)


def largest_zones(saved: RunArrays) -> list[str]:
    return list(largest_first({zone: saved.of(LOAD, zone) for zone in saved.names("zones")}))[:MOST_VIEWS]


def hour_by_hour(
    saved: RunArrays, series: Sequence[Series], hour: int, event: str, panels: Sequence[str] = _PANELS
) -> tuple[Plot, str]:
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
    return plots.over_time(edges, cut, *panels, steps=True, shown=shown), extent


def _around(hour: int, length: int, first: int, after: int) -> slice:
    start = max(first, min(hour - length // 2, after - length))
    return slice(start, min(start + length, after))


def _supply_and_use(saved: RunArrays, zone: str | None) -> list[Series]:
    """Every flow into the supply balance of a zone, or of them all, so that the stack sums to the load."""
    labels: dict[str, dict[str, Array]] = {}
    for flow in saved.flows(SUPPLY):
        members = labels.setdefault(flow.label, {})
        members[flow.member] = members.get(flow.member, 0.0) + flow.values * (zone in (None, flow.at))
    load = Series("Load", -labels.pop("Load")[""], colours.INK, width_px=1.4)
    known = list(_FLOW_COLOURS)
    others = [label for label in labels if label not in known]
    shades = _FLOW_COLOURS | dict(zip(others, cycle(colours.OTHERS), strict=False))
    trade = known.index("Line losses")
    stack: list[Series] = []
    for label in filter(labels.__contains__, [*known[:trade], *others, *known[trade:]]):
        members = labels[label]
        if label == "Hydro":
            stack += plant_series(saved, members, "area")
        elif label == "Generators":
            stack += generator_series(saved, members, "area")
        else:
            name = "To and from other zones" if zone and label == "Line losses" else label
            stack.append(Series(name, np.sum(list(members.values()), axis=0), shades[label], "area"))
    sides: dict[Style, np.ufunc] = {"area": np.maximum, "area_below": np.minimum}
    signed = [
        replace(one, values=part(one.values, 0), style=side) for side, part in sides.items() for one in stack
    ]
    return noticeable([*signed, load])


def _stored_energy(saved: RunArrays) -> Iterator[Chart]:
    stores = [store for store in saved.stores() if store.capacity_mwh]
    views = []
    for store in sorted(stores, key=lambda store: -store.capacity_mwh)[:MOST_VIEWS]:
        series = [
            Series("Stored", store.energy_mwh, colours.OTHERS[1], "area"),
            Series("Capacity", np.full(saved.hours, store.capacity_mwh), colours.GREY, "dotted"),
            Series("Value", store.value_usd_per_mwh, colours.INK, panel=1, width_px=1.3),
        ]
        dearest, panels = int(store.value_usd_per_mwh.argmax()), ("Energy (MWh)", "Value ($/MWh)")
        plot, extent = hour_by_hour(saved, series, dearest, "the highest value", panels)
        views.append((store.name, plot))
    if views:
        caption = f"What is held at the end of each hour, and what one more MWh in store would earn. {extent}"
        if len(views) < len(stores):
            caption += f" These are the {len(views)} largest stores."
        yield Chart("Stored energy", caption, views, pageable=saved.hours > 24)


def _curtailment(saved: RunArrays) -> Iterator[Block]:
    if saved.inputs.curtailment_usd_per_mwh is None:
        return
    periods, summary = Periods.for_bars(saved.inputs.time), saved.run.summary
    farms_mwh = {one.name or "Wind": periods.sum(saved.of(CURTAILED, one.name)) for one in saved.inputs.sites}
    if series := noticeable(first_few(largest_first(farms_mwh), colours.FARMS, "farms", "bar")):
        plot = plots.by_category(
            periods.unit.capitalize(), periods.labels, series, "Curtailed", "MWh", stacked=True
        )
        share = words.percent(summary["curtailed_mwh"] / summary["wind_mwh"])
        caption = (
            f"{words.energy(summary['curtailed_mwh'])} in {words.count(summary['curtailed_hours'], 'hour')}, "
            f"which is {share} of the wind available."
        )
        yield Chart(f"Wind curtailed by {periods.unit}", caption, [("", plot)])
    else:
        yield Text("No wind was curtailed.")


def _markets(saved: RunArrays) -> list[tuple[int, str]]:
    """Each market's position and colour. The largest ties come first, whatever one run trades over them."""
    ties_mw = (saved.market_input("export_limit_mw") + saved.market_input("import_limit_mw")).mean(axis=1)
    return list(zip(np.argsort(-ties_mw, kind="stable").tolist(), cycle(colours.MARKETS), strict=False))


def _prices(saved: RunArrays, zone: str | None) -> list[Series]:
    """Markets with one price share a line, which would otherwise hide all but the last."""
    prices = saved.markets["price_usd_per_mwh"]
    alike: dict[bytes, list[tuple[int, str]]] = {}
    for index, colour in _markets(saved):
        if zone in (None, saved.inputs.markets[index].zone):
            alike.setdefault(prices[index].tobytes(), []).append((index, colour))
    series = []
    for markets in list(alike.values())[:_MOST_PRICES]:
        (index, colour), names = markets[0], ", ".join(saved.market_names[index] for index, _ in markets)
        series.append(Series(f"Market price ({names})", prices[index], colour, panel=1, width_px=1.6))
    own = f"{'Zone' if zone else 'System'}'s own price"
    return [*series, Series(own, saved.of(PRICE, zone), colours.INK, "dotted", panel=1, width_px=1.5)]


def trade_and_spill_charts(saved: RunArrays) -> Iterator[Block]:
    periods = Periods.for_bars(saved.inputs.time)
    unit = periods.unit
    trade = noticeable(_net_exports(saved, periods))
    spill_hm3 = periods.sum(saved.plants["spill_m3s"]) * HM3_PER_M3S_HOUR
    spill = noticeable(plant_series(saved, dict(zip(saved.plant_names, spill_hm3, strict=True)), "bar"))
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
    elif saved.plant_names:
        yield Text("No water was spilled.")


def _net_exports(saved: RunArrays, periods: Periods) -> list[Series]:
    net_mwh = periods.sum(saved.balance(NET_EXPORT, saved.market_names))
    by_tie = {saved.market_names[index]: net_mwh[index] for index, _ in _markets(saved)}
    return first_few(by_tie, (*colours.MARKETS, colours.GREY), "markets", "bar")
