"""A run's hours, gathered into the local days, weeks or months that a chart has room for."""

from datetime import timedelta
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from gomcli.results.tables.tidy import Array

Unit: TypeAlias = Literal["hour", "day", "week", "month"]

_NUMPY_UNITS = {"day": "M8[D]", "week": "M8[D]", "month": "M8[M]"}
_LABELS = {"hour": "%d %b %H:%M", "day": "%d %b", "month": "%b %Y"}
_MOST_HOURS_AS_LINES = 45 * 24
_MOST_HOURS_AS_BARS = 30
_MOST_POINTS = 120_000  # in one chart, which keeps it under a megabyte


class Periods:
    """Each method reduces the last axis of its hourly values."""

    def __init__(self, time: pd.DatetimeIndex, unit: Unit) -> None:
        self.unit = unit
        self._time = time
        self._first = np.arange(len(time))
        if unit != "hour":
            _, self._first = np.unique(_wall_clock(time).astype(_NUMPY_UNITS[unit]), return_index=True)
        if unit == "week":
            self._first = self._first[::7]
        self._after = np.append(self._first[1:], len(time))

    @classmethod
    def for_lines(cls, time: pd.DatetimeIndex, lines: int) -> "Periods":
        if len(time) <= min(_MOST_HOURS_AS_LINES, _MOST_POINTS / lines):
            return cls(time, "hour")
        return cls(time, "day" if len(time) / 24 * lines <= _MOST_POINTS else "month")

    @classmethod
    def for_stacks(cls, time: pd.DatetimeIndex) -> "Periods":
        """A stack of more than about 150 steps is a blur."""
        days = len(time) / 24
        return cls(
            time, "hour" if days <= 14 else "day" if days <= 150 else "week" if days <= 1100 else "month"
        )

    @classmethod
    def for_bars(cls, time: pd.DatetimeIndex) -> "Periods":
        if len(time) <= _MOST_HOURS_AS_BARS:
            return cls(time, "hour")
        return cls(time, "day" if len(time) <= _MOST_HOURS_AS_LINES else "month")

    @property
    def edges(self) -> list[str]:
        """The start of each period, and then the end of the last."""
        return clock_text(self._time[self._first]) + clock_text(self._time[-1:] + timedelta(hours=1))

    @property
    def labels(self) -> list[str]:
        return list(self._time[self._first].strftime(_LABELS[self.unit]))

    def sum(self, values: Array) -> Array:
        return np.add.reduceat(values, self._first, axis=-1)

    def mean(self, values: Array) -> Array:
        return self.sum(values) / (self._after - self._first)

    def least(self, values: Array) -> Array:
        return np.minimum.reduceat(values, self._first, axis=-1)

    def greatest(self, values: Array) -> Array:
        return np.maximum.reduceat(values, self._first, axis=-1)

    def at_edges(self, values: Array, start: float) -> Array:
        """A state, such as storage, that is given at the end of each hour."""
        return np.append(start, values[self._after - 1])


def clock_text(time: pd.DatetimeIndex) -> list[str]:
    """Local times without an offset, which Plotly shows unchanged wherever the reader is."""
    return np.datetime_as_string(_wall_clock(time), unit="m").tolist()


def _wall_clock(time: pd.DatetimeIndex) -> np.ndarray:
    return time.tz_localize(None).to_numpy()


def by_hour_of_day(time: pd.DatetimeIndex, values: Array) -> Array:
    """The mean in each local hour of the day; NaN in one that the run does not have."""
    hours = np.bincount(time.hour, minlength=24)
    return np.bincount(time.hour, values, 24) / np.where(hours, hours, np.nan)
