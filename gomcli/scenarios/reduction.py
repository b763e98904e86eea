"""Scenario reduction after Dupacova, Growe-Kuska and Romisch: fast forward selection, then swaps."""

from dataclasses import dataclass
from math import sqrt

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array
from scipy.spatial.distance import pdist, squareform

# Costs this close count as equal, so that the order of a sum never picks a scenario.
TIE_SHARE = 1e-9


@dataclass(frozen=True)
class Reduction:
    kept: NDArray[np.intp]  # rows of the sequences, rising
    probability: NDArray[np.float64]
    distance: float  # Kantorovich: the mean, over all sequences, of the RMS difference from the nearest kept


def reduce_sequences(sequences: NDArray[np.float64], count: int) -> Reduction:
    """Keep at most `count` different rows of equally likely ones; each other row joins its nearest."""
    distances = squareform(pdist(sequences)) / sqrt(sequences.shape[1])
    kept = np.sort(_swap_while_better(distances, _select_forward(distances, count)))
    return Reduction(
        kept=kept,
        probability=np.bincount(distances[kept].argmin(axis=0)) / len(sequences),
        distance=float(distances[kept].min(axis=0).mean()),
    )


def _first_cheapest(costs: NDArray[np.float64]) -> int:
    return int(np.argmax(costs <= costs.min() * (1 + TIE_SHARE)))


def _select_forward(distances: NDArray[np.float64], count: int) -> list[int]:
    kept: list[int] = []
    nearest = np.full(len(distances), np.inf)
    while len(kept) < count and nearest.any():
        kept.append(_first_cheapest(np.minimum(distances, nearest).sum(axis=1)))
        nearest = np.minimum(nearest, distances[kept[-1]])
    return kept


def _swap_while_better(distances: NDArray[np.float64], kept: list[int]) -> list[int]:
    """Make the best exchange of one kept sequence for another, until none lowers the distance."""
    rows = np.arange(len(distances))
    while len(kept) > 1:
        nearest, second = np.partition(distances[:, kept], 1, axis=1).T[:2, :, np.newaxis]
        serves = csr_array((np.ones(len(rows)), (distances[kept].argmin(axis=0), rows)))
        after_adding = np.minimum(distances, nearest)
        # Only the sequences that a removed one served must fall back on their second nearest.
        costs = after_adding.sum(axis=0) + serves @ (np.minimum(distances, second) - after_adding)
        removed, added = divmod(_first_cheapest(costs), len(rows))
        if costs[removed, added] >= nearest.sum() * (1 - TIE_SHARE):
            break
        kept[removed] = added
    return kept


def distortion(kind: str, groups: list[tuple[NDArray[np.float64], Reduction]]) -> dict[str, float | None]:
    """What reducing each group of sequences, in MW, does to their hourly means and their spread."""
    shifts_mw, variances_kept, variances = [], [], []
    for sequences_mw, reduction in groups:
        kept_mw = sequences_mw[reduction.kept]
        mean_mw = reduction.probability @ kept_mw
        shifts_mw.append(mean_mw - sequences_mw.mean(axis=0))
        variances_kept.append(reduction.probability @ (kept_mw - mean_mw) ** 2)
        variances.append((sequences_mw - sequences_mw[0]).var(axis=0))  # exactly 0 for identical rows
    sizes = [len(sequences_mw) for sequences_mw, _ in groups]

    def mean(by_group: ArrayLike) -> float:
        return float(np.average(np.asarray(by_group), axis=0, weights=sizes).mean())

    return {
        f"{kind}_reduction_distance_mw": mean([reduction.distance for _, reduction in groups]),
        f"{kind}_reduction_bias_mw": mean(shifts_mw),
        f"{kind}_reduction_hourly_bias_mw": sqrt(mean(np.square(shifts_mw))),
        f"{kind}_spread_kept": sqrt(mean(variances_kept) / mean(variances)) if mean(variances) else None,
    }
