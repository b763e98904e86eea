"""The long-term program, rewritten so that it falls into blocks of hours when a few rows are left out.

State is any column that a later block reads. That block reads a copy of it, and a joining row holds the copy
equal to the original. The original is credited at a guessed value and the copy is charged the same, which
cancels while the row holds. Without the row, each block buys and sells its state at that price. So the
blocks' optima sum to a bound on the whole, and their bases, side by side, are a dual feasible basis of it.
"""

import numpy as np
from scipy import sparse

from gomcli.model.layout import Model
from gomcli.model.program import Floats, Indices, Program
from gomcli.solve.solution import Solution


class CutChain:
    def __init__(self, model: Model, program: Program, duals: Floats, cuts: Indices) -> None:
        """`cuts` are the first hours of all blocks but the first."""
        self.blocks, old, old_width = len(cuts) + 1, program.matrix, len(program.cost)
        column_block, row_block = (
            np.searchsorted(cuts, node, side="right") for node in (model.column_node, model.row_node)
        )
        (reads,) = np.nonzero(np.repeat(row_block, np.diff(old.indptr)) > column_block[old.indices])
        readers = np.searchsorted(old.indptr, reads, side="right") - 1
        pairs = row_block[readers] * old_width + old.indices[reads]
        pairs, copy_read = np.unique(pairs, return_inverse=True)
        self._to_block, self._originals = np.divmod(pairs, old_width)
        self._from_block = column_block[self._originals]
        price = np.bincount(copy_read, duals[readers] * old.data[reads], len(pairs))

        # Copies and joining rows stand first in their block.
        self.columns, self._copies, self._column_edges = self._make_room(column_block)
        self.rows, self._joins, self._row_edges = self._make_room(row_block)
        shape, originals = (self._row_edges[-1], self._column_edges[-1]), self.columns[self._originals]
        lengths, columns = np.zeros(shape[0] + 1, dtype=old.indptr.dtype), self.columns[old.indices]
        lengths[self.rows + 1], columns[reads] = np.diff(old.indptr), self._copies[copy_read]
        moved = sparse.csr_array((old.data, columns, lengths.cumsum(dtype=lengths.dtype)), shape=shape)
        places = (np.tile(self._joins, 2), np.append(self._copies, originals))
        joining = sparse.csr_array((np.repeat([1.0, -1.0], len(pairs)), places), shape=shape)

        cost = self.widened(program.cost)
        cost[self._copies] = price
        np.subtract.at(cost, originals, price)
        self.program = Program(
            matrix=moved + joining,
            cost=cost,
            constant=program.constant,
            low=self.widened(program.low),
            high=self.widened(program.high),
            row_low=self._heightened(program.row_low),
            row_high=self._heightened(program.row_high),
            binary=self.widened(program.binary),
        )

    def span(self, first_block: int, end_block: int) -> tuple[Indices, slice]:
        """The rows and columns of some blocks, joined to each other but not to their neighbours."""
        rows = np.arange(self._row_edges[first_block], self._row_edges[end_block])
        inward = (self._from_block < first_block) & (self._to_block >= first_block)
        rows = np.delete(
            rows, self._joins[inward & (self._to_block < end_block)] - self._row_edges[first_block]
        )
        return rows, slice(self._column_edges[first_block], self._column_edges[end_block])

    def ends(self, first_block: int, end_block: int) -> Indices:
        """The columns through which these blocks meet the others, counted from their first column."""
        source, reader = (
            (first_block <= block) & (block < end_block) for block in (self._from_block, self._to_block)
        )
        columns = np.append(self._copies[reader & ~source], self.columns[self._originals[source & ~reader]])
        return columns - self._column_edges[first_block]

    def cut(self, solution: Solution) -> Solution:
        """The values and duals in this program's order."""
        return Solution.without_basis(True, self.widened(solution.x), self._heightened(solution.duals))

    def uncut(self, solution: Solution) -> Solution:
        """The values and duals in the original program's order."""
        return Solution.without_basis(solution.optimal, solution.x[self.columns], solution.duals[self.rows])

    def widened(self, values: np.ndarray) -> np.ndarray:
        wide = np.empty(self._column_edges[-1], dtype=values.dtype)
        wide[self.columns], wide[self._copies] = values, values[self._originals]
        return wide

    def _heightened(self, values: Floats) -> Floats:
        high = np.zeros(self._row_edges[-1])
        high[self.rows] = values
        return high

    def _make_room(self, block: Indices) -> tuple[Indices, Indices, list[int]]:
        """New places for the old items and for one added with each copy, and the edges of the blocks."""
        every_block, added_block = np.arange(self.blocks + 1), self._to_block
        added_before = np.searchsorted(added_block, every_block)
        old_before = np.searchsorted(block, every_block)
        places = np.arange(len(block)) + added_before[block + 1]
        added = np.arange(len(added_block)) + old_before[added_block]
        return places.astype(np.int32), added.astype(np.int32), (old_before + added_before).tolist()


def every(hours: int, model: Model, first: int | None = None) -> Indices:
    """Cuts this many hours apart."""
    return np.arange(first or hours, model.row_node[-1] + 1, hours)
