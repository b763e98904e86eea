"""The appraisals that a comparison's runs allow, each as `gom finance` would give it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from gomcli.config.finance import Finance
from gomcli.economics.comparison import Comparison, Figure
from gomcli.economics.investment import Investment, investment_from_runs
from gomcli.errors import InputError
from gomcli.report.html.pages import verdict
from gomcli.report.study_text import Row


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

    def appraise(figures: Sequence[Figure]) -> Appraised:
        runs = [comparison.runs[label] for figure in figures for label in figure.minus + figure.plus]
        investment = investment_from_runs(runs, finance)
        mix = ", ".join(f"{year['water_year']} {year['weight']:.0%}" for year in investment.water_years)
        weighted = {"water_year": None, "water_years": mix} if len(figures) > 1 else {}
        return Appraised(figures[0].setting | weighted, investment)

    found = []
    for figures in groups.values():
        try:
            found.append(appraise(figures))
        except InputError:  # a water year has no weight, or comes twice
            found += [appraise([figure]) for figure in figures]
    return sorted(found, key=lambda one: (one.setting["case"] != 2, -one.investment.appraisal.npv_usd))
