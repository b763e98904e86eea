"""The plants' result columns, and what follows from them."""

from collections.abc import Iterator, Mapping
from datetime import timedelta
from typing import Any

import numpy as np

from gomcli.components.common.balances import GENERATION, STOPPED, SUPPLY
from gomcli.components.common.hours import Flow, Hours, Provider, previous, total
from gomcli.components.plants.records import PlantInputs
from gomcli.declared import HOURLY, Table
from gomcli.inputs.records import HM3_PER_M3S_HOUR, Hourly

PLANTS = Table("plants", label="plant", standing=True)
STORAGE = PLANTS.column("storage_hm3", "Storage at the end of the hour.")
FOREBAY = PLANTS.column("forebay_m", "The level then; blank without a storage curve.", absent=np.nan)
TURBINE = PLANTS.column("turbine_m3s", "Flow through the turbines.")
SPILL = PLANTS.column("spill_m3s", "Spill.")
WASTED = PLANTS.column("wasted_m3s", "Turbine flow that makes no power, and could not be spilled.")
POWER = PLANTS.column("power_mw", "Output.")
WATER_VALUE = PLANTS.column("water_value_usd_per_hm3", "What one more hm3 at the end of the hour would earn.")
GATE = PLANTS.column("gate_m3s", "Flow through the gate of a dam without turbines.", since_format=2)
OUTFLOW = PLANTS.column("outflow_m3s", "Turbine flow, gate flow and spill together.", since_format=2)

SYSTEM = Table(HOURLY)
HYDRO = SYSTEM.column("hydro_mw", "The output of all plants.")

REFERENCE = Table("reference", label="plant", members="plants", standing=True, rolling=True)
REFERENCE_STORAGE = REFERENCE.column("storage_hm3", "The Case 2 run's storage.")
REFERENCE_VALUE = REFERENCE.column("water_value_usd_per_hm3", "Its water value.")

_NOISE_M3S = 1e-5
_NOTICEABLE_M3S = 1e-3
_NOTICEABLE_HM3 = 1e-4
_WELL_BELOW_SHARE = 0.1  # of the range between a reservoir's limits


def complete(saved: Hours) -> None:
    """Water that the power does not need becomes spill, as far as the spillway could take it the same way."""
    for index, plant in enumerate(saved.inputs.plants):
        turbine_m3s, spill_m3s = saved[TURBINE][index], saved[SPILL][index]
        unused_m3s = turbine_m3s - _needed_flow_m3s(plant, saved[POWER][index])
        unused_m3s[unused_m3s < _NOISE_M3S] = 0.0
        spare_m3s = (plant.max_spill_m3s - spill_m3s).clip(0) if plant.spill_to == plant.downstream else 0.0
        restated_m3s = np.minimum(unused_m3s, spare_m3s)
        turbine_m3s -= restated_m3s
        spill_m3s += restated_m3s
        saved[WASTED][index] = unused_m3s - restated_m3s
        if plant.storage_curve:
            saved[FOREBAY][index] = _level_m(plant, saved[STORAGE][index])
    saved[HYDRO] = saved[POWER].sum(axis=0)


def _needed_flow_m3s(plant: PlantInputs, power_mw: Hourly) -> Hourly:
    flows_m3s, powers_mw = np.transpose(plant.power_curve)
    rising = slice(int(powers_mw.argmax()) + 1)
    scale = plant.availability * plant.head_factor
    unscaled_mw = np.divide(power_mw, scale, out=np.zeros_like(power_mw), where=scale > 0)
    return plant.availability * np.interp(unscaled_mw, powers_mw[rising], flows_m3s[rising])


def _level_m(plant: PlantInputs, storage_hm3: Hourly) -> Hourly:
    levels_m, storages_hm3 = np.transpose(plant.storage_curve)
    return np.interp(storage_hm3, storages_hm3, levels_m)


def flows(saved: Hours) -> Iterator[Flow]:
    for plant, power_mw in zip(saved.inputs.plants, saved[POWER], strict=True):
        if plant.has_turbines:
            yield Flow(SUPPLY, plant.zone, power_mw, "Hydro", plant.name)
            yield Flow(GENERATION, None, power_mw)


def providers(saved: Hours) -> Iterator[Provider]:
    backing_hours = saved.inputs.reserves.backing_hours
    running = 1 - saved.balance(STOPPED, saved.names("plants")).clip(0, 1)
    for index, plant in enumerate(saved.inputs.plants):
        power_mw, spare_m3s = saved[POWER][index], saved[SPILL][index] - plant.min_spill_m3s
        stored_m3s = (saved[STORAGE][index] - plant.min_storage_hm3) / HM3_PER_M3S_HOUR / (backing_hours or 1)
        up_mw = running[index] * plant.capacity_mw - power_mw
        backed_mw = np.minimum(up_mw, plant.best_mw_per_m3s * (stored_m3s + spare_m3s).clip(0))
        room_mw = {"up": backed_mw if backing_hours else up_mw, "down": power_mw - plant.floor_mw}
        yield Provider(plant.name, "plant", room_mw, plant.agc, backed_mw=backed_mw)


def stated_value_usd(saved: Hours, storage_hm3: Hourly) -> float:
    """What the storage at the end is worth, at the values that the system states."""
    above_plan_hm3 = storage_hm3[:, -1] - saved.input("plants", "planned_storage_hm3")[:, -1]
    return total([plant.water_value_usd_per_hm3 for plant in saved.inputs.plants] * above_plan_hm3)


def closing_usd(saved: Hours) -> float:
    if not saved.rolling:
        return stated_value_usd(saved, saved[STORAGE])
    above_reference_hm3 = saved[STORAGE][:, -1] - saved[REFERENCE_STORAGE][:, -1]
    deviation_usd = total(saved[REFERENCE_VALUE][:, -1] * above_reference_hm3)
    return stated_value_usd(saved, saved[REFERENCE_STORAGE]) + deviation_usd


SUMMARY = {
    "hydro_mwh": "The output of all plants.",
    "spill_hm3": "Their spill.",
    "wasted_hm3": "Turbine flow that made no power, and could not be spilled.",
    "peak_spill_m3s": "The greatest spill of any plant in any hour.",
    "spills": "For each `plant` that spills: `peak_m3s`, `hours`, and `hours_below_limit`, in which it spills"
    " more than it must with over a tenth of its range free.",
    "in_transit_hm3": "Water on its way to a plant when the run ends. It has no value.",
    "head_error": "Energy misstated by the planned head: `net_mwh`, positive if overstated, and "
    "`absolute_mwh`.",
    "broken_bands": "Cases 3 and 4: each dated target band that was missed, with its `plant`, `time` and "
    "`miss_hm3`.",
}


def figures(saved: Hours) -> dict[str, Any]:
    found = {
        "hydro_mwh": total(saved[POWER]),
        "spill_hm3": total(saved[SPILL]) * HM3_PER_M3S_HOUR,
        "wasted_hm3": total(saved[WASTED]) * HM3_PER_M3S_HOUR,
        "peak_spill_m3s": float(saved[SPILL].max(initial=0)),
        "spills": list(_spills(saved)),
        "in_transit_hm3": _in_transit_hm3(saved),
        "head_error": _head_error(saved),
    }
    return found | {"broken_bands": _broken_bands(saved)} if saved.rolling else found


def _spills(saved: Hours) -> Iterator[dict[str, Any]]:
    """An early spill is one that no least flow demands, from a reservoir with room to spare."""
    for index, plant in enumerate(saved.inputs.plants):
        spill_m3s, passed_m3s = saved[SPILL][index], saved[TURBINE][index] + saved[GATE][index]
        if (spilling := spill_m3s > _NOTICEABLE_M3S).any():
            demanded_m3s = np.maximum(plant.min_spill_m3s, plant.min_outflow_m3s - passed_m3s)
            well_below_hm3 = _WELL_BELOW_SHARE * (plant.max_storage_hm3 - plant.min_storage_hm3)
            has_room = plant.max_storage_hm3 - saved[STORAGE][index] > well_below_hm3 + _NOTICEABLE_HM3
            yield {
                "plant": plant.name,
                "peak_m3s": float(spill_m3s.max()),
                "hours": int(spilling.sum()),
                "hours_below_limit": int((has_room & (spill_m3s > demanded_m3s + _NOTICEABLE_M3S)).sum()),
            }


def _in_transit_hm3(saved: Hours) -> float:
    """What is still on its way to a plant when the run ends."""
    flow_m3s_h = 0.0
    for index, plant in enumerate(saved.inputs.plants):
        down_m3s = (saved[TURBINE][index] + saved[GATE][index]) * (plant.downstream is not None)
        sent_m3s = down_m3s + saved[SPILL][index] * (plant.spill_to is not None)
        before_m3s = plant.initial_outflow_m3s * (plant.downstream is not None)
        for lag, share in plant.arrivals:
            flow_m3s_h += share * np.append(np.full(lag, before_m3s), sent_m3s)[saved.hours :].sum()
    return float(flow_m3s_h) * HM3_PER_M3S_HOUR


def _head_error(saved: Hours) -> dict[str, float]:
    """Energy as modelled, less what the same flows would give at the level where each hour really began."""
    error_mw = np.zeros_like(saved[POWER])
    for index, plant in enumerate(saved.inputs.plants):
        if plant.storage_curve and plant.tailwater_m is not None and plant.reference_head_m:
            start_m = _level_m(plant, previous(saved[STORAGE][index], plant.initial_storage_hm3))
            actual = (start_m - plant.tailwater_m) / plant.reference_head_m
            ratio = np.divide(
                actual, plant.head_factor, out=np.ones(saved.hours), where=plant.head_factor > 0
            )
            error_mw[index] = saved[POWER][index] * (1 - ratio)
    return {"net_mwh": total(error_mw), "absolute_mwh": total(np.abs(error_mw))}


def _broken_bands(saved: Hours) -> list[dict[str, Any]]:
    band_hm3 = saved.input("plants", "band_low_hm3"), saved.input("plants", "band_high_hm3")
    miss_hm3 = saved[STORAGE] - np.clip(saved[STORAGE], *band_hm3)
    return [
        {
            "plant": saved.inputs.plants[plant].name,
            "time": (saved.inputs.time[hour] + timedelta(hours=1)).isoformat(),
            "miss_hm3": float(miss_hm3[plant, hour]),
        }
        for plant, hour in np.argwhere(np.abs(miss_hm3) > _NOTICEABLE_HM3)
    ]


def warnings(saved: Hours, summary: Mapping[str, Any]) -> Iterator[str]:
    for plant, wasted_m3s in zip(saved.inputs.plants, saved[WASTED], strict=True):
        if (wasted_hm3 := wasted_m3s.sum() * HM3_PER_M3S_HOUR) > _NOTICEABLE_HM3:
            cause = "is at max_spill_m3s" if plant.spill_to == plant.downstream else "takes another route"
            yield (
                f"{plant.name} passes {wasted_hm3:,.4g} hm3 through its turbines without making power from "
                f"it. Its spill {cause}, so this water is reported as wasted and not as spill."
            )
    if bands := summary.get("broken_bands"):
        worst = max(bands, key=lambda band: abs(band["miss_hm3"]))
        yield (
            f"Dated target bands missed: {len(bands)}. The largest miss is {worst['miss_hm3']:+,.4g} hm3, "
            f"at {worst['plant']} on {worst['time'][:10]}."
        )
