"""The master program of the decomposition: the first stage, one whole scenario, and cuts for the others.

Limits on water are the same in all scenarios and everything else can fall short at a price, so a plan that
suits the whole scenario is feasible in every one.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from gomcli.model.layout import Model
from gomcli.model.program import Floats, Program
from gomcli.solve.backends.clp import Clp, solve_lp
from gomcli.solve.solution import BASIC, Bounded, Solution
from gomcli.solve.solver import Solver
from gomcli.solve.states.hourly_states import hourly_states
from gomcli.solve.window.stages import Stages

_MOST_GROUPS = 48  # beyond this, scenarios share cuts, so that the master does not grow with their number
_IDLE_ROUNDS_KEPT = 3
_MOST_NODES = 500
_CUT_TOLERANCE_USD = 1e-4


class Master:
    """Its columns are the first stage, the whole scenario, the plan, and each group's cost."""

    def __init__(self, model: Model, stages: Stages, solver: Solver) -> None:
        self._model, self._stages, self._solver = model, stages, solver
        self._weights = _group_weights(stages)
        self._program = _with_mean_scenario(stages, len(self._weights))
        width = len(self._program.cost)
        self._groups = slice(width - len(self._weights), width)
        self._plan = slice(self._groups.start - stages.plan_of.shape[0], self._groups.start)
        self._on = np.flatnonzero(self._program.binary)
        self._clp = Clp(self._program, often=True)
        self._cuts = sparse.csr_array((0, width))
        self._cut_low, self._idle_rounds = np.empty(0), np.empty(0)

    def plan(self, point: Solution) -> Floats:
        return point.x[self._plan]

    def first_stage(self, point: Solution) -> Floats:
        return point.x[: len(self._stages.first.cost)]

    def start(self) -> Solution | None:
        """The best plan for the mean scenario, which the central scenario then replaces for good."""
        found = self.solve(None)
        stages, program = self._stages, self._program
        first, branches, central = stages.first, stages.branches, stages.central
        links = np.zeros(stages.plan_of.shape[0])
        group_probability = [stages.probability[weights > 0].sum() for weights in self._weights]
        low, high = program.low.copy(), program.high.copy()
        low[self._groups], high[self._groups] = -np.inf, np.inf
        own_cost = stages.probability[central] * branches.cost[central]
        self._program = program = replace(
            program,
            cost=np.concatenate([first.cost, own_cost, links, group_probability]),
            low=low,
            high=high,
            row_low=np.concatenate([first.row_low, branches.row_low[central], links]),
            row_high=np.concatenate([first.row_high, branches.row_high[central], links]),
        )
        self._clp.set_cost(program.cost)
        self._clp.set_bounds(slice(None), program.low, program.high)
        self._clp.set_row_bounds(program.row_low, program.row_high)
        return found.solution if found else None

    def add_cuts(self, point: Solution, costs: Floats, slopes: Floats) -> None:
        """Learn the scenarios' costs at a point, and forget cuts that have long been slack."""
        costs, slopes, fixed_rows = self._weights @ costs, self._weights @ slopes, len(self._program.row_low)
        slopes[np.abs(slopes) < 1e-10] = 0.0
        violated = costs > point.x[self._groups] + _CUT_TOLERANCE_USD
        (new,) = np.nonzero(violated | (len(self._cut_low) == 0))
        idle_rounds = np.where(point.row_status[fixed_rows:] == BASIC, self._idle_rounds + 1, 0)
        kept = idle_rounds <= _IDLE_ROUNDS_KEPT
        self._clp.delete_rows(fixed_rows + np.flatnonzero(~kept))

        rows = sparse.csr_array(np.hstack([-slopes, np.eye(len(costs))])[new])
        cuts = sparse.csr_array(
            (rows.data, rows.indices + self._plan.start, rows.indptr), shape=(len(new), self._groups.stop)
        )
        low = (costs - slopes @ self.plan(point))[new]
        self._clp.add_rows(cuts, low, np.full(len(new), np.inf))
        self._cuts = sparse.csr_array(sparse.vstack([self._cuts[kept], cuts], format="csr"))
        self._cut_low = np.concatenate([self._cut_low[kept], low])
        self._idle_rounds = np.concatenate([idle_rounds[kept], np.zeros(len(new))])

    def solve(self, box: tuple[Floats, Floats] | None, gap_usd: float = np.inf) -> Bounded | None:
        """The best plan in a box, or of all. CBC searches for pump states only if `gap_usd` needs it."""
        self._clp.set_bounds(
            self._plan, *(box or (self._program.low[self._plan], self._program.high[self._plan]))
        )
        relaxed = self._clp.solve()
        if not relaxed.optimal:
            return None
        bound = self._program.value(relaxed.x)
        if not len(self._on):
            return Bounded(relaxed, bound, bound)
        states, lift_usd = hourly_states(
            self._model, relaxed, lambda parts: [solve_lp(p, None) for p in parts]
        )
        found = self._with_states(states, bound + lift_usd)
        if box is None and (found is None or found.gap_usd > gap_usd):
            (search,) = self._solver.searches([self._whole()], min(gap_usd, 1e6), _MOST_NODES)
            if search.x is not None:
                return self._with_states(search.x[self._on].round(), max(search.bound, bound + lift_usd))
        return found

    def _with_states(self, states: Floats, bound: float) -> Bounded | None:
        self._clp.set_bounds(self._on, states, states)
        fixed = self._clp.solve()
        self._clp.set_bounds(self._on, self._program.low[self._on], self._program.high[self._on])
        return Bounded(fixed, self._program.value(fixed.x), bound) if fixed.optimal else None

    def _whole(self) -> Program:
        program = self._program
        return replace(
            program,
            matrix=sparse.csr_array(sparse.vstack([program.matrix, self._cuts], format="csr")),
            row_low=np.concatenate([program.row_low, self._cut_low]),
            row_high=np.concatenate([program.row_high, np.full(len(self._cut_low), np.inf)]),
        )


def _group_weights(stages: Stages) -> Floats:
    """(groups, scenarios): each scenario's share of its group. The central scenario is in none."""
    others = np.delete(np.arange(len(stages.probability)), stages.central)
    weights = np.zeros((min(len(others), _MOST_GROUPS), len(stages.probability)))
    weights[np.arange(len(others)) * len(weights) // len(others), others] = stages.probability[others]
    return weights / weights.sum(axis=1, keepdims=True)


def _with_mean_scenario(stages: Stages, groups: int) -> Program:
    first, mean, size = stages.first, stages.branches.mean, stages.plan_of.shape[0]
    links, unused, free = np.zeros(size), np.zeros(groups), np.full(size, np.inf)
    blocks = [
        [first.matrix, None, None, sparse.csr_array((len(first.row_low), groups))],
        [None, mean.matrix, stages.branches.linking, None],
        [stages.plan_of, None, -sparse.eye_array(size), None],
    ]
    return Program(
        matrix=sparse.csr_array(sparse.block_array(blocks, format="csr")),
        cost=np.concatenate([first.cost, mean.cost, links, unused]),
        constant=first.constant,
        low=np.concatenate([first.low, mean.low, -free, unused]),
        high=np.concatenate([first.high, mean.high, free, unused]),
        row_low=np.concatenate([first.row_low, mean.row_low, links]),
        row_high=np.concatenate([first.row_high, mean.row_high, links]),
        binary=np.concatenate([first.binary, np.zeros(len(mean.cost) + size + groups, dtype=bool)]),
    )
