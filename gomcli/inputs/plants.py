"""A plant's hourly capacity, flows and storage limits."""

from typing import Any

import numpy as np
import pandas as pd

from gomcli.config.plant import Plant, Reservoir
from gomcli.config.problems import Place
from gomcli.inputs.clock import instant_s, is_on_the_hour, seconds
from gomcli.inputs.quantities import Quantities, first_hour
from gomcli.inputs.records import Hourly, PlantInputs
from gomcli.inputs.reservoirs import Levels, check_order, derive_levels
from gomcli.tables import Use


def derive_plant(
    name: str, plant: Plant, place: Place, hours: pd.DatetimeIndex, quantities: Quantities
) -> PlantInputs:
    def size(key: str, use: Use) -> Hourly:
        return quantities.size(getattr(plant, key), place / key, hours, use)

    min_outflow_m3s, max_outflow_m3s = size("min_outflow_m3s", "m3s"), size("max_outflow_m3s", "m3s")
    check_order(min_outflow_m3s, max_outflow_m3s, hours, place / "min_outflow_m3s", "max_outflow_m3s")
    reservoir = plant.reservoir
    levels = derive_levels(reservoir, place / "reservoir", hours, quantities) if reservoir else None
    power_curve = plant.power_curve or ((0.0, 0.0),)
    availability = _availability(plant, place / "outages", hours)
    head_factor = _head_factor(plant, levels, place, hours)
    capacity_mw = availability * np.minimum(sum(plant.units_mw), head_factor * power_curve[-1][1])
    return PlantInputs(
        name=name,
        agc=plant.agc,
        downstream=plant.downstream,
        spill_to=plant.spill_to or plant.downstream,
        power_curve=power_curve,
        storage_curve=reservoir.storage_curve if reservoir else (),
        tailwater_m=plant.tailwater_m,
        reference_head_m=plant.reference_head_m,
        water_value_usd_per_hm3=(reservoir.water_value_usd_per_hm3 if reservoir else None) or 0.0,
        inflow_m3s=quantities.required(plant.inflow_m3s, place / "inflow_m3s", hours, "m3s"),
        min_outflow_m3s=min_outflow_m3s,
        max_outflow_m3s=max_outflow_m3s,
        availability=availability,
        head_factor=head_factor,
        capacity_mw=capacity_mw,
        floor_mw=np.minimum(size("min_generation_mw", "mw"), capacity_mw),
        **(_storages(reservoir, levels) if reservoir and levels else _no_storage(len(hours))),
    )


def _availability(plant: Plant, place: Place, hours: pd.DatetimeIndex) -> Hourly:
    if not plant.outages or not plant.units_mw:
        return np.ones(len(hours))
    zone, starts_s = str(hours.tz), seconds(hours)
    out_of_service: dict[int, np.ndarray] = {}
    for index, outage in enumerate(plant.outages):
        start_s = instant_s(outage.start, zone, place / index / "start")
        end_s = instant_s(outage.end, zone, place / index / "end")
        if end_s <= start_s:
            (place / index / "end").refuse(
                "is not after the start; the end is exclusive, so name the first hour back in service"
            )
        elif not (is_on_the_hour(start_s, zone) and is_on_the_hour(end_s, zone)):
            (place / index).warn("is not on the hour; the unit is out in each hour that starts within it")
        out = out_of_service.setdefault(outage.unit, np.zeros(len(hours), dtype=bool))
        out[np.searchsorted(starts_s, start_s) : np.searchsorted(starts_s, end_s)] = True
    in_service_mw, total_mw = np.zeros(len(hours)), 0.0
    for unit, rating_mw in enumerate(plant.units_mw, start=1):
        in_service_mw += np.where(out_of_service.get(unit, False), 0.0, rating_mw)
        total_mw += rating_mw
    return in_service_mw / total_mw


def _head_factor(plant: Plant, levels: Levels | None, place: Place, hours: pd.DatetimeIndex) -> Hourly:
    if levels is None or plant.tailwater_m is None or plant.reference_head_m is None:
        return np.ones(len(hours))
    head_m = levels.planned_m[:-1] - plant.tailwater_m
    if (head_m <= 0).any():
        index, when = first_hour(head_m <= 0, hours)
        (place / "tailwater_m").refuse(
            f"{plant.tailwater_m:g} m is not below the planned level, {levels.planned_m[index]:g} m, {when}; "
            "give both above the same datum"
        )
        return np.full(len(hours), np.nan)
    factor = head_m / plant.reference_head_m
    if factor.max() < 0.5 or factor.min() > 1.5:
        (place / "reference_head_m").warn(
            f"{plant.reference_head_m:g} m is far from the planned head, about {head_m.mean():.0f} m, so the "
            f"power curve is scaled by {factor.mean():.2f}; it is a height above the tailwater, not a level"
        )
    return factor


def _storages(reservoir: Reservoir, levels: Levels) -> dict[str, Any]:
    curve_m, curve_hm3 = np.array(reservoir.storage_curve).T

    def storage_hm3(level_m: Any) -> Any:
        return np.interp(level_m, curve_m, curve_hm3)

    ends_m, band_m = levels.planned_m[1:], reservoir.target_band_m
    return {
        "initial_storage_hm3": float(storage_hm3(levels.planned_m[0])),
        "final_low_hm3": float(storage_hm3(ends_m[-1] - levels.final_band_m)),
        "final_high_hm3": float(storage_hm3(ends_m[-1] + levels.final_band_m)),
        "planned_storage_hm3": storage_hm3(ends_m),
        "min_storage_hm3": storage_hm3(levels.min_m),
        "max_storage_hm3": storage_hm3(levels.max_m),
        "band_low_hm3": np.where(levels.ends_at_target, storage_hm3(ends_m - band_m), -np.inf),
        "band_high_hm3": np.where(levels.ends_at_target, storage_hm3(ends_m + band_m), np.inf),
    }


def _no_storage(hours: int) -> dict[str, Any]:
    return {
        "initial_storage_hm3": 0.0,
        "final_low_hm3": 0.0,
        "final_high_hm3": 0.0,
        "planned_storage_hm3": np.zeros(hours),
        "min_storage_hm3": np.zeros(hours),
        "max_storage_hm3": np.zeros(hours),
        "band_low_hm3": np.full(hours, -np.inf),
        "band_high_hm3": np.full(hours, np.inf),
    }
