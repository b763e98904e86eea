"""A pump as an investment, from run folders or from a stated benefit."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from gomcli.config.studies.finance import CapitalBySize, Finance
from gomcli.economics.compare import compare
from gomcli.economics.compare_inputs import Candidate, input_differences
from gomcli.economics.comparison import Comparison, Figure
from gomcli.economics.investment.annual_benefit import (
    AnnualBenefit,
    annual_benefit,
    period_warnings,
    water_year_shares,
    weighted_sum,
)
from gomcli.economics.investment.cash_flow import Appraisal, appraise
from gomcli.errors import InputError
from gomcli.results.run import Run

NO_IRR = "This cash flow has no IRR: no year's benefit exceeds its costs."
_SHARED_BY_ALL_YEARS = ("pump_mw", "case", "wind_penetration")


@dataclass(frozen=True)
class Investment:
    benefit: AnnualBenefit
    appraisal: Appraisal
    water_years: list[dict[str, Any]] = field(default_factory=list)
    warnings: tuple[str, ...] = ()
    synthetic: bool = False

    def figures(self) -> dict[str, Any]:
        """The indicators, and the interval that the benefit's interval gives to the NPV and the IRR."""
        interval = self.benefit.cash_interval
        low = interval and self.appraisal.with_benefit(interval.low_usd)
        high = interval and self.appraisal.with_benefit(interval.high_usd)
        return {
            "annual_benefit_usd": self.benefit.total_usd,
            "annual_cash_usd": self.benefit.cash_usd,
            **self.appraisal.indicators(),
            "npv_low_usd": low and low.npv_usd,
            "npv_high_usd": high and high.npv_usd,
            "irr_low": low and low.irr,
            "irr_high": high and high.irr,
            "interval_kind": interval and interval.kind,
        }

    def to_dict(self) -> dict[str, Any]:
        """The object that `gom finance --json` prints."""
        return {
            "pump_mw": self.appraisal.pump_mw,
            **self.figures(),
            "notes": [NO_IRR] if self.appraisal.irr is None else [],
            "synthetic": self.synthetic,
            "water_years": self.water_years,
            "assumptions": self.appraisal.assumptions.model_dump(mode="json"),
            "sensitivities": self.appraisal.sensitivities(),
            "cash_flow": self.appraisal.cash_flow().to_dict("records"),
            "warnings": list(self.warnings),
        }


def stated_investment(benefit_usd: float, pump_mw: float, assumptions: Finance) -> Investment:
    return invest(AnnualBenefit(benefit_usd, benefit_usd, None, None), pump_mw, assumptions)


def invest(benefit: AnnualBenefit, pump_mw: float, assumptions: Finance) -> Investment:
    warnings = tuple(pump_warnings(pump_mw, benefit.shortfall_usd, assumptions))
    return Investment(benefit, appraise(benefit.cash_usd, pump_mw, assumptions), warnings=warnings)


def pump_warnings(pump_mw: float, shortfall_usd: float, assumptions: Finance) -> Iterator[str]:
    capital = assumptions.capital_usd_per_mw
    if isinstance(capital, CapitalBySize):
        least_mw, most_mw = min(capital.by_pump_mw), max(capital.by_pump_mw)
        if not least_mw <= pump_mw <= most_mw:
            yield (
                f"capital_usd_per_mw is stated from {least_mw:g} to {most_mw:g} MW, "
                f"so a {pump_mw:g} MW pump takes the nearest size's cost per MW."
            )
    if abs(shortfall_usd) >= 1:
        yield (
            f"The {pump_mw:g} MW pump's cash benefit includes a change in shortfall penalties, "
            "which is only as real as the system's shortfall prices."
        )


def investment_from_runs(runs: Sequence[Run | str | os.PathLike[str]], assumptions: Finance) -> Investment:
    """`runs` are pairs with and without one pump: a pair for each water year."""
    if len(runs) < 2:
        raise InputError("Finance needs two run folders: one with the pump, and one without it.")
    comparison = compare(*runs)
    figures = _one_benefit_a_water_year(comparison)
    names = [figure.setting["water_year"] for figure in figures]
    hours = [comparison.runs[figure.plus[0]].summary["hours"] for figure in figures]
    benefits = [annual_benefit(*pair) for pair in zip(figures, hours, strict=True)]
    shares = water_year_shares(names, assumptions)
    whole = invest(weighted_sum(benefits, shares), figures[0].setting["pump_mw"], assumptions)
    warnings = [
        *comparison.warnings,
        *(warning for each in hours for warning in period_warnings(each)),
        *_water_year_warnings(comparison, figures, assumptions),
        *whole.warnings,
    ]
    water_years = [
        {"water_year": name, "weight": share, "annual_benefit_usd": each.total_usd}
        | {"annual_cash_usd": each.cash_usd}
        for name, share, each in zip(names, shares, benefits, strict=True)
    ]
    return Investment(
        whole.benefit, whole.appraisal, water_years, tuple(dict.fromkeys(warnings)), comparison.synthetic
    )


def _one_benefit_a_water_year(comparison: Comparison) -> list[Figure]:
    figures = [figure for figure in comparison.figures if figure.name == "pump_benefit"]
    if not figures:
        comparison.figure("pump_benefit")  # raises, saying how the runs differ
    paired = {label for figure in figures for label in figure.plus + figure.minus}
    if unpaired := [label for label in comparison.runs if label not in paired]:
        raise InputError(
            f"{', '.join(unpaired)}: no other run differs from this one by the pump alone. "
            "Add its partner, or leave it out."
        )
    pumped = ", ".join(figure.plus[0] for figure in figures)
    for key in _SHARED_BY_ALL_YEARS:
        if len({figure.setting[key] for figure in figures}) > 1:
            raise InputError(
                f"{pumped}: these runs differ in {key}, and one appraisal is of one pump in one setting. "
                "Give fewer runs, or use `gom sweep` or `gom study`."
            )
    if len({figure.setting["water_year"] for figure in figures}) < len(figures):
        raise InputError(f"{pumped}: these runs give a water year twice. Give one pair for each water year.")
    return figures


def _water_year_warnings(
    comparison: Comparison, figures: list[Figure], assumptions: Finance
) -> Iterator[str]:
    names = [figure.setting["water_year"] for figure in figures]
    given = {str(name).casefold() for name in names}
    weighted = {name.casefold(): name for name, weight in assumptions.water_year_weights.items() if weight}
    if given & weighted.keys() and (absent := [weighted[name] for name in weighted if name not in given]):
        yield (
            f"There are no runs of the {' or '.join(absent)} year, "
            f"so the benefit is that of the {' and '.join(names)} year alone."
        )
    first, *others = (Candidate(figure.plus[0], comparison.runs[figure.plus[0]]) for figure in figures)
    for other in others:
        if differs := [text for key, text in input_differences(first, other).items() if key != "water_year"]:
            yield f"{first.label} and {other.label} differ in more than the water year: {'; '.join(differs)}."
