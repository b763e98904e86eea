"""One day's scenarios of load or of wind, from the samples that they stand for.

Arrays are (sequences, parts, hours). The parts are the wind farms; load has one.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt

import numpy as np

from gomcli.scenarios.moments import CONSTANT_BELOW
from gomcli.scenarios.records import Floats
from gomcli.scenarios.reduction import Reduction

_MAX_ROUNDS = 100
_TOLERANCE_SHARE = 1e-9
# Where the bounds put the spread out of reach, stretching further would only move scenarios on to them.
_MOST_EXTRA_STRETCH = 4.0
_BISECTIONS = 50


@dataclass(frozen=True)
class Draw:
    parts_mw: Floats
    probability: Floats
    distance_mw: float
    # Of the total, in each hour.
    shift_mw: Floats
    variance_mw2: Floats
    sample_variance_mw2: Floats


def draw(
    samples_mw: Floats,
    reduction: Reduction,
    high_mw: Floats,
    match: bool,
    guards_mw: Sequence[Floats] = (),
    guard_probability: float = 0.0,
) -> Draw:
    """The kept samples and then the guards, which count in the moments but are never moved."""
    kept = len(reduction.kept)
    parts_mw = np.array([*samples_mw[reduction.kept], *guards_mw])
    probability = np.concatenate(
        [
            reduction.probability * (1 - guard_probability * len(guards_mw)),
            np.full(len(guards_mw), guard_probability),
        ]
    )
    if match and (reduction.distance > 0 or len(guards_mw)):
        parts_mw = _rescaled(parts_mw, probability, kept, samples_mw, high_mw[:, np.newaxis])
    parts_mw, probability = _merged(parts_mw, probability)
    total_mw, sample_total_mw = parts_mw.sum(axis=1), samples_mw.sum(axis=1)
    return Draw(
        parts_mw,
        probability,
        reduction.distance,
        shift_mw=probability @ total_mw - sample_total_mw.mean(axis=0),
        variance_mw2=_variance(total_mw, probability),
        sample_variance_mw2=(sample_total_mw - sample_total_mw[0]).var(axis=0),  # exactly 0 for equal rows
    )


def _variance(total_mw: Floats, probability: Floats) -> Floats:
    return probability @ (total_mw - probability @ total_mw) ** 2


def _rescaled(
    parts_mw: Floats, probability: Floats, free: int, samples_mw: Floats, high_mw: Floats
) -> Floats:
    """Shift the first `free` scenarios to each part's mean, and stretch them to the total's spread.

    Clipping undoes some of both, so they are repeated. Where both cannot be had, the mean comes first.
    """
    mean_mw, spread_mw = samples_mw.mean(axis=0), samples_mw.sum(axis=1).std(axis=0)
    part_spread_mw = samples_mw.std(axis=0)
    part_share = part_spread_mw / part_spread_mw.sum(axis=0).clip(CONSTANT_BELOW)
    weight, total_mw = probability[:free] / probability[:free].sum(), parts_mw[:free].sum(axis=1)
    kept_spread_mw = np.sqrt(_variance(total_mw, weight))
    varies = kept_spread_mw > CONSTANT_BELOW
    outward_mw = (total_mw - weight @ total_mw)[:, np.newaxis] * part_share * varies

    def moved(shift_mw: Floats, stretch: Floats) -> Floats:
        free_mw = parts_mw[:free] + shift_mw + (stretch - 1) * outward_mw
        return np.concatenate([free_mw.clip(0, high_mw), parts_mw[free:]])

    def lack_mw(values_mw: Floats) -> Floats:
        return mean_mw - np.tensordot(probability, values_mw, 1)

    shift_mw, stretch = np.zeros_like(mean_mw), np.ones_like(spread_mw)
    most_stretch = _MOST_EXTRA_STRETCH * (spread_mw / kept_spread_mw.clip(CONSTANT_BELOW)).clip(1)
    tolerance_mw = _TOLERANCE_SHARE * samples_mw.max()
    for _ in range(_MAX_ROUNDS):
        now_mw = moved(shift_mw, stretch)
        now_spread_mw = np.sqrt(_variance(now_mw.sum(axis=1), probability))
        if max(np.abs(lack_mw(now_mw)).max(), np.abs(spread_mw - now_spread_mw).max()) <= tolerance_mw:
            return now_mw
        shift_mw = shift_mw + lack_mw(now_mw)
        stretch = np.minimum(stretch * spread_mw / now_spread_mw.clip(CONSTANT_BELOW), most_stretch)

    step_mw = samples_mw.max() + np.abs(shift_mw) + np.abs((stretch - 1) * outward_mw).max(axis=0)
    for _ in range(_BISECTIONS):
        shift_mw = shift_mw + step_mw * np.sign(lack_mw(moved(shift_mw, stretch)))
        step_mw = step_mw / 2
    return moved(shift_mw, stretch)


def _merged(parts_mw: Floats, probability: Floats) -> tuple[Floats, Floats]:
    first_row: dict[bytes, int] = {}
    same_as = [first_row.setdefault((values + 0.0).tobytes(), row) for row, values in enumerate(parts_mw)]
    rows = list(first_row.values())
    summed = np.bincount(same_as, weights=probability)[rows]
    return parts_mw[rows], summed / summed.sum()


def distortion(kind: str, draws: Sequence[Draw]) -> dict[str, float | None]:
    """How far the scenarios of these days are from their samples, over all their hours."""
    if not draws:
        return {}
    shift_mw = np.concatenate([day.shift_mw for day in draws])
    kept = sum(day.variance_mw2.sum() for day in draws)
    whole = sum(day.sample_variance_mw2.sum() for day in draws)
    return {
        f"{kind}_reduction_distance_mw": float(np.mean([day.distance_mw for day in draws])),
        f"{kind}_reduction_bias_mw": float(shift_mw.mean()),
        f"{kind}_reduction_hourly_bias_mw": sqrt(np.square(shift_mw).mean()),
        f"{kind}_spread_kept": sqrt(kept / whole) if whole else None,
    }
