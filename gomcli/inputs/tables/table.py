"""A table after reading: hourly columns, and how they were arrived at."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from gomcli.errors import InputError

Use = Literal["mw", "m3s", "m", "fraction", "usd"]


@dataclass(frozen=True)
class Reading:
    step: str
    timezone: str
    details: tuple[str, ...] = ()


@dataclass(frozen=True)
class Column:
    name: str
    hourly: pd.Series
    unit: str = ""

    def take(self, hours: pd.DatetimeIndex, use: Use | None = None) -> np.ndarray:
        values = self.hourly.reindex(hours).to_numpy()
        if np.isnan(values).any():
            raise InputError(f"{self.name} has no value at {hours[np.isnan(values)][0]}")
        return values

    def notes(self, hours: pd.DatetimeIndex) -> tuple[str, ...]:
        return ()


@dataclass(frozen=True)
class Table:
    file: str
    sha256: str
    hours: pd.DatetimeIndex
    reading: Reading
    frame: pd.DataFrame

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(self.frame.columns)

    def has(self, name: str) -> bool:
        return name.strip().casefold() in self.names

    def column(self, name: str) -> Column:
        return Column(name, self.frame[name.strip().casefold()].astype(float))
