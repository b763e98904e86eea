"""A reservoir's plan, limits and target bands, in the unit in which it is given."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np
from numpy.typing import NDArray

from gomcli.components.plants.keys import BY_LEVEL, Gauge, Targets, TargetsByWaterYear, YearlyTargets
from gomcli.config.problems import Place
from gomcli.inputs.clock import HOUR_S, hour_start_s, local_text, seconds
from gomcli.inputs.quantities import check_order, first_hour
from gomcli.inputs.reading import Block, Reading
from gomcli.inputs.records import Hourly

TOLERANCE = 1e-9


@dataclass(frozen=True)
class Levels:
    planned: NDArray[np.float64]  # at the start of each hour, and at the end of the last
    least: Hourly
    most: Hourly
    ends_at_target: NDArray[np.bool_]
    band: float
    final_band: float


def derive_levels(keys: Block) -> Levels:
    reservoir, gauge, hours = keys.record, keys.record.gauge, keys.reading.hours
    least, most = _limits(keys)
    starts_s, zone = seconds(hours), str(hours.tz)
    edges_s = np.append(starts_s, starts_s[-1] + HOUR_S)
    targets, place = _chosen(getattr(reservoir, gauge.targets), keys.place / gauge.targets, keys.reading)
    if isinstance(targets, dict):
        dated = sorted((hour_start_s(date, zone, place), level) for date, level in targets.items())
        dates_s, dated_levels = (np.array(part) for part in zip(*dated, strict=True))
        usable = _check_dates(dates_s, edges_s, zone, place)
        planned = np.interp(edges_s, dates_s, dated_levels) if usable else np.full(len(edges_s), np.nan)
        ends_at_target = np.isin(edges_s[1:], dates_s)
    else:
        planned, ends_at_target = np.full(len(edges_s), targets), np.zeros(len(hours), dtype=bool)

    band = getattr(reservoir, gauge.band)
    final_band = 0.0 if reservoir.water_value_usd_per_hm3 is None else band
    levels = Levels(planned, least, most, ends_at_target, band, final_band)
    on_curve = ((reservoir.curve[0][0] <= planned) & (planned <= reservoir.curve[-1][0])).all()
    if on_curve and not (least > most).any():  # if not, that has been reported
        _check_targets(levels, gauge, edges_s, zone, place)
    return levels


def _chosen(targets: Targets | None, place: Place, reading: Reading) -> tuple[float | dict, Place]:
    if isinstance(targets, TargetsByWaterYear):
        chosen = reading.quantities.for_water_year(targets.by_water_year, place)
        return _chosen(*chosen, reading) if chosen else (np.nan, place)
    if isinstance(targets, YearlyTargets):
        years = range(reading.hours[0].year - 1, reading.hours[-1].year + 2)
        days = targets.every_year.items()
        return {
            datetime.fromisoformat(f"{year}-{day}"): level for year in years for day, level in days
        }, place
    return np.nan if targets is None else targets, place


def _limits(keys: Block) -> tuple[Hourly, Hourly]:
    reservoir, gauge, hours = keys.record, keys.record.gauge, keys.reading.hours
    bottom, top = min(reservoir.curve)[0], max(reservoir.curve)[0]
    limits = []
    for key, default in ((gauge.least, bottom), (gauge.most, top)):
        limit = keys.series(key, default=default)
        off_curve = (limit < bottom - TOLERANCE) | (limit > top + TOLERANCE)
        if off_curve.any():
            index, when = first_hour(off_curve, hours)
            (keys.place / key).refuse(f"{limit[index]:g} {gauge.unit} {reservoir.outside(f' {when}')}")
            limit = np.full(len(hours), np.nan)
        limits.append(limit)
    check_order(limits[0], limits[1], hours, keys.place / gauge.least, gauge.most)
    return limits[0], limits[1]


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


def _check_targets(levels: Levels, gauge: Gauge, edges_s: NDArray[np.int64], zone: str, place: Place) -> None:
    """Refuse a level that the run must reach and may not hold. The plan between targets binds nothing."""
    band = np.where(levels.ends_at_target, levels.band, np.inf)
    band[-1] = levels.final_band
    # The starting level is held against the first hour's limits.
    least, most = np.append(levels.least[0], levels.least), np.append(levels.most[0], levels.most)
    outside = np.maximum(least - levels.planned, levels.planned - most) - TOLERANCE
    unreachable = outside > np.append(np.inf, band)
    doubtful = (outside > 0) & np.append(True, np.isfinite(band))
    if doubtful.any():
        index = int((unreachable if unreachable.any() else doubtful).argmax())
        what, limits = ("level", "forebay") if gauge is BY_LEVEL else ("storage", "storage")
        cause = (
            f"the planned {what} of {levels.planned[index]:g} {gauge.unit} at "
            f"{local_text(edges_s[index], zone)} is outside the {limits} limits, {least[index]:g} to "
            f"{most[index]:g} {gauge.unit}; move the target or the limit"
        )
        (place.refuse if unreachable.any() else place.warn)(cause)
