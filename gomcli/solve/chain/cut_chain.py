"""The long-term program, rewritten so that it falls into blocks of hours when a few rows are left out.

At each cut, the next hour starts from a copy of the storage, and a joining row holds the copy equal to the
original. The original is credited at a guessed water value and the copy is charged the same, which cancels
while the row holds. Without the row, each block buys and sells its water at that price. So the blocks' optima
sum to a bound on the whole, and their bases, put side by side, are a dual feasible basis of the whole.
"""

import numpy as np
from scipy import sparse

from gomcli.model.layout import Model
from gomcli.model.program import Floats, Indices, Program
from gomcli.solve.solution import Solution


class CutChain:
    def __init__(self, model: Model, program: Program, duals: Floats, block_hours: int) -> None:
        hours, self._plants = model.storage_columns.shape
        cuts = np.arange(block_hours, hours, block_hours)
        self.blocks = len(cuts) + 1
        # Copies and joining rows stand first in their hour, so that a run of blocks is a slice.
        self.columns, copies, self._column_edges = _make_room(model.column_node, cuts, self._plants)
        self.rows, joins, self._row_edges = _make_room(model.row_node, cuts, self._plants)
        originals, first_rows = model.storage_columns[cuts - 1].ravel(), model.water_rows[cuts].ravel()
        self._originals, self._copies = (each.reshape(-1, self._plants) for each in (originals, copies))
        height, width = self._row_edges[-1], self._column_edges[-1]

        # Adding a joining row to the water row after it swaps the original for the copy there.
        ones, old = np.ones(len(joins)), program.matrix
        lengths = np.zeros(height + 1, dtype=old.indptr.dtype)
        lengths[self.rows + 1] = np.diff(old.indptr)
        moved = sparse.csr_array(
            (old.data, self.columns[old.indices], lengths.cumsum(dtype=lengths.dtype)), shape=(height, width)
        )
        joined_rows = np.tile(np.concatenate([joins, self.rows[first_rows]]), 2)
        joined_columns = np.concatenate([copies, copies, self.columns[originals], self.columns[originals]])
        joining = sparse.csr_array(
            (np.concatenate([ones, ones, -ones, -ones]), (joined_rows, joined_columns)), shape=(height, width)
        )

        def widened(values: np.ndarray, of_copies: np.ndarray | float) -> np.ndarray:
            wide = np.empty(width, dtype=values.dtype)
            wide[self.columns], wide[copies] = values, of_copies
            return wide

        def heightened(values: Floats) -> Floats:
            high = np.zeros(height)
            high[self.rows] = values
            return high

        cost = widened(program.cost, duals[first_rows])
        cost[self.columns[originals]] -= duals[first_rows]
        self.program = Program(
            matrix=moved + joining,
            cost=cost,
            constant=program.constant,
            low=widened(program.low, program.low[originals]),
            high=widened(program.high, program.high[originals]),
            row_low=heightened(program.row_low),
            row_high=heightened(program.row_high),
            binary=widened(program.binary, False),
        )

    def span(self, first_block: int, end_block: int) -> tuple[slice, slice]:
        """The rows and columns of some blocks, joined to each other but not to their neighbours."""
        first_row = self._row_edges[first_block] + (self._plants if first_block else 0)
        return (
            slice(first_row, self._row_edges[end_block]),
            slice(self._column_edges[first_block], self._column_edges[end_block]),
        )

    def pinned(self, first_blocks: list[int], x: Floats) -> Program:
        """The program with the storage before each of these blocks held as in the uncut point `x`."""
        cuts = np.array(first_blocks, dtype=int) - 1
        originals, copies = self._originals[cuts].ravel(), self._copies[cuts].ravel()
        return self.program.fixing(np.append(self.columns[originals], copies), np.tile(x[originals], 2))

    def uncut(self, solution: Solution) -> Solution:
        """The values and duals in the original program's order."""
        return Solution.without_basis(solution.optimal, solution.x[self.columns], solution.duals[self.rows])


def _make_room(node: Indices, cuts: Indices, each: int) -> tuple[Indices, Indices, list[int]]:
    """New places for the old items and for `each` added at every cut, and the edges of the blocks."""
    places = np.arange(len(node)) + each * np.searchsorted(cuts, node, side="right")
    starts = np.searchsorted(node, cuts) + each * np.arange(len(cuts))
    added = (starts[:, None] + np.arange(each)).ravel()
    edges = [0, *starts.tolist(), len(node) + len(added)]
    return places.astype(np.int32), added.astype(np.int32), edges
