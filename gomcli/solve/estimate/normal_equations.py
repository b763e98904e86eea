"""The linear algebra of an interior-point step."""

from collections.abc import Callable
from typing import Any

import numpy as np
import qdldl
from scipy import sparse

from gomcli.model.program import Floats
from gomcli.solve.estimate.band import Band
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
        ends = [matrix.indices[each[counts > 0]] for each in (firsts, firsts + counts - 1)]
        band = int((ends[1] - ends[0]).max(initial=0)) + 1
        self._order = np.argsort(counts, kind="stable")
        cells, products = [np.zeros(0, np.int64)], [np.zeros(0)]
        for count in np.flatnonzero(np.bincount(counts)).tolist():
            entries, (lower, upper) = firsts[counts == count, None] + np.arange(count), np.tril_indices(count)
            rows, values = matrix.indices[entries].astype(np.int64), matrix.data[entries]
            cells.append((np.take(rows * (band - 1) + band - 1, lower, 1) + np.take(rows, upper, 1)).ravel())
            products.append((np.take(values, upper, 1) * np.take(values, lower, 1)).ravel())
        distinct, entry = _numbered(np.concatenate(cells), matrix.shape[0] * band)
        column, above = np.divmod(distinct, band)
        self.places = (column + first_row) * (height + 1) + above - (band - 1)  # column x height + row
        starts = np.append(0, np.cumsum((counts * (counts + 1) // 2)[self._order])).astype(np.int32)
        self._of_weights = sparse.csc_array(
            (np.concatenate(products), entry, starts), (len(distinct), len(counts))
        )

    def at(self, weights: Floats) -> Floats:
        return self._of_weights @ weights[self._order]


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


def _numbered(values: np.ndarray, end: int) -> tuple[np.ndarray, np.ndarray]:
    """The distinct values in order, and each value's place among them. It sorts only the distinct ones."""
    place, index = np.empty(end, np.int32), np.arange(len(values), dtype=np.int32)
    place[values] = index
    distinct = np.sort(values[place[values] == index])
    place[distinct] = index[: len(distinct)]
    return distinct, place[values]
