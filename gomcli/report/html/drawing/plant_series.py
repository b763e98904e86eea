"""Values by plant as few enough series to tell apart."""

import numpy as np

from gomcli.report.html.drawing import colours
from gomcli.report.html.drawing.traces import Series, Style
from gomcli.results.arrays import RunArrays
from gomcli.results.tidy import Array


def installed_mw_by_plant(saved: RunArrays) -> dict[str, float]:
    return {name: sum(plant["units_mw"]) for name, plant in saved.run.system["plants"].items()}


def plant_shades(saved: RunArrays) -> dict[int, str]:
    """The positions of the largest plants, and the shade that each has on every chart of every run."""
    installed_mw = installed_mw_by_plant(saved)
    order = np.argsort([-installed_mw[name] for name in saved.plant_names], kind="stable").tolist()
    shades = colours.PLANTS[1::2] if len(order) <= 2 else colours.PLANTS
    return dict(zip(order, shades if len(order) <= len(shades) else shades[:-1], strict=False))


def plant_series(saved: RunArrays, values: Array, style: Style) -> list[Series]:
    """The largest plants, and then the others together."""
    shades = plant_shades(saved)
    series = [
        Series(saved.plant_names[index], values[index], shade, style) for index, shade in shades.items()
    ]
    if others := [index for index in range(len(values)) if index not in shades]:
        series.append(Series(f"{len(others)} other plants", values[others].sum(0), colours.PLANTS[-1], style))
    return series


def noticeable(series: list[Series]) -> list[Series]:
    """Without the series that are nothing throughout, which would only fill the legend."""
    return [one for one in series if np.abs(np.nan_to_num(np.asarray(one.values, dtype=float))).max() > 1e-4]
