"""The reserves that were required and sold, and who held them."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle

import numpy as np

from gomcli.report.html import words
from gomcli.report.html.drawing import colours, plots
from gomcli.report.html.drawing.members import generator_series, noticeable, plant_series
from gomcli.report.html.drawing.periods import by_hour_of_day
from gomcli.report.html.drawing.traces import Series
from gomcli.report.html.page import Block, Chart
from gomcli.results.arrays import RunArrays
from gomcli.results.tables.tidy import Array, Columns

PRODUCTS = {
    "regulation_up_mw": "Regulation up",
    "regulation_down_mw": "Regulation down",
    "following_up_mw": "Following up",
    "following_down_mw": "Following down",
    "contingency_mw": "Contingency",
    "spinning_sale_mw": "Spinning sales",
}


_KIND_COLOURS = {
    "pump": colours.PUMP,
    "existing pump": colours.OLDER_PUMP,
}


def required_mw(saved: RunArrays) -> Columns:
    required = {f"{product}_mw": mw for product, mw in saved.inputs.reserves.requirements_mw.items()}
    return required | {
        "contingency_mw": saved.hourly["contingency_mw"],
        "spinning_sale_mw": np.zeros(saved.hours),
    }


def reserve_charts(saved: RunArrays) -> Iterator[Block]:
    required = required_mw(saved)
    products = [product for product in PRODUCTS if saved.reserves[product].mean(axis=1).max() > 1e-4]
    if not products:
        return
    held_mw = np.transpose([saved.reserves[product].mean(axis=1) for product in products])
    means = Series("Required", [required[product].mean() for product in products], colours.ORANGE, "points")
    labels = [PRODUCTS[product] for product in products]
    plot = plots.by_category(
        "Reserve", labels, [*_holders(saved, held_mw), *noticeable([means])], "Mean", "MW", stacked=True
    )
    caption = (
        "What is held above the requirement is sold. For plants and generators the model fixes only the "
        "total, which is shared among them by the room that each has left."
    )
    yield Chart("Reserves required, and who holds them", caption, [("", plot)], half=True)

    views = []
    for product in products:
        needed = noticeable([replace(means, values=required[product])])
        hourly = [*_holders(saved, saved.reserves[product]), *needed]
        series = [
            replace(one, values=by_hour_of_day(saved.inputs.time, np.asarray(one.values))) for one in hourly
        ]
        views.append((PRODUCTS[product], plots.by_hour(series, "Mean", "MW")))
    yield Chart("Reserves by hour of the day", "The mean over the days of the run.", views, half=True)


def _holders(saved: RunArrays, held_mw: Array) -> list[Series]:
    """`held_mw` has a row for each provider, and then one for what none holds."""
    kinds: dict[str, dict[str, Array]] = {}
    for provider, values_mw in zip(saved.providers(), held_mw[:-1], strict=True):
        kinds.setdefault(provider.kind, {})[provider.name] = values_mw
    series, spare = plant_series(saved, kinds.pop("plant", {}), "bar"), cycle(colours.OTHERS)
    series += generator_series(saved, kinds.pop("generator", {}), "bar")
    for kind, members in kinds.items():
        (first, *more), colour = members, _KIND_COLOURS.get(kind) or next(spare)
        name = words.count(len(members), kind) if more else "Pump" if kind == "pump" else f"{first} ({kind})"
        series.append(Series(name, np.sum(list(members.values()), axis=0), colour, "bar"))
    return noticeable([*series, Series("Not held (shortfall)", held_mw[-1], colours.SHORTFALL, "bar")])
