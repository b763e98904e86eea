"""Searches for a window's binaries in today alone, with the days after it priced."""

from dataclasses import replace

import numpy as np

from gomcli.model.program import Floats, Program
from gomcli.solve.solution import Solution
from gomcli.solve.solver import Solver

_MOST_NODES = 500


def today_states(
    program: Program, today: tuple[slice, slice], relaxed: Solution, gap: float, solver: Solver
) -> tuple[Floats | None, float]:
    """The binaries, and by how much they raise the relaxation's bound. `today` is its rows and columns."""
    rows, columns = today
    later_duals = relaxed.duals.copy()
    later_duals[rows] = 0.0
    priced = replace(program, cost=program.reduced_cost(later_duals)).part(rows, columns)
    (found,) = solver.searches([priced], gap / 4, _MOST_NODES)
    if found.x is None:
        return None, 0.0
    return np.round(found.x[priced.binary]), max(found.bound - priced.value(relaxed.x[columns]), 0.0)
