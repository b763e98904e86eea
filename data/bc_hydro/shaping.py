"""Seeded noise, shaped to stated statistics and written as a table."""

import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.signal import lfilter

Series: TypeAlias = NDArray[np.float64]

SEED = 2027
WARM_UP_STEPS = 2000


def standardised(values: Series) -> Series:
    return (values - values.mean()) / values.std()


def noise(name: str, steps: int, *memories: float) -> Series:
    """Noise of mean 0 and deviation 1, through one first-order filter for each memory.

    Each name has its own stream, so changing one series leaves the others as they were.
    """
    # RandomState's streams, unlike Generator's, are the same in every NumPy version.
    values = np.random.RandomState([SEED, zlib.crc32(name.encode())]).standard_normal(WARM_UP_STEPS + steps)
    for memory in memories:
        values = lfilter([1.0], [1.0, -memory], values)
    return standardised(values[WARM_UP_STEPS:])


def blend(common: Series, own: Series, correlation: float) -> Series:
    """A standardised series with exactly this correlation to `common`."""
    common = standardised(common)
    own = standardised(own - common * (own * common).mean())
    return correlation * common + np.sqrt(1 - correlation**2) * own


def month_of_water_year(times: pd.DatetimeIndex) -> NDArray[np.int64]:
    """0 in October, 11 in September."""
    return (times.month.to_numpy() - 10) % 12


def winter_weight(times: pd.DatetimeIndex) -> Series:
    """1 in the middle of January, 0 in the middle of July."""
    day = times.day_of_year.to_numpy() + times.hour.to_numpy() / 24
    return (1 + np.cos(2 * np.pi * (day - 15) / 365.25)) / 2


def daily_shape(times: pd.DatetimeIndex, winter: Sequence[float], summer: Sequence[float]) -> Series:
    """Two days of 24 values, blended by season, with a mean of 1."""
    weight, hour = winter_weight(times), times.hour.to_numpy()
    winter_day, summer_day = np.divide(winter, np.mean(winter)), np.divide(summer, np.mean(summer))
    return weight * winter_day[hour] + (1 - weight) * summer_day[hour]


def with_monthly_means(values: Series, times: pd.DatetimeIndex, means: Sequence[float] | Series) -> Series:
    """One water year of positive values, scaled to these means by a factor with no step between months."""
    month, position = month_of_water_year(times), np.arange(len(times))
    counts = np.bincount(month)
    middles = np.bincount(month, position) / counts
    for _ in range(60):
        log_ratios = np.log(np.asarray(means) * counts / np.bincount(month, values))
        values = values * np.exp(np.interp(position, middles, log_ratios))
    return values


def write_table(path: Path, times: pd.DatetimeIndex, columns: dict[str, Series]) -> None:
    decimals = {name: 3 if name.endswith("_cf") else 2 if "_usd_" in name else 0 for name in columns}
    table = pd.DataFrame(columns, index=times.rename("time")).round(decimals)
    date_format = "%Y-%m-%d" if times.is_normalized else "%Y-%m-%dT%H:%M"
    table.to_csv(path, date_format=date_format, float_format="%g", lineterminator="\n")
