"""Values by plant as few enough series to tell apart."""

import numpy as np

from gomcli.report.html.drawing import colours
from gomcli.report.html.drawing.traces import Series, Style
from gomcli.results.arrays import RunArrays
from gomcli.results.tidy import Array


def plant_series(saved: RunArrays, values: Array, style: Style) -> list[Series]:
    """The largest plants, each in the shade that it has on every chart, and then the others together."""
    order = np.argsort([-plant.capacity_mw.max() for plant in saved.inputs.plants], kind="stable")
    named = len(order) if len(order) <= len(colours.PLANTS) else len(colours.PLANTS) - 1
    shades = colours.PLANTS[1::2] if named <= 2 else colours.PLANTS
    series = [
        Series(saved.plant_names[index], values[index], shade, style)
        for index, shade in zip(order[:named], shades, strict=False)
    ]
    if len(others := order[named:]):
        series.append(Series(f"{len(others)} other plants", values[others].sum(axis=0), shades[-1], style))
    return series


def noticeable(series: list[Series]) -> list[Series]:
    """Without the series that are nothing throughout, which would only fill the legend."""
    return [one for one in series if np.abs(np.nan_to_num(np.asarray(one.values, dtype=float))).max() > 1e-4]
