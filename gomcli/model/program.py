"""A linear or mixed-integer program as matrices. It is always minimised."""

from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

# Repeated from `tree` so that a solver process need not import pandas.
Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.int64]


@dataclass(frozen=True)
class Program:
    matrix: sparse.csr_array
    cost: Floats
    constant: float
    low: Floats
    high: Floats
    row_low: Floats
    row_high: Floats
    binary: NDArray[np.bool_]

    def value(self, x: Floats) -> float:
        return float(self.cost @ x) + self.constant

    def reduced_cost(self, duals: Floats) -> Floats:
        return self.cost - duals @ self.matrix

    def part(self, rows: Indices | slice, columns: Indices | slice, x: Floats | None = None) -> "Program":
        """Some rows and columns, with the other columns held at `x`, or dropped. It has no constant."""
        band = self.matrix[rows]
        matrix = band[:, columns]
        held = 0.0 if x is None else band @ x - matrix @ x[columns]
        return Program(
            matrix,
            self.cost[columns],
            0.0,
            self.low[columns],
            self.high[columns],
            self.row_low[rows] - held,
            self.row_high[rows] - held,
            self.binary[columns],
        )

    def fixing(self, columns: Indices, values: Floats | float) -> "Program":
        low, high = self.low.copy(), self.high.copy()
        low[columns] = high[columns] = values
        return replace(self, low=low, high=high)
