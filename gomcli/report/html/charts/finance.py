"""An appraisal's sensitivities and cash flow."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from gomcli.economics.investment.cash_flow import Appraisal
from gomcli.report.html import words
from gomcli.report.html.drawing import colours, plots
from gomcli.report.html.drawing.money_plots import amounts, waterfall
from gomcli.report.html.drawing.traces import Series
from gomcli.report.html.page import Chart, Column, Plot, Table
from gomcli.report.terminal.study_text import Row, percent
from gomcli.report.terminal.words import usd

_FLOWS = ("capital", "benefit", "upkeep", "residual", "net", "discounted")
_PRESENT_VALUES = {
    "capital_usd": "Capital",
    "upkeep_usd": "Upkeep",
    "benefit_usd": "Cash benefit",
    "residual_usd": "Residual value",
}


def present_value_chart(appraisal: Appraisal, setting: str = "") -> Chart:
    flow, assumed = appraisal.cash_flow(), appraisal.assumptions
    discount = (1.0 + assumed.discount_rate) ** -flow["year"]
    steps = [(label, float((flow[part] * discount).sum())) for part, label in _PRESENT_VALUES.items()]
    caption = (
        f"The {appraisal.subject} over {words.count(assumed.lifetime_years, 'year')}, "
        f"discounted at {words.percent(assumed.discount_rate)}."
    )
    plot = waterfall([*steps, ("Net present value", None)])
    return Chart("Costs and benefits in today's money", caption, [(setting, plot)])


def sensitivity_charts(
    named: Sequence[tuple[str, Sequence[Row]]], discount_rate: float, subject: str = "pump"
) -> list[Chart]:
    """`named` gives each appraisal's name and its rows of sensitivities."""
    caption = f"Each bar changes only what it names. Above zero, the {subject} pays."
    npv = [(name, _npv_plot(rows, discount_rate)) for name, rows in named]
    irr = [(name, plot) for name, rows in named if (plot := _irr_plot(rows, discount_rate))]
    charts = [Chart("Net present value under other assumptions", caption, npv, half=bool(irr))]
    if irr:
        caption = f"The {subject} pays where its rate of return is above the discount rate."
        charts.append(Chart("Rate of return under other assumptions", caption, irr, half=True))
    return charts


def _change(share: float) -> str:
    return f"{100 * share:+.4g}%" if share else "as assumed"


def _npv_plot(rows: Sequence[Row], discount_rate: float) -> Plot:
    bars = []
    for row in rows:
        rate, capital, benefit = row["discount_rate"], row["capital_change"], row["benefit_change"]
        changes = [
            *([f"Discount rate {words.percent(rate)}"] if rate != discount_rate else []),
            *([f"Capital {_change(capital)}"] if capital else []),
            *([f"Benefit {_change(benefit)}"] if benefit else []),
        ]
        if len(changes) <= 1:
            bars.append((changes[0] if changes else "As assumed", row["npv_usd"]))
    columns = [
        Column("Discount rate", [row["discount_rate"] for row in rows], words.percent),
        Column("Capital", [row["capital_change"] for row in rows], _change),
        Column("Benefit", [row["benefit_change"] for row in rows], _change),
        Column("NPV ($)", [row["npv_usd"] for row in rows], usd),
        Column("IRR", [row["irr"] for row in rows], percent),
    ]
    return replace(amounts("Change", sorted(bars), "NPV"), columns=columns)


def _irr_plot(rows: Sequence[Row], discount_rate: float) -> Plot | None:
    irr = {(row["capital_change"], row["benefit_change"]): row["irr"] for row in rows}
    if all(value is None for value in irr.values()):
        return None
    changes = sorted({capital for capital, _ in irr})
    series = []
    for capital, colour in zip(changes, (colours.BLUE, colours.INK, colours.ORANGE), strict=True):
        rates = [irr[capital, benefit] for benefit in changes]
        percents = [float("nan") if rate is None else 100 * rate for rate in rates]
        series.append(Series(f"Capital {_change(capital)}", percents, colour, "marked"))
    series.append(Series("Discount rate", [100 * discount_rate] * len(changes), colours.GREY, "dashed"))
    return plots.by_number("Change in benefit (%)", [100 * change for change in changes], series, "IRR", "%")


def cash_flow_chart(named: Sequence[tuple[str, Appraisal]]) -> Chart:
    views = []
    for name, appraisal in named:
        flow = appraisal.cash_flow()
        series = [Series("NPV so far", flow["npv_usd"], colours.PUMP, width_px=2.2)]
        plot = plots.by_number("Year", flow["year"].tolist(), series, "NPV so far", "$")
        flows = [Column(f"{part.capitalize()} ($)", flow[f"{part}_usd"].tolist(), usd) for part in _FLOWS]
        views.append((name, replace(plot, columns=[plot.columns[0], *flows, plot.columns[1]])))
    return Chart(
        "Cash flow",
        "The capital is spent in year 0, and each later year's discounted cash is added to it.",
        views,
    )


def appraisal_table(named: Sequence[tuple[str, Row]]) -> Table:
    def column(label: str, key: str, show: Callable[[float], str] = usd) -> Column:
        return Column(label, [row[key] for _, row in named], show)

    columns = [
        Column("Setting", [name for name, _ in named]),
        column("NPV ($)", "npv_usd"),
        column("NPV, low ($)", "npv_low_usd"),
        column("NPV, high ($)", "npv_high_usd"),
        column("Cash a year ($)", "annual_cash_usd"),
        column("Capital ($)", "capital_usd"),
        column("IRR", "irr", percent),
        column("Payback (years)", "payback_years", words.number),
    ]
    return Table("Appraisal", columns, "Payback is capital over cash benefit, with no upkeep or discounting.")
