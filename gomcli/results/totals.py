"""The figures of summary.json that follow from the saved hours."""

from datetime import timedelta
from typing import Any

import numpy as np

from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.results.arrays import RunArrays
from gomcli.results.money import hourly_parts_usd
from gomcli.results.tidy import Array

NOTICEABLE_MW = 1e-4  # well above a solver's noise
_NOTICEABLE_HM3 = 1e-4


def totals(saved: RunArrays) -> dict[str, Any]:
    inputs, hourly, plants = saved.inputs, saved.hourly, saved.plants
    figures = {
        "start": inputs.time[0].isoformat(),
        "end": (inputs.time[-1] + timedelta(hours=1)).isoformat(),
        "hours": saved.hours,
        "term_parts_usd": {
            term: {part: _sum(values) for part, values in parts.items()}
            for term, parts in hourly_parts_usd(saved).items()
        },
        "load_mwh": _sum(inputs.load_mw),
        "wind_mwh": _sum(inputs.wind_mw),
        "wind_capacity_mw": float(inputs.wind_capacity_mw),
        "hydro_mwh": _sum(plants["power_mw"]),
        "net_export_mwh": _sum(hourly["net_export_mw"]),
        "spill_hm3": _sum(plants["spill_m3s"]) * HM3_PER_M3S_HOUR,
        "wasted_hm3": _sum(plants["wasted_m3s"]) * HM3_PER_M3S_HOUR,
        "pump_mwh": _sum(hourly["pump_mw"]),
        "pump_hours": int((hourly["pump_mw"] > NOTICEABLE_MW).sum()),
        "pump_while_generating_hours": _pump_while_generating_hours(saved),
        "shortfall": _shortfall(saved),
        "head_error": _head_error(saved),
    }
    if saved.rolling:
        figures["broken_bands"] = _broken_bands(saved)
    return figures


def _sum(values: Array) -> float:
    return float(values.sum()) + 0.0  # never -0.0


def _pump_while_generating_hours(saved: RunArrays) -> int:
    """Hours in which the plant at the reservoir that the pump fills is generating too."""
    if saved.inputs.pump is None:
        return 0
    power_mw = saved.plants["power_mw"][saved.plant_names.index(saved.inputs.pump.to_plant)]
    return int((np.minimum(saved.hourly["pump_mw"], power_mw) > NOTICEABLE_MW).sum())


def _shortfall(saved: RunArrays) -> dict[str, Any]:
    kinds = {
        "unserved": saved.hourly["unserved_mw"],
        "surplus": saved.hourly["surplus_mw"],
        "reserve_up": saved.hourly["reserve_up_shortfall_mw"],
        "reserve_down": saved.hourly["reserve_down_shortfall_mw"],
    }
    short = np.array(list(kinds.values())) > NOTICEABLE_MW
    figures: dict[str, Any] = {"hours": int(short.any(axis=0).sum())}
    for (kind, values), hours in zip(kinds.items(), short, strict=True):
        figures[kind] = {
            "mwh": _sum(values[hours]),
            "hours": int(hours.sum()),
            "peak_mw": float(values[hours].max(initial=0)),
            "first": saved.inputs.time[hours.argmax()].isoformat() if hours.any() else None,
        }
    return figures


def _head_error(saved: RunArrays) -> dict[str, float]:
    """Energy as modelled, less what the same flows would give at the level where each hour really began."""
    error_mw = np.zeros((len(saved.plant_names), saved.hours))
    for index, plant in enumerate(saved.inputs.plants):
        if plant.storage_curve and plant.tailwater_m is not None and plant.reference_head_m:
            levels_m, storages_hm3 = np.transpose(plant.storage_curve)
            start_hm3 = np.append(plant.initial_storage_hm3, saved.plants["storage_hm3"][index, :-1])
            actual = (
                np.interp(start_hm3, storages_hm3, levels_m) - plant.tailwater_m
            ) / plant.reference_head_m
            ratio = np.divide(
                actual, plant.head_factor, out=np.ones(saved.hours), where=plant.head_factor > 0
            )
            error_mw[index] = saved.plants["power_mw"][index] * (1 - ratio)
    return {"net_mwh": _sum(error_mw), "absolute_mwh": _sum(np.abs(error_mw))}


def _broken_bands(saved: RunArrays) -> list[dict[str, Any]]:
    storage_hm3 = saved.plants["storage_hm3"]
    inside_hm3 = np.clip(storage_hm3, saved.plant_input("band_low_hm3"), saved.plant_input("band_high_hm3"))
    miss_hm3 = storage_hm3 - inside_hm3
    return [
        {
            "plant": saved.plant_names[plant],
            "time": (saved.inputs.time[hour] + timedelta(hours=1)).isoformat(),
            "miss_hm3": float(miss_hm3[plant, hour]),
        }
        for plant, hour in np.argwhere(np.abs(miss_hm3) > _NOTICEABLE_HM3)
    ]
