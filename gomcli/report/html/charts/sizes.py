"""Benefit and NPV against the pump's size. Rows are those of a sweep, or of one sizing in a study."""

from collections.abc import Sequence

from gomcli.report.html.drawing import colours, plots
from gomcli.report.html.drawing.traces import Series, Style
from gomcli.report.html.page import Chart, Plot
from gomcli.report.terminal.comparison import SPLIT_LABELS
from gomcli.report.terminal.study_text import Row

_SIZE = "Pump size (MW)"
_SPLIT_COLOURS = (*colours.PUMP_SERVICES, colours.SHORTFALL)
SERVICES = "AGC capacity is regulation; non-AGC capacity is following and spinning reserve."
SPLIT_CAPTION = f"For the period of the runs. {SERVICES}"


def column(rows: Sequence[Row | None], key: str) -> list[float]:
    return [float("nan") if row is None or row[key] is None else row[key] for row in rows]


def split_series(rows: Sequence[Row]) -> list[Series]:
    return [
        Series(label, column(rows, f"{part}_usd"), colour, "bar")
        for (part, label), colour in zip(SPLIT_LABELS.items(), _SPLIT_COLOURS, strict=True)
        if part != "shortfall" or any(round(row["shortfall_usd"]) for row in rows)
    ]


def size_charts(named: Sequence[tuple[str, Sequence[Row]]]) -> list[Chart]:
    charts = (
        (
            "Benefit against size",
            "The pump pays where its cash benefit is above the break-even line.",
            _benefit,
        ),
        (
            "Net present value against size",
            "Above zero, the pump pays. The whiskers show the interval.",
            _npv,
        ),
        (
            "What each added MW brings",
            "The rise in yearly benefit from the size before, per added MW.",
            _marginal,
        ),
        ("The benefit's split against size", SPLIT_CAPTION, _split),
    )
    return [
        Chart(title, caption, [(name, draw(rows)) for name, rows in named], half=True)
        for title, caption, draw in charts
    ]


def _marked(rows: Sequence[Row], name: str, key: str, low: str, high: str) -> Series:
    return Series(
        name, column(rows, key), colours.PUMP, "marked", low=column(rows, low), high=column(rows, high)
    )


def _benefit(rows: Sequence[Row]) -> Plot:
    series = [_marked(rows, "Benefit", "annual_benefit_usd", "annual_low_usd", "annual_high_usd")]
    if any(round(row["annual_benefit_usd"] - row["annual_cash_usd"]) for row in rows):
        series.append(Series("Cash part", column(rows, "annual_cash_usd"), colours.BLUE, "marked"))
    style: Style = "dashed" if len(rows) > 1 else "points"
    series.append(Series("Break-even", column(rows, "break_even_benefit_usd"), colours.GREY, style))
    return plots.by_number(_SIZE, column(rows, "pump_mw"), series, "Benefit a year", "$")


def _npv(rows: Sequence[Row]) -> Plot:
    series = _marked(rows, "NPV", "npv_usd", "npv_low_usd", "npv_high_usd")
    return plots.by_number(_SIZE, column(rows, "pump_mw"), [series], "NPV", "$")


def _marginal(rows: Sequence[Row]) -> Plot:
    keys = (f"marginal{part}_usd_per_mw_year" for part in ("", "_low", "_high"))
    series = _marked(rows, "Yearly gain", *keys)
    return plots.by_number(_SIZE, column(rows, "pump_mw"), [series], "Yearly gain per added MW", "$")


def _split(rows: Sequence[Row]) -> Plot:
    sizes = [f"{row['pump_mw']:g} MW" for row in rows]
    return plots.by_category("Pump size", sizes, split_series(rows), "Benefit", "$", stacked=True)
