"""How sure a difference is: proven by the solver's bounds, or sampled from its days."""

import math

import numpy as np
from scipy.special import ndtri, stdtrit

from gomcli.economics.compare_inputs import Candidate
from gomcli.economics.comparison import Interval
from gomcli.results.money import hourly_parts_usd
from gomcli.results.tables.tidy import Array, local_days

_RESAMPLES = 4000
_UPPER_TAIL = 0.975
_SEED = 0


def proven(plus: Candidate, minus: Candidate, value_usd: float) -> Interval:
    """Each true optimum lies between its run's objective and its bound. A rolling run claims no optimum."""
    below_usd, above_usd = (run.summary["gap_usd"] or 0.0 for run in (minus, plus))
    return Interval(value_usd - below_usd, value_usd + above_usd, "proven")


def daily_differences_usd(plus: Candidate, minus: Candidate) -> dict[str, Array]:
    """Each term of `plus` less `minus` by local day. The days sum to the difference in that term."""
    _, first_hours = local_days(plus.arrays.inputs.time)
    gained, lost = hourly_parts_usd(plus.arrays), hourly_parts_usd(minus.arrays)
    daily = {
        term: np.add.reduceat(
            np.subtract(sum(gained.get(term, {}).values()), sum(lost.get(term, {}).values())), first_hours
        )
        for term in gained | lost
    }
    daily["storage_value"] = _daily_storage_usd(
        plus, minus, np.append(first_hours[1:], plus.arrays.hours) - 1
    )
    return daily


def water_values_usd_per_hm3(*runs: Candidate) -> dict[str, Array]:
    """Each plant's in each hour: the mean of those that steered the runs."""
    steered = [
        dict(zip(run.arrays.plant_names, run.arrays.reference["water_value_usd_per_hm3"], strict=True))
        for run in runs
        if run.rolling
    ]
    return {name: np.mean([values[name] for values in steered], axis=0) for name in sorted(steered[0])}


def _daily_storage_usd(plus: Candidate, minus: Candidate, last_hours: np.ndarray) -> Array:
    """Or a day that keeps water or energy for the next would look like a loss followed by a gain."""
    plus_hm3, minus_hm3 = (
        dict(zip(run.arrays.plant_names, run.arrays.plants["storage_hm3"], strict=True))
        for run in (plus, minus)
    )
    held_usd = np.zeros(len(last_hours))
    for name, value in water_values_usd_per_hm3(plus, minus).items():
        held_usd += (value * (plus_hm3[name] - minus_hm3[name]))[last_hours]
    others = {store.name: store for store in minus.arrays.stores()}
    for store in plus.arrays.stores():
        if other := others.get(store.name):  # a sweep's step may add one
            value = (store.value_usd_per_mwh + other.value_usd_per_mwh) / 2
            held_usd += (value * (store.energy_mwh - other.energy_mwh))[last_hours]
    # Runs that aim at different Case 2 runs value their last storage differently. No one day is the cause.
    total_usd = plus.run.terms_usd["storage_value"] - minus.run.terms_usd["storage_value"]
    return np.diff(held_usd, prepend=0) + (total_usd - held_usd[-1]) / len(last_hours)


def sampled(daily_usd: Array) -> Interval | None:
    """A circular block bootstrap of the sum. Blocks, of 19 days in a year, keep a spell of weather whole."""
    days = len(daily_usd)
    if days < 2:
        return None
    block_days = math.isqrt(days)
    starts = np.random.default_rng(_SEED).integers(days, size=(_RESAMPLES, -(-days // block_days)))
    lengths = np.minimum(block_days, days - block_days * np.arange(starts.shape[1]))
    running_usd = np.concatenate([[0], daily_usd, daily_usd]).cumsum()
    sums_usd = (running_usd[starts + lengths] - running_usd[starts]).sum(axis=1)
    total_usd = daily_usd.sum()
    spread_usd = np.quantile(sums_usd, [1 - _UPPER_TAIL, _UPPER_TAIL]) - total_usd
    low_usd, high_usd = total_usd + _widening(days / block_days) * spread_usd
    return Interval(float(min(low_usd, total_usd)), float(max(high_usd, total_usd)), "sampled")


def _widening(blocks: float) -> float:
    """Few blocks understate the spread, and know it poorly: Bessel's and Student's corrections."""
    degrees_of_freedom = 1.5 * (blocks - 1)  # blocks that overlap are worth half as much again
    return math.sqrt(blocks / (blocks - 1)) * stdtrit(degrees_of_freedom, _UPPER_TAIL) / ndtri(_UPPER_TAIL)


def added(first: Interval | None, second: Interval | None) -> Interval | None:
    """The interval of a sum, which is only as sure as its less sure part."""
    if first is None or second is None:
        return None
    low_usd, high_usd = first.low_usd + second.low_usd, first.high_usd + second.high_usd
    return Interval(low_usd, high_usd, "proven" if first.kind == second.kind == "proven" else "sampled")
