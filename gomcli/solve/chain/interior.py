"""A point close to the optimum, by Mehrotra's interior-point method.

A step's time is proportional to the hours. Among so many hours, some column always blocks a long step, so the
few that would are held back while the rest go on. The next step mends the rows that this breaks.

Nothing here is trusted: it only tells CBC where to cut, and where to start.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from scipy import sparse

from gomcli.model.program import Floats, Program
from gomcli.solve.chain.normal_equations import NormalEquations, Products
from gomcli.solve.chain.ranges import Ranges
from gomcli.solve.solution import Solution

_MOST_STEPS = 250
_DIVERGED = 1e6
_LEAST_GAP = 1e-9  # of the gap aimed at; below it, the rows will never be met
_MOST_RESIDUAL = 1e-3
_MOST_GAIN = 1e-9
_TO_BOUNDARY = 0.95
_TYPICAL_PRICE = 30.0
_TYPICAL_QUANTITY = 1000.0
_WIDEST_MARGIN = 5e4
_COLUMNS_A_SLAB = 40_000  # so that a slab's vectors stay in the processor's cache
_MOST_HELD_SHARE = 1e-3
_MOST_HELD_WORTH = 2.0  # times the gap
_SAMPLE_EVERY = 7


def estimate_optimum(_: dict, program: Program, gap: float, threads: int) -> Solution:
    """For a program in the back ends' units. It is not `optimal` if the method does not converge."""
    with ThreadPoolExecutor(threads) as pool:
        path = _Path(program, pool.map if threads > 1 else map)
        most_gap, steps, converged = _DIVERGED * path.gap, 0, False
        while not converged and _LEAST_GAP * gap < path.gap < most_gap and steps < _MOST_STEPS:
            path.step()
            steps += 1
            converged = bool(path.gap <= gap) and path.is_feasible()
    log = f"Interior point: {'converged' if converged else 'did not converge'} in {steps} steps"
    return Solution.without_basis(converged, path.x(), path.duals(), log)


def _inside(wanted: Floats, width: Floats) -> Floats:
    margin = np.where(np.isinf(width), _TYPICAL_QUANTITY, np.minimum(width / 2, _WIDEST_MARGIN))
    return wanted.clip(margin, width - margin)


class _Slab:
    """Some hours' columns and slacks, each counted from a bound of its own.

    `room` holds their distances from that bound, and then from the other one for the first `boxed` of them.
    `prices` are the duals of those bounds.
    """

    def __init__(self, matrix: sparse.csc_array, cost: Floats, width: Floats, start: Floats) -> None:
        self.order = np.argsort(np.isinf(width), kind="stable")
        self.size, self.boxed, height = len(cost), int(np.isfinite(width).sum()), matrix.shape[0]
        self.rows = slice(matrix.indices.min(initial=height - 1), matrix.indices.max(initial=0) + 1)
        columns = matrix[self.rows][:, self.order]
        columns.sort_indices()
        self.products = Products(columns, self.rows.start, height)
        self._matrix, self._transposed = columns.tocsr(), columns.T
        self._reduced_cost = cost[self.order]
        self.room = np.append(start[self.order], (width - start)[self.order[: self.boxed]])
        pushed = np.append(self._reduced_cost, -self._reduced_cost[: self.boxed]).clip(0)
        self._prices = _TYPICAL_PRICE * _TYPICAL_QUANTITY / self.room + pushed
        width = np.where(np.isinf(width), _TYPICAL_QUANTITY, width)[self.order]
        self._width = np.append(width, width[: self.boxed])

    def gap(self) -> float:
        self._gaps = self.room * self._prices
        return float(self._gaps.sum())

    def row_values(self) -> Floats:
        return self._matrix @ self.room[: self.size]

    def endless_gain(self) -> float:
        return float(-self._reduced_cost[self.boxed :].min(initial=0))

    def weigh(self) -> Floats:
        ratio = self._prices / self.room
        self._weights = ratio[: self.size] + 1e-11
        self._weights[: self.boxed] += ratio[self.size :]
        np.reciprocal(self._weights, out=self._weights)
        return self.products.of_weights @ self._weights

    def aim(self, product: float, trust: float) -> Floats:
        """Aims each room times its price at `product`, less the trial's curvature. Adds to the rows."""
        self._excess = self._reduced_cost
        if product:
            curvature = np.maximum(self._growth, -1.0) * np.maximum(-1.0 - self._growth, -1.0)
            self._aim = product / self._gaps - trust * curvature
            pull = self._aim * self._prices
            self._excess = self._excess - pull[: self.size]
            self._excess[: self.boxed] += pull[self.size :]
        return self._matrix @ (self._weights * self._excess - self.room[: self.size])

    def follow(self, dual_step: Floats) -> Floats:
        """A sample of the shares by which the rooms grow."""
        self._cost_step = self._transposed @ dual_step[self.rows]
        self._step = self._weights * (self._cost_step - self._excess)
        self._growth = np.concatenate([self._step, -self._step[: self.boxed]])
        self._growth /= self.room
        return self._growth[::_SAMPLE_EVERY]

    def trial_gap(self, primal: float, dual: float) -> float:
        room, price = 1 + primal * self._growth, 1 - dual - dual * self._growth
        return float(self._gaps @ (np.maximum(room, 0.0, out=room) * np.maximum(price, 0.0, out=price)))

    def blockers(self, dual_step: Floats) -> tuple[Floats, Floats]:
        """The rooms and the prices that a whole step would use up: the share used, and their worth."""
        self.follow(dual_step)
        self._price_growth = self._aim - 1 - self._growth
        rooms, prices = (np.flatnonzero(each < -_TO_BOUNDARY) for each in (self._growth, self._price_growth))
        return (
            np.array([-self._growth[rooms], _TYPICAL_PRICE * self.room[rooms]]),
            np.array([-self._price_growth[prices], self._width[prices] * self._prices[prices]]),
        )

    def move(self, primal: float, dual: float) -> float:
        most = _TO_BOUNDARY * self.room
        step = np.maximum(primal * self._step, -most[: self.size])
        np.minimum(step[: self.boxed], most[self.size :], out=step[: self.boxed])
        self.room[: self.size] += step
        self.room[self.size :] -= step[: self.boxed]
        self._prices *= np.maximum(1 + dual * self._price_growth, 1 - _TO_BOUNDARY)
        self._reduced_cost -= dual * self._cost_step
        return self.gap()


class _Path:
    """The program as equations, and a point that steps toward its optimum. Threads share out the slabs."""

    def __init__(self, program: Program, map_slabs: Callable[..., Any]) -> None:
        self._ranges = Ranges(program)
        program = self._ranges.program
        self._map, matrix, self._last_length = map_slabs, program.matrix.tocsc(), 1.0
        assert np.isfinite(program.low).all(), "every column has a lower bound"
        self._low, width = program.low, program.high - program.low
        at_least, row_width = np.isfinite(program.row_low), program.row_high - program.row_low
        self._right = np.where(at_least, program.row_low, program.row_high) - program.matrix @ program.low
        slacks = sparse.diags_array(np.where(at_least, -1.0, 1.0), format="csc")
        # Near 0, and with slacks to match: from the middle of a wide box, the steps would diverge.
        start = _inside(-program.low, width)
        slack_start = _inside(slacks @ (self._right - program.matrix @ start), row_width)
        count = 2 * (1 + len(width) // (2 * _COLUMNS_A_SLAB))
        self._columns = np.array_split(np.flatnonzero(width > 0), count)
        loose_rows = np.array_split(np.flatnonzero(row_width > 0), count)

        def slab(columns: np.ndarray, rows: np.ndarray) -> _Slab:
            return _Slab(
                sparse.hstack([matrix[:, columns], slacks[:, rows]], format="csc"),
                np.append(program.cost[columns], np.zeros(len(rows))),
                np.append(width[columns], row_width[rows]),
                np.append(start[columns], slack_start[rows]),
            )

        self._slabs: list[_Slab] = list(self._map(slab, self._columns, loose_rows))
        self._normal = NormalEquations([slab.products for slab in self._slabs], len(self._right), self._map)
        self._pairs = sum(len(slab.room) for slab in self._slabs)
        self._duals, self.gap = np.zeros(len(self._right)), sum(self._each(_Slab.gap))

    def x(self) -> Floats:
        x = self._low.copy()
        for columns, slab in zip(self._columns, self._slabs, strict=True):
            x[columns] += slab.room[np.argsort(slab.order)[: len(columns)]]
        return x

    def duals(self) -> Floats:
        return self._ranges.split_duals(self._duals)

    def is_feasible(self) -> bool:
        """A column without an upper bound must not gain, or a block priced at these duals has no optimum."""
        residual = self._right - self._by_row(self._each(_Slab.row_values))
        return bool(
            np.abs(residual).max() < _MOST_RESIDUAL and max(self._each(_Slab.endless_gain)) < _MOST_GAIN
        )

    def step(self) -> None:
        self._normal.factor(self._each(_Slab.weigh))
        growth = np.concatenate(self._each(_Slab.follow, self._dual_step(0.0, 0.0)))
        held = int(_MOST_HELD_SHARE * len(growth))
        least, most = np.partition(growth, held)[held], np.partition(growth, -1 - held)[-1 - held]
        shrink = sum(self._each(_Slab.trial_gap, 1 / max(-least, 1), 1 / max(1 + most, 1))) / self.gap
        trust = 1.0 if shrink < 0.9 else 0.5  # a trial that hardly moves says little about the curvature
        share = max(shrink**3, (1 - self._last_length) ** 2 / 2, 1e-3)
        dual_step = self._dual_step(share * self.gap / self._pairs, trust)
        blockers = zip(*self._each(_Slab.blockers, dual_step), strict=True)
        primal, dual = (self._length(*np.hstack(each)) for each in blockers)
        self._duals += dual * dual_step
        self.gap, self._last_length = sum(self._each(_Slab.move, primal, dual)), min(primal, dual)

    def _dual_step(self, product: float, trust: float) -> Floats:
        return self._normal.solve(self._right + self._by_row(self._each(_Slab.aim, product, trust)))

    def _length(self, used: Floats, worth: Floats) -> float:
        """The longest step that holds back only a few, and only by a little."""
        length, most = 1.0, int(_MOST_HELD_SHARE * self._pairs)
        if len(used) > most:
            length = _TO_BOUNDARY / np.partition(used, -1 - most)[-1 - most]
            held = length * used > _TO_BOUNDARY
            used, worth = used[held], worth[held]
        while worth @ (length * used - _TO_BOUNDARY).clip(0) > _MOST_HELD_WORTH * self.gap:
            length *= 0.9
        return length

    def _each(self, method: Callable[..., Any], *arguments: object) -> list[Any]:
        return list(self._map(lambda slab: method(slab, *arguments), self._slabs))

    def _by_row(self, shares: list[Floats]) -> Floats:
        total = np.zeros(len(self._right))
        for slab, share in zip(self._slabs, shares, strict=True):
            total[slab.rows] += share
        return total
