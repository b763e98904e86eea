"""Synthetic load and wind, and the windows of a run."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from gomcli.scenarios.records import Sequences

CAPACITY_MW = 300
PLAIN = {"match_moments": False, "wind_guard_probability": 0}
ZONE = "America/Vancouver"


def series(days=60, start="2021-01-01", zone=ZONE):
    time = pd.date_range(start, pd.Timestamp(start) + pd.Timedelta(days=days), freq="h", tz=zone)[:-1]
    noise = lfilter([0.3], [1, -0.95], np.random.default_rng(7).standard_normal((3, len(time))))
    wind = 1 / (1 + np.exp(0.5 - 1.5 * noise[0]))
    load = 800 + 100 * np.sin(time.hour.to_numpy() / 4)
    columns = {
        "demand": load,
        "demand_forecast": load + 30 * noise[1],
        "cf": wind,
        "cf_forecast": (wind + 0.2 * noise[2]).clip(0, 1),
    }
    return pd.DataFrame(columns, index=time.rename("time")).round(6)


def maker(run, **forecasts):
    return replace(run, forecasts=replace(run.forecasts, **forecasts)).fan_maker()


def windows(run):
    dates = run.inputs.time.date
    edges = [0, *(np.flatnonzero(dates[1:] != dates[:-1]) + 1), len(dates)]
    horizon = run.scenario.short_term.horizon_days
    return [
        (range(start, end), range(end, edges[min(day + horizon, len(edges) - 1)]))
        for day, (start, end) in enumerate(pairwise(edges))
    ]


def same(first, second):
    return np.array_equal(first.values_mw, second.values_mw) and np.array_equal(
        first.probability, second.probability
    )


def flat_history(*rows):
    """Four-day sequences from 1970: each row is (first hour, all other hours)."""
    values = np.array([[first] + [rest] * 95 for first, rest in rows])
    return Sequences(24 * np.arange(len(rows)), values[:, np.newaxis])
