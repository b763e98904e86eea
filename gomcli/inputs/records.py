"""The derived inputs: everything that the model and the audit know about one run.

Every `Hourly` array has one value for each hour of the run.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Hourly: TypeAlias = NDArray[np.float64]

HM3_PER_M3S_HOUR = 0.0036


@dataclass(frozen=True)
class PlantInputs:
    """A plant and its reservoir. Without a reservoir, the storage curve is empty and all storages are 0."""

    name: str
    agc: bool
    downstream: str | None
    spill_to: str | None  # already defaulted to `downstream`
    power_curve: tuple[tuple[float, float], ...]  # (m3/s, MW) from (0, 0), unscaled
    storage_curve: tuple[tuple[float, float], ...]  # (m, hm3)
    tailwater_m: float | None
    reference_head_m: float | None
    initial_storage_hm3: float
    final_low_hm3: float  # the long-term end condition; both are the planned storage without a water value
    final_high_hm3: float
    water_value_usd_per_hm3: float  # 0 when none is given

    inflow_m3s: Hourly
    min_outflow_m3s: Hourly
    max_outflow_m3s: Hourly  # inf when there is no limit
    availability: Hourly
    head_factor: Hourly
    capacity_mw: Hourly
    floor_mw: Hourly
    # Storages are at the end of the hour.
    planned_storage_hm3: Hourly
    min_storage_hm3: Hourly
    max_storage_hm3: Hourly
    band_low_hm3: Hourly  # -inf except in an hour that ends at a dated target
    band_high_hm3: Hourly  # likewise +inf


@dataclass(frozen=True)
class MarketInputs:
    name: str
    price_usd_per_mwh: Hourly  # day-ahead, after the wind's discount
    wheeling_usd_per_mwh: Hourly
    export_limit_mw: Hourly
    import_limit_mw: Hourly


@dataclass(frozen=True)
class ReserveInputs:
    sold_over: str | None
    charge: Literal["requirement", "plants"]
    contingency_share: float

    regulation_mw: Hourly  # required both up and down
    following_up_mw: Hourly
    following_down_mw: Hourly
    regulation_up_price_usd_per_mw: Hourly
    regulation_down_price_usd_per_mw: Hourly
    spinning_price_usd_per_mw: Hourly
    # All 0 without `sold_over`; inf where only the tie limits the sale.
    regulation_up_max_sale_mw: Hourly
    regulation_down_max_sale_mw: Hourly
    spinning_max_sale_mw: Hourly


@dataclass(frozen=True)
class PumpInputs:
    from_plant: str
    to_plant: str
    size_mw: float
    min_load: float
    round_trip_efficiency: float

    lift_m3s_per_mw: Hourly  # round-trip efficiency / HK


@dataclass(frozen=True)
class RealTimeInputs:
    market: str
    export_limit_mw: Hourly
    import_limit_mw: Hourly
    price_factor_over: Hourly
    price_factor_under: Hourly
    extreme_over_mw: Hourly  # both extremes are sizes, never negative
    extreme_under_mw: Hourly
    settlement: Literal["single_price", "two_price"] = "single_price"  # format 1 may lack it


@dataclass(frozen=True)
class Inputs:
    timezone: str
    time: pd.DatetimeIndex  # the start of each hour, in `timezone`
    wind_capacity_mw: float
    energy_shortfall_usd_per_mwh: float
    reserve_shortfall_usd_per_mw: float

    load_mw: Hourly
    wind_mw: Hourly
    fixed_generation_mw: Hourly

    plants: tuple[PlantInputs, ...]
    markets: tuple[MarketInputs, ...]
    reserves: ReserveInputs
    pump: PumpInputs | None  # None when `pump_mw` is 0
    real_time: RealTimeInputs | None  # None in Cases 1 and 2
