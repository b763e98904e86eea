"""The master program of the decomposition: the first stage, and cuts in place of the scenarios."""

from dataclasses import replace

import numpy as np
from scipy import sparse

from gomcli.model.program import Floats, Indices, Program
from gomcli.solve.backends.clp import Clp
from gomcli.solve.solution import BASIC, Solution
from gomcli.solve.window.recourse import Outcome
from gomcli.solve.window.stages import Stages

_MOST_GROUPS = 64  # beyond this, scenarios share cuts, so that the master does not grow with their number
_MOST_HELD = 8
_IDLE_ROUNDS_KEPT = 6
_CUT_TOLERANCE = 1e-4
_ROUNDING = 1e-9


class Master:
    """Its columns are the first stage, the plan, and what each group of scenarios costs beyond its base.

    A group's base is the slopes of its first cut. Later cuts share most of them, and are sparse without.
    The columns of scenarios that it holds whole come last.
    """

    def __init__(self, stages: Stages, plan: Floats, outcome: Outcome) -> None:
        count = len(stages.probability)
        groups = min(count, _MOST_GROUPS)
        weights = (np.arange(count) * groups // count == np.arange(groups)[:, None]) * stages.probability
        self._weights = weights / weights.sum(axis=1, keepdims=True)
        self._base = self._weights @ outcome.slopes
        self.program = _without_cuts(stages, stages.probability @ outcome.slopes, weights.sum(axis=1))
        width = len(self.program.cost)
        self._groups = slice(width - groups, width)
        self._plan = slice(self._groups.start - len(plan), self._groups.start)
        self._branches, self._held = stages.branches, np.zeros(groups, dtype=bool)
        self._clp = Clp(self.program, often=True)
        self._cuts = sparse.csr_array((0, width))
        self._cut_low, self._idle_rounds = np.empty(0), np.empty(0)
        self._append(plan, outcome, np.full(groups, -np.inf))

    def plan(self, point: Solution) -> Floats:
        return point.x[self._plan]

    def plan_limits(self) -> tuple[Floats, Floats]:
        return self.program.low[self._plan], self.program.high[self._plan]

    def errors(self, point: Solution, outcome: Outcome) -> Floats:
        """By how much the cuts understate each group's part of the cost at a point."""
        costs = self._beyond_base(self.plan(point), outcome)
        return (costs - point.x[self._groups]).clip(0) * self.program.cost[self._groups]

    def can_hold(self, scenarios: Indices) -> Indices:
        """The first of them for which there is room. Scenarios that share cuts cannot be held."""
        groups, count = self._weights.shape
        if groups < count:
            return scenarios[:0]
        return scenarios[~self._held[scenarios]][: _MOST_HELD - self._held.sum()]

    def hold(self, scenarios: Indices, solutions: list[Solution]) -> None:
        """Takes in scenarios whole, from their own bases.

        Their costs enter through a row each, like a cut, so that the basis stays fit for the dual simplex.
        """
        program, last = self.program, self._clp.solution()
        own, count, width = self._branches.only(scenarios), len(scenarios), len(self.program.cost)
        linking = _placed(sparse.vstack([own.linking] * count, format="csr"), self._plan.start, width)
        beyond_base = np.hstack([self._base, np.eye(len(self._base))])[scenarios]
        blocks = [
            [program.matrix, None],
            [linking, sparse.block_diag([own.mean.matrix] * count)],
            [
                _placed(sparse.csr_array(beyond_base), self._plan.start, width),
                sparse.block_diag([sparse.csr_array(-cost[None]) for cost in own.cost]),
            ],
        ]
        self.program = Program(
            matrix=sparse.csr_array(sparse.block_array(blocks, format="csr")),
            cost=np.append(program.cost, np.zeros(own.cost.size)),
            constant=program.constant,
            low=np.append(program.low, own.low),
            high=np.append(program.high, own.high),
            row_low=np.concatenate([program.row_low, *own.row_low, np.zeros(count)]),
            row_high=np.concatenate([program.row_high, *own.row_high, np.full(count, np.inf)]),
            binary=np.append(program.binary, np.zeros(own.cost.size, dtype=bool)),
        )
        self._held[scenarios] = True
        self._cuts = _placed(self._cuts, 0, len(self.program.cost))
        parts = [last, *(each.part(slice(None), slice(own.cost.shape[1])) for each in solutions)]
        new_rows = np.concatenate([*(each.row_status for each in solutions), np.full(count, BASIC)])
        start = replace(
            last,
            x=np.concatenate([each.x for each in parts]),
            column_status=np.concatenate([each.column_status for each in parts]),
            row_status=np.insert(last.row_status, len(program.row_low), new_rows),
        )
        self._clp = Clp(self.with_cuts(), often=True)
        self._clp.start_from(start)

    def add_cuts(self, point: Solution, outcome: Outcome) -> None:
        """Learns the scenarios' costs at a point, and forgets cuts that have long been slack."""
        fixed_rows = len(self.program.row_low)
        idle_rounds = np.where(point.row_status[fixed_rows:] == BASIC, self._idle_rounds + 1, 0)
        kept = idle_rounds <= _IDLE_ROUNDS_KEPT
        if not kept.all():
            self._clp.delete_rows(fixed_rows + np.flatnonzero(~kept))
            self._cuts, self._cut_low = self._cuts[kept], self._cut_low[kept]
        self._idle_rounds = idle_rounds[kept]
        self._append(self.plan(point), outcome, point.x[self._groups])

    def solve(self, box: tuple[Floats, Floats] | None, states: Floats | None) -> Solution:
        """The best plan in a box, or of all, with the binaries at `states`, or relaxed."""
        program = self.program
        low, high = program.low.copy(), program.high.copy()
        if box is not None:
            low[self._plan], high[self._plan] = np.clip(box, low[self._plan], high[self._plan])
        if states is not None:
            low[program.binary] = high[program.binary] = states
        self._clp.set_bounds(slice(None), low, high)
        return self._clp.solve()

    def with_cuts(self) -> Program:
        program = self.program
        return replace(
            program,
            matrix=sparse.csr_array(sparse.vstack([program.matrix, self._cuts], format="csr")),
            row_low=np.concatenate([program.row_low, self._cut_low]),
            row_high=np.concatenate([program.row_high, np.full(len(self._cut_low), np.inf)]),
        )

    def _beyond_base(self, plan: Floats, outcome: Outcome) -> Floats:
        return self._weights @ outcome.costs - self._base @ plan

    def _append(self, plan: Floats, outcome: Outcome, expected: Floats) -> None:
        costs = self._beyond_base(plan, outcome)
        slopes = self._weights @ outcome.slopes - self._base
        slopes[np.abs(slopes) < _ROUNDING] = 0.0
        (new,) = np.nonzero((costs > expected + _CUT_TOLERANCE) & ~self._held)
        rows = sparse.csr_array(np.hstack([-slopes, np.eye(len(costs))])[new])
        cuts = _placed(rows, self._plan.start, len(self.program.cost))
        low = (costs - slopes @ plan)[new]
        self._clp.add_rows(cuts, low, np.full(len(new), np.inf))
        self._cuts = sparse.csr_array(sparse.vstack([self._cuts, cuts], format="csr"))
        self._cut_low = np.concatenate([self._cut_low, low])
        self._idle_rounds = np.concatenate([self._idle_rounds, np.zeros(len(new))])


def _placed(rows: sparse.csr_array, first_column: int, width: int) -> sparse.csr_array:
    return sparse.csr_array((rows.data, rows.indices + first_column, rows.indptr), (rows.shape[0], width))


def _without_cuts(stages: Stages, plan_cost: Floats, group_cost: Floats) -> Program:
    first, plan_of = stages.first, stages.plan_of
    links, free = np.zeros(len(plan_cost)), np.full(len(group_cost), np.inf)
    adding, taking = plan_of.maximum(0), plan_of.minimum(0)
    blocks = [
        [first.matrix, None, sparse.csr_array((len(first.row_low), len(free)))],
        [plan_of, -sparse.eye_array(len(links)), None],
    ]
    return Program(
        matrix=sparse.csr_array(sparse.block_array(blocks, format="csr")),
        cost=np.concatenate([first.cost, plan_cost, group_cost]),
        constant=first.constant,
        low=np.concatenate([first.low, adding @ first.low + taking @ first.high, -free]),
        high=np.concatenate([first.high, adding @ first.high + taking @ first.low, free]),
        row_low=np.concatenate([first.row_low, links]),
        row_high=np.concatenate([first.row_high, links]),
        binary=np.concatenate([first.binary, np.zeros(len(links) + len(free), dtype=bool)]),
    )
