"""What a solve hands over to be saved, and the tidy result tables made from it."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from gomcli.components.common.hours import Columns, Hours
from gomcli.components.plants.results import STORAGE
from gomcli.declared import Key
from gomcli.inputs.records import Hourly
from gomcli.results.files import FORMAT
from gomcli.results.layout import RESULT_TABLES, columns_of, labels_of, shape_of
from gomcli.results.tidy import tidy
from gomcli.system.components import COMPONENTS, Inputs

_ROUNDING = 1e-9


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


def result_tables(inputs: Inputs, operation: Operation, rolling: bool) -> dict[str, pd.DataFrame]:
    def solved(name: str) -> Columns:
        owners = next(iter(labels_of(name, saved).values()), [None])
        columns = {}
        for column in columns_of(name):
            values = np.full((len(owners), saved.hours), column.absent)
            for row, owner in zip(values, owners, strict=True):
                row[:] = operation.results.get(column.key(owner), row)
            columns[column.name] = np.where(np.abs(values) < _ROUNDING, 0.0, values).reshape(
                shape_of(name, saved)
            )
        return columns

    saved = Hours(inputs, COMPONENTS, rolling, FORMAT, solved)
    for component in COMPONENTS:
        component.complete(saved)
    return {
        name: tidy(inputs.time, labels_of(name, saved), getattr(saved, name))
        for name, table in RESULT_TABLES.items()
        if (rolling or not table.rolling) and (table.standing or shape_of(name, saved)[0])
    }


def daily_tables(inputs: Inputs, rolling: RollingRecord) -> dict[str, pd.DataFrame]:
    """`handovers` is the part of `states` that format 1 has: the storages."""
    states, names = rolling.states, [plant.name for plant in inputs.plants]
    storages = states[states["quantity"] == STORAGE.key().name].set_index(["day", "name"])["value"]
    rows = pd.MultiIndex.from_product([rolling.windows["day"], names], names=["day", "plant"])
    handovers = storages.reindex(rows, fill_value=0.0).reset_index(name="start_storage_hm3")
    return {
        "windows": rolling.windows,
        "handovers": handovers,
        "states": states,
        "scenarios": rolling.scenarios,
    }
