"""The checks of one plant that need no series."""

from collections.abc import Iterator
from itertools import pairwise

from gomcli.config.plant import Plant, Reservoir, Targets, TargetsByWaterYear
from gomcli.config.problems import Place

# Points on one straight line differ in slope by rounding alone.
SLOPE_TOLERANCE = 1e-9
DEEPEST_RESERVOIR_M = 400  # well above the tallest dam


def check_plant(plant: Plant, place: Place) -> None:
    for given, needed in (("units_mw", "power_curve"), ("tailwater_m", "reference_head_m")):
        for first, second in ((given, needed), (needed, given)):
            if getattr(plant, first) not in (None, ()) and (place / second).lacks(getattr(plant, second)):
                (place / first).refuse(f"needs {second} too; give both or neither")
    if plant.tailwater_m is not None and (place / "reservoir").lacks(plant.reservoir):
        (place / "tailwater_m").refuse(
            "a plant without a reservoir has no level to take the head from; "
            "remove tailwater_m and reference_head_m, or add a reservoir"
        )
    if plant.power_curve:
        _check_power_curve(plant.power_curve, place / "power_curve")
        rated_mw, peak_mw = sum(plant.units_mw), plant.power_curve[-1][1]
        if min(rated_mw, peak_mw) > 0 and not 0.5 <= rated_mw / peak_mw <= 2:
            (place / "units_mw").warn(
                f"the units sum to {rated_mw:g} MW but the power curve, which is for the whole plant, "
                f"ends at {peak_mw:g} MW; the lower one limits the output"
            )
    if plant.reservoir:
        _check_reservoir(plant.reservoir, place / "reservoir")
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
    for index, (below, above) in enumerate(pairwise(reservoir.storage_curve), start=1):
        if above[0] <= below[0] or above[1] <= below[1]:
            (place / "storage_curve" / index).refuse(
                f"level and storage must both rise, but [{above[0]:g}, {above[1]:g}] follows "
                f"[{below[0]:g}, {below[1]:g}]; list [m, hm3] points from the bottom up"
            )
            return
    bottom_m, top_m = reservoir.storage_curve[0][0], reservoir.storage_curve[-1][0]
    if top_m - bottom_m > DEEPEST_RESERVOIR_M:
        (place / "storage_curve").warn(
            f"its levels span {top_m - bottom_m:g} m, more than any dam; points are [m, hm3], in that order"
        )
    for level_m, level_place in _target_levels(reservoir.targets_m, place / "targets_m"):
        if not bottom_m <= level_m <= top_m:
            level_place.refuse(
                f"the target {level_m:g} m is outside the storage curve's {bottom_m:g} to {top_m:g} m; "
                "correct it, or extend the curve"
            )


def _target_levels(targets: Targets, place: Place) -> Iterator[tuple[float, Place]]:
    """The lowest and the highest of each water year."""
    if isinstance(targets, TargetsByWaterYear):
        for name, branch in targets.by_water_year.items():
            yield from _target_levels(branch, place / "by_water_year" / name)
    else:
        levels_m = list(targets.values()) if isinstance(targets, dict) else [targets]
        yield from ((min(levels_m), place), (max(levels_m), place))
