"""A program as equations, whose columns and slacks each run from 0 to a width."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from gomcli.model.program import Floats, Indices, Program

# In the back ends' units.
TYPICAL_PRICE = 30.0
TYPICAL_QUANTITY = 1000.0
_WIDEST_MARGIN = 5e4
_DECIDED_PRICE = 1.0
_DECIDED_ROOM = 1.0


class Point(NamedTuple):
    """`room` and `prices` have a row for the lower bounds, and one for the upper."""

    room: Floats
    prices: Floats
    duals: Floats


class Equations(NamedTuple):
    matrix: sparse.csc_array
    right: Floats
    cost: Floats
    width: Floats

    def start(self, wanted: Floats, is_slack: np.ndarray) -> Point:
        """Near `wanted`, and with slacks to match: from the middle of a wide box, the steps would diverge."""
        width = self.width
        margin = np.where(np.isinf(width), TYPICAL_QUANTITY, np.minimum(width / 2, _WIDEST_MARGIN))
        x = wanted.clip(margin, width - margin) * ~is_slack
        x = np.where(is_slack, (self.right - self.matrix @ x) @ self.matrix, x).clip(margin, width - margin)
        room, pushed = np.array([x, width - x]), np.array([self.cost, -self.cost]).clip(0)
        return Point(room, TYPICAL_PRICE * TYPICAL_QUANTITY / room + pushed, np.zeros(len(self.right)))


def as_equations(program: Program) -> tuple[Equations, Point, Indices]:
    """With a start, and the column that each one stands for. Slacks are numbered after the program's."""
    assert np.isfinite(program.low).all(), "every column has a lower bound"
    at_least, nothing = np.isfinite(program.row_low), np.zeros(len(program.row_low))
    slacks = sparse.diags_array(np.where(at_least, -1.0, 1.0), format="csc")
    matrix = sparse.hstack([program.matrix.tocsc(), slacks], format="csc")
    width = np.append(program.high - program.low, program.row_high - program.row_low)
    (columns,) = np.nonzero(width > 0)
    first_row = matrix.indices[matrix.indptr[columns]]
    columns = columns[np.argsort(first_row, kind="stable")]
    right = np.where(at_least, program.row_low, program.row_high) - program.matrix @ program.low
    whole = Equations(matrix[:, columns], right, np.append(program.cost, nothing)[columns], width[columns])
    return (
        whole,
        whole.start(np.append(-program.low, nothing)[columns], columns >= len(program.cost)),
        columns,
    )


class Undecided:
    """What is left when columns that a clear price holds at a bound stay there, and idle rows are dropped."""

    def __init__(self, whole: Equations, point: Point, may_hold: np.ndarray, is_slack: np.ndarray) -> None:
        self._whole = whole
        self._at = at = (point.prices > _DECIDED_PRICE) & (point.room < _DECIDED_ROOM) & may_hold
        at[1] &= ~at[0]
        self._x, free = np.where(at[1], whole.width, 0.0), ~at.any(axis=0)
        right = whole.right - whole.matrix @ self._x

        # A row is idle if its slack can take up whatever the other columns do.
        others, slacks = whole.matrix[:, free & ~is_slack], np.flatnonzero(free & is_slack)
        width, entry = whole.width[free & ~is_slack], whole.matrix.indptr[slacks]
        rows, sign = whole.matrix.indices[entry], whole.matrix.data[entry]
        ends = np.array(
            [sign * (right - part @ width)[rows] for part in (others.minimum(0), others.maximum(0))]
        )
        idle = (ends.min(axis=0) >= 0) & (ends.max(axis=0) <= whole.width[slacks])
        self._rows = np.ones(len(right), dtype=bool)
        free[slacks[idle]], self._rows[rows[idle]] = False, False

        self._free, matrix = free, whole.matrix[:, free][self._rows]
        self.equations = Equations(matrix, right[self._rows], whole.cost[free], whole.width[free])
        self.start = Point(point.room[:, free], point.prices[:, free], point.duals[self._rows])

    def whole_x(self, x: Floats) -> Floats:
        whole = self._x.copy()
        whole[self._free] = x
        return whole

    def whole_duals(self, duals: Floats) -> Floats:
        whole = np.zeros(len(self._rows))
        whole[self._rows] = duals
        return whole

    def margins(self, duals: Floats) -> Floats:
        """The price that holds each held column at these duals, in clear prices. Infinite for the others."""
        reduced_cost = self._whole.cost - self.whole_duals(duals) @ self._whole.matrix
        return np.select(self._at, [reduced_cost, -reduced_cost], np.inf) / _DECIDED_PRICE
