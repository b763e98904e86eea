"""A series of values as Plotly traces."""

import html
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from gomcli.economics.precision import decimals_for
from gomcli.report.html.drawing.colours import INK
from gomcli.report.html.words import shortened
from gomcli.report.terminal.text import printable

Style: TypeAlias = Literal[
    "line", "dashed", "dotted", "points", "marked", "area", "area_below", "band", "bar"
]

_SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "triangle-down")
_FINEST_DECIMALS = 4


@dataclass(frozen=True)
class Series:
    """Series of one name share a legend entry. A `band` is drawn from `low` up to its values."""

    name: str
    values: ArrayLike
    colour: str
    style: Style = "line"
    panel: int = 0
    low: ArrayLike | None = None
    high: ArrayLike | None = None
    x: Sequence[Any] | None = None
    width_px: float = 1.8
    hover: bool = True


def literal(text: str) -> str:
    """Text in which Plotly finds no tag, entity or `%{field}` to act on."""
    return html.escape(printable(text), quote=False).replace("%{", "%&#123;")


def rounded(values: ArrayLike) -> list[float | None]:
    """Five digits of the values' range, which is finer than any screen. JSON has no NaN."""
    array = np.asarray(values, dtype=float)
    finite = np.isfinite(array)
    span = np.ptp(array[finite]) if finite.any() else 0
    size = np.abs(array[finite]).max(initial=0)
    finest = max(_FINEST_DECIMALS, decimals_for(round(size, _FINEST_DECIMALS), 4))  # for a small system
    decimals = np.clip(4 - math.floor(math.log10(span)), 1, finest) if span else finest
    cells = (array.round(decimals) + 0.0).astype(object)
    cells[~finite] = None
    return cells.tolist()


def traces(series: Series, position: int, steps: bool) -> list[dict[str, Any]]:
    """With `steps`, each value holds from its own x to the next, so there is one more x than values."""
    values = np.asarray(series.values, dtype=float)
    trace: dict[str, Any] = {
        "name": literal(shortened(series.name)),
        "y": rounded(np.append(values, values[-1]) if steps else values),
        "yaxis": f"y{series.panel + 1}" if series.panel else "y",
    }
    if series.x is not None:
        trace["x"] = list(series.x)
    if not series.hover:
        trace["hoverinfo"] = "skip"
    if series.style != "band" and series.low is not None and series.high is not None:
        trace["error_y"] = {
            "array": rounded(np.asarray(series.high, dtype=float) - values),
            "arrayminus": rounded(values - np.asarray(series.low, dtype=float)),
            "color": INK if series.style == "bar" else series.colour,
            "thickness": 1.2,
            "width": 4,
        }
    if series.style == "bar":
        return [trace | {"type": "bar", "marker": {"color": series.colour}}]

    line = {"color": series.colour, "width": series.width_px, "shape": "hv" if steps else "linear"}
    trace |= {"type": "scatter", "mode": "lines", "line": line}
    match series.style:
        case "dashed" | "dotted":
            line["dash"] = {"dashed": "6px,4px", "dotted": "2px,3px"}[series.style]
        case "marked":
            symbol = _SYMBOLS[position % len(_SYMBOLS)]
            trace |= {
                "mode": "lines+markers",
                "marker": {"color": series.colour, "size": 7, "symbol": symbol},
            }
        case "points":
            rim = {"color": "white", "width": 1}
            trace |= {"mode": "markers", "marker": {"color": series.colour, "size": 9, "line": rim}}
            trace["cliponaxis"] = False  # the last target is on the edge
        case "area" | "area_below":
            line["width"] = 0
            trace |= {"stackgroup": series.style, "fillcolor": series.colour}
        case "band":
            line["width"] = 0
            trace["hoverinfo"] = "skip"
            floor = trace | {"y": rounded(np.asarray(series.low))}
            return [floor, trace | {"fill": "tonexty", "fillcolor": series.colour}]
    return [trace]
