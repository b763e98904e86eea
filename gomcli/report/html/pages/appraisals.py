"""The appraisals that a comparison's runs allow, each as `gom finance` would give it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gomcli.config.studies.finance import Finance
from gomcli.economics.compare_inputs import Candidate, input_differences
from gomcli.economics.comparison import Comparison, Figure
from gomcli.economics.investment.appraise import Investment
from gomcli.economics.investment.pairs import investment_from_figures
from gomcli.errors import InputError
from gomcli.report.html.pages import verdict
from gomcli.report.terminal.study_text import Row


@dataclass(frozen=True)
class Appraised:
    setting: dict[str, object]
    investment: Investment

    @property
    def row(self) -> Row:
        return self.setting | self.investment.figures()


def hours_of(figure: Figure, comparison: Comparison) -> int:
    return comparison.runs[figure.plus[0]].summary["hours"]


def appraisals(comparison: Comparison, finance: Finance) -> list[Appraised]:
    """One for each pump and setting whose runs are long enough, with its water years weighted."""
    groups = defaultdict(list)
    for figure in comparison.figures:
        if figure.name == "pump_benefit" and hours_of(figure, comparison) >= verdict.LEAST_HOURS:
            groups[tuple(figure.setting[key] for key in ("case", "wind_penetration", "pump_mw"))].append(
                figure
            )

    found = [one for figures in groups.values() for one in _appraise_group(figures, comparison, finance)]
    return sorted(found, key=lambda one: (one.setting["case"] != 2, -one.investment.appraisal.npv_usd))


def _appraise_group(figures: Sequence[Figure], comparison: Comparison, finance: Finance) -> list[Appraised]:
    try:
        return [_appraise(figures, comparison, finance)]
    except InputError:  # a water year comes twice, or has no weight
        found = []
    variants = _variants(figures, comparison)
    for variant in variants:
        try:
            parts = [_appraise(variant, comparison, _weighting_only(variant, finance))]
        except InputError:
            parts = [_appraise([one], comparison, _weighting_only([one], finance)) for one in variant]
        if len(variants) > 1:
            parts = [replace(one, setting=one.setting | {"variant": variant[0].plus[0]}) for one in parts]
        found += parts
    return found


def _appraise(figures: Sequence[Figure], comparison: Comparison, finance: Finance) -> Appraised:
    investment = investment_from_figures(figures, comparison, finance)
    mix = ", ".join(f"{year['water_year']} {year['weight']:.0%}" for year in investment.water_years)
    weighted = {"water_year": None, "water_years": mix} if len(figures) > 1 else {}
    return Appraised(figures[0].setting | weighted, investment)


def _variants(figures: Sequence[Figure], comparison: Comparison) -> list[list[Figure]]:
    """The figures in sets whose runs differ by the water year alone."""
    found: list[tuple[Candidate, list[Figure]]] = []
    for figure in figures:
        run = Candidate(figure.plus[0], comparison.runs[figure.plus[0]])
        for first, members in found:
            if input_differences(first, run).keys() <= {"water_year"}:
                members.append(figure)
                break
        else:
            found.append((run, [figure]))
    return [members for _, members in found]


def _weighting_only(figures: Sequence[Figure], finance: Finance) -> Finance:
    """The other years are on the same page, so no warning may call them missing."""
    years = {str(figure.setting["water_year"]).casefold() for figure in figures}
    weights = {year: share for year, share in finance.water_year_weights.items() if year.casefold() in years}
    return finance.model_copy(update={"water_year_weights": weights})
