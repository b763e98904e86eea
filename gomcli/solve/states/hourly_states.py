"""Chooses the binaries hour by hour.

With the rows that join hours priced at the relaxation's duals, the hours are independent, so each is solved
with a binary off and on. The cheapest sequence of these, switching costs included, exceeds the relaxation's
cost by an amount that no whole-number solution can avoid.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeAlias

import numpy as np
from scipy import sparse

from gomcli.model.layout import Model
from gomcli.model.program import Floats, Indices, Program
from gomcli.solve.solution import Solution

SolveAll: TypeAlias = Callable[[Iterable[Program]], list[Solution]]

_WHOLE_TOLERANCE = 1e-7
_COLUMNS_A_TASK = 2000
_TIE_H = 1e-8  # the worth of the switched power for this long
_REFUSAL_H = 1e3


def hourly_states(model: Model, relaxed: Solution, solve_all: SolveAll) -> tuple[Floats, float]:
    """The binaries, and the dollars by which they raise the bound. `relaxed` need only cover the trunk."""
    hours, binary = _PricedHours(model, relaxed), model.program.binary
    states, lift_usd = hours.x.copy(), 0.0
    # One variable at a time with the others relaxed, so that the work grows only with their number.
    for columns in model.columns.T:
        columns = columns[(columns >= 0) & binary[columns]]
        if len(columns):
            states[columns], own_usd = hours.cheapest_sequence(columns, solve_all)
            lift_usd = max(lift_usd, own_usd)
    return states[binary[: len(states)]].round(), lift_usd


class _PricedHours:
    def __init__(self, model: Model, relaxed: Solution) -> None:
        program = model.program
        if (len(relaxed.duals), len(relaxed.x)) == program.matrix.shape:
            rows, columns = model.span(0, len(model.columns))
        else:
            rows, columns = model.trunk_span()
        # Without the duals of the later rows, nothing can be proven of the hours that those read.
        read_later = program.matrix.indices[program.matrix.indptr[rows.stop] :]
        self._unpriced_hours = np.unique(model.column_node[read_later[read_later < columns.stop]])
        self._column_hour, self._row_hour = model.column_node[columns], model.row_node[rows]
        self._program = program = program.part(rows, columns)
        self.x = relaxed.x[columns]
        matrix = program.matrix
        elsewhere = self._column_hour[matrix.indices] != np.repeat(self._row_hour, np.diff(matrix.indptr))
        self._joins = _pattern(matrix, elsewhere).sum(axis=1) > 0
        self._duals = np.where(self._joins, relaxed.duals[rows], 0.0)
        self._priced = replace(program, cost=program.reduced_cost(self._duals))
        self._switched_usd_per_h = model.scale.switched_mw * model.scale.price_usd_per_mwh

    def cheapest_sequence(self, on: Indices, solve_all: SolveAll) -> tuple[Floats, float]:
        """`on` are the columns of one variable."""
        switching, near = self._switching_rows(on), self._nearer_states(on)
        undecided = np.abs(self.x[on] - self.x[on].round()) > _WHOLE_TOLERANCE
        tried = (undecided | bool(len(switching))) & ~np.isin(self._column_hour[on], self._unpriced_hours)
        if not undecided.any() or not tried.any():
            return near, 0.0
        off_usd, on_usd = np.zeros((2, len(on)))
        off_usd[tried], on_usd[tried] = self._excess_usd(on[tried], solve_all)
        # In a tie, the nearer state disturbs the other hours least.
        tie_usd = _TIE_H * self._switched_usd_per_h
        extra_usd = on_usd - off_usd + tie_usd * (1 - 2 * near)
        if not len(switching):
            return np.where(tried, extra_usd < 0, near), float(np.minimum(off_usd, on_usd).clip(0).sum())

        columns = np.union1d(on, self._program.matrix[switching].indices)
        part, is_on = self._priced.part(switching, columns), np.isin(columns, on)
        cost = np.where(is_on, 0.0, part.cost)
        offset_usd = off_usd.sum() - cost @ self.x[columns] - tie_usd * len(on)
        cost[is_on] = extra_usd
        # These rows are kept, so their prices come off again.
        duals = self._duals[switching]
        offset_usd -= duals @ np.where(np.isfinite(part.row_low), part.row_low, part.row_high)
        part = replace(part, cost=cost + duals @ part.matrix)
        (found,) = solve_all([part])
        if not found.optimal:
            return near, 0.0
        return found.x[is_on].round(), max(part.value(found.x) + float(offset_usd), 0.0)

    def _switching_rows(self, on: Indices) -> Indices:
        """Those that join hours, and hold only this variable and columns that are in no other row."""
        matrix = self._program.matrix
        is_on = np.zeros(matrix.shape[1], dtype=bool)
        is_on[on] = True
        foreign = (np.bincount(matrix.indices, minlength=len(is_on)) > 1) & ~is_on
        has_on, has_foreign = (
            _pattern(matrix, each[matrix.indices]).sum(axis=1) > 0 for each in (is_on, foreign)
        )
        return np.flatnonzero(self._joins & has_on & ~has_foreign)

    def _nearer_states(self, on: Indices) -> Floats:
        """In each hour, the state that breaks the hour's rows less if all else stays as it is."""
        program, broken = self._program, []
        for state in (0.0, 1.0):
            x = self.x.copy()
            x[on] = state
            value = program.matrix @ x
            beyond = np.maximum(program.row_low - value, value - program.row_high).clip(0) * ~self._joins
            broken.append(np.bincount(self._row_hour, beyond)[self._column_hour[on]])
        whole = (np.abs(self.x[on] - self.x[on].round()) <= _WHOLE_TOLERANCE) | (broken[0] == broken[1])
        return np.where(whole, self.x[on].round(), broken[1] < broken[0])

    def _excess_usd(self, on: Indices, solve_all: SolveAll) -> tuple[Floats, Floats]:
        """By how much each hour costs more than in the relaxation, when off and when on.

        The other state is refused by a price and not by a bound, so that an hour that cannot be in one state
        does not make its whole batch infeasible.
        """
        refusal_usd, priced = _REFUSAL_H * self._switched_usd_per_h, self._priced
        tasks = 1 + len(on) * len(self.x) // (self._column_hour[-1] + 1) // _COLUMNS_A_TASK
        batches = np.array_split(self._column_hour[on], min(tasks, len(on)))
        places = [
            (rows[~self._joins[rows]], _in_hours(self._column_hour, hours))
            for hours in batches
            for rows in [_in_hours(self._row_hour, hours)]
        ]
        parts, chosen = (
            [priced.part(*place) for place in places],
            np.concatenate([each for _, each in places]),
        )
        is_on = np.zeros(len(self.x))
        is_on[on] = 1.0
        _, hour = np.unique(self._column_hour[chosen], return_inverse=True)
        excess_usd = []
        for state, sign in ((0, 1), (1, -1)):
            solved = solve_all(
                replace(part, cost=part.cost + sign * refusal_usd * is_on[columns])
                for part, (_, columns) in zip(parts, places, strict=True)
            )
            if not all(solution.optimal for solution in solved):
                return np.zeros(len(on)), np.zeros(len(on))
            x = np.concatenate([solution.x for solution in solved])
            refused_usd = refusal_usd * np.abs(x[is_on[chosen] > 0] - state)
            excess_usd.append(np.bincount(hour, priced.cost[chosen] * (x - self.x[chosen])) + refused_usd)
        return excess_usd[0], excess_usd[1]


def _pattern(matrix: sparse.csr_array, marked: np.ndarray) -> sparse.csr_array:
    return sparse.csr_array((marked.astype(np.int32), matrix.indices, matrix.indptr), shape=matrix.shape)


def _in_hours(hour_of: Indices, hours: Indices) -> Indices:
    first, end = np.searchsorted(hour_of, [hours[0], hours[-1] + 1])
    return first + np.flatnonzero(np.isin(hour_of[first:end], hours))
