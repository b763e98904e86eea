"""Guesses a basis from a point near the optimum."""

from dataclasses import replace

import numpy as np
from scipy.sparse.csgraph import maximum_bipartite_matching

from gomcli.model.program import Program
from gomcli.solve.solution import AT_HIGH, AT_LOW, BASIC, BETWEEN, Solution


def with_basis(program: Program, point: Solution) -> Solution:
    """Each row that binds is matched with a column that lies between its bounds. In the back ends' units."""
    x = point.x.clip(program.low, program.high)
    value = program.matrix @ x
    below, above = x - program.low, program.high - x
    row_below, row_above = value - program.row_low, program.row_high - value
    (rows,) = np.nonzero(
        (np.minimum(row_below, row_above) <= np.abs(point.duals)) | (program.row_low == program.row_high)
    )
    (columns,) = np.nonzero(np.minimum(below, above) > np.abs(program.reduced_cost(point.duals)))
    match = maximum_bipartite_matching(program.matrix[rows][:, columns], perm_type="column")
    rows = rows[match >= 0]

    column_status = np.where(above < below, AT_HIGH, AT_LOW).astype(np.uint8)
    column_status[columns], column_status[columns[match[match >= 0]]] = BETWEEN, BASIC
    row_status = np.full(len(value), BASIC, np.uint8)
    row_status[rows] = np.where(row_above < row_below, AT_HIGH, AT_LOW)[rows]
    return replace(point, x=x, column_status=column_status, row_status=row_status)
