"""Amounts of money as rows of bars, each labelled with its value, which read at any width."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from gomcli.report.html import words
from gomcli.report.html.drawing import colours
from gomcli.report.html.drawing.plots import base_layout, scale_for, value_axis
from gomcli.report.html.drawing.traces import literal
from gomcli.report.html.page import Column, Plot
from gomcli.report.terminal import usd

_ROW_PX, _AXIS_PX = 40, 60


def waterfall(steps_usd: Sequence[tuple[str, float | None]]) -> Plot:
    """Steps from top to bottom. One without a value shows the total so far."""
    labels, changes_usd = zip(*steps_usd, strict=True)
    totals_usd = list(accumulate(change or 0.0 for change in changes_usd))
    values_usd = [
        total if change is None else change for change, total in zip(changes_usd, totals_usd, strict=True)
    ]
    trace = {
        "type": "waterfall",
        "measure": ["total" if change is None else "relative" for change in changes_usd],
        "connector": {"line": {"color": colours.PALE_GREY, "width": 1}},
        "increasing": {"marker": {"color": colours.GAIN}},
        "decreasing": {"marker": {"color": colours.LOSS}},
        "totals": {"marker": {"color": colours.TOTAL}},
    }
    return _rows(trace, "Term", labels, values_usd, "Value")


def amounts(heading: str, rows_usd: Sequence[tuple[str, float]], what: str) -> Plot:
    labels, values_usd = zip(*rows_usd, strict=True)
    shades = [colours.GAIN if value_usd >= 0 else colours.LOSS for value_usd in values_usd]
    return _rows({"type": "bar", "marker": {"color": shades}}, heading, labels, values_usd, what)


def _rows(
    trace: dict[str, Any], heading: str, labels: Sequence[str], values_usd: Sequence[float], what: str
) -> Plot:
    scale, unit = scale_for("$", max(map(abs, values_usd)))
    rows = list(range(len(labels)))
    trace |= {
        "orientation": "h",
        "y": rows,
        "x": [value / scale for value in values_usd],
        "hoverinfo": "skip",
    }
    layout = base_layout(_AXIS_PX + _ROW_PX * len(rows))
    layout["xaxis"] = value_axis(f"{what} ({unit})") | {"fixedrange": True, "tickangle": 0}
    layout["yaxis"] = {
        "tickvals": rows,
        "ticktext": [
            f"{literal(label)}<br><b>{words.about(value_usd)}</b>"
            for label, value_usd in zip(labels, values_usd, strict=True)
        ],
        "range": [len(rows) - 0.5, -0.5],
        "ticklabelstandoff": 8,
        "automargin": True,
        "fixedrange": True,
        "showgrid": False,
        "zeroline": False,
    }
    columns = [Column(heading, labels), Column(f"{what} ($)", values_usd, usd)]
    return Plot({"data": [trace], "layout": layout}, columns=columns)
