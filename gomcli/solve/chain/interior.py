"""A point close to the optimum, by Mehrotra's interior-point method.

A row reaches only a few hours back, so the factors of the normal equations stay sparse, and a step's time is
proportional to the hours. Nothing here is trusted: it only tells CBC where to cut the program.
"""

from dataclasses import dataclass

import numpy as np
import qdldl
from scipy import sparse

from gomcli.model.program import Floats, Program
from gomcli.solve.solution import Solution

_MOST_ITERATIONS = 200
_DIVERGED = 1e4
_RELATIVE_GAP = 3e-9
_LEAST_GAP = 0.1
_MOST_RESIDUAL = 1e-3
_TO_BOUNDARY = 0.9
_TYPICAL_PRICE = 100.0


class _StandardForm:
    """matrix @ x = right, with x from 0. The first columns end at `width`, and the rest have no end."""

    def __init__(self, program: Program) -> None:
        width = program.high - program.low
        boxed = np.flatnonzero((width > 0) & np.isfinite(width))
        self.columns, self.width = np.concatenate([boxed, np.flatnonzero(np.isinf(width))]), width[boxed]
        at_least, loose = np.isfinite(program.row_low), program.row_low < program.row_high
        slacks = sparse.diags_array(np.where(at_least, -1.0, 1.0), format="csc")[:, loose]
        self.matrix = sparse.csc_array(sparse.hstack([program.matrix.tocsc()[:, self.columns], slacks]))
        self.matrix.eliminate_zeros()
        self.matrix.sort_indices()
        self.right = np.where(at_least, program.row_low, program.row_high) - program.matrix @ program.low
        self.cost = np.concatenate([program.cost[self.columns], np.zeros(slacks.shape[1])])


class _NormalEquations:
    """matrix @ diag(weights) @ matrix.T, whose entries are a fixed linear function of the weights."""

    def __init__(self, matrix: sparse.csc_array) -> None:
        counts, firsts, height = np.diff(matrix.indptr), matrix.indptr[:-1], matrix.shape[0]
        starts = np.concatenate([[0], np.cumsum(counts * (counts + 1) // 2)]).astype(np.int32)
        places, products = np.empty(starts[-1], np.int64), np.empty(starts[-1])
        for count in np.unique(counts):
            (columns,) = np.nonzero(counts == count)
            entries = firsts[columns, None] + np.arange(count)
            rows, values = matrix.indices[entries].astype(np.int64), matrix.data[entries]
            for pair, (lower, upper) in enumerate(zip(*np.tril_indices(count), strict=True)):
                places[starts[columns] + pair] = rows[:, lower] * height + rows[:, upper]
                products[starts[columns] + pair] = values[:, upper] * values[:, lower]
        pattern = abs(matrix)
        self._upper = upper = sparse.triu(pattern @ pattern.T + sparse.eye_array(height), format="csc")
        upper.sort_indices()
        known = np.repeat(np.arange(height), np.diff(upper.indptr)) * height + upper.indices
        places = np.searchsorted(known, places).astype(np.int32)
        self._entries_of = sparse.csc_array((products, places, starts), (upper.nnz, len(counts)))
        self._factors: qdldl.Solver | None = None

    def factor(self, weights: Floats) -> None:
        upper = self._upper
        upper.data, diagonal = self._entries_of @ weights, upper.indptr[1:] - 1
        upper.data[diagonal] = upper.data[diagonal] * (1 + 1e-13) + 1e-12  # rows may be empty or dependent
        if self._factors is None:
            self._factors = qdldl.Solver(upper, upper=True)
        else:
            self._factors.update(upper, upper=True)

    def solve(self, right: Floats) -> Floats:
        assert self._factors is not None
        return self._factors.solve(right)


@dataclass
class _Point:
    """A point, or a step from one."""

    x: Floats
    room: Floats  # from x to its upper end
    duals: Floats
    low_duals: Floats
    high_duals: Floats

    @property
    def gap(self) -> float:
        return float(self.x @ self.low_duals + self.room @ self.high_duals)

    def moved(self, step: "_Point", share: float) -> "_Point":
        """The whole step, or `share` of the way to the nearest boundary."""

        def length(*pairs: tuple[Floats, Floats]) -> float:
            return share / max(share, *(-(change / value).min(initial=0) for value, change in pairs))

        primal = length((self.x, step.x), (self.room, step.room))
        dual = length((self.low_duals, step.low_duals), (self.high_duals, step.high_duals))
        return _Point(
            self.x + primal * step.x,
            self.room + primal * step.room,
            self.duals + dual * step.duals,
            self.low_duals + dual * step.low_duals,
            self.high_duals + dual * step.high_duals,
        )


def estimate_optimum(_: dict, program: Program) -> Solution:
    """It is not `optimal` if the method does not converge, as on an infeasible program."""
    form = _StandardForm(program)
    normal, point = _NormalEquations(form.matrix), _start(form)
    most_gap, offset, converged = _DIVERGED * point.gap, program.value(program.low), False
    for steps in range(_MOST_ITERATIONS):  # noqa: B007
        residual, gap = form.right - form.matrix @ point.x, point.gap
        if gap < max(_RELATIVE_GAP * abs(form.cost @ point.x + offset), _LEAST_GAP):
            converged = bool(abs(residual).max() < _MOST_RESIDUAL)
            break
        if not gap < most_gap:
            break
        point = _next(form, normal, point, residual)
    x = program.low.copy()
    x[form.columns] += point.x[: len(form.columns)]
    log = f"Interior point: {'converged' if converged else 'did not converge'} in {steps} steps"
    return Solution.without_basis(converged, x, point.duals, log)


def _start(form: _StandardForm) -> _Point:
    boxed, typical = len(form.width), float(np.median(form.width))
    x = np.concatenate([form.width / 2, np.full(len(form.cost) - boxed, typical)])
    product = _TYPICAL_PRICE * typical
    low_duals, high_duals = (
        product / x + form.cost.clip(0),
        product / x[:boxed] - form.cost[:boxed].clip(max=0),
    )
    return _Point(x, x[:boxed].copy(), np.zeros(len(form.right)), low_duals, high_duals)


def _next(form: _StandardForm, normal: _NormalEquations, point: _Point, residual: Floats) -> _Point:
    matrix, boxed = form.matrix, slice(len(form.width))
    reduced_cost = form.cost - point.duals @ matrix
    low_ratio, high_ratio = point.low_duals / point.x, point.high_duals / point.room
    weights = low_ratio + 1e-11
    weights[boxed] += high_ratio
    weights = 1 / weights
    normal.factor(weights)

    def newton(low_aim: Floats, high_aim: Floats) -> _Point:
        """The step after which the bounds' duals would be these, if x did not move."""
        excess = reduced_cost - low_aim
        excess[boxed] += high_aim
        duals = normal.solve(residual + matrix @ (weights * excess))
        x = weights * (duals @ matrix - excess)
        low_duals = low_aim - point.low_duals - low_ratio * x
        return _Point(x, -x[boxed], duals, low_duals, high_aim - point.high_duals + high_ratio * x[boxed])

    trial = newton(np.zeros(len(point.x)), np.zeros(len(point.room)))
    shrink = point.moved(trial, 1.0).gap / point.gap
    product = max(shrink**3, 1e-3) * point.gap / (len(point.x) + len(point.room))
    trust = 1.0 if shrink < 0.9 else 0.5  # a trial that hardly moves says little about the curvature
    step = newton(
        (product - trust * trial.x * trial.low_duals) / point.x,
        (product - trust * trial.room * trial.high_duals) / point.room,
    )
    return point.moved(step, _TO_BOUNDARY)
