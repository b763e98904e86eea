"""The linear algebra of an interior-point step."""

from collections.abc import Callable
from typing import Any

import numpy as np
import qdldl
from scipy import sparse

from gomcli.model.program import Floats
from gomcli.solve.chain.band import Band
from gomcli.solve.solution import no_answer

# Dense arithmetic wins on a wide band, unless a few long lags are what makes it wide.
_LEAST_BAND = 48
_MOST_RAGGED = 3.0
_SHIFTS = (1e-13, 1e-11, 1e-9, 1e-7)  # of the diagonal, since rows may be empty or dependent


class Products:
    """The upper triangle of matrix @ diag(weights) @ matrix.T, as a fixed linear function of the weights."""

    def __init__(self, matrix: sparse.csc_array, first_row: int, height: int) -> None:
        """`matrix` holds the rows from `first_row` of a taller one."""
        counts, firsts = np.diff(matrix.indptr), matrix.indptr[:-1]
        starts = np.concatenate([[0], np.cumsum(counts * (counts + 1) // 2)]).astype(np.int32)
        places, products = np.empty(starts[-1], np.int64), np.empty(starts[-1])
        for count in np.unique(counts):
            (columns,) = np.nonzero(counts == count)
            entries, (lower, upper) = firsts[columns, None] + np.arange(count), np.tril_indices(count)
            rows, values = matrix.indices[entries].astype(np.int64) + first_row, matrix.data[entries]
            pairs = starts[columns, None] + np.arange(len(lower))
            places[pairs] = rows[:, lower] * height + rows[:, upper]
            products[pairs] = values[:, upper] * values[:, lower]
        self.places = _distinct(places)  # column x height + row
        entry = np.searchsorted(self.places, places).astype(np.int32)
        self.of_weights = sparse.csc_array((products, entry, starts), (len(self.places), len(counts))).tocsr()


class NormalEquations:
    """The sum of several products. A row reaches only a few hours back, so the factors stay sparse."""

    def __init__(self, products: list[Products], height: int, map_halves: Callable[..., Any]) -> None:
        diagonal = np.arange(height) * (height + 1)
        places = _distinct(np.concatenate([diagonal, *(each.places for each in products)]))
        self._entries = [np.searchsorted(places, each.places) for each in products]
        self._diagonal = np.searchsorted(places, diagonal)
        starts = np.append(0, self._diagonal + 1)
        self._upper = sparse.csc_array((np.zeros(len(places)), places % height, starts), (height, height))
        reach = np.arange(height) - self._upper.indices[starts[:-1]]
        self._factors: _Sparse | Band = _Sparse()
        if _LEAST_BAND <= reach.max() <= min(_MOST_RAGGED * reach.mean(), height // 4):
            self._factors = Band(self._upper, int(reach.max()), map_halves)

    def factor(self, products: list[Floats]) -> None:
        values = self._upper.data
        values[:] = 0.0
        for entries, product in zip(self._entries, products, strict=True):
            np.add.at(values, entries, product)
        diagonal = values[self._diagonal]
        for shift in _SHIFTS:
            values[self._diagonal] = diagonal * (1 + shift) + 10 * shift
            if self._factors.factor(self._upper):
                return
        raise no_answer("The estimate's equations could not be factored.")

    def solve(self, right: Floats) -> Floats:
        return self._factors.solve(right)


class _Sparse:
    _solver: qdldl.Solver | None = None

    def factor(self, upper: sparse.csc_array) -> bool:
        if self._solver is None:
            self._solver = qdldl.Solver(upper, upper=True)
        else:
            self._solver.update(upper, upper=True)
        return True

    def solve(self, right: Floats) -> Floats:
        assert self._solver is not None
        return self._solver.solve(right)


def _distinct(values: np.ndarray) -> np.ndarray:
    """Much quicker than `np.unique`, which hashes."""
    values = np.sort(values)
    return values[np.diff(values, prepend=-1) > 0]
