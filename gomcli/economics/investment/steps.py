"""The steps of a sweep over any keys: what each gains over the first, and which is best."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from gomcli.config.studies.finance import Finance
from gomcli.economics.compare import difference
from gomcli.economics.investment.annual_benefit import AnnualBenefit, annual_benefit, period_warnings
from gomcli.economics.investment.appraise import invest_in_asset
from gomcli.economics.investment.sizing import Row, interval_columns, npv_verdicts
from gomcli.economics.precision import usd
from gomcli.results.run import Run

NOT_APPRAISED = (
    "To learn whether a step pays, give its cost and life with --capital-usd and --lifetime-years."
)


@dataclass(frozen=True)
class Cost:
    """What a step takes to build, beyond the first step."""

    direct_capital_usd: float
    assumptions: Finance


@dataclass(frozen=True)
class Step:
    number: int  # from 1
    values: dict[str, Any]  # of the varied keys
    change: str  # from the first step, in words
    cost: Cost | None


def step_row(step: Step, first: Run, run: Run) -> Row:
    """Yearly figures and the appraisal need both runs to cover the same hours."""
    figure = difference(first, run)
    row = {
        "step": step.number,
        **step.values,
        "change": step.change,
        "benefit_usd": figure.total_usd,
        **interval_columns(figure.interval, "low_usd", "high_usd"),
        "interval_kind": figure.interval and figure.interval.kind,
        "cash_usd": figure.cash_usd,
        **interval_columns(figure.cash_interval, "cash_low_usd", "cash_high_usd"),
        "terms_usd": figure.terms_usd,
        "annual_benefit_usd": None,
        "annual_cash_usd": None,
        "npv_usd": None,
    }
    if step.number == 1:  # a run's error cancels against itself
        return row | dict.fromkeys(("low_usd", "high_usd", "cash_low_usd", "cash_high_usd"), 0.0)
    if any(first.summary[key] != run.summary[key] for key in ("start", "hours")):
        return row
    return row | _yearly_columns(annual_benefit(figure, first.summary["hours"]), step.cost)


def _yearly_columns(benefit: AnnualBenefit, cost: Cost | None) -> Row:
    if cost is None:
        return {"annual_benefit_usd": benefit.total_usd, "annual_cash_usd": benefit.cash_usd}
    figures = invest_in_asset(benefit, cost.direct_capital_usd, cost.assumptions).figures()
    del figures["interval_kind"]
    return figures | {"lifetime_years": cost.assumptions.lifetime_years}


def step_warnings(rows: Sequence[Row], hours: int) -> Iterator[str]:
    if any(row["npv_usd"] is not None for row in rows):
        yield from period_warnings(hours)
    for row in rows[1:]:
        if row["annual_benefit_usd"] is None:
            yield f"Step {row['step']} covers other hours than step 1, so it has no yearly figures."
        if abs(row["terms_usd"]["shortfall"]) >= 1:
            yield (
                f"The benefit of step {row['step']} includes a change in shortfall penalties, "
                "which is only as real as the system's shortfall prices."
            )


def choose_step(rows: Sequence[Row], missing: int, decimals: int) -> Row:
    """The best steps after the first, those that the intervals cannot tell from them, and both in words."""
    by_benefit, benefit_ties = _best(rows[1:], "benefit_usd", "low_usd", "high_usd")
    by_npv, npv_ties = _best(rows[1:], "npv_usd", "npv_low_usd", "npv_high_usd")
    verdicts = []
    if by_benefit and round(by_benefit["benefit_usd"], decimals) > 0:
        amount = usd(by_benefit["benefit_usd"], decimals)
        verdicts.append(f"Largest benefit: {_named(by_benefit)}, at {amount}.")
        verdicts += _doubts(by_benefit, benefit_ties)
    elif by_benefit:
        verdicts.append("No step gains over the first.")
    if by_npv:
        verdicts += [*npv_verdicts(by_npv, rows, "step", _named(by_npv)), *_doubts(by_npv, npv_ties)]
    if missing:
        verdicts.append(f"Results are missing for {missing} of {missing + len(rows)} steps.")
    return {
        "best_by_benefit_step": by_benefit and by_benefit["step"],
        "best_by_npv_step": by_npv and by_npv["step"],
        "any_size_pays": by_npv and by_npv["npv_usd"] > 0,
        "tied_by_benefit_steps": benefit_ties,
        "tied_by_npv_steps": npv_ties,
        "verdicts": verdicts,
    }


def _best(rows: Sequence[Row], key: str, low: str, high: str) -> tuple[Row | None, list[int]]:
    """A step without an interval cannot be told from any other."""
    known = [row for row in rows if row[key] is not None]
    best = max(known, key=lambda row: row[key], default=None)
    if best is None:
        return None, []
    others = (row for row in known if row is not best)
    return best, [row["step"] for row in others if None in (row[high], best[low]) or row[high] >= best[low]]


def _named(row: Row) -> str:
    return f"step {row['step']} ({row['change']})"


def _doubts(best: Row, ties: Sequence[int]) -> list[str]:
    others = f"step{'s' * (len(ties) > 1)} {', '.join(map(str, ties))}"
    return [f"No interval separates step {best['step']} from {others}."] if ties else []
