"""The checks of the plants and the river that need no series."""

from collections.abc import Iterator
from graphlib import CycleError
from itertools import pairwise
from typing import TYPE_CHECKING

from gomcli.components.common.checks import check_known, check_zone, warn_if_given
from gomcli.components.plants.keys import (
    BY_LEVEL,
    BY_VOLUME,
    Plant,
    Reservoir,
    Targets,
    TargetsByWaterYear,
    YearlyTargets,
)
from gomcli.components.plants.river import upstream_first
from gomcli.config.problems import Place

if TYPE_CHECKING:
    from gomcli.system.components import System

# Points on one straight line differ in slope by rounding alone.
SLOPE_TOLERANCE = 1e-9
# Each is well above the world's greatest.
DEEPEST_RESERVOIR_M = 400
LARGEST_RESERVOIR_HM3 = 3e6
STEEPEST_MW_PER_M3S = 25


def check(system: "System", place: Place) -> None:
    scheme = system.pump.to_plant if system.pump and system.pump.turbine_share else None
    for name, plant in system.plants.items():
        at = place / "plants" / name
        _check_turbines(plant, at)
        if plant.reservoir:
            _check_reservoir(plant.reservoir, at / "reservoir")
        if plant.units_mw or plant.zone:
            check_zone(plant.zone, system, at)
        _warn_of_idle_keys(plant, at, may_lack_turbines=name == scheme)
        if name in ("null", "Null", "NULL", "~"):
            at.warn(f"a bare {name} means no plant, so write '{name}' to refer to this one")
        for key in ("downstream", "spill_to"):
            check_known(getattr(plant, key), "plant", system.plants, at / key)
    try:
        upstream_first(system.plants)
    except CycleError as error:
        loop = error.args[1]
        key = "downstream" if system.plants[loop[0]].downstream == loop[1] else "spill_to"
        (place / "plants" / loop[0] / key).refuse(
            f"the river runs in a loop: {' -> '.join(loop)}. Remove one link; only the pump sends water back"
        )


def _warn_of_idle_keys(plant: Plant, place: Place, may_lack_turbines: bool) -> None:
    if plant.units_mw or plant.power_curve or plant.mw_per_m3s:
        if not may_lack_turbines:
            warn_if_given(plant, place, ["max_gate_m3s"], "only a dam without turbines has a gate")
    else:
        keys = "agc", "min_generation_mw", "available_mw", "ramp_mw_per_h", "reference_head_m"
        warn_if_given(plant, place, keys, "the plant has no turbines")
        if plant.max_gate_m3s is None and plant.spill_to in (None, plant.downstream):
            because = "the dam's gate is unlimited and leads to the same place; give max_gate_m3s too"
            warn_if_given(plant, place, ["max_spill_m3s"], because)
    if plant.downstream is None and plant.spill_to is None:
        warn_if_given(plant, place, ["travel_time_h"], "no plant lies downstream")
    if plant.downstream is None or not plant.travel_time_h:
        because = "no water is on its way without downstream and travel_time_h"
        warn_if_given(plant, place, ["initial_outflow_m3s"], because)


def _check_turbines(plant: Plant, place: Place) -> None:
    curve = "power_curve" if plant.mw_per_m3s is None else "mw_per_m3s"
    if plant.power_curve and plant.mw_per_m3s:
        (place / "mw_per_m3s").refuse("takes the place of power_curve; keep one of them")
    for given, needed in (("units_mw", curve), ("tailwater_m", "reference_head_m")):
        for first, second in ((given, needed), (needed, given)):
            lacks = (place / second).lacks(getattr(plant, second)) and not (
                place / "mw_per_m3s"
            ).was_refused()
            if plant.is_given(first) and lacks:
                other = " (or mw_per_m3s)" if second == "power_curve" else ""
                (place / first).refuse(f"needs {second} too{other}; give both or neither")
    if plant.tailwater_m is not None and (place / "reservoir").lacks(plant.reservoir):
        (place / "tailwater_m").refuse(
            "a plant without a reservoir has no level to take the head from; "
            "remove tailwater_m and reference_head_m, or add a reservoir"
        )
    elif plant.tailwater_m is not None and plant.reservoir and plant.reservoir.gauge is BY_VOLUME:
        (place / "tailwater_m").refuse(
            "a reservoir given by volume has no level to take the head from; "
            "remove tailwater_m and reference_head_m, or give a storage_curve"
        )
    if len(plant.curve) > 1 and plant.curve[1][1] > STEEPEST_MW_PER_M3S * plant.curve[1][0] > 0:
        slope = plant.curve[1][1] / plant.curve[1][0]
        (place / curve).warn(
            f"{slope:.4g} MW from 1 m3/s needs a head of over {100 * slope:,.0f} m; check the units"
        )
    if plant.power_curve:
        _check_power_curve(plant.power_curve, place / "power_curve")
        rated_mw, peak_mw = sum(plant.units_mw), plant.power_curve[-1][1]
        if min(rated_mw, peak_mw) > 0 and not 0.5 <= rated_mw / peak_mw <= 2:
            (place / "units_mw").warn(
                f"the units sum to {rated_mw:g} MW but the power curve, which is for the whole plant, "
                f"ends at {peak_mw:g} MW; the lower one limits the output"
            )
    for index, outage in enumerate(plant.outages):
        if not 1 <= outage.unit <= len(plant.units_mw) and not (place / "units_mw").was_refused():
            (place / "outages" / index / "unit").refuse(
                f"there is no unit {outage.unit}; units count from 1, "
                f"and units_mw lists {len(plant.units_mw)}"
            )


def _check_power_curve(curve: tuple[tuple[float, float], ...], place: Place) -> None:
    if curve[0] != (0, 0) or len(curve) < 2:
        place.refuse("must start at [0, 0] and go on to at least one more [m3/s, MW] point")
        return
    steepest = float("inf")
    for index, ((flow, power), (next_flow, next_power)) in enumerate(pairwise(curve), start=1):
        if next_flow <= flow:
            (place / index).refuse(
                f"flows must rise, but {next_flow:g} m3/s follows {flow:g}; reorder the points"
            )
            return
        slope = (next_power - power) / (next_flow - flow)
        if slope < 0 or next_power == 0:
            (place / index).refuse(
                f"power goes from {power:g} to {next_power:g} MW; it must rise, so end the curve at its peak"
            )
            return
        if slope > steepest * (1 + SLOPE_TOLERANCE):
            (place / (index - 1)).refuse(
                f"the curve is not concave: its slope rises from {steepest:.6g} to {slope:.6g} MW per m3/s "
                f"at {flow:g} m3/s. Remove the point [{flow:g}, {power:g}], or raise its MW"
            )
            return
        steepest = slope


def _check_reservoir(reservoir: Reservoir, place: Place) -> None:
    gauge = reservoir.gauge
    if (place / "storage_curve").was_refused() or (place / "capacity_hm3").was_refused():
        return
    if len(reservoir.curve) < 2:
        place.refuse("needs a storage_curve of two or more [m, hm3] points, or capacity_hm3; add one")
        return
    other = BY_VOLUME if gauge is BY_LEVEL else BY_LEVEL
    mixed = [
        (wrong, getattr(gauge, role)) for role, wrong in other if role != "unit" and reservoir.is_given(wrong)
    ]
    for wrong, right in mixed:
        remedy = (
            "keep one of them" if reservoir.is_given(right) else f"use {right} in its place, or remove it"
        )
        (place / wrong).refuse(f"does not go with {gauge.extent}; {remedy}")
    targets = getattr(reservoir, gauge.targets)
    if (place / gauge.targets).lacks(targets) and not mixed:
        place.refuse(f"the key '{gauge.targets}' is missing; add it")
    if not reservoir.is_given(gauge.band):
        because = f"{gauge.band} is 0, so the run must end at its target; give a band"
        if reservoir.water_value_usd_per_hm3:
            warn_if_given(reservoir, place, ["water_value_usd_per_hm3"], because)
    elif reservoir.water_value_usd_per_hm3 is None and not _has_dates(targets):
        because = "no target has a date, and without water_value_usd_per_hm3 the run ends at its target"
        warn_if_given(reservoir, place, [gauge.band], because)
    for index, (below, above) in enumerate(pairwise(reservoir.storage_curve), start=1):
        if above[0] <= below[0] or above[1] <= below[1]:
            (place / "storage_curve" / index).refuse(
                f"level and storage must both rise, but [{above[0]:g}, {above[1]:g}] follows "
                f"[{below[0]:g}, {below[1]:g}]; list [m, hm3] points from the bottom up"
            )
            return
    bottom, top = reservoir.curve[0][0], reservoir.curve[-1][0]
    if gauge is BY_LEVEL and top - bottom > DEEPEST_RESERVOIR_M:
        (place / "storage_curve").warn(
            f"its levels span {top - bottom:g} m, more than any dam; points are [m, hm3], in that order"
        )
    if (size_hm3 := reservoir.curve[-1][1] - reservoir.curve[0][1]) > LARGEST_RESERVOIR_HM3:
        (place / gauge.extent).warn(
            f"{size_hm3:,.0f} hm3 is more than any reservoir holds; an hm3 is a million m3"
        )
    for level, level_place in _target_levels(targets, place / gauge.targets):
        if not bottom <= level <= top:
            level_place.refuse(f"the target {level:g} {gauge.unit} {reservoir.outside()}")


def _has_dates(targets: Targets | None) -> bool:
    if isinstance(targets, TargetsByWaterYear):
        return any(map(_has_dates, targets.by_water_year.values()))
    return not isinstance(targets, float)


def _target_levels(targets: Targets | None, place: Place) -> Iterator[tuple[float, Place]]:
    """The lowest and the highest of each water year."""
    if isinstance(targets, TargetsByWaterYear):
        for name, branch in targets.by_water_year.items():
            yield from _target_levels(branch, place / "by_water_year" / name)
    elif targets is not None:
        dated = targets.every_year if isinstance(targets, YearlyTargets) else targets
        levels = list(dated.values()) if isinstance(dated, dict) else [dated]
        yield from ((min(levels), place), (max(levels), place))
