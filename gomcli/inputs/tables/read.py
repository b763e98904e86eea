"""From a file to a Table."""

import hashlib
from pathlib import Path

import pandas as pd

from gomcli.config.tables import TableSpec
from gomcli.inputs.tables.table import Reading, Table


def read_table(spec: TableSpec, folder: Path, system_timezone: str) -> Table:
    path = folder / spec.file
    zone = spec.timezone or system_timezone
    frame = pd.read_csv(path, index_col=0, parse_dates=True).rename(columns=str.casefold)
    hours = pd.DatetimeIndex(frame.index)
    frame.index = hours = (hours if hours.tz else hours.tz_localize(zone)).tz_convert("UTC")
    return Table(
        spec.file, hashlib.sha256(path.read_bytes()).hexdigest(), hours, Reading("1 hour", zone), frame
    )
