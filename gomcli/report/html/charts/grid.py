"""The zones' prices, and the lines between them."""

from collections.abc import Iterator
from dataclasses import replace

from gomcli.components.grid.results import PRICE
from gomcli.components.lines.results import FORWARD, REVERSE
from gomcli.report.html import words
from gomcli.report.html.charts.dispatch import MOST_VIEWS, hour_by_hour, largest_zones
from gomcli.report.html.drawing import colours, plots
from gomcli.report.html.drawing.periods import Periods
from gomcli.report.html.drawing.traces import Series, Style
from gomcli.report.html.page import Chart
from gomcli.results.arrays import RunArrays


def grid_charts(saved: RunArrays) -> Iterator[Chart]:
    if zones := largest_zones(saved):
        periods = Periods.for_stacks(saved.inputs.time)
        # Zones often share a price, and a broken line leaves the one below it in sight.
        styles: tuple[Style, ...] = ("line", "dashed", "dotted") * 2
        series = [
            Series(zone, periods.mean(saved.of(PRICE, zone)), colour, style)
            for zone, colour, style in zip(zones, colours.SERIES, styles, strict=False)
        ]
        caption = (
            "The cost of one more MWh of load there. Prices part by the losses, or where a line is full."
        )
        if saved.run.summary["shortfall"]["hours"]:
            caption += " In hours of shortfall they include its penalty."
        if periods.unit != "hour":
            caption += f" Each step is a {periods.unit}'s mean."
        if len(zones) < len(saved.inputs.zones):
            caption += f" These are the {len(zones)} zones with the most load."
        plot = plots.over_time(periods.edges, series, "Price ($/MWh)", steps=True)
        yield Chart("Prices by zone", caption, [("", plot)])
    if saved.inputs.lines:
        yield _lines(saved)


def _lines(saved: RunArrays) -> Chart:
    rents_usd = [row["congestion_rent_usd"] for row in saved.run.summary["lines"]]
    views = []
    for index in sorted(range(len(rents_usd)), key=lambda index: -rents_usd[index])[:MOST_VIEWS]:
        line = saved.inputs.lines[index]
        prices = {zone: saved.of(PRICE, zone) for zone in (line.from_zone, line.to_zone)}
        limit = Series("Limits", line.limit_mw, colours.INK, "dotted", width_px=1.5)
        series = [
            Series(f"Sent to {line.to_zone}", saved[FORWARD][index], colours.SKY, "area"),
            Series(f"Sent to {line.from_zone}", -saved[REVERSE][index], colours.SAND, "area_below"),
            limit,
            replace(limit, values=-line.reverse_limit_mw),
            Series(f"Price in {line.from_zone}", prices[line.from_zone], colours.ORANGE, panel=1),
            Series(f"Price in {line.to_zone}", prices[line.to_zone], colours.BLUE, "dashed", panel=1),
        ]
        widest = int(abs(prices[line.to_zone] - prices[line.from_zone]).argmax())
        plot, extent = hour_by_hour(saved, series, widest, "the widest gap in price")
        views.append((f"Line {words.quoted(line.name)}", plot))
    if len(views) < len(rents_usd):
        extent += f" These are the {len(views)} lines with the most congestion rent."
    return Chart(
        "Flow on the lines", f"What is sent, before losses. {extent}", views, pageable=saved.hours > 24
    )
