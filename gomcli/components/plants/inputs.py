"""A plant's hourly capacity, flows and storage limits."""

import math
from typing import Any

import numpy as np
import pandas as pd

from gomcli.components.common.checks import warn_if_share
from gomcli.components.plants.keys import Plant, Reservoir
from gomcli.components.plants.levels import Levels, derive_levels
from gomcli.components.plants.records import PlantInputs, PlantsInputs
from gomcli.components.plants.river import hours_until_stored, sound_order
from gomcli.config.problems import Place
from gomcli.inputs.clock import instant_s, is_on_the_hour, seconds
from gomcli.inputs.quantities import check_order, first_hour
from gomcli.inputs.reading import Block, Reading
from gomcli.inputs.records import Hourly

_LIMITS = (
    *("min_outflow_m3s", "max_outflow_m3s", "outflow_rise_m3s_per_h", "outflow_fall_m3s_per_h"),
    *("min_spill_m3s", "max_spill_m3s", "max_gate_m3s", "ramp_mw_per_h"),
)


def derive(reading: Reading) -> PlantsInputs:
    members, plants = reading.block("plants").members(), reading.system.plants
    inflows_m3s = {name: keys.series("inflow_m3s") for name, keys in members}
    natural_m3s = {name: float(inflow_m3s[0]) for name, inflow_m3s in inflows_m3s.items()}
    for name in sound_order(plants):
        if (below := plants[name].downstream) is not None:
            natural_m3s[below] += natural_m3s[name]
    if reading.scenario.case >= 3:
        _warn_of_unseen_arrivals(reading)
    return PlantsInputs(
        plants=tuple(_plant(name, keys, inflows_m3s[name], natural_m3s[name]) for name, keys in members)
    )


def _warn_of_unseen_arrivals(reading: Reading) -> None:
    """A window keeps to the limits downstream only for water that arrives within it."""
    plants, days = reading.system.plants, reading.scenario.short_term.horizon_days
    for name, hours in hours_until_stored(plants).items() if len(reading.hours) > 24 * days else ():
        if hours > 24 * (days - 1) and plants[name].travel_time_h:
            enough = math.ceil(hours / 24) + 1
            (reading.place / "plants" / name / "travel_time_h").warn(
                "a day's last release arrives after its window ends, so a later day may have too much "
                f"water or too little; raise short_term.horizon_days to {enough}"
            )


def _plant(name: str, keys: Block, inflow_m3s: Hourly, natural_m3s: float) -> PlantInputs:
    plant, place, hours = keys.record, keys.place, keys.reading.hours
    limits: dict[str, Any] = {key: keys.size(key) for key in _LIMITS}
    for low, high in (("outflow", "outflow"), ("spill", "spill"), ("spill", "outflow")):
        low_key, high_key = f"min_{low}_m3s", f"max_{high}_m3s"
        check_order(limits[low_key], limits[high_key], hours, place / low_key, high_key)
    reservoir = plant.reservoir
    levels = derive_levels(keys / "reservoir") if reservoir and reservoir.curve else None
    power_curve, installed_mw = plant.curve or ((0.0, 0.0),), sum(plant.units_mw)
    availability = _availability(plant, place / "outages", hours)
    if installed_mw:
        warn_if_share(available_mw := keys.size("available_mw"), installed_mw, place / "available_mw")
        availability = np.minimum(availability, available_mw / installed_mw)
    head_factor = _head_factor(plant, levels if reservoir and reservoir.storage_curve else None, place, hours)
    capacity_mw = availability * np.minimum(installed_mw, head_factor * power_curve[-1][1])
    return PlantInputs(
        name=name,
        zone=plant.zone,
        agc=plant.agc,
        downstream=plant.downstream,
        spill_to=plant.spill_to or plant.downstream,
        travel_time_h=plant.travel_time_h,
        initial_outflow_m3s=_initial_outflow_m3s(keys, natural_m3s) if plant.travel_time_h else 0.0,
        installed_mw=float(installed_mw),
        power_curve=power_curve,
        storage_curve=reservoir.storage_curve if reservoir else (),
        capacity_hm3=reservoir.capacity_hm3 if reservoir else None,
        tailwater_m=plant.tailwater_m,
        reference_head_m=plant.reference_head_m,
        water_value_usd_per_hm3=(reservoir.water_value_usd_per_hm3 if reservoir else None) or 0.0,
        inflow_m3s=inflow_m3s,
        availability=availability,
        head_factor=head_factor,
        capacity_mw=capacity_mw,
        floor_mw=np.minimum(keys.size("min_generation_mw"), capacity_mw),
        **limits,
        **(_storages(reservoir, levels) if levels else _no_storage(len(hours))),
    )


def _initial_outflow_m3s(keys: Block, natural_m3s: float) -> float:
    stated, reading = keys / "initial_outflow_m3s", keys.reading
    if stated.record is None:
        return max(natural_m3s, 0.0)
    return reading.quantities.required(stated.record, stated.place, reading.hours[:1], stated.unit, 0).item()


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
    head_m = levels.planned[:-1] - plant.tailwater_m
    if (head_m <= 0).any():
        index, when = first_hour(head_m <= 0, hours)
        (place / "tailwater_m").refuse(
            f"{plant.tailwater_m:g} m is not below the planned level, {levels.planned[index]:g} m, {when}; "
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
    def storage_hm3(level: Any) -> Any:
        return np.interp(level, *np.array(reservoir.curve).T)

    ends = levels.planned[1:]
    return {
        "initial_storage_hm3": float(storage_hm3(levels.planned[0])),
        "final_low_hm3": float(storage_hm3(ends[-1] - levels.final_band)),
        "final_high_hm3": float(storage_hm3(ends[-1] + levels.final_band)),
        "planned_storage_hm3": storage_hm3(ends),
        "min_storage_hm3": storage_hm3(levels.least),
        "max_storage_hm3": storage_hm3(levels.most),
        "band_low_hm3": np.where(levels.ends_at_target, storage_hm3(ends - levels.band), -np.inf),
        "band_high_hm3": np.where(levels.ends_at_target, storage_hm3(ends + levels.band), np.inf),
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
