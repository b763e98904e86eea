"""What Cases 3 and 4 add: the scenarios that each day was planned on, and real-time trade."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from gomcli.report.html import words
from gomcli.report.html.charts.dispatch import hour_by_hour
from gomcli.report.html.drawing import colours, plots
from gomcli.report.html.drawing.periods import Periods, clock_text
from gomcli.report.html.drawing.traces import Series
from gomcli.report.html.page import Block, Chart, Plot, Text
from gomcli.results.arrays import RunArrays
from gomcli.results.tables.tidy import local_days, seconds

_MOST_DAYS = 12
_MOST_SCENARIOS = 24
_FAN_COLOURS = {"load": "#56b4e9aa", "wind": "#009e7380"}


def rolling_charts(saved: RunArrays) -> Iterator[Block]:
    if not saved.rolling:
        return
    scenarios = saved.run.table("scenarios")
    fans = {kind: scenarios[scenarios["kind"] == kind] for kind in _FAN_COLOURS}
    uncertain = [kind for kind, rows in fans.items() if rows["scenario"].nunique() > 1]
    for kind in uncertain:
        yield _fan_chart(saved, kind, fans[kind], half=len(uncertain) > 1)
    if known := [kind for kind in fans if kind not in uncertain]:
        yield Text(f"Each day was planned on a single outlook for {words.listed(known)}.")
    if saved.inputs.real_time is None:
        yield Text("The system has no real-time market, so all its trade was fixed a day ahead.")
    else:
        yield from _trade_charts(saved, saved.market_names.index(saved.inputs.real_time.market))


def _fan_chart(saved: RunArrays, kind: str, rows: pd.DataFrame, half: bool) -> Chart:
    days = sorted(rows["day"].unique())
    chosen = days[:: -(-len(days) // _MOST_DAYS)]
    views = [
        (f"Planned on {words.moment(day)}", _fan(saved, kind, day, rows[rows["day"] == day]))
        for day in chosen
    ]
    caption = "Today is known, and the later days are planned on scenarios. A thicker line is likelier."
    if rows["scenario"].nunique() > _MOST_SCENARIOS:
        caption += f" The {_MOST_SCENARIOS} likeliest are drawn."
    return Chart(f"{kind.capitalize()} scenarios", caption, views, half)


def _fan(saved: RunArrays, kind: str, day: str, rows: pd.DataFrame) -> Plot:
    time = saved.inputs.time
    days, first_hours = local_days(time)
    hour = np.searchsorted(seconds(time), seconds(rows["time"]))
    window = slice(first_hours[days.index(day)], hour.max() + 1)
    values_mw = rows.assign(hour=hour).pivot(index="scenario", columns="hour", values="value_mw")
    values_mw = values_mw.reindex(columns=range(window.start, window.stop))
    probability = rows.groupby("scenario")["probability"].first().reindex(values_mw.index)
    series = [
        Series("Scenarios", values_mw.loc[name], _FAN_COLOURS[kind], width_px=0.7 + 4 * chance, hover=False)
        for name, chance in probability.nlargest(_MOST_SCENARIOS).items()
    ]
    series += [
        Series("Expected", probability.to_numpy() @ values_mw.to_numpy(), colours.ORANGE, "dashed"),
        Series("What happened", saved.hourly[f"{kind}_mw"][window], colours.INK),
    ]
    return plots.over_time(clock_text(time[window]), series, f"{kind.capitalize()} (MW)")


def _trade_charts(saved: RunArrays, tie: int) -> Iterator[Block]:
    day_ahead_mw = saved.markets["export_mw"][tie] - saved.markets["import_mw"][tie]
    real_time_mw = saved.hourly["real_time_export_mw"] - saved.hourly["real_time_import_mw"]
    trades = (("Day-ahead", day_ahead_mw, colours.ORANGE), ("Real-time", real_time_mw, colours.BLUE))
    market = f"Net exports to {words.quoted(saved.market_names[tie])}; imports are negative."

    periods = Periods.for_bars(saved.inputs.time)
    totals = [Series(name, periods.sum(net_mw), colour, "bar") for name, net_mw, colour in trades]
    plot = plots.by_category(periods.unit.capitalize(), periods.labels, totals, "Net export", "MWh")
    yield Chart(f"Day-ahead and real-time trade by {periods.unit}", market, [("", plot)])

    prices = saved.markets["price_usd_per_mwh"][tie], saved.scheduled["real_time_price_usd_per_mwh"]
    hourly = [
        Series("Day-ahead", day_ahead_mw, colours.ORANGE),
        Series("Real-time", real_time_mw, colours.BLUE),
        Series("Day-ahead price", prices[0], colours.ORANGE, panel=1, width_px=1.2),
        Series("Real-time price", prices[1], colours.BLUE, "dotted", panel=1, width_px=1.5),
    ]
    plot, extent = hour_by_hour(
        saved, hourly, int(np.abs(real_time_mw).argmax()), "the largest real-time trade"
    )
    title = "Day-ahead and real-time trade hour by hour"
    yield Chart(title, f"{market} {extent}", [("", plot)], pageable=saved.hours > 24)
