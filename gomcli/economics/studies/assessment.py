"""An assessment's answer: what the wind costs, what the pump gains, and whether it pays."""

import math
from collections.abc import Iterator
from typing import Any

from gomcli.config.studies.finance import Finance
from gomcli.economics.comparison import Comparison, Figure, Interval
from gomcli.economics.investment.annual_benefit import LEAST_HOURS
from gomcli.economics.investment.appraise import VERDICTS, Investment
from gomcli.economics.investment.pairs import investment_from_figures
from gomcli.economics.investment.sizing import Row, split_columns
from gomcli.economics.precision import cents, usd
from gomcli.economics.studies.tables import figure_columns

_SUBJECTS = {
    "reserve_cost": "Holding reserves for the wind",
    "scheduling_cost": "Scheduling uncertain wind",
    "integration_cost": "Integrating the wind, which is both together,",
    "load_uncertainty_cost": "Apart from the wind, planning days ahead on uncertain load",
}


def assessment_facts(comparison: Comparison, assumptions: Finance) -> dict[str, Any]:
    """The top-level costs are those without the pump, and its benefit is that of Case 2, which is proven."""
    costs = {f.name: f for f in comparison.figures if f.name in _SUBJECTS and not f.setting["pump_mw"]}
    benefits = {f.setting["case"]: f for f in comparison.figures if f.name == "pump_benefit"}
    facts: dict[str, Any] = {}
    for figure in [*costs.values(), *([benefits[2]] if benefits else [])]:
        facts |= {f"{figure.name}_usd": figure.total_usd, f"{figure.name}_usd_per_mwh": figure.usd_per_mwh}
    answer = list(_cost_lines(costs))
    if benefits:
        hours = comparison.runs[benefits[2].plus[0]].summary["hours"]
        investment = investment_from_figures([benefits[2]], comparison, assumptions)
        pays = investment.pays()
        answer += [
            _gain(f"The {investment.appraisal.subject}", benefits[2]),
            _verdict(investment, pays, hours),
        ]
        if 4 in benefits:
            answer.append(_gain("With uncertain load and wind, the pump", benefits[4]))
        facts |= {
            "npv_usd": investment.appraisal.npv_usd,
            "pump_pays": pays if hours >= LEAST_HOURS else None,
            "finance": investment.figures(),
            "assumptions": investment.appraisal.stated_assumptions(),
            "warnings": list(investment.warnings),
        }
    return facts | {"answer": answer, "figures": [figure.to_dict() for figure in comparison.figures]}


def answer_rows(comparison: Comparison) -> list[Row]:
    return [
        {"name": figure.name, "case": figure.setting.get("case"), "pump_mw": figure.setting["pump_mw"]}
        | figure_columns(figure)
        | split_columns(figure)
        for figure in comparison.figures
    ]


def _cost_lines(costs: dict[str, Figure]) -> Iterator[str]:
    has_wind = bool(costs["reserve_cost"].wind_mwh)
    if not has_wind:
        yield "The scenario has no wind, so there is no cost of wind."
    for name, subject in _SUBJECTS.items():
        if (cost := costs.get(name)) and (has_wind or name == "load_uncertainty_cost"):
            per_mwh = ""
            if cost.usd_per_mwh is not None and name != "load_uncertainty_cost":
                per_mwh = f", or {cents(cost.usd_per_mwh)} per MWh of wind"
            yield f"{subject} costs {_amount(cost)}{per_mwh}.{_qualifiers(cost)}"


def _gain(subject: str, benefit: Figure) -> str:
    return f"{subject} gains {_amount(benefit)}.{_qualifiers(benefit)}"


def _qualifiers(figure: Figure) -> str:
    decimals, text = figure.decimals, ""
    if figure.interval and figure.interval.spans_zero(decimals):
        text += " That cannot be told from zero."
    if round(figure.total_usd - figure.cash_usd, decimals):
        text += f" Of this, {usd(figure.cash_usd, decimals)} is cash; the rest is a charge for reserves held."
    if round(effect_usd := figure.wind_price_effect_usd, decimals):
        text += f" Real-time prices that move with the wind account for {usd(effect_usd, decimals)}."
    if round(penalties_usd := figure.terms_usd["shortfall"], decimals):
        text += f" SHORTFALL penalties account for {usd(penalties_usd, decimals)}."
    return text


def _verdict(investment: Investment, pays: bool | None, hours: int) -> str:
    figures = investment.figures()
    interval = investment.benefit.cash_interval and Interval(
        figures["npv_low_usd"], figures["npv_high_usd"], figures["interval_kind"]
    )
    if hours >= LEAST_HOURS:
        opening = f"It {VERDICTS[pays]}"
    else:
        outcome = {True: "would pay", False: "would not pay", None: "might or might not pay"}[pays]
        opening = f"If the whole year were like these {hours:,} hours, it {outcome}"
    return (
        f"{opening}: its NPV is {_with_interval(figures['npv_usd'], interval)}. It brings in "
        f"{usd(figures['annual_cash_usd'])} of cash a year, "
        f"and needs {usd(figures['break_even_benefit_usd'])} to break even."
    )


def _amount(figure: Figure) -> str:
    return _with_interval(figure.total_usd, figure.interval, figure.decimals)


def _with_interval(value_usd: float, interval: Interval | None, decimals: int = 0) -> str:
    if interval is None:
        certainty = "no interval"
    elif interval.kind == "sampled":
        certainty = f"95% interval {usd(interval.low_usd, decimals)} to {usd(interval.high_usd, decimals)}"
    else:
        last_digits = max(value_usd - interval.low_usd, interval.high_usd - value_usd) * 10**decimals
        certainty = f"proven within {usd(max(1, math.ceil(last_digits - 0.005)) / 10**decimals, decimals)}"
    return f"{usd(value_usd, decimals)} ({certainty})"
