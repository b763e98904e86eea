"""The summary against the saved hours: each objective term, the bound, and every other figure."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from gomcli.components.common.verdict import Audit
from gomcli.results.arrays import RunArrays
from gomcli.results.files import FORMAT
from gomcli.results.money import hourly_parts_usd, storage_value_usd
from gomcli.results.summary import SCENARIO_KEYS, closed_gap_usd, totals

_CENTS_USD = 0.05


def check(audit: Audit, saved: RunArrays, summary: Mapping[str, Any]) -> None:
    hourly_usd = {term: np.array(list(parts.values())) for term, parts in hourly_parts_usd(saved).items()}
    terms_usd = {term: float(values.sum()) for term, values in hourly_usd.items()}
    terms_usd["storage_value"] = storage_value_usd(saved)
    tolerance_usd = _CENTS_USD + 1e-9 * sum(np.abs(values).sum() for values in hourly_usd.values())

    def agree(rule: str, stated_usd: float, right_usd: float) -> None:
        detail = f"the summary says ${stated_usd:,.2f}, and the saved hours give ${right_usd:,.2f}"
        audit.require(rule, abs(stated_usd - right_usd) <= tolerance_usd, detail)

    for term, right_usd in terms_usd.items():
        agree(f"{term} term", summary["terms_usd"][term], right_usd)
    unknown = summary["terms_usd"].keys() - terms_usd.keys()
    audit.require("objective", not unknown, f"no part of this system has the term {min(unknown, default='')}")
    agree("objective", summary["objective_usd"], sum(terms_usd.values()))
    _bound(audit, saved, summary)

    scenario = saved.run.scenario
    right = totals(saved) | {key: scenario[key] for key in SCENARIO_KEYS}
    right["reserve_charge"] = saved.inputs.reserves.charge
    wrong = list(_disagreements("", summary, right, saved.format < FORMAT))
    if summary["format"] not in range(1, FORMAT + 1):
        wrong.append(f"format is {summary['format']}")
    audit.require("summary figures", not wrong, "; ".join(wrong))


def _bound(audit: Audit, saved: RunArrays, summary: Mapping[str, Any]) -> None:
    status, objective_usd, bound_usd = summary["status"], summary["objective_usd"], summary["bound_usd"]
    if saved.rolling:
        claims_none = (status, bound_usd, summary["gap_usd"]) == ("complete", None, None)
        audit.require("bound", claims_none, "a rolling simulation claims a bound or an optimum")
    elif bound_usd is None or not math.isfinite(bound_usd):
        audit.fail("bound", "the run has no proven bound")
    else:
        gap_usd = bound_usd - objective_usd
        audit.require("bound", gap_usd >= 0, f"the bound is ${-gap_usd:,.2f} below the objective")
        unproven = (
            ("feasible", "time_limit") if saved.run.scenario["solver"]["time_limit_s"] else ("feasible",)
        )
        right_statuses = ("optimal",) if gap_usd <= closed_gap_usd(objective_usd) else unproven
        consistent = status in right_statuses and abs(summary["gap_usd"] - gap_usd) <= _CENTS_USD
        audit.require("bound", consistent, f"the status and gap do not match a gap of ${gap_usd:,.2f}")


def _disagreements(key: str, stated: Any, right: Any, is_older: bool) -> Iterator[str]:
    """A summary of an older format lacks the figures that came later."""
    if isinstance(right, list) and isinstance(stated, list) and len(right) == len(stated):
        stated, right = dict(enumerate(stated, 1)), dict(enumerate(right, 1))
    if isinstance(right, dict) and isinstance(stated, Mapping):
        for name, value in right.items():
            if name in stated or not is_older:
                yield from _disagreements(f"{key}.{name}".lstrip("."), stated.get(name), value, is_older)
    elif isinstance(right, float) and isinstance(stated, int | float):
        if not math.isclose(stated, right, rel_tol=1e-9, abs_tol=1e-3):
            yield f"{key} is {stated:.10g}, not {right:.10g}"
    elif stated != right:
        yield f"{key} is {stated}, not {right}"
