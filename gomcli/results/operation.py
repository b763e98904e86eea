"""What a solve hands over to be saved."""

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from gomcli.declared import Key
from gomcli.inputs.records import Hourly


@dataclass(frozen=True)
class Operation:
    results: Mapping[Key, Hourly]  # each column and term that the model has
    bound_usd: float | None
    stopped: bool = False  # by the time limit


@dataclass(frozen=True)
class RollingRecord:
    """What Cases 3 and 4 add to an `Operation`.

    windows:   one row a day: day, scenarios, objective_usd, bound_usd, gap_usd, rounds, seconds,
               wind_class, wind_reduction_distance, and nothing that enters the year's objective
    states:    day, quantity, name, hours_before, value: what each window was told of the hours before it
    scenarios: day, kind ("load" or "wind"), scenario, probability, time, value_mw
    """

    windows: pd.DataFrame
    states: pd.DataFrame
    scenarios: pd.DataFrame
    reference_storage_value_usd: float
    scenario_quality: dict[str, float | str | None]  # moment errors and reduction distances
