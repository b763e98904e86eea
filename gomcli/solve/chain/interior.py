"""A point close to the optimum, by Mehrotra's interior-point method.

A step's time is proportional to the hours. Nothing here is trusted: it only tells CBC where to cut.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import numpy as np
from scipy import sparse

from gomcli.model.program import Floats, Program
from gomcli.solve.chain.normal_equations import NormalEquations, Products
from gomcli.solve.solution import Solution

_MOST_STEPS = 250
_DIVERGED = 1e6
_MOST_RESIDUAL = 1e-3
_TO_BOUNDARY = 0.9
_TYPICAL_PRICE = 30.0
_TYPICAL_QUANTITY = 1000.0
_COLUMNS_A_SLAB = 40_000  # so that a slab's vectors stay in the processor's cache


def estimate_optimum(_: dict, program: Program, gap: float, threads: int) -> Solution:
    """For a program in the back ends' units. It is not `optimal` if the method does not converge."""
    with ThreadPoolExecutor(threads) as pool:
        path = _Path(program, pool.map if threads > 1 else map)
        most_gap, steps = _DIVERGED * path.gap, 0
        while gap < path.gap < most_gap and steps < _MOST_STEPS:
            path.step()
            steps += 1
        converged = bool(path.gap <= gap and np.abs(path.residual()).max() < _MOST_RESIDUAL)
    log = f"Interior point: {'converged' if converged else 'did not converge'} in {steps} steps"
    return Solution.without_basis(converged, path.x(), path.duals, log)


def _inside(wanted: Floats, width: Floats) -> Floats:
    margin = np.minimum(width / 2, _TYPICAL_QUANTITY)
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

    def gap(self) -> float:
        return float(self.room @ self._prices)

    def row_values(self) -> Floats:
        return self._matrix @ self.room[: self.size]

    def weigh(self) -> Floats:
        self._ratio = self._prices / self.room
        self._weights = self._ratio[: self.size] + 1e-11
        self._weights[: self.boxed] += self._ratio[self.size :]
        np.reciprocal(self._weights, out=self._weights)
        return self.products.of_weights @ self._weights

    def aim(self, product: float, trust: float) -> Floats:
        """Aims each room times its price at `product`, less the last step's curvature. Adds to the rows."""
        self._excess = self._reduced_cost.copy()
        self._aim: Floats | float = 0.0
        if product:
            self._aim = aim = (product - trust * self._room_step * self._price_step) / self.room
            self._excess -= aim[: self.size]
            self._excess[: self.boxed] += aim[self.size :]
        return self._matrix @ (self._weights * self._excess - self.room[: self.size])

    def follow(self, dual_step: Floats) -> tuple[float, ...]:
        """The most that the step uses of any room and any price, and the terms of the gap along it."""
        self._cost_step = self._transposed @ dual_step[self.rows]
        step = self._weights * (self._cost_step - self._excess)
        self._room_step = room = np.concatenate([step, -step[: self.boxed]])
        self._price_step = price = self._aim - self._prices - self._ratio * room
        used = -(room / self.room).min(initial=0), -(price / self._prices).min(initial=0)
        return *used, room @ self._prices, self.room @ price, room @ price

    def move(self, primal: float, dual: float) -> float:
        self.room += primal * self._room_step
        self._prices += dual * self._price_step
        self._reduced_cost -= dual * self._cost_step
        return self.gap()


class _Path:
    """The program as equations, and a point that steps toward its optimum. Threads share out the slabs."""

    def __init__(self, program: Program, map_slabs: Callable[..., Any]) -> None:
        self._map, matrix = map_slabs, program.matrix.tocsc()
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
        self._normal = NormalEquations([slab.products for slab in self._slabs], len(self._right))
        self._pairs = sum(len(slab.room) for slab in self._slabs)
        self.duals, self.gap = np.zeros(len(self._right)), sum(self._each(_Slab.gap))

    def x(self) -> Floats:
        x = self._low.copy()
        for columns, slab in zip(self._columns, self._slabs, strict=True):
            x[columns] += slab.room[np.argsort(slab.order)[: len(columns)]]
        return x

    def residual(self) -> Floats:
        return self._right - self._by_row(self._each(_Slab.row_values))

    def step(self) -> None:
        self._normal.factor(self._each(_Slab.weigh))
        _, _, _, trial_gap = self._newton(0.0, 0.0, 1.0)
        shrink = trial_gap / self.gap
        trust = 1.0 if shrink < 0.9 else 0.5  # a trial that hardly moves says little about the curvature
        product = max(shrink**3, 1e-3) * self.gap / self._pairs
        dual_step, primal, dual, _ = self._newton(product, trust, _TO_BOUNDARY)
        self.duals += dual * dual_step
        self.gap = sum(self._each(_Slab.move, primal, dual))

    def _newton(self, product: float, trust: float, share: float) -> tuple[Floats, float, float, float]:
        """The duals' step, the two lengths that go `share` of the way to a bound, and the gap there."""
        dual_step = self._normal.solve(self._right + self._by_row(self._each(_Slab.aim, product, trust)))
        figures = np.array(self._each(_Slab.follow, dual_step))
        primal, dual = share / np.maximum(share, figures[:, :2].max(axis=0))
        return dual_step, primal, dual, self.gap + figures[:, 2:].sum(axis=0) @ [primal, dual, primal * dual]

    def _each(self, method: Callable[..., Any], *arguments: object) -> list[Any]:
        return list(self._map(lambda slab: method(slab, *arguments), self._slabs))

    def _by_row(self, shares: list[Floats]) -> Floats:
        total = np.zeros(len(self._right))
        for slab, share in zip(self._slabs, shares, strict=True):
            total[slab.rows] += share
        return total
