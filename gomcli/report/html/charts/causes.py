"""Where a cost of uncertainty arises."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial

import numpy as np

from gomcli.economics.comparison import Figure
from gomcli.report.html.drawing import colours, plots
from gomcli.report.html.drawing.money_plots import waterfall
from gomcli.report.html.drawing.traces import Series
from gomcli.report.html.page import Chart, Plot
from gomcli.report.terminal.comparison import CAUSE_LABELS, CAUSES
from gomcli.report.terminal.words import usd

_COLOURS = dict(
    zip(
        CAUSE_LABELS,
        (colours.ORANGE, colours.WIND, colours.WATER, colours.GREY, colours.SHORTFALL),
        strict=True,
    )
)


def cause_charts(figures: Sequence[tuple[str, Figure]]) -> Iterator[Chart]:
    explained = [(name, figure) for name, figure in figures if figure.by_month_usd]
    monthly = [(name, _by_month(figure)) for name, figure in explained if len(figure.by_month_usd or ()) > 1]
    if explained:
        views = [(name, _by_cause(figure)) for name, figure in explained]
        yield Chart("The cost by cause", CAUSES, views, half=bool(monthly))
    if monthly:
        caption = "Water that is kept counts in the month that keeps it. Below zero, a cause saves money."
        yield Chart("The cost by month", caption, monthly, half=True)


def _by_cause(figure: Figure) -> Plot:
    steps = [(CAUSE_LABELS[cause], value_usd) for cause, value_usd in (figure.causes_usd or {}).items()]
    return waterfall([*steps, ("Total", None)], cost=True, decimals=figure.decimals)


def _by_month(figure: Figure) -> Plot:
    months = figure.by_month_usd or {}
    series = [
        Series(CAUSE_LABELS[cause], np.array([parts[cause] for parts in months.values()]), colour, "bar")
        for cause, colour in _COLOURS.items()
    ]
    labels = [f"{datetime.strptime(month, '%Y-%m'):%b %Y}" for month in months]
    plot = plots.by_category("Month", labels, series, "Cost", "$", stacked=True)
    money = partial(usd, decimals=figure.decimals)
    return replace(plot, columns=[plot.columns[0], *(replace(one, show=money) for one in plot.columns[1:])])
