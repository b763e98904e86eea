"""Scenario reduction after Dupacova, Growe-Kuska and Romisch: fast forward selection, then swaps."""

from dataclasses import dataclass
from math import sqrt

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

# Costs this close count as equal, so that the order of a sum never picks a scenario.
TIE_SHARE = 1e-9


@dataclass(frozen=True)
class Reduction:
    kept: NDArray[np.intp]  # rows of the sequences, rising
    probability: NDArray[np.float64]
    distance: float  # Kantorovich: the mean, over all sequences, of the RMS difference from the nearest kept


def reduce_sequences(sequences: NDArray[np.float64], count: int) -> Reduction:
    """Keep at most `count` different rows of equally likely ones; each other row joins its nearest."""
    from scipy.spatial.distance import pdist, squareform  # slow to import, and Cases 1 and 2 never need it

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
