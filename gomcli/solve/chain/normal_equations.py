"""The linear algebra of an interior-point step."""

import numpy as np
import qdldl
from scipy import sparse

from gomcli.model.program import Floats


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

    def __init__(self, products: list[Products], height: int) -> None:
        diagonal = np.arange(height) * (height + 1)
        places = _distinct(np.concatenate([diagonal, *(each.places for each in products)]))
        self._entries = [np.searchsorted(places, each.places) for each in products]
        self._diagonal = np.searchsorted(places, diagonal)
        starts = np.append(0, self._diagonal + 1)
        self._upper = sparse.csc_array((np.zeros(len(places)), places % height, starts), (height, height))
        self._factors: qdldl.Solver | None = None

    def factor(self, products: list[Floats]) -> None:
        values = self._upper.data
        values[:] = 0.0
        for entries, product in zip(self._entries, products, strict=True):
            np.add.at(values, entries, product)
        values[self._diagonal] = (
            values[self._diagonal] * (1 + 1e-13) + 1e-12
        )  # rows may be empty or dependent
        if self._factors is None:
            self._factors = qdldl.Solver(self._upper, upper=True)
        else:
            self._factors.update(self._upper, upper=True)

    def solve(self, right: Floats) -> Floats:
        assert self._factors is not None
        return self._factors.solve(right)


def _distinct(values: np.ndarray) -> np.ndarray:
    """Much quicker than `np.unique`, which hashes."""
    values = np.sort(values)
    return values[np.diff(values, prepend=-1) > 0]
