"""summary.json."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.results.arrays import RunArrays
from gomcli.results.files import FORMAT
from gomcli.results.money import TERMS
from gomcli.results.operation import Operation, RollingRecord
from gomcli.results.totals import totals
from gomcli.version import MODEL_VERSION

if TYPE_CHECKING:
    from gomcli.system.prepare import Prepared

SCENARIO_KEYS = ("case", "pump_mw", "wind_penetration", "water_year")


def closed_gap_usd(objective_usd: float) -> float:
    """The largest gap that still counts as none."""
    return 1.0 + 1e-9 * abs(objective_usd)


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
        **_outcome(operation),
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


def _outcome(operation: Operation) -> dict[str, Any]:
    terms_usd = {term: float(operation.terms_usd[term]) + 0.0 for term in TERMS}
    objective_usd = sum(terms_usd.values())
    status, bound_usd, gap_usd = "complete", None, None
    if operation.bound_usd is not None:
        bound_usd = float(operation.bound_usd)
        if 0 < objective_usd - bound_usd <= closed_gap_usd(objective_usd):
            bound_usd = objective_usd  # rounding; a bound that is any lower is left for the audit to refuse
        gap_usd = bound_usd - objective_usd
        status = "optimal" if gap_usd <= closed_gap_usd(objective_usd) else "feasible"
    return {
        "status": status,
        "objective_usd": objective_usd,
        "bound_usd": bound_usd,
        "gap_usd": gap_usd,
        "terms_usd": terms_usd,
    }


def _warnings(summary: dict[str, Any], saved: RunArrays) -> list[str]:
    warnings = []
    if hours := summary["shortfall"]["hours"]:
        warnings.append(
            f"Shortfall in {hours:,} of {saved.hours:,} hours: the objective includes "
            f"${-summary['terms_usd']['shortfall']:,.0f} of penalties."
        )
    for plant, wasted_m3s in zip(saved.plant_names, saved.plants["wasted_m3s"], strict=True):
        if (wasted_hm3 := wasted_m3s.sum() * HM3_PER_M3S_HOUR) > 1e-4:
            warnings.append(
                f"{plant} passes {wasted_hm3:,.4g} hm3 through its turbines without making power from it. "
                "Its spill takes another route, so this water is reported as wasted and not as spill."
            )
    if bands := summary.get("broken_bands"):
        worst = max(bands, key=lambda band: abs(band["miss_hm3"]))
        warnings.append(
            f"Dated target bands missed: {len(bands)}. The largest miss is {worst['miss_hm3']:+,.4g} hm3, "
            f"at {worst['plant']} on {worst['time'][:10]}."
        )
    return warnings
