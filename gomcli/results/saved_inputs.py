"""The derived inputs as files: constants in one JSON document, hourly arrays in tables.

An hourly input that has a default is saved only where it differs from it. A folder of an older format then
reads as one that uses none of the later keys.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import MISSING, Field, fields, is_dataclass
from typing import Any, get_args

import numpy as np
import pandas as pd

from gomcli.inputs.records import Hourly, stack
from gomcli.results.tables.tidy import Columns, tidy, untidy
from gomcli.system.components import Inputs


def split_inputs(inputs: Inputs) -> tuple[dict[str, Any], dict[str, pd.DataFrame]]:
    time, constants, tables = inputs.time, _constants(inputs), {}
    hourly = _arrays(Inputs, [inputs], len(time))
    for field in filter(record_type, fields(Inputs)):
        value, kind = getattr(inputs, field.name), record_type(field)
        if label := field.metadata["label"]:
            constants[field.name] = [_constants(member) for member in value]
            columns = _arrays(kind, value, len(time))
            if (value and columns) or field.default is MISSING:
                tables[f"inputs_{field.name}"] = tidy(time, {label: [one.name for one in value]}, columns)
        elif value is not None:
            constants[field.name] = _constants(value)
            hourly |= {
                field.metadata["prefix"] + name: row
                for name, row in _arrays(kind, [value], len(time)).items()
            }
    return constants, {"inputs_hourly": tidy(time, {}, hourly), **tables}


def join_inputs(constants: Mapping[str, Any], table: Callable[[str], pd.DataFrame]) -> Inputs:
    frame = table("inputs_hourly")
    time = pd.DatetimeIndex(frame["time"]).rename(None)
    hourly, parts = untidy(frame, time, {}), {"time": time}
    for field in filter(record_type, fields(Inputs)):
        value, kind, label = constants.get(field.name), record_type(field), field.metadata["label"]
        if value and label:
            has_table = any(one.type == Hourly for one in fields(kind))
            labels = {label: [member["name"] for member in value]}
            columns = untidy(table(f"inputs_{field.name}"), time, labels) if has_table else {}
            parts[field.name] = tuple(
                _join(kind, member, {name: rows[index] for name, rows in columns.items()}, len(time))
                for index, member in enumerate(value)
            )
        elif value:
            prefix = field.metadata["prefix"]
            own = {name.removeprefix(prefix): row for name, row in hourly.items() if name.startswith(prefix)}
            parts[field.name] = _join(kind, value, own, len(time))
    return _join(Inputs, {**constants, **parts}, hourly, len(time))


def record_type(field: Field) -> Any:
    """The kind of record, or of records, that a saved input holds; None for a plain one."""
    return next(filter(is_dataclass, (field.type, *get_args(field.type))), None)


def _constants(record: Any) -> dict[str, Any]:
    values = {
        name: value for name, value in vars(record).items() if not isinstance(value, np.ndarray | pd.Index)
    }
    return {name: value.item() if isinstance(value, np.generic) else value for name, value in values.items()}


def _arrays(kind: Any, records: Sequence[Any], hours: int) -> Columns:
    def is_saved(field: Field) -> bool:
        arrays = [value for record in records if isinstance(value := getattr(record, field.name), np.ndarray)]
        return any(
            not isinstance(field.default, float) or (values != field.default).any() for values in arrays
        )

    return {field.name: stack(records, field.name, hours) for field in fields(kind) if is_saved(field)}


def _join(kind: Any, constants: Mapping[str, Any], arrays: Columns, hours: int) -> Any:
    defaults = {
        field.name: np.full(hours, field.default)
        for field in fields(kind)
        if field.type == Hourly and field.default is not MISSING
    }
    values = defaults | arrays | {name: _tuples(value) for name, value in constants.items()}
    return kind(**{field.name: values[field.name] for field in fields(kind) if field.name in values})


def _tuples(value: Any) -> Any:
    return tuple(_tuples(item) for item in value) if isinstance(value, list) else value
