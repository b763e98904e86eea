"""Which pairs of runs mean something, and what they cost or gain."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations, product
from typing import Any, TypeAlias

from gomcli.economics import compare_intervals as intervals
from gomcli.economics.compare_causes import by_month_usd, speculation_usd
from gomcli.economics.compare_inputs import Candidate, case_and_pump_differences, input_differences
from gomcli.economics.comparison import FIGURE_NAMES, Comparison, Figure, Interval
from gomcli.economics.precision import money_decimals
from gomcli.errors import InputError
from gomcli.results.run import Run, load_run
from gomcli.results.summary import SCENARIO_KEYS

__all__ = ["Comparison", "Figure", "Interval", "Runs", "compare", "compare_alike", "difference", "unpacked"]

_COST_OF_CASES = {(1, 2): "reserve_cost", (2, 3): "load_uncertainty_cost", (3, 4): "scheduling_cost"}
_FEW_DAYS = 90
_NOT_ENERGY = ("reserve_sales", "reserve_charge", "shortfall")

_OneRun: TypeAlias = Run | str | os.PathLike[str]
Runs: TypeAlias = _OneRun | Iterable[_OneRun] | Comparison
_Differing = Callable[[Candidate, Candidate], dict[str, str]]


def compare(*runs: Runs) -> Comparison:
    """Compare two or more runs, or their folders. Only a plain difference depends on their order."""
    return _compare(unpacked(runs), input_differences)


def unpacked(given: Iterable[Any]) -> list[Any]:
    """With the members of each list or comparison in its place."""
    members: list[Any] = []
    for one in given:
        if isinstance(one, Comparison):
            members += one.runs.values()
        else:
            members += one if isinstance(one, Iterable) and not isinstance(one, str) else [one]
    return members


def compare_alike(*runs: Run) -> Comparison:
    """For a study, which makes its runs alike but for case and pump.

    It shares one solve among all the settings that give the same numbers, so a run's saved settings may be
    another cell's.
    """
    return _compare(runs, case_and_pump_differences)


def difference(before: Run, after: Run) -> Figure:
    """`after` less `before`, whatever differs between them."""
    labels = _labels([before, after])
    minus, plus = Candidate(labels[0], before), Candidate(labels[1], after)
    figure = _subtract("difference", plus, minus, tuple(input_differences(minus, plus).values()))
    return _with_intervals(figure, plus, minus)


def _compare(runs: Sequence[_OneRun], differing: _Differing) -> Comparison:
    if len(runs) < 2:
        raise InputError("A comparison needs at least two run folders.")
    loaded = [run if isinstance(run, Run) else load_run(run) for run in runs]
    candidates = [Candidate(label, run) for label, run in zip(_labels(loaded), loaded, strict=True)]
    pairs = [_compare_pair(first, second, differing) for first, second in combinations(candidates, 2)]
    figures = [pair for pair in pairs if pair.name != "difference"]
    figures += list(_integration_costs(figures))
    figures.sort(key=lambda figure: (FIGURE_NAMES.index(figure.name), figure.plus, figure.minus))
    return Comparison(
        runs={candidate.label: candidate.run for candidate in candidates},
        figures=tuple(figures),
        differences=tuple(pair for pair in pairs if pair.name == "difference"),
        warnings=(*_warnings(candidates, pairs), *filter(None, (f.speculation_warning for f in figures))),
    )


def _labels(runs: Sequence[Run]) -> list[str]:
    """Folder names, or paths where the names are the same."""
    names = Counter(run.name for run in runs)
    labels: list[str] = []
    for run in runs:
        label = run.name if names[run.name] == 1 else str(run.path)
        while label in labels:
            label += " (again)"
        labels.append(label)
    return labels


def _compare_pair(first: Candidate, second: Candidate, differing: _Differing) -> Figure:
    differences = differing(first, second)
    lower, higher = sorted((first, second), key=lambda run: (run.case, run.pump_mw))
    if differences.keys() == {"case"} and (lower.case, higher.case) in _COST_OF_CASES:
        name, plus, minus = _COST_OF_CASES[lower.case, higher.case], lower, higher
    elif differences.keys() == {"pump_mw"} and not lower.pump_mw:
        name, plus, minus = "pump_benefit", higher, lower
    else:
        name, plus, minus = "difference", second, first
    if name != "difference":
        differences = differing(lower, higher)  # worded alike in either order

    figure = _subtract(name, plus, minus, tuple(differences.values()))
    if name == "pump_benefit":
        setting = figure.setting | {"pump_mw": plus.pump_mw}
        figure = replace(figure, setting=setting, split_usd=_benefit_split(figure, plus, minus))
    if (plus.rolling or minus.rolling) and not differences.keys() <= {"case", "pump_mw"}:
        return figure
    return _with_intervals(figure, plus, minus)


def _with_intervals(figure: Figure, plus: Candidate, minus: Candidate) -> Figure:
    if not plus.rolling and not minus.rolling:
        fixed_charge = _has_fixed_charge(plus) and _has_fixed_charge(minus)
        return replace(
            figure,
            interval=intervals.proven(plus, minus, figure.total_usd),
            cash_interval=intervals.proven(plus, minus, figure.cash_usd) if fixed_charge else None,
        )
    same_hours = plus.arrays.inputs.time.equals(minus.arrays.inputs.time)
    if not same_hours or set(plus.arrays.plant_names) != set(minus.arrays.plant_names):
        return figure
    daily_usd = intervals.daily_differences_usd(plus, minus)
    charge_usd, gaps = daily_usd["reserve_charge"], intervals.proven(plus, minus, 0.0)
    cash_usd = sum(
        (days for term, days in daily_usd.items() if term != "reserve_charge"), start=0 * charge_usd
    )
    return replace(
        figure,
        interval=intervals.added(intervals.sampled(cash_usd + charge_usd), gaps),
        cash_interval=intervals.added(intervals.sampled(cash_usd), gaps),
        by_month_usd=by_month_usd(plus, minus, daily_usd) if figure.name.endswith("_cost") else None,
    )


def _has_fixed_charge(run: Candidate) -> bool:
    """A charge that leaves out some providers' shares is itself optimised, so bounds say nothing of cash."""
    if run.summary["reserve_charge"] == "requirement":
        return True
    return not run.pump_mw and not any(one.shares_mw and one.kind != "pump" for one in run.arrays.providers())


def _subtract(name: str, plus: Candidate, minus: Candidate, differs: tuple[str, ...]) -> Figure:
    gained, lost = plus.summary, minus.summary
    same_wind = abs(gained["wind_mwh"] - lost["wind_mwh"]) <= 1e-9 * gained["wind_mwh"]
    return Figure(
        name=name,
        plus=(plus.label,),
        minus=(minus.label,),
        setting={key: gained[key] for key in SCENARIO_KEYS if gained[key] == lost[key]},
        terms_usd=_summed(gained["terms_usd"], lost["terms_usd"], -1),
        real_time_price_effect_usd=_part_usd(plus, minus, "energy_trade", "real_time_price_effect"),
        wind_mwh=gained["wind_mwh"] if same_wind else None,
        interval=None,
        cash_interval=None,
        differs=differs,
        speculation_usd=0.0 if name == "difference" else speculation_usd(plus) - speculation_usd(minus),
        decimals=money_decimals(gained, lost),
    )


def _summed(first: Mapping[str, float], second: Mapping[str, float], sign: int) -> dict[str, float]:
    """A run has only the terms that apply to it."""
    return {term: first.get(term, 0.0) + sign * second.get(term, 0.0) for term in {**first, **second}}


def _part_usd(plus: Candidate, minus: Candidate, term: str, part: str) -> float:
    return plus.summary["term_parts_usd"][term][part] - minus.summary["term_parts_usd"][term][part]


def _benefit_split(figure: Figure, plus: Candidate, minus: Candidate) -> dict[str, float]:
    def capacity_usd(*products: str) -> float:
        terms = ("reserve_sales", "reserve_charge")
        return sum(_part_usd(plus, minus, term, part) for term in terms for part in products)

    return {
        "energy_shift": sum(usd for term, usd in figure.terms_usd.items() if term not in _NOT_ENERGY),
        "agc_capacity": capacity_usd("regulation_up", "regulation_down"),
        "non_agc_capacity": capacity_usd("spinning"),
        "shortfall": figure.terms_usd["shortfall"],
    }


def _integration_costs(figures: Sequence[Figure]) -> Iterator[Figure]:
    """Reserve cost plus scheduling cost, where the first's Case 2 and the second's Case 3 are alike too."""
    reserve_costs, links, scheduling_costs = (
        [figure for figure in figures if figure.name == name] for name in _COST_OF_CASES.values()
    )
    alike = {(link.plus, link.minus) for link in links}
    for reserve, scheduling in product(reserve_costs, scheduling_costs):
        if (reserve.minus, scheduling.plus) in alike:
            yield replace(
                scheduling,
                name="integration_cost",
                plus=reserve.plus + scheduling.plus,
                minus=reserve.minus + scheduling.minus,
                terms_usd=_summed(reserve.terms_usd, scheduling.terms_usd, 1),
                by_month_usd=None,
                interval=intervals.added(reserve.interval, scheduling.interval),
                cash_interval=intervals.added(reserve.cash_interval, scheduling.cash_interval),
                differs=reserve.differs + scheduling.differs,
            )


def _warnings(candidates: Sequence[Candidate], pairs: Sequence[Figure]) -> Iterator[str]:
    for run in candidates:
        for warning in run.summary["warnings"]:
            yield f"{run.label}: {warning}"
    short = {(run.label,) for run in candidates if run.summary["hours"] < 24 * _FEW_DAYS}
    if any(pair.interval and pair.interval.kind == "sampled" and pair.plus in short for pair in pairs):
        yield f"A sampled interval from fewer than {_FEW_DAYS} days is only a rough guide."
