"""The derived inputs as files: constants in one JSON document, hourly arrays in three tables."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from typing import Any

import numpy as np
import pandas as pd

from gomcli.inputs.records import Inputs, MarketInputs, PlantInputs, PumpInputs, RealTimeInputs, ReserveInputs
from gomcli.results.tidy import Array, Columns, stack, tidy, untidy

# The blocks that share the hourly table, and the prefix of their columns in it.
_BLOCKS = {
    "reserves": (ReserveInputs, ""),
    "pump": (PumpInputs, "pump_"),
    "real_time": (RealTimeInputs, "real_time_"),
}
_GROUPS = {"plants": (PlantInputs, "plant"), "markets": (MarketInputs, "market")}


def split_inputs(inputs: Inputs) -> tuple[dict[str, Any], dict[str, pd.DataFrame]]:
    constants, hourly = _split(inputs)
    del constants["time"]
    for name, (_, prefix) in _BLOCKS.items():
        if (block := getattr(inputs, name)) is not None:
            constants[name], columns = _split(block)
            hourly |= {prefix + column: values for column, values in columns.items()}
    tables = {"inputs_hourly": tidy(inputs.time, {}, hourly)}
    for name, (_, key) in _GROUPS.items():
        members = getattr(inputs, name)
        constants[name] = [_split(member)[0] for member in members]
        hourly_fields = _split(members[0])[1] if members else {}
        tables[f"inputs_{name}"] = tidy(
            inputs.time,
            {key: [member.name for member in members]},
            {field: stack(members, field, len(inputs.time)) for field in hourly_fields},
        )
    return constants, tables


def join_inputs(constants: Mapping[str, Any], table: Callable[[str], pd.DataFrame]) -> Inputs:
    frame = table("inputs_hourly")
    time = pd.DatetimeIndex(frame["time"]).rename(None)
    hourly = untidy(frame, time, {})
    parts: dict[str, Any] = {"time": time}
    for name, (kind, prefix) in _BLOCKS.items():
        own = {key.removeprefix(prefix): values for key, values in hourly.items() if key.startswith(prefix)}
        parts[name] = constants[name] and _join(kind, constants[name], own)
    for name, (kind, key) in _GROUPS.items():
        columns = untidy(table(f"inputs_{name}"), time, {key: [member["name"] for member in constants[name]]})
        parts[name] = tuple(
            _join(kind, member, {field: values[index] for field, values in columns.items()})
            for index, member in enumerate(constants[name])
        )
    return _join(Inputs, {**constants, **parts}, hourly)


def _split(record: Any) -> tuple[dict[str, Any], Columns]:
    values = {field.name: getattr(record, field.name) for field in fields(record)}
    arrays = {name: value for name, value in values.items() if isinstance(value, np.ndarray)}
    constants = {
        name: value.item() if isinstance(value, np.generic) else value
        for name, value in values.items()
        if name not in arrays
    }
    return constants, arrays


def _join(kind: Any, constants: Mapping[str, Any], arrays: Mapping[str, Array]) -> Any:
    values = {**arrays, **{name: _tuples(value) for name, value in constants.items()}}
    return kind(**{field.name: values[field.name] for field in fields(kind) if field.name in values})


def _tuples(value: Any) -> Any:
    return tuple(_tuples(item) for item in value) if isinstance(value, list) else value
