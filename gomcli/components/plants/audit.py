"""Water balances, flows, levels and output."""

import numpy as np

from gomcli.components.common.balances import INFLOW, STOPPED
from gomcli.components.common.hours import Hours
from gomcli.components.common.verdict import Audit
from gomcli.components.plants.results import (
    FOREBAY,
    GATE,
    HYDRO,
    OUTFLOW,
    POWER,
    SPILL,
    STORAGE,
    TURBINE,
    WASTED,
)
from gomcli.inputs.records import Hourly

_HM3_PER_M3S_HOUR = 3600 / 1e6


def check(audit: Audit, saved: Hours) -> None:
    _balance(audit, saved)
    _flows(audit, saved)
    _levels(audit, saved)
    _generation(audit, saved)


def _delayed(sent_m3s: Hourly, before_m3s: float, travel_time_h: float) -> Hourly:
    return np.interp(
        np.arange(len(sent_m3s)) - travel_time_h, np.arange(-1, len(sent_m3s)), [before_m3s, *sent_m3s]
    )


def _balance(audit: Audit, saved: Hours) -> None:
    names, down_m3s, spill_m3s = saved.names("plants"), saved[TURBINE] + saved[GATE], saved[SPILL]
    gain_m3s = saved.input("plants", "inflow_m3s") - down_m3s - spill_m3s + saved.balance(INFLOW, names)
    for index, plant in enumerate(saved.inputs.plants):
        for receiver, sent_m3s, before_m3s in (
            (plant.downstream, down_m3s[index], plant.initial_outflow_m3s),
            (plant.spill_to, spill_m3s[index], 0.0),
        ):
            if receiver is not None:
                gain_m3s[names.index(receiver)] += _delayed(sent_m3s, before_m3s, plant.travel_time_h)

    storage_hm3 = saved[STORAGE]
    start_hm3 = np.hstack([saved.input("plants", "initial_storage_hm3")[:, :1], storage_hm3[:, :-1]])
    right_hm3 = start_hm3 + gain_m3s * _HM3_PER_M3S_HOUR
    audit.equal("water balance", "the storage", "hm3", storage_hm3, right_hm3, names)
    # A leak too small to see in any one hour still adds up over a year.
    leak_hm3 = np.cumsum(storage_hm3 - right_hm3, axis=1)
    allowed_hm3 = 1e-4 + 1e-7 * np.arange(saved.hours)
    audit.within(
        "water balance", "the water unaccounted for", "hm3", leak_hm3, -allowed_hm3, allowed_hm3, names
    )


def _flows(audit: Audit, saved: Hours) -> None:
    names, plants = saved.names("plants"), saved.inputs.plants

    def limit(field: str) -> Hourly:
        return saved.input("plants", field)

    last_m3s = np.reshape([plant.power_curve[-1][0] for plant in plants], (-1, 1))
    running = 1 - saved.balance(STOPPED, names).clip(0, 1)
    most_m3s = last_m3s * limit("availability") * running
    audit.within("flow limits", "the turbine flow", "m3/s", saved[TURBINE], 0, most_m3s, names)
    most_m3s = np.where(last_m3s > 0, 0.0, limit("max_gate_m3s"))
    audit.within("flow limits", "the gate flow", "m3/s", saved[GATE], 0, most_m3s, names)
    spill_limits_m3s = limit("min_spill_m3s"), limit("max_spill_m3s")
    audit.within("flow limits", "the spill", "m3/s", saved[SPILL], *spill_limits_m3s, names)
    audit.within("flow limits", "the wasted flow", "m3/s", saved[WASTED], 0, saved[TURBINE], names)

    outflow_m3s = saved[TURBINE] + saved[GATE] + saved[SPILL]
    limits_m3s = limit("min_outflow_m3s"), limit("max_outflow_m3s")
    audit.within("outflow limits", "the outflow", "m3/s", outflow_m3s, *limits_m3s, names)
    ramps_m3s = limit("outflow_fall_m3s_per_h"), limit("outflow_rise_m3s_per_h")
    audit.change_within("ramp limits", "the outflow", "m3/s", outflow_m3s, *ramps_m3s, names)
    if saved.format >= OUTFLOW.since_format:
        audit.equal("restated columns", OUTFLOW.name, "m3/s", saved[OUTFLOW], outflow_m3s, names)


def _levels(audit: Audit, saved: Hours) -> None:
    names, storage_hm3 = saved.names("plants"), saved[STORAGE]
    limits_hm3 = saved.input("plants", "min_storage_hm3"), saved.input("plants", "max_storage_hm3")
    audit.within("forebay limits", "the storage", "hm3", storage_hm3, *limits_hm3, names)
    for plant, stored_hm3, level_m in zip(saved.inputs.plants, storage_hm3, saved[FOREBAY], strict=True):
        if plant.storage_curve:
            curve_m, curve_hm3 = zip(*plant.storage_curve, strict=True)
            right_m = np.interp(stored_hm3, curve_hm3, curve_m)
            audit.equal("storage curve", f"the level of {plant.name}", "m", level_m, right_m)
        else:
            detail = f"{plant.name} has a level but no storage curve"
            audit.require("storage curve", bool(np.isnan(level_m).all()), detail)
    if saved.rolling:
        return  # bands are soft there, and the end is valued against the reference run
    bands_hm3 = saved.input("plants", "band_low_hm3"), saved.input("plants", "band_high_hm3")
    audit.within("target bands", "the storage", "hm3", storage_hm3, *bands_hm3, names)
    low_hm3, high_hm3 = saved.input("plants", "final_low_hm3"), saved.input("plants", "final_high_hm3")
    low_hm3[:, :-1], high_hm3[:, :-1] = -np.inf, np.inf
    audit.within("final storage", "the storage", "hm3", storage_hm3, low_hm3, high_hm3, names)


def _generation(audit: Audit, saved: Hours) -> None:
    names, power_mw = saved.names("plants"), saved[POWER]
    floor_mw, capacity_mw = saved.input("plants", "floor_mw"), saved.input("plants", "capacity_mw")
    audit.within("generation limits", "the power", "MW", power_mw, floor_mw, capacity_mw, names)
    ramp_mw = saved.input("plants", "ramp_mw_per_h")
    audit.change_within("ramp limits", "the power", "MW", power_mw, ramp_mw, ramp_mw, names)
    audit.equal("restated columns", HYDRO.name, "MW", saved[HYDRO], power_mw.sum(axis=0))

    curve_mw, least_mw = np.zeros_like(power_mw), np.zeros_like(power_mw)
    for index, plant in enumerate(saved.inputs.plants):
        in_service, turbine_m3s = plant.availability, saved[TURBINE][index]
        per_share = np.divide(1.0, in_service, out=np.zeros(saved.hours), where=in_service > 0)
        flows_m3s, powers_mw = zip(*plant.power_curve, strict=True)
        unscaled_m3s = (turbine_m3s - saved[WASTED][index]) * per_share
        curve_mw[index] = in_service * plant.head_factor * np.interp(unscaled_m3s, flows_m3s, powers_mw)
        if flows_m3s[-1]:
            chord_mw = capacity_mw[index] * turbine_m3s * per_share / flows_m3s[-1]
            least_mw[index] = np.where(np.isfinite(plant.max_spill_m3s), chord_mw, 0.0)
    # Equality, since water that makes no power has been restated as spill or marked as wasted.
    audit.equal("power curve", "the power", "MW", power_mw, curve_mw, names)
    audit.within("power curve", "the power beside a limited spillway", "MW", power_mw, least_mw, names=names)
