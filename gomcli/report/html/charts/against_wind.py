"""A study's tables as charts against the wind. A plot's rows are alike in all that it does not draw."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, cycle

from gomcli.report.html import words
from gomcli.report.html.charts.sizes import SPLIT_CAPTION, column, split_series
from gomcli.report.html.drawing import colours, plots
from gomcli.report.html.drawing.traces import Series
from gomcli.report.html.page import Chart, Plot
from gomcli.report.terminal.comparison import FIGURE_LABELS
from gomcli.report.terminal.study_text import Row

_WIND = "Wind (% of peak load)"
_COST_COLOURS = {
    "integration_cost": colours.TOTAL,
    "reserve_cost": colours.WIND_COSTS[0],
    "scheduling_cost": colours.WIND_COSTS[1],
}
_BY_YEAR_CAPTIONS = {
    "reserve_cost": "The cost of the reserves that wind needs, per MWh of wind, with the reserve charge.",
    "scheduling_cost": "The cost of not knowing tomorrow's wind, per MWh. Whiskers show the interval.",
}
_MOST_PLOTS = 40


def other_axes(document: Row) -> list[str]:
    return [axis for axis in document["axes"] if axis not in ("wind_penetration", "water_year")]


def setting_of(document: Row, row: Row, keys: Sequence[str]) -> str:
    """These keys, and each other axis on which the row differs from the study's first run."""
    changed = [axis for axis in other_axes(document) if row[axis] != document["runs"][0][axis]]
    return words.setting(row, [*keys, *changed])


def grouped(document: Row, rows: Sequence[Row], keys: Sequence[str]) -> list[tuple[str, list[Row]]]:
    """Rows by their setting in `keys` and in the other axes: the fullest first, then Case 2 first."""
    groups = defaultdict(list)
    for row in rows:
        groups[tuple(repr(row.get(key)) for key in (*keys, *other_axes(document)))].append(row)
    ordered = sorted(groups.values(), key=lambda group: (-len(group), group[0].get("case", 2) != 2))
    return [(setting_of(document, group[0], keys), group) for group in ordered[:_MOST_PLOTS]]


def _across_wind(document: Row, rows: Sequence[Row], keys: Sequence[str]) -> list[tuple[str, list[Row]]]:
    """A pump stays the same across the wind levels either in MW or as a share of the wind."""
    with_wind = [row for row in rows if row["pump_share"] is not None]
    by_share = len({row["pump_share"] for row in with_wind}) < len({row["pump_mw"] for row in with_wind})
    groups = grouped(
        document, with_wind if by_share else rows, [*keys, "pump_share" if by_share else "pump_mw"]
    )
    return [group for group in groups if len(group[1]) > 1] or groups


def _against_wind(
    lines: Sequence[tuple[str, str, Sequence[Row]]], keys: Sequence[str], what: str, unit: str
) -> Plot:
    """`lines` have a name, a colour and rows; `keys` are those of the value and of its interval's ends."""
    winds = sorted({row["wind_penetration"] for _, _, rows in lines for row in rows})
    series = []
    for name, colour, rows in lines:
        by_wind = {row["wind_penetration"]: row for row in rows}
        values, low, high = (column([by_wind.get(wind) for wind in winds], key) for key in keys)
        series.append(Series(name, values, colour, "marked" if len(winds) > 1 else "bar", low=low, high=high))
    if len(winds) == 1:
        return plots.by_category("Wind", [f"{winds[0]:g}% wind"], series, what, unit)
    return plots.by_number(_WIND, winds, series, what, unit)


def _by_water_year(document: Row, rows: Sequence[Row]) -> list[tuple[str, str, list[Row]]]:
    years = dict.fromkeys(run["water_year"] for run in document["runs"])
    return [
        (f"{year} year" if year else "All data", colour, of_year)
        for year, colour in zip(years, cycle(colours.SERIES), strict=False)
        if (of_year := [row for row in rows if row["water_year"] == year])
    ]


def cost_charts(document: Row) -> Iterator[Chart]:
    keys = ("usd_per_mwh", "low_usd_per_mwh", "high_usd_per_mwh")
    costs = {
        name: [row | {"figure": name} for row in document[name] if row["wind_mwh"]] for name in _COST_COLOURS
    }
    both = bool(costs["reserve_cost"] and costs["scheduling_cost"])
    views = []
    for name, rows in _across_wind(document, list(chain(*costs.values())), ["water_year"]):
        lines = [
            (FIGURE_LABELS[figure], colour, of_figure)
            for figure, colour in _COST_COLOURS.items()
            if (of_figure := [row for row in rows if row["figure"] == figure])
        ]
        if any(row["figure"] == "integration_cost" for row in rows):
            views.append((name, _against_wind(lines, keys, "Cost of wind", "$/MWh")))
    if views:
        caption = "Reserve cost plus scheduling cost, per MWh of wind. The whiskers show the interval."
        yield Chart("Integration cost against wind", caption, views)
    for figure, caption in _BY_YEAR_CAPTIONS.items():
        label = FIGURE_LABELS[figure]
        views = [
            (name, _against_wind(_by_water_year(document, rows), keys, label, "$/MWh"))
            for name, rows in _across_wind(document, costs[figure], [])
        ]
        if views:
            yield Chart(f"{label} against wind", caption, views, half=both)


def benefit_charts(document: Row) -> Iterator[Chart]:
    if not (groups := _across_wind(document, document["pump_benefit"], ["case"])):
        return
    keys = ("total_usd", "low_usd", "high_usd")
    views = [
        (name, _against_wind(_by_water_year(document, rows), keys, "Benefit", "$")) for name, rows in groups
    ]
    caption = "For the period of the runs. The whiskers show the interval."
    yield Chart("The pump's benefit against wind", caption, views, half=True)
    splits = []
    for name, rows in groups:
        labels = [f"{row['wind_penetration']:g}% {row['water_year'] or ''}".strip() for row in rows]
        splits.append(
            (
                name,
                plots.by_category("Wind and year", labels, split_series(rows), "Benefit", "$", stacked=True),
            )
        )
    yield Chart("The benefit's split", SPLIT_CAPTION, splits, half=True)


def npv_charts(document: Row) -> Iterator[Chart]:
    keys = ("npv_usd", "npv_low_usd", "npv_high_usd")
    views = [
        (name, _against_wind([("NPV", colours.PUMP, rows)], keys, "NPV", "$"))
        for name, rows in _across_wind(document, document["finance"], ["case", "water_years"])
        if len({row["wind_penetration"] for row in rows}) > 1
    ]
    if views:
        yield Chart("Net present value against wind", "Above zero, the pump pays.", views)
