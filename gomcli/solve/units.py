"""The units in which a back end sees a program.

Solvers' tolerances are absolute, so every system is restated at the size for which they suit.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from gomcli.model.program import Floats, Program
from gomcli.solve.solution import Search, Solution

_USUAL_POWER_MW = 4000.0
_USUAL_PRICE_USD_PER_MWH = 50.0


@dataclass(frozen=True)
class Units:
    """Both are powers of two, so that restating rounds nothing."""

    quantity: float = 1.0
    price: float = 1.0

    @classmethod
    def of(cls, power_mw: float, price_usd_per_mwh: float) -> "Units":
        ratios = [power_mw / _USUAL_POWER_MW, price_usd_per_mwh / _USUAL_PRICE_USD_PER_MWH]
        return cls(*np.exp2(np.log2(ratios).round()).tolist())

    @property
    def usd(self) -> float:
        return self.quantity * self.price

    def restated(self, program: Program) -> Program:
        column, matrix = self._of_columns(program), program.matrix
        values = matrix.data * (column / self.quantity)[matrix.indices]
        return replace(
            program,
            matrix=sparse.csr_array((values, matrix.indices, matrix.indptr), shape=matrix.shape),
            cost=program.cost * column / self.usd,
            constant=program.constant / self.usd,
            low=program.low / column,
            high=program.high / column,
            row_low=program.row_low / self.quantity,
            row_high=program.row_high / self.quantity,
        )

    def restated_start(self, program: Program, start: Solution) -> Solution:
        return replace(start, x=start.x / self._of_columns(program), duals=start.duals / self.price)

    def restored(self, program: Program, solution: Solution) -> Solution:
        return replace(solution, x=solution.x * self._of_columns(program), duals=solution.duals * self.price)

    def restored_search(self, program: Program, search: Search) -> Search:
        x = None if search.x is None else search.x * self._of_columns(program)
        return replace(search, x=x, bound=search.bound * self.usd)

    def _of_columns(self, program: Program) -> Floats:
        return np.where(program.binary, 1.0, self.quantity)
