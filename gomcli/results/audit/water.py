"""Water balances, flows and levels."""

import numpy as np

from gomcli.results.arrays import RunArrays
from gomcli.results.audit.verdict import Audit
from gomcli.results.tidy import Array

_HM3_PER_M3S_HOUR = 3600 / 1e6


def check(audit: Audit, saved: RunArrays) -> None:
    _balance(audit, saved)
    _flows(audit, saved)
    _levels(audit, saved)


def start_storage_hm3(saved: RunArrays) -> Array:
    initial_hm3 = [plant.initial_storage_hm3 for plant in saved.inputs.plants]
    return np.column_stack([initial_hm3, saved.plants["storage_hm3"][:, :-1]])


def _balance(audit: Audit, saved: RunArrays) -> None:
    names, pump = saved.plant_names, saved.inputs.pump
    turbine_m3s, spill_m3s = saved.plants["turbine_m3s"], saved.plants["spill_m3s"]
    gain_m3s = saved.plant_input("inflow_m3s") - turbine_m3s - spill_m3s
    for index, plant in enumerate(saved.inputs.plants):
        if plant.downstream is not None:
            gain_m3s[names.index(plant.downstream)] += turbine_m3s[index]
        if plant.spill_to is not None:
            gain_m3s[names.index(plant.spill_to)] += spill_m3s[index]
    lifted_m3s = np.zeros(saved.hours)
    if pump is not None:
        lifted_m3s = saved.hourly["pump_mw"] * pump.lift_m3s_per_mw
        gain_m3s[names.index(pump.from_plant)] -= lifted_m3s
        gain_m3s[names.index(pump.to_plant)] += lifted_m3s
    audit.equal("pumped flow", "the pumped flow", "m3/s", saved.hourly["pump_m3s"], lifted_m3s)

    storage_hm3 = saved.plants["storage_hm3"]
    right_hm3 = start_storage_hm3(saved) + gain_m3s * _HM3_PER_M3S_HOUR
    audit.equal("water balance", "the storage", "hm3", storage_hm3, right_hm3, names)
    # A leak too small to see in any one hour still adds up over a year.
    leak_hm3 = np.cumsum(storage_hm3 - right_hm3, axis=1)
    allowed_hm3 = 1e-4 + 1e-7 * np.arange(saved.hours)
    audit.within(
        "water balance", "the water unaccounted for", "hm3", leak_hm3, -allowed_hm3, allowed_hm3, names
    )


def _flows(audit: Audit, saved: RunArrays) -> None:
    names, turbine_m3s, spill_m3s = saved.plant_names, saved.plants["turbine_m3s"], saved.plants["spill_m3s"]
    last_m3s = np.array([[plant.power_curve[-1][0]] for plant in saved.inputs.plants])
    most_m3s = last_m3s * saved.plant_input("availability")
    audit.within("flow limits", "the turbine flow", "m3/s", turbine_m3s, 0, most_m3s, names)
    audit.within("flow limits", "the spill", "m3/s", spill_m3s, 0, names=names)
    audit.within("flow limits", "the wasted flow", "m3/s", saved.plants["wasted_m3s"], 0, turbine_m3s, names)
    limits_m3s = saved.plant_input("min_outflow_m3s"), saved.plant_input("max_outflow_m3s")
    audit.within("outflow limits", "the outflow", "m3/s", turbine_m3s + spill_m3s, *limits_m3s, names)


def _levels(audit: Audit, saved: RunArrays) -> None:
    names, storage_hm3 = saved.plant_names, saved.plants["storage_hm3"]
    limits_hm3 = saved.plant_input("min_storage_hm3"), saved.plant_input("max_storage_hm3")
    audit.within("forebay limits", "the storage", "hm3", storage_hm3, *limits_hm3, names)
    for plant, stored_hm3, level_m in zip(
        saved.inputs.plants, storage_hm3, saved.plants["forebay_m"], strict=True
    ):
        if plant.storage_curve:
            curve_m, curve_hm3 = zip(*plant.storage_curve, strict=True)
            right_m = np.interp(stored_hm3, curve_hm3, curve_m)
            audit.equal("storage curve", f"the level of {plant.name}", "m", level_m, right_m)
        else:
            detail = f"{plant.name} has a level but no reservoir"
            audit.require("storage curve", bool(np.isnan(level_m).all()), detail)
    if saved.rolling:
        return  # bands are soft there, and the end is valued against the reference run
    bands_hm3 = saved.plant_input("band_low_hm3"), saved.plant_input("band_high_hm3")
    audit.within("target bands", "the storage", "hm3", storage_hm3, *bands_hm3, names)
    low_hm3, high_hm3 = saved.plant_input("final_low_hm3"), saved.plant_input("final_high_hm3")
    low_hm3[:, :-1], high_hm3[:, :-1] = -np.inf, np.inf
    audit.within("final storage", "the storage", "hm3", storage_hm3, low_hm3, high_hm3, names)
