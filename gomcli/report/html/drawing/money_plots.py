"""Amounts of money as rows of bars, each labelled with its value, which read at any width."""

from collections.abc import Sequence
from functools import partial
from itertools import accumulate
from typing import Any

from gomcli.report.html import words
from gomcli.report.html.drawing import colours
from gomcli.report.html.drawing.plots import base_layout, scale_for, value_axis
from gomcli.report.html.drawing.traces import literal
from gomcli.report.html.page import Column, Plot
from gomcli.report.terminal.words import usd

_ROW_PX, _AXIS_PX = 40, 60


def waterfall(
    steps_usd: Sequence[tuple[str, float | None]], *, cost: bool = False, decimals: int = 0
) -> Plot:
    """Steps from top to bottom. One without a value shows the total so far.

    The table has every step. The plot leaves out those of nothing, and a total that repeats the one before.
    """
    totals_usd = accumulate(change_usd or 0.0 for _, change_usd in steps_usd)
    steps = [
        (label, "total", total_usd) if change_usd is None else (label, "relative", change_usd)
        for (label, change_usd), total_usd in zip(steps_usd, totals_usd, strict=True)
    ]
    drawn: list[tuple[str, str, float]] = []
    for label, measure, value_usd in steps:
        if measure == "total" and drawn and drawn[-1][1] == "total":
            drawn.pop()
        if measure == "total" or round(value_usd, decimals):
            drawn.append((label, measure, value_usd))
    what = "Cost" if cost else "Value"
    trace = {
        "type": "waterfall",
        "measure": [measure for _, measure, _ in drawn],
        "connector": {"line": {"color": colours.GREY, "width": 1}},
        "increasing": {"marker": {"color": colours.LOSS if cost else colours.GAIN}},
        "decreasing": {"marker": {"color": colours.GAIN if cost else colours.LOSS}},
        "totals": {"marker": {"color": colours.TOTAL}},
    }
    figure = _rows(trace, [(label, value_usd) for label, _, value_usd in drawn], what, decimals)
    return Plot(
        figure, columns=_columns("Term", [(label, value) for label, _, value in steps], what, decimals)
    )


def amounts(heading: str, rows_usd: Sequence[tuple[str, float]], what: str, decimals: int = 0) -> Plot:
    shades = [colours.GAIN if value_usd >= 0 else colours.LOSS for _, value_usd in rows_usd]
    figure = _rows({"type": "bar", "marker": {"color": shades}}, rows_usd, what, decimals)
    return Plot(figure, columns=_columns(heading, rows_usd, what, decimals))


def _columns(heading: str, rows_usd: Sequence[tuple[str, float]], what: str, decimals: int) -> list[Column]:
    labels, values_usd = zip(*rows_usd, strict=True)
    return [Column(heading, labels), Column(f"{what} ($)", values_usd, partial(usd, decimals=decimals))]


def _rows(
    trace: dict[str, Any], rows_usd: Sequence[tuple[str, float]], what: str, decimals: int
) -> dict[str, Any]:
    labels, values_usd = zip(*rows_usd, strict=True)
    scale, unit = scale_for("$", max(map(abs, values_usd)))
    rows = list(range(len(labels)))
    trace |= {
        "orientation": "h",
        "y": rows,
        "x": [value / scale for value in values_usd],
        "hoverinfo": "skip",
    }
    layout = base_layout(_AXIS_PX + _ROW_PX * len(rows)) | {"bargap": 0.45, "waterfallgap": 0.45}
    layout["xaxis"] = value_axis(f"{what} ({unit})") | {"fixedrange": True, "tickangle": 0}
    layout["yaxis"] = {
        "tickvals": rows,
        "ticktext": [
            f"{literal(label)}<br><b>{words.about(value_usd, decimals)}</b>"
            for label, value_usd in zip(labels, values_usd, strict=True)
        ],
        "range": [len(rows) - 0.5, -0.5],
        "ticklabelstandoff": 8,
        "automargin": True,
        "fixedrange": True,
        "showgrid": False,
        "zeroline": False,
    }
    return {"data": [trace], "layout": layout}
