"""The L-shaped method for one window, with a trust region.

Trial plans stay in a box around the best so far. The box proves nothing, so the bound comes from solving the
master without it.
"""

import numpy as np

from gomcli.model.layout import Model
from gomcli.model.program import Floats
from gomcli.solve.solution import Bounded, Solution
from gomcli.solve.solver import Solver
from gomcli.solve.window.master import Master
from gomcli.solve.window.recourse import Recourse
from gomcli.solve.window.stages import Stages, split

_MOST_ROUNDS = 150
_LEAST_GAP_USD = 0.01


class _Box:
    """Hours barely interact, so each entry of the plan has its own reach, which shrinks on turning back."""

    def __init__(self, stages: Stages, centre: Floats) -> None:
        self.centre = centre
        self._reach = (
            0.45 * max(stages.spread_mw, 1.0) * np.where(np.arange(len(centre)) < stages.trades, 1, 3)
        )
        self._least_reach = 0.15 * self._reach.min()
        self._direction = np.zeros(len(centre))

    def limits(self) -> tuple[Floats, Floats]:
        return self.centre - self._reach, self.centre + self._reach

    def learn(self, plan: Floats, improved: bool) -> None:
        step = plan - self.centre
        direction = np.sign(step) * (np.abs(step) > 1e-6)
        pressing = improved & (np.abs(step) > 0.99 * self._reach)
        factor = np.where(direction * self._direction < 0, 0.5, np.where(pressing, 1.15, 1.0))
        self._reach = np.maximum(self._reach * factor, self._least_reach)
        self._direction = np.where(direction != 0, direction, self._direction)
        if improved:
            self.centre = plan

    def stretch_towards(self, plan: Floats) -> None:
        self._reach = np.clip(np.abs(plan - self.centre), self._reach, 3 * self._reach)


def decompose(model: Model, gap_usd: float, solver: Solver) -> tuple[Bounded, int] | None:
    """The window's first stage and the rounds taken; None if it is infeasible or the gap will not close."""
    stages, gap_usd = split(model), max(gap_usd, _LEAST_GAP_USD)
    master = Master(model, stages, solver)
    point = master.start()
    if point is None:
        return None
    recourse, box = (
        Recourse(stages.branches, master.plan(point), solver.workers),
        _Box(stages, master.plan(point)),
    )
    best, best_cost, bound = point, np.inf, -np.inf
    for rounds in range(1, _MOST_ROUNDS + 1):
        costs, slopes = recourse.evaluate(master.plan(point))
        cost = stages.first.value(master.first_stage(point)) + float(stages.probability @ costs)
        if not np.isfinite(cost):
            return None
        box.learn(master.plan(point), cost < best_cost)
        if cost < best_cost:
            best, best_cost = point, cost
        master.add_cuts(point, costs, slopes)

        trial = master.solve(box.limits())
        if trial is None or best_cost - trial.cost < gap_usd:
            anywhere = master.solve(None, gap_usd / 2)
            if anywhere is None:
                return None
            bound = max(bound, anywhere.bound)
            if best_cost - bound <= gap_usd:
                solution = _in_window(model, stages, master.first_stage(best), best.duals)
                return Bounded(solution, best_cost, min(bound, best_cost)), rounds
            if trial is None or best_cost - trial.cost < gap_usd / 2:
                box.stretch_towards(master.plan(anywhere.solution))
                trial = master.solve(box.limits())
            if trial is None or best_cost - trial.cost < gap_usd / 8:
                trial = anywhere
        point = trial.solution
    return None


def _in_window(model: Model, stages: Stages, first_stage: Floats, master_duals: Floats) -> Solution:
    """In the order of the window's program, with 0 for the scenarios' own decisions."""
    x, duals = np.zeros(len(model.program.cost)), np.zeros(len(model.program.row_low))
    x[stages.first_columns] = first_stage
    today = slice(len(stages.first.row_low))
    duals[today] = master_duals[today]
    return Solution.without_basis(True, x, duals)
