"""Pump sizes side by side, and which of them is best."""

from collections.abc import Iterator, Sequence
from typing import Any

from gomcli.config.studies.finance import Finance
from gomcli.economics.compare import compare_alike
from gomcli.economics.comparison import Figure, Interval
from gomcli.economics.investment.annual_benefit import annual_benefit
from gomcli.economics.investment.appraise import invest, pump_warnings
from gomcli.economics.precision import usd
from gomcli.economics.studies.cells import pump_columns
from gomcli.results.run import Run

Row = dict[str, Any]


def figure_between(name: str, *runs: Run) -> Figure:
    return compare_alike(*runs).figure(name)


def interval_columns(interval: Interval | None, low: str, high: str, per: float = 1.0) -> Row:
    return {low: interval and interval.low_usd / per, high: interval and interval.high_usd / per}


def split_columns(figure: Figure) -> Row:
    return {f"{part}_usd": amount_usd for part, amount_usd in (figure.split_usd or {}).items()}


def size_rows(without: Run, pumped: Sequence[Run], assumptions: Finance) -> list[Row]:
    """A row for each run in `pumped`, by size. A marginal benefit is over the row before."""
    rows, smaller, hours = [], without, without.summary["hours"]
    for run in sorted(pumped, key=lambda run: run.summary["pump_mw"]):
        pump_mw = run.summary["pump_mw"]
        figure = figure_between("pump_benefit", without, run)
        # Taken between the two runs, so that the error of the run without a pump does not enter.
        step = annual_benefit(
            figure if smaller is without else figure_between("difference", smaller, run), hours
        )
        step_mw = pump_mw - smaller.summary["pump_mw"]
        investment = invest(annual_benefit(figure, hours), pump_mw, assumptions)
        benefit, capital_usd = investment.benefit, investment.appraisal.direct_capital_usd
        rows.append(
            {
                **pump_columns(pump_mw, run.summary["wind_capacity_mw"]),
                "pump_benefit_usd": figure.total_usd,
                **interval_columns(figure.interval, "low_usd", "high_usd"),
                "cash_usd": figure.cash_usd,
                **split_columns(figure),
                **interval_columns(benefit.interval, "annual_low_usd", "annual_high_usd"),
                "marginal_usd_per_mw_year": step.total_usd / step_mw,
                **interval_columns(
                    step.interval, "marginal_low_usd_per_mw_year", "marginal_high_usd_per_mw_year", step_mw
                ),
                "cost_benefit_ratio": _ratio(capital_usd, benefit.total_usd),
                "ratio_low": benefit.interval and _ratio(capital_usd, benefit.interval.high_usd),
                "ratio_high": benefit.interval and _ratio(capital_usd, benefit.interval.low_usd),
                **investment.figures(),
                "interval_kind": figure.interval and figure.interval.kind,
            }
        )
        smaller = run
    return rows


def size_warnings(rows: Sequence[Row], assumptions: Finance) -> list[str]:
    return [
        warning
        for row in rows
        for warning in pump_warnings(row["pump_mw"], row["shortfall_usd"], assumptions)
    ]


def _ratio(capital_usd: float, benefit_usd: float) -> float | None:
    """A benefit under a dollar is the solver's noise."""
    return capital_usd / benefit_usd if benefit_usd >= 1 else None


def choose_size(rows: Sequence[Row], missing: int = 0) -> Row:
    """The best sizes, those that the intervals cannot tell from them, and the same in sentences."""
    gaining = [row for row in rows if row["cost_benefit_ratio"] is not None]
    by_ratio = min(gaining, key=lambda row: row["cost_benefit_ratio"], default=None)
    by_npv = max(rows, key=lambda row: row["npv_usd"], default=None)
    ratio_ties = [row["pump_mw"] for row in rows if by_ratio and _ratio_overlaps(row, by_ratio)]
    npv_ties = [row["pump_mw"] for row in rows if by_npv and _npv_overlaps(row, by_npv)]
    verdicts = []
    if by_ratio:
        ratio = by_ratio["cost_benefit_ratio"]
        verdicts.append(f"Best by cost-benefit ratio: {by_ratio['pump_mw']:g} MW, at {ratio:,.2f}.")
        verdicts += _doubts(ratio_ties, by_ratio, rows, "low_usd")
    elif rows:
        verdicts.append("No size has a benefit, so none has a cost-benefit ratio.")
    if by_npv:
        verdicts += npv_verdicts(by_npv, rows, "size", f"{by_npv['pump_mw']:g} MW")
        if by_npv["npv_usd"] > 0 and len(rows) > 1 and by_npv is rows[-1]:
            verdicts.append("It is the largest size tried, so a larger pump may be better still.")
        verdicts += _doubts(npv_ties, by_npv, rows, "npv_low_usd")
    if missing:
        verdicts.append(
            f"Runs are missing for {missing} of {missing + len(rows)} sizes, which may change this."
        )
    return {
        "best_by_ratio_mw": by_ratio and by_ratio["pump_mw"],
        "best_by_npv_mw": by_npv and by_npv["pump_mw"],
        "any_size_pays": by_npv and by_npv["npv_usd"] > 0,
        "tied_by_ratio_mw": ratio_ties,
        "tied_by_npv_mw": npv_ties,
        "verdicts": verdicts,
    }


def _ratio_overlaps(row: Row, best: Row) -> bool:
    if row is best or row["ratio_low"] is None or best["low_usd"] is None:
        return False
    return best["ratio_high"] is None or row["ratio_low"] <= best["ratio_high"] * (1 + 1e-9)


def _npv_overlaps(row: Row, best: Row) -> bool:
    if row is best or row["npv_high_usd"] is None or best["npv_low_usd"] is None:
        return False
    return row["npv_high_usd"] >= best["npv_low_usd"]


def _doubts(ties_mw: Sequence[float], best: Row, rows: Sequence[Row], interval_key: str) -> list[str]:
    if len(rows) > 1 and any(row[interval_key] is None for row in rows):
        return ["These runs give this figure no interval, so its order of the sizes is not proven."]
    if not ties_mw:
        return []
    others = ", ".join(f"{size_mw:g}" for size_mw in ties_mw)
    remedy = "A smaller solver.gap_usd" if best["interval_kind"] == "proven" else "A longer period"
    return [f"The intervals cannot separate {best['pump_mw']:g} MW from {others} MW. {remedy} narrows them."]


def npv_verdicts(best: Row, rows: Sequence[Row], kind: str, name: str) -> Iterator[str]:
    """`kind` is what a row stands for, and `name` is the best one's."""
    amount = usd(best["npv_usd"])
    if best["npv_usd"] > 0:
        yield f"Best by NPV: {name}, at {amount}."
        if (best["npv_low_usd"] or 0) < 0:
            yield "Its interval reaches below zero, so a loss is not ruled out."
    else:
        yield f"No {kind} pays. Best by NPV: {name}, which loses least, at {amount}."
        if any((row.get("npv_high_usd") or 0) > 0 for row in rows):
            yield "An interval of the NPV reaches above zero, so a gain is not ruled out."
