"""Values by plant, generator or the like, as few enough series to tell apart."""

from collections.abc import Mapping, Sequence

import numpy as np

from gomcli.report.html.drawing import colours
from gomcli.report.html.drawing.traces import Series, Style
from gomcli.results.arrays import RunArrays
from gomcli.results.tables.tidy import Array


def installed_mw_by_plant(saved: RunArrays) -> dict[str, float]:
    """As built in this run, since a turbine may grow with the pump. Format 1 has only the system's units."""
    return {
        plant.name: sum(saved.run.system["plants"][plant.name]["units_mw"])
        if plant.installed_mw is None
        else plant.installed_mw
        for plant in saved.inputs.plants
    }


def first_few(values: Mapping[str, Array], shades: Sequence[str], kinds: str, style: Style) -> list[Series]:
    """The first members have a shade each. Where there are too many, the rest share the last."""
    names = list(values)
    named = names if len(names) <= len(shades) else names[: len(shades) - 1]
    series = [Series(name, values[name], shade, style) for name, shade in zip(named, shades, strict=False)]
    if others := [values[name] for name in names[len(named) :]]:
        series.append(Series(f"{len(others)} other {kinds}", np.sum(others, axis=0), shades[-1], style))
    return series


def largest_first(values: Mapping[str, Array]) -> dict[str, Array]:
    return dict(sorted(values.items(), key=lambda member: -np.abs(member[1]).sum()))


def plant_series(saved: RunArrays, values: Mapping[str, Array], style: Style) -> list[Series]:
    """By installed power, so that a plant has one shade on every chart of every run."""
    installed_mw = installed_mw_by_plant(saved)
    nothing = 0 * next(iter(values.values()), np.zeros(1))
    ranked = {
        name: values.get(name, nothing) for name in sorted(installed_mw, key=lambda n: -installed_mw[n])
    }
    return first_few(ranked, colours.PLANTS[1::2] if len(ranked) <= 2 else colours.PLANTS, "plants", style)


def generator_series(saved: RunArrays, values: Mapping[str, Array], style: Style) -> list[Series]:
    """By the energy that each could make, for the same reason."""
    ranked = largest_first({one.name: one.capacity_mw for one in saved.inputs.generators})
    nothing = 0 * next(iter(values.values()), np.zeros(1))
    return first_few(
        {name: values.get(name, nothing) for name in ranked}, colours.GENERATORS, "generators", style
    )


def noticeable(series: list[Series]) -> list[Series]:
    """Without the series that are nothing throughout, which would only fill the legend."""
    return [one for one in series if np.abs(np.nan_to_num(np.asarray(one.values, dtype=float))).max() > 1e-4]
