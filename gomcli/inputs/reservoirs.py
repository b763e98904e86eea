"""A reservoir's planned levels, limits and target bands."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gomcli.config.plant import Reservoir, Targets, TargetsByWaterYear
from gomcli.config.problems import Place
from gomcli.inputs.clock import HOUR_S, hour_start_s, local_text, seconds
from gomcli.inputs.quantities import Quantities, first_hour
from gomcli.inputs.records import Hourly

LEVEL_TOLERANCE_M = 1e-9


@dataclass(frozen=True)
class Levels:
    planned_m: NDArray[np.float64]  # at the start of each hour, and at the end of the last
    min_m: Hourly
    max_m: Hourly
    ends_at_target: NDArray[np.bool_]
    final_band_m: float


def derive_levels(
    reservoir: Reservoir, place: Place, hours: pd.DatetimeIndex, quantities: Quantities
) -> Levels:
    min_m, max_m = _limits(reservoir, place, hours, quantities)
    starts_s = seconds(hours)
    edges_s = np.append(starts_s, starts_s[-1] + HOUR_S)
    targets, targets_place = _chosen_targets(reservoir.targets_m, place / "targets_m", quantities)
    final_band_m = 0.0 if reservoir.water_value_usd_per_hm3 is None else reservoir.target_band_m
    zone = str(hours.tz)

    if isinstance(targets, dict):
        dated = sorted((hour_start_s(date, zone, targets_place), level) for date, level in targets.items())
        dates_s, levels_m = (np.array(part) for part in zip(*dated, strict=True))
        usable = _check_dates(dates_s, edges_s, zone, targets_place)
        planned_m = np.interp(edges_s, dates_s, levels_m) if usable else np.full(len(edges_s), np.nan)
        ends_at_target = np.isin(edges_s[1:], dates_s)
    else:
        planned_m, ends_at_target = np.full(len(edges_s), targets), np.zeros(len(hours), dtype=bool)

    levels = Levels(planned_m, min_m, max_m, ends_at_target, final_band_m)
    bottom_m, top_m = reservoir.storage_curve[0][0], reservoir.storage_curve[-1][0]
    on_curve = ((bottom_m <= planned_m) & (planned_m <= top_m)).all()  # if not, that has been reported
    if on_curve and not (min_m > max_m).any():
        _check_targets(levels, reservoir, edges_s, zone, targets_place)
    return levels


def _chosen_targets(targets: Targets, place: Place, quantities: Quantities) -> tuple[float | dict, Place]:
    if not isinstance(targets, TargetsByWaterYear):
        return targets, place
    chosen = quantities.for_water_year(targets.by_water_year, place)
    return _chosen_targets(*chosen, quantities) if chosen else (np.nan, place)


def _limits(
    reservoir: Reservoir, place: Place, hours: pd.DatetimeIndex, quantities: Quantities
) -> tuple[Hourly, Hourly]:
    curve_m = [level for level, _ in reservoir.storage_curve]
    bottom_m, top_m = min(curve_m), max(curve_m)
    limits = []
    for key, default_m in (("min_forebay_m", bottom_m), ("max_forebay_m", top_m)):
        quantity = getattr(reservoir, key)
        limit_m = quantities.required(default_m if quantity is None else quantity, place / key, hours, "m")
        off_curve = (limit_m < bottom_m - LEVEL_TOLERANCE_M) | (limit_m > top_m + LEVEL_TOLERANCE_M)
        if off_curve.any():
            index, when = first_hour(off_curve, hours)
            (place / key).refuse(
                f"{limit_m[index]:g} m is outside the storage curve's {bottom_m:g} to {top_m:g} m {when}; "
                "correct it, or extend the curve"
            )
            limit_m = np.full(len(hours), np.nan)
        limits.append(limit_m)
    check_order(limits[0], limits[1], hours, place / "min_forebay_m", "max_forebay_m")
    return limits[0], limits[1]


def check_order(low: Hourly, high: Hourly, hours: pd.DatetimeIndex, low_place: Place, high_key: str) -> None:
    if (low > high).any():
        index, when = first_hour(low > high, hours)
        low_place.refuse(f"{low[index]:g} is above {high_key}, {high[index]:g}, {when}; correct one of them")


def _check_dates(dates_s: NDArray[np.int64], edges_s: NDArray[np.int64], zone: str, place: Place) -> bool:
    repeated = dates_s[1:][np.diff(dates_s) == 0]
    if len(repeated):
        place.refuse(f"two targets fall on {local_text(repeated[0], zone)}; keep one")
        return False
    if dates_s[0] > edges_s[0] or dates_s[-1] < edges_s[-1]:
        first, last, start, end = (local_text(at, zone) for at in (*dates_s[[0, -1]], *edges_s[[0, -1]]))
        place.refuse(
            f"the targets run from {first} to {last}, but the run goes from {start} to {end}; "
            "add targets that reach that far, or narrow start and end"
        )
        return False
    return True


def _check_targets(
    levels: Levels, reservoir: Reservoir, edges_s: NDArray[np.int64], zone: str, place: Place
) -> None:
    """Refuse a level that the run must reach and may not hold. The plan between targets binds nothing."""
    band_m = np.where(levels.ends_at_target, reservoir.target_band_m, np.inf)
    band_m[-1] = levels.final_band_m
    # The starting level is held against the first hour's limits.
    min_m, max_m = np.append(levels.min_m[0], levels.min_m), np.append(levels.max_m[0], levels.max_m)
    outside_m = np.maximum(min_m - levels.planned_m, levels.planned_m - max_m) - LEVEL_TOLERANCE_M
    unreachable = outside_m > np.append(np.inf, band_m)
    doubtful = (outside_m > 0) & np.append(True, np.isfinite(band_m))
    if doubtful.any():
        index = int((unreachable if unreachable.any() else doubtful).argmax())
        cause = (
            f"the planned level of {levels.planned_m[index]:g} m at {local_text(edges_s[index], zone)} "
            f"is outside the forebay limits, {min_m[index]:g} to {max_m[index]:g} m; "
            "move the target or the limit"
        )
        (place.refuse if unreachable.any() else place.warn)(cause)
