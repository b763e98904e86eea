"""The few shapes of plot that every page draws. Axis titles are ours; names are made literal."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from gomcli.report.html import words
from gomcli.report.html.drawing import colours
from gomcli.report.html.drawing.traces import Series, literal, traces
from gomcli.report.html.page import Column, Key, Plot
from gomcli.report.terminal.words import usd

_HEIGHT_PX, _LOWER_PANEL_PX = 300, 130
_MOST_TICKS = 12
_WORDINGS: dict[str, Callable[[float], str]] = {"$": usd, "$/MWh": words.cents}
_LARGER_UNITS = {"$": ((1e6, "$ million"), (1e3, "$ thousand")), "MWh": ((1e3, "GWh"),)}


def over_time(
    x: Sequence[str],
    series: Sequence[Series],
    *y_titles: str,
    steps: bool = False,
    shown: Sequence[str] | None = None,
) -> Plot:
    """One panel for each title, on a shared local clock. `shown` is the part that the plot opens on."""
    x_axis = {"type": "date", "hoverformat": "%a %e %b %Y %H:%M", "range": list(shown or (x[0], x[-1]))}
    return _plot(x, series, x_axis, y_titles, steps)


def by_category(
    x_title: str,
    labels: Sequence[str],
    series: Sequence[Series],
    what: str,
    unit: str,
    *,
    stacked: bool = False,
) -> Plot:
    """Categories go by position, because two may have one label, and Plotly would read some as dates."""
    every = math.ceil(len(labels) / _MOST_TICKS)
    x_axis = {
        "type": "category",
        "labelalias": {
            f"#{index}": literal(words.shortened(label, 28)) for index, label in enumerate(labels)
        },
        "dtick": every,
        "autotickangles": [0, -45],
        "fixedrange": True,
    }
    plot = _tabulated([f"#{index}" for index in range(len(labels))], series, x_axis, what, unit)
    plot.figure["layout"] |= {"barmode": "relative" if stacked else "group", "bargroupgap": 0.08}
    plot.figure["layout"]["bargap"] = 0.5 if len(labels) <= 4 else 0.2
    return replace(plot, columns=[Column(x_title, labels), *plot.columns])


def by_number(x_title: str, x: Sequence[float], series: Sequence[Series], what: str, unit: str) -> Plot:
    x_axis: dict[str, Any] = {
        "type": "linear",
        "title": {"text": x_title, "font": {"size": 12}},
        "fixedrange": True,
    }
    x_axis |= {"tickvals": list(x[:: math.ceil(len(x) / _MOST_TICKS)]), "tickformat": ",.4~r"}
    plot = _tabulated(x, series, x_axis, what, unit)
    plot.figure["layout"]["barmode"] = "relative"
    return replace(plot, columns=[Column(x_title, x, words.number), *plot.columns])


def by_hour(series: Sequence[Series], what: str, unit: str) -> Plot:
    plot = by_number("Hour of the day", list(range(24)), series, what, unit)
    plot.figure["layout"]["xaxis"] |= {"tickvals": list(range(0, 24, 3)), "range": [-0.6, 23.6]}
    return plot


def _tabulated(
    x: Sequence[Any], series: Sequence[Series], x_axis: Mapping[str, Any], what: str, unit: str
) -> Plot:
    """The plot in a unit that suits its size, and its table in the unit given."""
    largest = max(np.abs(np.nan_to_num(np.asarray(one.values, dtype=float))).max() for one in series)
    scale, axis_unit = scale_for(unit, largest)

    def scaled(values: Any) -> Any:
        return None if values is None else np.asarray(values, dtype=float) / scale

    drawn = [
        replace(one, values=scaled(one.values), low=scaled(one.low), high=scaled(one.high)) for one in series
    ]
    plot = _plot(x, drawn, x_axis, [f"{what} ({axis_unit})"], steps=False)
    plot.figure["layout"]["yaxis"] |= {"rangemode": "tozero", "fixedrange": True}
    show = _WORDINGS.get(unit, words.number)
    columns = [
        Column(f"{one.name}{suffix} ({unit})", np.asarray(values, dtype=float).tolist(), show)
        for one in series
        for suffix, values in (("", one.values), (", low", one.low), (", high", one.high))
        if values is not None
    ]
    return replace(plot, columns=columns)


def scale_for(unit: str, largest: float) -> tuple[float, str]:
    return next((larger for larger in _LARGER_UNITS.get(unit, ()) if largest >= 2 * larger[0]), (1.0, unit))


def _plot(
    x: Sequence[Any],
    series: Sequence[Series],
    x_axis: Mapping[str, Any],
    y_titles: Sequence[str],
    steps: bool,
) -> Plot:
    data: list[dict[str, Any]] = []
    legend: dict[tuple[str, str], Key] = {}
    for position, one in enumerate(series):
        key = legend.setdefault((one.name, one.colour), Key(one.name, one.colour, one.style, []))
        for trace in traces(one, position, steps):
            key.traces.append(len(data))
            data.append(trace)
    lower = len(y_titles) > 1
    layout = base_layout(_HEIGHT_PX + lower * _LOWER_PANEL_PX)
    layout["xaxis"] = {"automargin": True, "showgrid": False, "zeroline": False, "ticks": "outside"}
    layout["xaxis"] |= {"linecolor": colours.PALE_GREY, "tickcolor": colours.PALE_GREY, **x_axis}
    layout["yaxis"] = value_axis(y_titles[0])
    if lower:
        layout["yaxis"]["domain"] = [0.3, 1]
        layout["yaxis2"] = value_axis(y_titles[1]) | {
            "domain": [0, 0.23],
            "nticks": 4,
            "autorangeoptions": {"include": [0]},
        }
        layout["xaxis"]["anchor"] = "y2"
        layout["hoversubplots"] = "axis"
    return Plot(
        {"x": list(x), "data": data, "layout": layout},
        list(legend.values()) if len(legend) > 1 or not y_titles[0].startswith(series[0].name) else (),
    )


def base_layout(height_px: int) -> dict[str, Any]:
    return {
        "height": height_px,
        "margin": {"l": 8, "r": 12, "t": 10, "b": 8},
        "font": {
            "family": "'Segoe UI', Roboto, Helvetica, Arial, sans-serif",
            "size": 12,
            "color": colours.INK,
        },
        "showlegend": False,
        "hovermode": "x unified",
        "hoverlabel": {"namelength": -1, "bordercolor": colours.PALE_GREY},
        "bargap": 0.25,
    }


def value_axis(title: str) -> dict[str, Any]:
    return {
        "title": {"text": title, "standoff": 8, "font": {"size": 12}},
        "automargin": True,
        "gridcolor": colours.GRID,
        "zerolinecolor": colours.GREY,
        "exponentformat": "none",
        "ticklabelstandoff": 3,
        "separatethousands": True,
        "hoverformat": ",.6~r",
    }
