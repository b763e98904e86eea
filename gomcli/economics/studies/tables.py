"""A study's tables, from whichever of its runs are finished."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from gomcli.config.studies.finance import Finance
from gomcli.economics.comparison import Figure
from gomcli.economics.investment.annual_benefit import (
    AnnualBenefit,
    annual_benefit,
    period_warnings,
    water_year_shares,
    weighted_sum,
)
from gomcli.economics.investment.appraise import invest, scheme_warnings
from gomcli.economics.investment.sizing import (
    Row,
    choose_size,
    figure_between,
    interval_columns,
    size_rows,
    split_columns,
)
from gomcli.economics.studies.cells import Cell, Outcomes
from gomcli.errors import InputError
from gomcli.progress import SILENT, Progress
from gomcli.results.run import Run

_CASES_OF_COST = {
    "reserve_cost": (1, 2),
    "load_uncertainty_cost": (2, 3),
    "scheduling_cost": (3, 4),
    "integration_cost": (1, 2, 3, 4),
}
TABLE_NAMES = (
    *("runs", "sizing", "best_size", "pump_benefit", *_CASES_OF_COST),
    *("net_trade", "spill", "finance", "finance_sensitivity"),
)
_TOTALS = {"net_trade": ("net_export_mwh", "pump_change_mwh"), "spill": ("spill_hm3", "pump_change_hm3")}


@dataclass(frozen=True)
class StudyTables:
    rows: dict[str, list[Row]]
    missing_rows: dict[str, int]  # those that wait for a run
    warnings: list[str]


def tabulate(
    cells: Sequence[Cell], outcomes: Outcomes, assumptions: Finance, progress: Progress = SILENT
) -> StudyTables:
    by_setting = defaultdict(list)
    for cell in sorted(cells, key=lambda cell: (cell.case, cell.pump_mw)):
        by_setting[tuple(cell.setting.values())].append(cell)
    settings = list(dict.fromkeys(tuple(cell.setting.values()) for cell in cells))
    tables = _Tables(outcomes, assumptions)
    for done, setting in enumerate(settings):
        progress.step("Comparing the runs", done, len(settings))
        tables.add_setting(by_setting[setting])
    tables.add_finance()
    tables.rows["runs"] = outcomes.run_rows(cells)
    return StudyTables(tables.rows, dict(tables.missing), list(dict.fromkeys(tables.warnings)))


class _Tables:
    def __init__(self, outcomes: Outcomes, assumptions: Finance) -> None:
        self.rows: dict[str, list[Row]] = {name: [] for name in TABLE_NAMES}
        self.missing: Counter[str] = Counter()
        self.warnings: list[str] = []
        self._outcomes, self._assumptions = outcomes, assumptions
        self._runs: dict[str, Run] = {}  # of one setting at a time, since each holds its hourly tables
        # For each pump in each setting, the water years' benefits; None where a run is missing.
        self._benefits: dict[tuple, dict[str | None, AnnualBenefit | None]] = defaultdict(dict)

    def add_setting(self, cells: Sequence[Cell]) -> None:
        self._runs = {cell.run: self._outcomes.load(cell) for cell in cells if self._outcomes.finished(cell)}
        grid = {(cell.case, cell.pump_mw): cell for cell in cells}
        for cell in cells:
            without = grid.get((cell.case, 0)) if cell.pump_mw else None
            self._add_totals(cell, without)
            if without:
                self._add_benefit(cell, without)
            elif cell.pump_mw and cell is cells[-1]:
                self.warnings.append(
                    "A pump's benefit needs the same run without it: add 0 to the pump's sizes."
                )
            self._add_costs(cell, grid)
            pumped = [other for other in cells if other.case == cell.case and other.pump_mw]
            if not cell.pump_mw and len(pumped) > 1:
                self._add_sizing(cell, pumped)

    def add_finance(self) -> None:
        for columns, by_year in self._benefits.items():
            try:
                mixes = [dict(zip(by_year, water_year_shares(list(by_year), self._assumptions), strict=True))]
            except InputError as error:
                self.warnings.append(f"{error} Until then, each water year is appraised alone.")
                mixes = [{water_year: 1.0} for water_year in by_year]
            for shares in mixes:
                benefits = [benefit for water_year in shares if (benefit := by_year[water_year])]
                if len(benefits) < len(shares):
                    self.missing["finance"] += 1
                    continue
                row: Row = dict(columns) | {"water_years": _describe_mix(shares)}
                benefit = weighted_sum(benefits, list(shares.values()))
                investment = invest(benefit, row["pump_mw"], self._assumptions)
                self.warnings += investment.warnings
                self.rows["finance"].append(row | investment.figures())
                self.rows["finance_sensitivity"] += [
                    row | each for each in investment.appraisal.sensitivities()
                ]

    def _figure(self, name: str, cells: Sequence[Cell]) -> Figure | None:
        if not self._outcomes.finished(*cells):
            self.missing[name] += 1
            return None
        figure = figure_between(name, *(self._runs[cell.run] for cell in cells))
        self.warnings += filter(None, [figure.speculation_warning])
        return figure

    def _add_costs(self, first: Cell, grid: Mapping[tuple[int, float], Cell]) -> None:
        for name, cases in _CASES_OF_COST.items():
            cells = [grid[case, first.pump_mw] for case in cases if (case, first.pump_mw) in grid]
            if first.case == cases[0] and len(cells) == len(cases) and (figure := self._figure(name, cells)):
                self.rows[name].append(first.setting | first.pump_columns | figure_columns(figure))

    def _add_totals(self, cell: Cell, without: Cell | None) -> None:
        summary = self._outcomes.summaries.get(cell.run)
        base = self._outcomes.summaries.get(without.run) if without else None
        for name, (total, change) in _TOTALS.items():
            if summary is None:
                self.missing[name] += 1
            else:
                amounts = {total: summary[total], change: summary[total] - base[total] if base else None}
                self.rows[name].append(cell.columns | amounts)

    def _add_benefit(self, cell: Cell, without: Cell) -> None:
        benefit = None
        if figure := self._figure("pump_benefit", [without, cell]):
            self.rows["pump_benefit"].append(cell.columns | figure_columns(figure) | split_columns(figure))
            hours = self._outcomes.summaries[cell.run]["hours"]
            self.warnings += period_warnings(hours)
            self.warnings += scheme_warnings(self._runs[cell.run], self._assumptions)
            benefit = annual_benefit(figure, hours)
        across_years = tuple(item for item in cell.columns.items() if item[0] != "water_year")
        self._benefits[across_years][cell.setting["water_year"]] = benefit

    def _add_sizing(self, without: Cell, pumped: Sequence[Cell]) -> None:
        runs = [self._runs[cell.run] for cell in pumped if self._outcomes.finished(without, cell)]
        if missing := len(pumped) - len(runs):
            self.missing["sizing"] += missing
        if not runs:
            return
        rows = size_rows(self._runs[without.run], runs, self._assumptions)
        setting, choice = without.setting | {"case": without.case}, choose_size(rows, missing)
        self.rows["sizing"] += [setting | row for row in rows]
        best = {key: choice[key] for key in ("best_by_ratio_mw", "best_by_npv_mw", "any_size_pays")}
        self.rows["best_size"].append(setting | best | {"verdict": " ".join(choice["verdicts"])})


def figure_columns(figure: Figure) -> dict[str, Any]:
    per_mwh = figure.interval if figure.wind_mwh else None
    return {
        "total_usd": figure.total_usd,
        **interval_columns(figure.interval, "low_usd", "high_usd"),
        "interval_kind": figure.interval and figure.interval.kind,
        "cash_usd": figure.cash_usd,
        **interval_columns(figure.cash_interval, "cash_low_usd", "cash_high_usd"),
        "shortfall_usd": figure.terms_usd["shortfall"],
        "real_time_price_effect_usd": figure.real_time_price_effect_usd,
        "wind_mwh": figure.wind_mwh,
        "usd_per_mwh": figure.usd_per_mwh,
        **interval_columns(per_mwh, "low_usd_per_mwh", "high_usd_per_mwh", figure.wind_mwh or 1.0),
        "cash_usd_per_mwh": figure.cash_usd_per_mwh,
    }


def _describe_mix(shares: dict[str | None, float]) -> str | None:
    if len(shares) == 1:
        return next(iter(shares))
    return ", ".join(f"{water_year} {share:.0%}" for water_year, share in shares.items())
