"""What scenarios are made from, and the fans that they form. All of it is plain arrays."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True)
class Actuals:
    """The hours of the run. A system without wind farms has one, which holds all its wind."""

    utc_h: NDArray[np.int64]  # hours since 1970
    local_time: NDArray[np.datetime64]  # as the clock shows it
    load_mw: Floats  # of all zones
    farm_mw: Floats  # (farms, hours)
    farm_capacity_mw: Floats  # (farms,)


@dataclass(frozen=True)
class Sequences:
    """Past sequences of `24 x horizon_days` hours, one from each local midnight that has them whole."""

    start_utc_h: NDArray[np.int64]  # to tell which overlap the days being planned
    values: Floats  # (sequences, hours) for load, and (sequences, farms, hours) for wind


@dataclass(frozen=True)
class Forecasts:
    """What the scenarios of Cases 3 and 4 are made from. A part that the run does not use is None."""

    load_errors_mw: Sequences | None  # actual minus the forecast of that lead; the first day is unused
    wind_history_cf: Sequences | None
    wind_errors_cf: Sequences | None  # actual minus forecast
    wind_forecast_cf: Floats | None  # (farms, hours of the run)


@dataclass(frozen=True)
class Fan:
    values_mw: Floats  # (scenarios, later hours); no two rows are equal
    probability: Floats

    def first(self) -> "Fan":
        """Its first scenario, taken as sure."""
        return Fan(self.values_mw[:1], np.ones(1))


@dataclass(frozen=True)
class WindFan:
    farms_mw: Floats  # (scenarios, farms, later hours); no two scenarios are equal
    probability: Floats

    @property
    def values_mw(self) -> Floats:
        """The total of the farms, as (scenarios, later hours)."""
        return self.farms_mw.sum(axis=1)

    def first(self) -> "WindFan":
        """Its first scenario, taken as sure."""
        return WindFan(self.farms_mw[:1], np.ones(1))


@dataclass(frozen=True)
class DayFans:
    load: Fan
    wind: WindFan
    wind_class: int | None  # from 1; None unless the Markov method made the wind scenarios
    wind_reduction_distance: float  # MW
