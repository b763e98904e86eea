"""The saved inputs of the plants. Storages are those at the end of the hour, and 0 without a reservoir."""

import math
from dataclasses import dataclass

import numpy as np

from gomcli.components.plants.keys import Points
from gomcli.declared import saved
from gomcli.inputs.records import Hourly


@dataclass(frozen=True, kw_only=True)
class PlantInputs:
    name: str = saved("The plant's name.")
    zone: str | None = saved("Its zone.", None)
    agc: bool = saved("Whether it can regulate.")
    downstream: str | None = saved("The plant that receives its turbine or gate flow.")
    spill_to: str | None = saved("The plant that receives its spill.")
    travel_time_h: float = saved("Hours until either arrives.", 0.0)
    initial_outflow_m3s: float = saved("What went downstream in each hour before the run.", 0.0)
    installed_mw: float | None = saved("The sum of its units.", None)
    power_curve: Points = saved("(m3/s, MW) points from (0, 0), before head and availability.")
    storage_curve: Points = saved("(m, hm3) points; empty without levels.")
    capacity_hm3: float | None = saved("The size of a reservoir that is known by its volume alone.", None)
    tailwater_m: float | None = saved("The level below the dam.")
    reference_head_m: float | None = saved("The head at which the power curve holds.")
    initial_storage_hm3: float = saved("Storage at the start.")
    final_low_hm3: float = saved("The least at the end of Cases 1 and 2.")
    final_high_hm3: float = saved("The greatest at that end.")
    water_value_usd_per_hm3: float = saved("The stated value of water at the end, or 0.")

    inflow_m3s: Hourly = saved("Local inflow.")
    min_outflow_m3s: Hourly = saved("Least outflow.")
    max_outflow_m3s: Hourly = saved("Greatest outflow.")
    outflow_rise_m3s_per_h: Hourly = saved("Its greatest rise.", np.inf)
    outflow_fall_m3s_per_h: Hourly = saved("Its greatest fall.", np.inf)
    min_spill_m3s: Hourly = saved("Least spill.", 0.0)
    max_spill_m3s: Hourly = saved("Greatest spill.", np.inf)
    max_gate_m3s: Hourly = saved("Greatest gate flow of a dam without turbines.", np.inf)
    availability: Hourly = saved("The share of the rating that is in service.")
    head_factor: Hourly = saved("Planned head over reference head.")
    capacity_mw: Hourly = saved("Greatest output.")
    floor_mw: Hourly = saved("Least output.")
    ramp_mw_per_h: Hourly = saved("Greatest change in output.", np.inf)
    planned_storage_hm3: Hourly = saved("The targets, joined in time.")
    min_storage_hm3: Hourly = saved("Least storage.")
    max_storage_hm3: Hourly = saved("Greatest storage.")
    band_low_hm3: Hourly = saved("The bottom of a dated target's band; minus infinity in other hours.")
    band_high_hm3: Hourly = saved("Its top; infinity in other hours.")

    @property
    def has_reservoir(self) -> bool:
        return bool(self.storage_curve or self.capacity_hm3)

    @property
    def has_turbines(self) -> bool:
        return len(self.power_curve) > 1

    @property
    def best_mw_per_m3s(self) -> Hourly:
        """The first slope of the curve, at the planned head."""
        flow_m3s, power_mw = self.power_curve[1] if self.has_turbines else (0.0, 0.0)
        return (power_mw / flow_m3s if flow_m3s else 0.0) * self.head_factor

    @property
    def max_passed_m3s(self) -> Hourly:
        """The most that its turbines, or else its gate, can pass."""
        return self.availability * self.power_curve[-1][0] if self.has_turbines else self.max_gate_m3s

    @property
    def arrivals(self) -> list[tuple[int, float]]:
        """After how many hours each share of its release arrives."""
        fraction, whole = math.modf(self.travel_time_h)
        return [
            (lag, share) for lag, share in ((int(whole), 1 - fraction), (int(whole) + 1, fraction)) if share
        ]


@dataclass(frozen=True, kw_only=True)
class PlantsInputs:
    plants: tuple[PlantInputs, ...] = saved("The plants.", label="plant")
