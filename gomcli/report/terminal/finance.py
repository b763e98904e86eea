"""An appraisal on the terminal."""

from collections.abc import Mapping
from typing import Any

from rich.table import Table

from gomcli.economics.investment.appraise import NO_IRR, VERDICTS, Investment
from gomcli.economics.investment.cash_flow import Appraisal
from gomcli.report.terminal.console import console, table
from gomcli.report.terminal.study_text import large_unit, number, percent
from gomcli.report.terminal.words import SYNTHETIC, usd

_FLOW_LABELS = {
    "capital_usd": "Capital",
    "benefit_usd": "Benefit",
    "upkeep_usd": "Upkeep",
    "residual_usd": "Residual",
    "net_usd": "Net",
    "discounted_usd": "Discounted",
    "npv_usd": "NPV so far",
}
_FIRST_YEARS, _YEAR_STEP = 2, 10
_MOST_KEYS = 8


def describe_assumptions(assumed: Mapping[str, Any]) -> str:
    def share(key: str) -> str:
        return f"{100 * assumed[key]:.6g}%"

    capital = assumed.get("capital_usd_per_mw")  # only the pump has one
    direct = "a cost per MW by size" if isinstance(capital, dict) else f"{usd(capital)} per MW"
    life = f"{assumed['lifetime_years']} years, " if "lifetime_years" in assumed else ""
    return (
        f"Finance counts cash benefits only. It assumes {direct if capital else 'the stated capital'} plus "
        f"{share('indirect_share')} indirect, {life}upkeep of {share('upkeep_share')} a year, a residual "
        f"value of {share('residual_share')}, escalation of {share('escalation')} and a real discount "
        f"rate of {share('discount_rate')}."
    )


def print_investment(investment: Investment, every_year: bool) -> None:
    out, appraisal = console(), investment.appraisal
    verdict = VERDICTS[investment.pays()]
    subject = "The asset" if appraisal.pump_mw is None else f"A {appraisal.subject}"
    out.print(f"{subject} {verdict}: its NPV is {usd(appraisal.npv_usd)}.", style="bold")
    if investment.differs:
        out.print(f"Without it and with it, the runs differ in {'; '.join(investment.differs[:_MOST_KEYS])}.")
    if investment.synthetic:
        out.print(SYNTHETIC, style="yellow")
    out.print(describe_assumptions(appraisal.stated_assumptions()))
    if investment.water_years:
        out.print(_water_year_table(investment))
    out.print(_indicator_table(investment))
    if appraisal.irr is None:
        out.print(f"{NO_IRR}\n")
    out.print(_sensitivity_table(appraisal))
    out.print(_cash_flow_table(appraisal, every_year))


def _water_year_table(investment: Investment) -> Table:
    result = table("", "Water year", "Weight", "Benefit a year", "Cash part")
    for year in investment.water_years:
        amounts = usd(year["annual_benefit_usd"]), usd(year["annual_cash_usd"])
        result.add_row(year["water_year"] or "the data's", f"{year['weight']:.0%}", *amounts)
    return result


def _indicator_table(investment: Investment) -> Table:
    figures, interval = investment.figures(), investment.benefit.cash_interval
    rows = [
        ["Cash benefit a year", usd(figures["annual_cash_usd"])],
        ["NPV", usd(figures["npv_usd"])],
        ["IRR", percent(figures["irr"])],
        [
            "Payback (years)",
            "never" if figures["payback_years"] is None else number(figures["payback_years"], 1),
        ],
        ["Direct capital", usd(figures["direct_capital_usd"])],
        ["Capital, with indirect", usd(figures["capital_usd"])],
    ]
    if investment.appraisal.pump_mw is None:
        rows.append(["Break-even direct capital", usd(figures["break_even_capital_usd"])])
    else:
        rows.append(["Levelised cost per kW-year", usd(figures["levelised_cost_usd_per_kw_year"], 2)])
        rows.append(["Break-even direct capital per MW", usd(figures["break_even_capital_usd_per_mw"])])
    rows.append(["Break-even benefit a year", usd(figures["break_even_benefit_usd"])])
    result = table("", "Figure", "Value")
    if interval:
        result.add_column("Proven interval" if interval.kind == "proven" else "95% interval", justify="right")
        rows[0].append(f"{usd(interval.low_usd)} to {usd(interval.high_usd)}")
        rows[1].append(f"{usd(figures['npv_low_usd'])} to {usd(figures['npv_high_usd'])}")
        rows[2].append(f"{percent(figures['irr_low'])} to {percent(figures['irr_high'])}")
    elif investment.water_years:
        result.caption = "These runs give the cash benefit no interval."
    for row in rows:
        result.add_row(*row)
    return result


def _sensitivity_table(appraisal: Appraisal) -> Table:
    cases: dict[tuple[float, float], list[dict[str, Any]]] = {}
    for row in appraisal.sensitivities():
        cases.setdefault((row["capital_change"], row["benefit_change"]), []).append(row)
    rates = (f"NPV at {100 * row['discount_rate']:.6g}%" for row in cases[0, 0])
    unit, decimals, per = large_unit(appraisal.capital_usd)
    result = table(f"Sensitivities (NPV in {unit})", "Capital", "Benefit", "IRR", *rates)
    for changes, rows in cases.items():
        labels = (f"{100 * change:+.6g}%" if change else "same" for change in changes)
        result.add_row(
            *labels, percent(rows[0]["irr"]), *(number(row["npv_usd"], decimals, per) for row in rows)
        )
    return result


def _cash_flow_table(appraisal: Appraisal, every_year: bool) -> Table:
    rows = appraisal.cash_flow().to_dict("records")
    shown = [
        row
        for row in rows
        if every_year or row["year"] <= _FIRST_YEARS or row["year"] % _YEAR_STEP == 0 or row is rows[-1]
    ]
    hint = "; --cash-flow shows every year" if len(shown) < len(rows) else ""
    unit, decimals, per = large_unit(appraisal.capital_usd)
    result = table(f"Cash flow ({unit}{hint})", "Year", *_FLOW_LABELS.values())
    result.collapse_padding = True
    for row in shown:
        result.add_row(str(row["year"]), *(number(row[key], decimals, per) for key in _FLOW_LABELS))
    return result
