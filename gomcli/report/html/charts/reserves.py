"""The reserves that were required and sold, and who held them."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gomcli.report.html.drawing import colours, plots
from gomcli.report.html.drawing.periods import by_hour_of_day
from gomcli.report.html.drawing.plant_series import noticeable, plant_series
from gomcli.report.html.drawing.traces import Series
from gomcli.report.html.page import Block, Chart
from gomcli.results.arrays import RunArrays
from gomcli.results.tidy import Array, Columns

PRODUCTS = {
    "regulation_up_mw": "Regulation up",
    "regulation_down_mw": "Regulation down",
    "following_up_mw": "Following up",
    "following_down_mw": "Following down",
    "contingency_mw": "Contingency",
    "spinning_sale_mw": "Spinning sales",
}


def required_mw(saved: RunArrays) -> Columns:
    reserves = saved.inputs.reserves
    return {
        "regulation_up_mw": reserves.regulation_mw,
        "regulation_down_mw": reserves.regulation_mw,
        "following_up_mw": reserves.following_up_mw,
        "following_down_mw": reserves.following_down_mw,
        "contingency_mw": saved.hourly["contingency_mw"],
        "spinning_sale_mw": np.zeros(saved.hours),
    }


def reserve_charts(saved: RunArrays) -> Iterator[Block]:
    required = required_mw(saved)
    products = [product for product in PRODUCTS if saved.reserves[product].any()]
    if not products:
        return
    held_mw = np.transpose([saved.reserves[product].mean(axis=1) for product in products])
    means = Series("Required", [required[product].mean() for product in products], colours.ORANGE, "points")
    labels = [PRODUCTS[product] for product in products]
    plot = plots.by_category(
        "Reserve", labels, [*_holders(saved, held_mw), means], "Mean", "MW", stacked=True
    )
    caption = (
        "What is held above the requirement is sold. The model fixes the pump's share and the plants' total, "
        "which is shared among them by the room that each has left."
    )
    yield Chart("Reserves required, and who holds them", caption, [("", plot)], half=True)

    views = []
    for product in products:
        hourly = [*_holders(saved, saved.reserves[product]), replace(means, values=required[product])]
        series = [
            replace(one, values=by_hour_of_day(saved.inputs.time, np.asarray(one.values))) for one in hourly
        ]
        views.append((PRODUCTS[product], plots.by_hour(series, "Mean", "MW")))
    yield Chart("Reserves by hour of the day", "The mean over the days of the run.", views, half=True)


def _holders(saved: RunArrays, held_mw: Array) -> list[Series]:
    plants_mw, (pump_mw, missing_mw) = held_mw[:-2], held_mw[-2:]
    return noticeable(
        [
            *plant_series(saved, plants_mw, "bar"),
            Series("Pump", pump_mw, colours.PUMP, "bar"),
            Series("Not held (shortfall)", missing_mw, colours.SHORTFALL, "bar"),
        ]
    )
