"""The tidy result tables, made from what a solve hands over."""

import numpy as np
import pandas as pd

from gomcli.components.common.hours import Columns, Hours
from gomcli.components.plants.results import STORAGE
from gomcli.results.files import FORMAT
from gomcli.results.operation import Operation, RollingRecord
from gomcli.results.tables.layout import RESULT_TABLES, columns_of, labels_of, shape_of
from gomcli.results.tables.tidy import tidy
from gomcli.system.components import COMPONENTS, Inputs

_ROUNDING = 1e-9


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
