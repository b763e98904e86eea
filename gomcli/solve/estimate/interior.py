"""Mehrotra's interior-point method.

A step's time is proportional to the hours. Among so many hours, some column always blocks a long step, so the
few that would are held back while the rest go on. The next step mends the rows that this breaks.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

from gomcli.model.program import Floats, Indices
from gomcli.solve.estimate.equations import TYPICAL_PRICE, TYPICAL_QUANTITY, Equations, Point
from gomcli.solve.estimate.normal_equations import NormalEquations, Products

_MOST_STEPS = 250
_DIVERGED = 1e6
_LEAST_GAP = 1e-12  # of the gap aimed at; below it, the rows will never be met
_MOST_RESIDUAL = 1e-8
_MOST_ALLOWANCE = 1e5
_MOST_GAIN = 1e-10
_TO_BOUNDARY = 0.95
_COLUMNS_A_SLAB = 40_000  # so that a slab's vectors stay in the processor's cache
_MOST_HELD_SHARE = 1e-3
_MOST_HELD_WORTH = 2.0  # times the gap
_SAMPLE_EVERY = 7
_STEPS_A_CHECK = 3
_STEPS_TO_STALL = 25
_PROBES = 8


class _Slab:
    """Some hours' columns and slacks, each counted from a bound of its own.

    `room` holds their distances from that bound, and then from the other one for the first `boxed` of them.
    `prices` are the duals of those bounds.
    """

    def __init__(self, equations: Equations, point: Point, columns: Indices) -> None:
        is_boxed, height = np.isfinite(equations.width[columns]), len(equations.right)
        boxed = columns[is_boxed]
        self.columns = columns = np.append(boxed, columns[~is_boxed])
        self.size, self.boxed, matrix = len(columns), len(boxed), equations.matrix[:, columns]
        self._reduced_cost = equations.cost[columns] - point.duals @ matrix
        self.rows = slice(matrix.indices.min(initial=height - 1), matrix.indices.max(initial=0) + 1)
        matrix = matrix[self.rows]
        matrix.sort_indices()
        self.products = Products(matrix, self.rows.start, height)
        self._matrix, self._transposed = matrix.tocsr(), matrix.T
        self.room = np.append(point.room[0, columns], point.room[1, boxed])
        self.prices = np.append(point.prices[0, columns], point.prices[1, boxed])
        self._width = np.nan_to_num(equations.width[np.append(columns, boxed)], posinf=TYPICAL_QUANTITY)

    def gap(self) -> float:
        self._gaps = self.room * self.prices
        return float(self._gaps.sum())

    def row_values(self) -> Floats:
        return self._matrix @ self.room[: self.size]

    def endless_gain(self) -> float:
        return float(-self._reduced_cost[self.boxed :].min(initial=0))

    def weigh(self) -> Floats:
        ratio = self.prices / self.room
        self.weights = ratio[: self.size] + 1e-11
        self.weights[: self.boxed] += ratio[self.size :]
        np.reciprocal(self.weights, out=self.weights)
        return self.products.at(self.weights)

    def aim(self, product: float, trust: float) -> Floats:
        """Aims each room times its price at `product`, less the trial's curvature. Adds to the rows."""
        self._excess = self._reduced_cost
        if product:
            curvature = np.maximum(self._growth, -1.0) * np.maximum(-1.0 - self._growth, -1.0)
            self._aim = product / self._gaps - trust * curvature
            pull = self._aim * self.prices
            self._excess = self._excess - pull[: self.size]
            self._excess[: self.boxed] += pull[self.size :]
        return self._matrix @ (self.weights * self._excess - self.room[: self.size])

    def follow(self, dual_step: Floats) -> Floats:
        """A sample of the shares by which the rooms grow."""
        self._cost_step = self._transposed @ dual_step[self.rows]
        self._change = self.weights * (self._cost_step - self._excess)
        self._growth = np.concatenate([self._change, -self._change[: self.boxed]])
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
            np.array([-self._growth[rooms], TYPICAL_PRICE * self.room[rooms]]),
            np.array([-self._price_growth[prices], self._width[prices] * self.prices[prices]]),
        )

    def move(self, primal: float, dual: float) -> float:
        most = _TO_BOUNDARY * self.room
        step = np.maximum(primal * self._change, -most[: self.size])
        np.minimum(step[: self.boxed], most[self.size :], out=step[: self.boxed])
        self.room[: self.size] += step
        self.room[self.size :] -= step[: self.boxed]
        self.prices *= np.maximum(1 + dual * self._price_growth, 1 - _TO_BOUNDARY)
        self._reduced_cost -= dual * self._cost_step
        return self.gap()


class Path:
    """A point that steps toward the optimum of some equations. Threads share out the slabs."""

    def __init__(self, equations: Equations, start: Point, map_slabs: Callable[..., Any]) -> None:
        self._map, self._start, self._right = map_slabs, start, equations.right
        width = len(equations.cost)
        slabs = np.array_split(np.arange(width), 2 * (1 + width // (2 * _COLUMNS_A_SLAB)))
        self._slabs: list[_Slab] = list(self._map(lambda columns: _Slab(equations, start, columns), slabs))
        self._normal = NormalEquations([slab.products for slab in self._slabs], len(self._right), self._map)
        self._pairs = sum(len(slab.room) for slab in self._slabs)
        self._duals, self.gap = start.duals.copy(), sum(self._each(_Slab.gap))
        self.steps, self._last_length, self._progress = 0, 1.0, (np.inf, np.inf)

    def follow(
        self, gap: float, rough_gap: float = 0.0, is_astray: Callable[[Floats], bool] | None = None
    ) -> bool:
        """Whether it comes within `gap` and meets the rows, or within `rough_gap` for each bound.

        It gives up once its duals are astray, or it stalls.
        """
        most_gap, allowance = _DIVERGED * self.gap, 1.0
        while self.gap >= rough_gap * self._pairs:
            if self.gap <= gap:
                if self._breach() <= allowance:
                    break
                allowance = min(2 * allowance, _MOST_ALLOWANCE)  # rounding may keep it from ever doing better
            if not _LEAST_GAP * gap < self.gap < most_gap or self.steps == _MOST_STEPS:
                return bool(self.gap <= gap and self._breach() <= _MOST_ALLOWANCE)
            if is_astray and self.steps % _STEPS_A_CHECK == 0 and is_astray(self._duals):
                return False
            if self.steps and self.steps % _STEPS_TO_STALL == 0 and self._has_stalled():
                return bool(self.gap <= gap and self._breach() <= _MOST_ALLOWANCE)
            self._step()
            self.steps, most_gap = self.steps + 1, min(most_gap, _DIVERGED * self.gap)
        return True

    def point(self) -> Point:
        room, prices = self._start.room.copy(), self._start.prices.copy()
        for slab in self._slabs:
            room[0, slab.columns], room[1, slab.columns[: slab.boxed]] = np.split(slab.room, [slab.size])
            prices[0, slab.columns], prices[1, slab.columns[: slab.boxed]] = np.split(
                slab.prices, [slab.size]
            )
        return Point(room, prices, self._duals)

    def leverage(self, matrix: sparse.csc_array) -> Floats:
        """Roughly how far the rows lean on each column, from 0 to 1: what is left of noise fitted to them."""
        root, fitted = np.empty(matrix.shape[1]), np.zeros(matrix.shape[1])
        for slab in self._slabs:
            root[slab.columns] = np.sqrt(slab.weights)
        for noise in np.random.default_rng(0).normal(size=(_PROBES, len(root))):
            fitted += (root * (self._normal.solve(matrix @ (root * noise)) @ matrix)) ** 2
        return fitted / _PROBES

    def _has_stalled(self) -> bool:
        """As on an infeasible program, where holding columns back keeps the steps from diverging."""
        (gap, breach), self._progress = self._progress, (self.gap, self._breach())
        return self.gap > gap / 10 and breach / 2 < self._progress[1] < 2 * breach

    def _breach(self) -> float:
        """Above 1, a block may have no optimum between these states, or at these prices."""
        residual = self._right - self._by_row(self._each(_Slab.row_values))
        return max(np.abs(residual).max() / _MOST_RESIDUAL, max(self._each(_Slab.endless_gain)) / _MOST_GAIN)

    def _step(self) -> None:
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
