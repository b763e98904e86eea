"""The L-shaped method for one window, with a trust region.

Each trial plan stays in a box around the last. The box proves nothing, so the bound comes from solving the
master without it. Today's binaries stay relaxed until the plan is nearly found. All is in the solver's units.

Cuts learn a cost slowly when it bends in many hours at once. Where a few scenarios do so, the master takes
them in whole. Where all do, each is solved at its own plan near the trial, which shows both sides of every
bend in one round.
"""

from copy import copy
from dataclasses import replace

import numpy as np

from gomcli.model.layout import Model
from gomcli.model.program import Floats, Indices
from gomcli.solve.backends.clp import Clp
from gomcli.solve.solution import Bounded, Solution, no_answer
from gomcli.solve.solver import Solver
from gomcli.solve.states.hourly_states import hourly_states
from gomcli.solve.states.today_states import today_states
from gomcli.solve.units import Units
from gomcli.solve.window.master import Master
from gomcli.solve.window.recourse import Outcome, Recourse
from gomcli.solve.window.stages import Stages, split

_MOST_ROUNDS = 150
_MOST_NODES = 500
_LEAST_GAP = 0.01
_LEAST_SPREAD = 10.0
_GAPS_BEFORE_STATES = 5
_ROUNDS_BEFORE_HOLDING = 4
_ERROR_SHARE_TO_HOLD = 0.1
_GAPS_TO_HOLD = 3
_ROUNDS_BEFORE_SCATTERING = 7
_GAPS_TO_SCATTER = 4
_SCATTER = 0.5
_FIRST_REACH, _LEAST_REACH = 0.45, 0.04  # shares of the scenarios' usual spread
_SHRINK, _GROW, _LEAP = 0.5, 1.15, 3.0


def decompose(model: Model, gap_usd: float, solver: Solver) -> tuple[Bounded, int] | None:
    """The solution and the rounds taken; None if not even the mean scenario has a solution."""
    units = solver.units
    stages = split(model, units.restated(model.program))
    start = Clp(stages.on_the_mean()).solve()
    if not start.optimal:
        return None
    rounds = _Rounds(model, stages, start, max(gap_usd / units.usd, _LEAST_GAP), solver)
    for count in range(1, _MOST_ROUNDS + 1):
        if (point := rounds.next_point()) is None:
            x, duals = np.zeros(len(model.program.cost)), np.zeros(len(model.program.row_low))
            x[stages.first_columns] = rounds.best.x[: len(stages.first_columns)]
            x[stages.own_columns] = rounds.recourse.values(rounds.best_plan)
            duals[: stages.today_rows] = rounds.best.duals[: stages.today_rows]
            solution = units.restored(model.program, Solution.without_basis(True, x, duals))
            return Bounded(
                solution, rounds.cost * units.usd, min(rounds.bound, rounds.cost) * units.usd
            ), count
        rounds.learn(point)
    raise no_answer(f"The gap was still open after {_MOST_ROUNDS} rounds.")


class _Box:
    """Hours barely interact, so each entry of the plan has its own reach, which shrinks on turning back."""

    def __init__(self, spread: Floats, centre: Floats) -> None:
        uncertain = spread > _LEAST_SPREAD / 1000
        usual = max(spread.sum() / max(uncertain.sum(), 1), _LEAST_SPREAD)
        self.centre, self._direction = centre, np.zeros(len(centre))
        self._reach, self._least_reach = (
            _FIRST_REACH * usual * np.where(uncertain, 1, 3),
            _LEAST_REACH * usual,
        )

    def limits(self) -> tuple[Floats, Floats]:
        return self.centre - self._reach, self.centre + self._reach

    def move_to(self, plan: Floats, as_expected: bool) -> None:
        step = plan - self.centre
        direction = np.sign(step) * (np.abs(step) > 1e-6)
        pressing = np.abs(step) > 0.99 * self._reach
        factor = np.where(direction * self._direction < 0, _SHRINK, np.where(pressing, _GROW, 1.0))
        if as_expected:
            factor = np.where(pressing, _LEAP, 1.0)
        self._reach = np.maximum(self._reach * factor, self._least_reach)
        self.centre, self._direction = plan, np.where(direction != 0, direction, self._direction)

    def stretch_towards(self, plan: Floats) -> None:
        self._reach = np.clip(np.abs(plan - self.centre), self._reach, _LEAP * self._reach)


class _Rounds:
    """A point is a solution whose columns and rows begin with the first stage's."""

    def __init__(self, model: Model, stages: Stages, start: Solution, gap: float, solver: Solver) -> None:
        self._model, self._stages, self._gap, self._solver = model, stages, gap, solver
        rows, columns = stages.first.matrix.shape
        plan, mean = stages.plan_of @ start.x[:columns], start.part(slice(rows, None), slice(columns, None))
        self.recourse = Recourse(stages.branches, mean, solver.workers)
        outcome = self.recourse.evaluate(plan)
        self._master, self._box = Master(stages, plan, outcome), _Box(stages.spread, plan)
        self._relaxed = bool(stages.first.binary.any())
        self._states: Floats | None = None
        self._count, self._errors = 0, np.zeros(1)
        self._random = np.random.default_rng(0)
        self.best, self.best_plan, self.cost, self.bound = start, plan, np.inf, -np.inf
        self._keep_if_best(start, plan, outcome)

    def learn(self, point: Solution) -> None:
        master, plan = self._master, self._master.plan(point)
        scattered = self._scattered(plan)
        outcome = self.recourse.evaluate(plan, scattered)
        if scattered is None:
            self._keep_if_best(point, plan, outcome)
        errors = master.errors(point, outcome)
        master.add_cuts(point, outcome)
        as_expected = errors.sum() < self._gap / 10
        self._box.move_to(plan, as_expected)
        self._count, self._errors = self._count + 1, errors
        # A breach that the master has foreseen is priced too low to deter it.
        undeterred = as_expected and scattered is None and outcome.breached.any()
        wanted = np.flatnonzero(outcome.breached) if undeterred else self._slow_to_learn()
        if len(held := master.can_hold(wanted)):
            master.hold(held, self.recourse.hand_over(held))

    def _slow_to_learn(self) -> Indices:
        errors, worst = self._errors, np.argsort(-self._errors, kind="stable")
        large = errors[worst] > max(_ERROR_SHARE_TO_HOLD * errors.sum(), _GAPS_TO_HOLD * self._gap)
        return worst[large & (self._count >= _ROUNDS_BEFORE_HOLDING)]

    def next_point(self) -> Solution | None:
        """None once the best is proven within the gap, or as nearly as the search for states can prove."""
        master, gap = self._master, self._gap
        trial = master.solve(self._box.limits(), self._states)
        if self._relaxed:
            if self._gain(trial) > _GAPS_BEFORE_STATES * gap:
                return trial
            self._relaxed, self.cost = False, np.inf
            self._states = self._hourly_states(trial)[0]
            trial = master.solve(self._box.limits(), self._states)
        if self._gain(trial) >= gap:
            return trial
        anywhere = self._anywhere()
        if self.cost - self.bound <= gap or self._gain(anywhere) <= gap / 4:
            return None
        trial = master.solve(self._box.limits(), self._states)
        if self._gain(trial) < gap / 2:
            self._box.stretch_towards(master.plan(anywhere))
            trial = master.solve(self._box.limits(), self._states)
        return anywhere if self._gain(trial) < gap / 8 else trial

    def _scattered(self, plan: Floats) -> Floats | None:
        """A plan for each scenario, once the cuts have stayed far out in many of them."""
        error = self._errors.sum()
        widespread = (
            error > _GAPS_TO_SCATTER * self._gap and self._errors.max() < _ERROR_SHARE_TO_HOLD * error
        )
        if self._count < _ROUNDS_BEFORE_SCATTERING or not widespread or np.isinf(self.cost):
            return None
        step = np.abs(plan - self._box.centre)
        reach = _SCATTER * np.maximum(step, step.mean() / 3) * self._stages.is_ahead
        draws = self._random.uniform(-1, 1, (len(self._stages.probability), len(plan)))
        return np.clip(plan + reach * draws, *self._master.plan_limits())

    def _anywhere(self) -> Solution:
        """The master's best point with whole states. It raises the bound, and may change the states."""
        master, gap = self._master, self._gap
        relaxed = master.solve(None, None)
        if not relaxed.optimal:
            raise no_answer("The master has no solution.")
        least = master.program.value(relaxed.x)
        self.bound = max(self.bound, least)
        if self._states is None or self.cost - self.bound <= gap:
            return relaxed
        states, lift = self._hourly_states(relaxed)
        self.bound = max(self.bound, least + lift)
        found = self._better(master.solve(None, self._states), states)
        solver = copy(self._solver)
        solver.units = Units()
        if self._only_a_search_helps(found):
            searched, lift = today_states(master.with_cuts(), self._model.trunk_span(), relaxed, gap, solver)
            self.bound = max(self.bound, least + lift)
            found = found if searched is None else self._better(found, searched)
        if self._only_a_search_helps(found):
            (search,) = solver.searches([master.with_cuts()], gap / 4, _MOST_NODES)
            if search.x is not None:
                self.bound = max(self.bound, search.bound)
                found = self._better(found, search.x[master.program.binary].round())
        if not found.optimal:
            raise no_answer("The master has no whole-number solution.")
        return found

    def _only_a_search_helps(self, point: Solution) -> bool:
        """Whether the gap is open, and more rounds at the states of `point` would not close it."""
        gap = self._gap
        return self.cost - self.bound > gap and self._value(point) - self.bound > gap / 2 > self._gain(point)

    def _better(self, point: Solution, states: Floats) -> Solution:
        """Takes up `states` if they beat the present ones, whose best point is `point`."""
        other = self._master.solve(None, states)
        if self._value(other) >= self._value(point):
            return point
        self._states = states
        return other

    def _hourly_states(self, point: Solution) -> tuple[Floats, float]:
        model, solver = self._model, self._solver
        rows, columns = model.trunk_span()
        today = replace(model.program, binary=model.program.binary[columns])
        states, lift_usd = hourly_states(
            model, solver.units.restored(today, point.part(rows, columns)), solver.cold_lps
        )
        return states, lift_usd / solver.units.usd

    def _keep_if_best(self, point: Solution, plan: Floats, outcome: Outcome) -> None:
        stages = self._stages
        cost = stages.first.value(point.x[: len(stages.first.cost)]) + float(
            stages.probability @ outcome.costs
        )
        if not outcome.breached.any() and cost < self.cost:
            self.best, self.best_plan, self.cost = point, plan, cost

    def _value(self, point: Solution) -> float:
        return self._master.program.value(point.x) if point.optimal else np.inf

    def _gain(self, point: Solution) -> float:
        """What the master expects a point to save on the best so far."""
        return self.cost - self._value(point) if point.optimal else -np.inf
