"""summary.json."""

from collections.abc import Sequence
from datetime import timedelta
from typing import TYPE_CHECKING, Any

from gomcli.components.common.hours import total
from gomcli.results.arrays import RunArrays
from gomcli.results.files import FORMAT
from gomcli.results.money import hourly_parts_usd
from gomcli.results.operation import Operation, RollingRecord
from gomcli.system.components import COMPONENTS, TERMS
from gomcli.version import MODEL_VERSION

if TYPE_CHECKING:
    from gomcli.system.prepare import Prepared

SCENARIO_KEYS = ("case", "pump_mw", "wind_penetration", "water_year")
SUMMARY = {  # each component adds its own
    "format": "The version of the folder's format.",
    "status": "`optimal` if the gap is closed but for rounding, `feasible` if it is larger, and `time_limit` "
    "if that limit ended the search. Cases 3 and 4 are `complete`.",
    "objective_usd": "The sum of the terms.",
    "bound_usd": "The proven upper bound on the objective; null in Cases 3 and 4.",
    "gap_usd": "The bound less the objective.",
    "terms_usd": "Each term of the objective. Costs are negative.",
    "term_parts_usd": "The terms' parts: trade and shortfall by kind, and reserves by product.",
    "name": "The scenario's name.",
    "system": "The system's name.",
    "synthetic": "Whether the system declares its data synthetic.",
    **dict.fromkeys(SCENARIO_KEYS, "As in the scenario."),
    "reserve_charge": "The system's `reserves.charge`.",
    "start": "The first hour.",
    "end": "The hour after the last.",
    "hours": "The number of hours.",
    "rolling": "Cases 3 and 4: the days, the gaps of their windows, and the quality of the scenarios.",
    "warnings": "What may make the result mislead.",
    "notes": "How the inputs were read, and how the run was solved.",
    "seconds": "The time of each stage.",
    "audit": "Whether the audit passed, and how many rules it checked.",
    "model_version": "The revision of the model.",
    "fingerprint": "A hash of the inputs and settings, by which a run is found and reused.",
}


def closed_gap_usd(objective_usd: float) -> float:
    """The largest gap that still counts as none."""
    return 1.0 + 1e-9 * abs(objective_usd)


def totals(saved: RunArrays) -> dict[str, Any]:
    """The figures that follow from the saved hours."""
    figures = {
        "start": saved.inputs.time[0].isoformat(),
        "end": (saved.inputs.time[-1] + timedelta(hours=1)).isoformat(),
        "hours": saved.hours,
        "term_parts_usd": {
            term: {part: total(values) for part, values in parts.items()}
            for term, parts in hourly_parts_usd(saved).items()
        },
    }
    for component in COMPONENTS:
        figures |= component.figures(saved)
    return figures


def make_summary(
    prepared: "Prepared",
    operation: Operation,
    saved: RunArrays,
    rolling: RollingRecord | None,
    seconds: dict[str, float],
    notes: Sequence[str],
) -> dict[str, Any]:
    scenario = saved.run.scenario
    summary = {
        "format": FORMAT,
        **_outcome(operation, saved),
        "name": prepared.name,
        "system": prepared.system.name,
        "synthetic": prepared.system.synthetic,
        **{key: scenario[key] for key in SCENARIO_KEYS},
        "reserve_charge": saved.inputs.reserves.charge,
        **totals(saved),
    }
    if rolling is not None:
        summary["rolling"] = {
            "days": len(rolling.windows),
            "largest_window_gap_usd": float(rolling.windows["gap_usd"].max()),
            "summed_window_gaps_usd": float(rolling.windows["gap_usd"].sum()),
            "reference_storage_value_usd": float(rolling.reference_storage_value_usd),
            "scenario_quality": rolling.scenario_quality,
        }
    return summary | {
        "warnings": [*prepared.warnings, *_warnings(summary, saved)],
        "notes": list(dict.fromkeys([*prepared.notes, *notes])),
        "seconds": {stage: round(float(value), 3) for stage, value in seconds.items()},
        "model_version": MODEL_VERSION,
        "fingerprint": prepared.fingerprint(),
    }


def _outcome(operation: Operation, saved: RunArrays) -> dict[str, Any]:
    """The model's own figures, which the audit prices again."""
    applying = hourly_parts_usd(saved)
    terms_usd = {
        term.name: total(operation.results.get(term.key(), 0.0))
        for term in TERMS
        if term.standing or term.name in applying
    }
    objective_usd = sum(terms_usd.values())
    status, bound_usd, gap_usd = "complete", None, None
    if operation.bound_usd is not None:
        bound_usd = float(operation.bound_usd)
        if 0 < objective_usd - bound_usd <= closed_gap_usd(objective_usd):
            bound_usd = objective_usd  # rounding; a bound that is any lower is left for the audit to refuse
        gap_usd = bound_usd - objective_usd
        status = "optimal" if gap_usd <= closed_gap_usd(objective_usd) else "feasible"
        if operation.stopped and status == "feasible":
            status = "time_limit"
    return {
        "status": status,
        "objective_usd": objective_usd,
        "bound_usd": bound_usd,
        "gap_usd": gap_usd,
        "terms_usd": terms_usd,
    }


def _warnings(summary: dict[str, Any], saved: RunArrays) -> list[str]:
    warnings = [text for component in reversed(COMPONENTS) for text in component.warnings(saved, summary)]
    if summary["status"] == "time_limit":
        warnings.append(
            f"The run stopped at solver.time_limit_s ({saved.run.scenario['solver']['time_limit_s']:g} s). "
            f"Its result is valid, and proven within ${summary['gap_usd']:,.2f} of the optimum; raise the "
            "limit to narrow that."
        )
    return warnings
