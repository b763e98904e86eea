"""The ways in which some columns of a solution can move while every row still holds."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from gomcli.model.program import Floats, Program

_MOST_PASSES = 30
_ROUNDING = 1e-11


class Moves(NamedTuple):
    """A program without costs whose columns are changes to a solution. No change at all is feasible."""

    program: Program
    to_columns: sparse.csr_array  # from its values to the change in each of the solution's columns


def open_moves(
    program: Program, x: Floats, movable: NDArray[np.bool_], held_rows: NDArray[np.bool_]
) -> Moves:
    """`held_rows` keep their values. A year shrinks to its few ties, since most moves are barred."""
    (columns,) = np.nonzero(movable & (program.low < program.high))
    matrix, value = program.matrix[:, columns], program.matrix @ x
    held = held_rows | (program.row_low == program.row_high)
    row_low = np.where(held, 0.0, np.minimum(program.row_low - value, 0.0))
    row_high = np.where(held, 0.0, np.maximum(program.row_high - value, 0.0))
    low, high = np.minimum(program.low - x, 0.0)[columns], np.maximum(program.high - x, 0.0)[columns]
    to_columns = _one_in_each_column(columns, len(x))
    for _ in range(_MOST_PASSES):
        # A row of one move is a bound on it.
        count, first = np.diff(matrix.indptr), matrix.indptr[:-1]
        alone = first[count == 1]
        ends = np.array([row_low[count == 1], row_high[count == 1]]) / matrix.data[alone]
        np.maximum.at(low, matrix.indices[alone], ends.min(axis=0))
        np.minimum.at(high, matrix.indices[alone], ends.max(axis=0))

        # Two moves that a row holds equal, as storage is from hour to hour, are one move.
        equal = (count == 2) & (row_low == row_high)
        equal[equal] = np.abs(matrix.data[first[equal]] / matrix.data[first[equal] + 1] + 1) < _ROUNDING
        pairs = (matrix.indices[first[equal]], matrix.indices[first[equal] + 1])
        links = sparse.coo_array((np.ones(equal.sum()), pairs), shape=(len(low), len(low)))
        groups, group = connected_components(links, directed=False)
        group_low, group_high = np.full(groups, -np.inf), np.full(groups, np.inf)
        np.maximum.at(group_low, group, low)
        np.minimum.at(group_high, group, high)

        kept, is_open = (count > 1) & ~equal, group_low < group_high
        merge = sparse.csr_array(_one_in_each_column(group, groups).T)[:, is_open]
        matrix, to_columns = matrix[kept] @ merge, to_columns @ merge
        matrix.data[np.abs(matrix.data) < _ROUNDING] = 0.0
        matrix.eliminate_zeros()
        row_low, row_high, low, high = row_low[kept], row_high[kept], group_low[is_open], group_high[is_open]
        if kept.all() or not len(low):
            break
    nothing = np.zeros(len(low))
    moves = Program(matrix, nothing, 0.0, low, high, row_low, row_high, nothing > 0)
    return Moves(moves, sparse.csr_array(to_columns))


def _one_in_each_column(rows: NDArray[np.integer], height: int) -> sparse.csc_array:
    return sparse.csc_array((np.ones(len(rows)), rows, np.arange(len(rows) + 1)), shape=(height, len(rows)))
