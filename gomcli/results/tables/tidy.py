"""Between tidy tables, with a row for each name and hour, and arrays of shape (names, hours)."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import ArrayLike, NDArray

Array: TypeAlias = NDArray[np.float64]
Columns: TypeAlias = dict[str, Array]


class TableShapeError(ValueError):
    """A table without exactly one row for each name and hour."""


def tidy(
    time: pd.DatetimeIndex, labels: Mapping[str, Sequence[str]], columns: Mapping[str, ArrayLike]
) -> pd.DataFrame:
    """Every hour of the first name, then of the second. Without labels, one row for each hour."""
    count = len(next(iter(labels.values()))) if labels else 1
    owner = np.repeat(np.arange(count), len(time))
    table: dict[str, Any] = {"time": time[np.tile(np.arange(len(time)), count)]}
    table |= {key: pa.array(names, pa.string()).take(owner).to_pandas() for key, names in labels.items()}
    table |= {name: np.ravel(values) for name, values in columns.items()}
    return pd.DataFrame(table)


def untidy(frame: pd.DataFrame, time: pd.DatetimeIndex, labels: Mapping[str, Sequence[str]]) -> Columns:
    """The numeric columns, as (names, hours), or as (hours,) without labels. Rows may be in any order."""
    names = pd.MultiIndex.from_arrays(list(labels.values())) if labels else None
    count = 1 if names is None else len(names)
    if len(frame) != count * len(time):
        raise TableShapeError(f"has {len(frame):,} rows in place of {count * len(time):,}")
    place = pd.Index(seconds(time)).get_indexer(seconds(frame["time"]))
    known = place >= 0
    if names is not None and count:
        owner = names.get_indexer(pd.MultiIndex.from_frame(frame[list(labels)]))
        known &= owner >= 0
        place = place + owner * len(time)
    if not known.all() or np.bincount(place).max(initial=0) > 1:
        raise TableShapeError("has a repeated row, or a row for an unknown hour or name")
    order = np.argsort(place, kind="stable")
    shape = (count, len(time)) if labels else (len(time),)
    return {
        name: frame[name].to_numpy(dtype=float)[order].reshape(shape)
        for name in frame.columns
        if name != "time" and name not in labels
    }


def seconds(times: pd.Series | pd.DatetimeIndex) -> NDArray[np.int64]:
    """Seconds since 1970, whatever the zone and resolution."""
    return pd.DatetimeIndex(times).as_unit("s").asi8


def local_days(time: pd.DatetimeIndex) -> tuple[list[str], NDArray[np.intp]]:
    """Each local day's ISO date, and the index of its first hour."""
    dates, first_hours = np.unique(time.tz_localize(None).to_numpy().astype("M8[D]"), return_index=True)
    return [str(date) for date in dates], first_hours
