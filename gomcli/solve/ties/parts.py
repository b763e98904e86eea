"""Splits a choice among ties into parts, since a pivot costs more the larger its program is."""

from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from gomcli.model.program import Indices, Program
from gomcli.solve.ties.moves import Moves

_COLUMNS_A_PART = 4000


def within_periods(moves: Moves, column_period: Indices) -> Moves:
    """Without the moves that join one period to the next."""
    base, to_columns = moves
    if not column_period.any():
        return moves
    touched = to_columns.tocoo()
    first, last = np.full(len(base.cost), column_period.max()), np.zeros(len(base.cost), dtype=int)
    np.minimum.at(first, touched.col, column_period[touched.row])
    np.maximum.at(last, touched.col, column_period[touched.row])
    entries, row_period = base.matrix.tocoo(), np.zeros(len(base.row_low), dtype=int)
    np.maximum.at(row_period, entries.row, first[entries.col])
    joins = first < last
    joins[entries.col[first[entries.col] < row_period[entries.row]]] = True
    (kept,) = np.nonzero(~joins)
    return Moves(base.part(slice(None), kept), to_columns[:, kept])


def independent_parts(program: Program) -> list[tuple[Program, Indices]]:
    """Programs that share no row, and their columns in order. Small ones are put together."""
    height, width = program.matrix.shape
    if width <= _COLUMNS_A_PART:
        return [(program, np.arange(width))]
    entries = program.matrix.tocoo()
    links = sparse.coo_array((entries.data, (entries.row + width, entries.col)), (width + height,) * 2)
    count, label = connected_components(links, directed=False)
    sizes = np.bincount(label[:width], minlength=count)
    _, part = np.unique((np.cumsum(sizes) // _COLUMNS_A_PART)[label], return_inverse=True)
    columns, rows = (np.argsort(each, kind="stable") for each in (part[:width], part[width:]))
    ordered, every_part = program.part(rows, columns), np.arange(part.max() + 2)
    edges = (
        np.searchsorted(part[width:][rows], every_part),
        np.searchsorted(part[:width][columns], every_part),
    )
    return [
        (ordered.part(slice(top, bottom), slice(left, right)), columns[left:right])
        for (top, left), (bottom, right) in pairwise(zip(*edges, strict=True))
    ]
