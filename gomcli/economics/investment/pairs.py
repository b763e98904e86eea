"""An investment from pairs of runs without and with the asset: a pair for each water year."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gomcli.config.studies.finance import Finance
from gomcli.economics.compare import compare, difference
from gomcli.economics.compare_inputs import Candidate, input_differences
from gomcli.economics.comparison import Comparison, Figure
from gomcli.economics.investment.annual_benefit import (
    annual_benefit,
    period_warnings,
    water_year_shares,
    weighted_sum,
)
from gomcli.economics.investment.appraise import Investment, invest, invest_in_asset, scheme_warnings
from gomcli.errors import InputError
from gomcli.results.run import Run

_SHARED_BY_ALL_YEARS = ("pump_mw", "case", "wind_penetration")
_SHARED_BY_A_PAIR = ("case", "water_year", "start", "hours")


def investment_from_runs(
    runs: Sequence[Run | str | os.PathLike[str]], assumptions: Finance, capital_usd: float | None = None
) -> Investment:
    """Pairs that differ by the pump alone may come in any order. Others need the asset's `capital_usd`."""
    if len(runs) < 2:
        raise InputError("Finance needs two run folders: one without the asset, and one with it.")
    comparison = compare(*runs)
    figures = [figure for figure in comparison.figures if figure.name == "pump_benefit"]
    if figures:
        _refuse_unlike_pumps(figures, comparison)
    elif capital_usd is None:
        differs = dict.fromkeys(
            text for pair in comparison.figures + comparison.differences for text in pair.differs
        )
        raise InputError(
            f"{', '.join(comparison.runs)}: these runs give no pump_benefit, which needs runs that are "
            f"otherwise alike. They differ in: {'; '.join(differs) or 'nothing'}. To appraise another asset, "
            "give its --capital-usd and --lifetime-years."
        )
    else:
        figures = _asset_benefits(comparison)
    investment = investment_from_figures(figures, comparison, assumptions, capital_usd)
    return replace(investment, warnings=tuple(dict.fromkeys([*comparison.warnings, *investment.warnings])))


def investment_from_figures(
    figures: Sequence[Figure], comparison: Comparison, assumptions: Finance, capital_usd: float | None = None
) -> Investment:
    """`figures` are one asset's benefits, one for each water year."""
    if len({figure.setting["water_year"] for figure in figures}) < len(figures):
        built = ", ".join(figure.plus[0] for figure in figures)
        raise InputError(f"{built}: these runs give a water year twice. Give one pair for each water year.")
    names = [figure.setting["water_year"] for figure in figures]
    hours = [comparison.runs[figure.plus[0]].summary["hours"] for figure in figures]
    benefits = [annual_benefit(*pair) for pair in zip(figures, hours, strict=True)]
    shares = water_year_shares(names, assumptions)
    benefit = weighted_sum(benefits, shares)
    if figures[0].name == "pump_benefit":
        whole = invest(benefit, figures[0].setting["pump_mw"], assumptions, capital_usd)
    else:
        assert capital_usd is not None
        whole = replace(invest_in_asset(benefit, capital_usd, assumptions), differs=figures[0].differs)
    warnings = [
        *(warning for each in hours for warning in period_warnings(each)),
        *_water_year_warnings(comparison, figures, assumptions),
        *whole.warnings,
    ]
    if capital_usd is None:
        warnings += scheme_warnings(comparison.runs[figures[0].plus[0]], assumptions)
    if whole.differs and benefit.total_usd < 0:
        warnings.append("The benefit is negative. In each pair, the run without the asset must come first.")
    water_years = [
        {"water_year": name, "weight": share, "annual_benefit_usd": each.total_usd}
        | {"annual_cash_usd": each.cash_usd}
        for name, share, each in zip(names, shares, benefits, strict=True)
    ]
    return replace(
        whole,
        water_years=water_years,
        warnings=tuple(dict.fromkeys(warnings)),
        synthetic=comparison.synthetic,
    )


def _asset_benefits(comparison: Comparison) -> list[Figure]:
    labels = list(comparison.runs)
    order = "Give the runs in pairs, without the asset and then with it"
    if len(labels) % 2:
        raise InputError(f"{labels[-1]}: this run has no partner. {order}.")
    figures = []
    for pair in zip(labels[::2], labels[1::2], strict=True):
        without, built = (Candidate(label, comparison.runs[label]) for label in pair)
        if unlike := [key for key in _SHARED_BY_A_PAIR if without.summary[key] != built.summary[key]]:
            raise InputError(
                f"{', '.join(pair)}: these runs differ in {unlike[0]}, which is no asset. {order}."
            )
        if not (differs := input_differences(without, built)):
            raise InputError(f"{', '.join(pair)}: these runs have the same inputs. {order}.")
        figure = difference(without.run, built.run)
        figures.append(replace(figure, plus=pair[1:], minus=pair[:1], differs=tuple(differs.values())))
    return figures


def _refuse_unlike_pumps(figures: Sequence[Figure], comparison: Comparison) -> None:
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


def _water_year_warnings(
    comparison: Comparison, figures: Sequence[Figure], assumptions: Finance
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
