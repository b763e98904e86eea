"""What `gom check` shows: the problems, the run, and how each table was read."""

from contextlib import suppress
from dataclasses import fields
from typing import Any

import numpy as np
import pandas as pd

from gomcli.config.dates import zone_label
from gomcli.errors import InputError
from gomcli.system.prepare import Examination, Prepared
from gomcli.tables import Column, Table

# Of a table's columns that the run does not read, only so many are parsed to be shown.
MAX_UNUSED_COLUMNS = 20


def overview(examination: Examination) -> dict[str, Any]:
    findings, columns = examination.findings, examination.columns
    used = list(columns.used.values()) if columns else []
    clocks = dict.fromkeys(table.reading.assumed_clock for table in (columns.tables if columns else []))
    return {
        "ok": not findings.problems,
        "problems": findings.problems,
        "warnings": findings.warnings,
        "notes": [*findings.notes, *filter(None, clocks)],
        "run": _run(examination.prepared) if examination.prepared else None,
        "tables": [
            _table(table, [column for holder, column in used if holder is table], examination.timezone)
            for table in (columns.tables if columns else [])
        ],
    }


def _period(hours: pd.DatetimeIndex, timezone: str) -> dict[str, Any]:
    start, end = (at.tz_convert(timezone) for at in (hours[0], hours[-1] + pd.Timedelta(hours=1)))
    return {"start": start.isoformat(), "end": end.isoformat(), "hours": len(hours)}


def _run(prepared: Prepared) -> dict[str, Any]:
    scenario, inputs = prepared.scenario, prepared.inputs
    groups = [group.name for group in fields(inputs) if group.metadata["label"]]
    members = {group: [member.name for member in getattr(inputs, group)] for group in groups}
    return {
        "name": prepared.name,
        "synthetic": prepared.system.synthetic,
        **scenario.model_dump(include={"case", "wind_penetration", "water_year", "pump_mw"}),
        **_period(inputs.time, inputs.timezone),
        "timezone": zone_label(inputs.timezone),
        "plants": members["plants"],
        "markets": members["markets"],
        "members": {group: names for group, names in members.items() if names},
        "load_mwh": float(inputs.load_mw.sum()),
        "wind_mwh": float(inputs.wind_mw.sum()),
    }


def _table(table: Table, used: list[Column], timezone: str) -> dict[str, Any]:
    columns = {column.name: _column(column, used=True) for column in used}
    for name in [name for name in table.names if name not in columns][:MAX_UNUSED_COLUMNS]:
        with suppress(InputError):  # a column that nothing reads may hold anything
            column = table.column(name)
            columns.setdefault(column.name, _column(column, used=False))
    return {
        "file": table.file,
        **_period(table.hours, timezone),
        "step": table.reading.step,
        "timezone": table.reading.timezone,
        "details": list(table.reading.details),
        "columns": list(columns.values()),
        "columns_not_shown": max(len(table.names) - len(columns), 0),
    }


def _column(column: Column, used: bool) -> dict[str, Any]:
    hourly = column.hourly.to_numpy()
    values = hourly[np.isfinite(hourly)]
    return {
        "name": column.name,
        "used": used,
        "unit": column.unit,
        "missing_hours": len(hourly) - len(values),
        "mean": float((values / len(values)).sum()) if len(values) else None,
        "least": float(values.min()) if len(values) else None,
        "greatest": float(values.max()) if len(values) else None,
    }
