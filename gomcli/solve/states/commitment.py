"""Whole-number values for the binaries, with a proven bound."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from gomcli.errors import InfeasibleError
from gomcli.model.layout import Model
from gomcli.model.program import Floats, Program
from gomcli.solve.deadline import TimeLimitError
from gomcli.solve.solution import Bounded, Solution, no_answer
from gomcli.solve.solver import Solver
from gomcli.solve.states.block_states import pinned_blocks, priced_blocks
from gomcli.solve.states.hourly_states import hourly_states
from gomcli.solve.states.today_states import today_states

# From a program, and the solution of one much like it.
SolveLp: TypeAlias = Callable[[Program, Solution], Solution]

MOST_WHOLE_HOURS = 337  # two weeks, in which the clocks may go back
_MOST_WHOLE_NODES = 5000
_MOST_INLINE_BINARIES = 72
_SEARCH_SHARE = 0.8  # of the time left; CBC must stop by itself to hand over what it has


def commit(model: Model, relaxed: Solution, gap_usd: float, solve_lp: SolveLp, solver: Solver) -> Bounded:
    """Tries cheap methods before dear ones, until the gap is small enough or the time is up."""
    search = _Search(model, relaxed, gap_usd, solve_lp, solver)
    try:
        search.run()
    except TimeLimitError:
        if search.best is None:
            raise
        search.stopped = True
    if search.best is None:
        raise InfeasibleError(
            "The model is infeasible: its limits can be met only by running a pump below its minimum load, "
            "or a reversible machine both ways at once. Lower the pump's `min_load` or its size, or relax "
            "the limits of its two reservoirs."
        )
    return Bounded(
        search.best, search.cost, min(search.bound, search.cost), search.stopped and search.is_open
    )


class _Search:
    def __init__(
        self, model: Model, relaxed: Solution, gap_usd: float, solve_lp: SolveLp, solver: Solver
    ) -> None:
        self._model, self._relaxed, self._gap_usd = model, relaxed, gap_usd
        self._solve_lp, self._solver = solve_lp, solver
        self.best: Solution | None = None
        self.cost, self.bound = np.inf, model.program.value(relaxed.x) - relaxed.gap_usd
        self.stopped, self._tried = False, set[bytes]()

    @property
    def is_open(self) -> bool:
        return self.cost - self.bound > self._gap_usd

    def run(self) -> None:
        model, relaxed, solver = self._model, self._relaxed, self._solver
        with solver.may_fail("Choosing the on and off states hour by hour"):
            states, lift_usd = hourly_states(model, relaxed, solver.cold_lps)
            self._attempt("hour by hour", states, relaxed, self.bound + lift_usd)
        if self.is_open and not model.node.tree.is_trunk.all():
            with solver.may_fail("Searching today for on and off states"):
                today = model.trunk_span()
                found, lift_usd = today_states(model.program, today, relaxed, self._gap_usd, solver)
                self._attempt("for today", found, relaxed, model.program.value(relaxed.x) + lift_usd)
        long = len(np.unique(model.column_node[model.program.binary])) > MOST_WHOLE_HOURS
        if long:
            with solver.may_fail("Searching blocks of hours for on and off states"):
                self._in_blocks()
        self._else_all_off()
        if self.best is None or (self.is_open and not long):
            if solver.back_end != "pulp_cbc":
                with solver.may_fail("Searching the whole model in memory"):
                    self._whole(solver)
                    return
            self._whole(solver.plain())

    def _in_blocks(self) -> None:
        model, relaxed, solver = self._model, self._relaxed, self._solver
        if self.is_open:
            solver.progress.step("Searching each week for better on and off states")
            states, bound = priced_blocks(model, relaxed.duals, self._gap_usd / 4, solver)
            self._attempt("by priced weeks", states, relaxed, bound)
        self._else_all_off()
        if self.is_open:
            x = pinned_blocks(model, replace(relaxed, x=(self.best or relaxed).x), self._gap_usd / 4, solver)
            self._attempt("by weeks with fixed ends", x[model.program.binary], replace(relaxed, x=x))

    def _else_all_off(self) -> None:
        """Nearly always valid. With no solution in hand, a search has no limit and blocks have no ends."""
        if self.best is None:
            with self._solver.may_fail("Solving with every state off"):
                self._attempt("all off", np.zeros(self._model.program.binary.sum()), self._relaxed)

    def _whole(self, solver: Solver) -> None:
        program, deadline = self._model.program, solver.workers.deadline
        if program.binary.sum() > _MOST_INLINE_BINARIES:
            solver.workers.leave_this_process()
        most_nodes, remaining_s = _MOST_WHOLE_NODES if self.best else None, deadline.remaining_s()
        (found,) = solver.searches(
            [program], self._gap_usd, most_nodes, remaining_s and _SEARCH_SHARE * remaining_s
        )
        solver.log.append(found.log)
        self.stopped = found.out_of_time
        if found.x is not None:
            if self.stopped:
                deadline.lift()
            self._attempt("by branch and cut", found.x[program.binary], replace(self._relaxed, x=found.x))
            if self.best is None:
                raise no_answer("The search's own states were refused.")
        elif self.stopped and self.best is None:
            raise deadline.error()
        if np.isfinite(found.bound):
            self._attempt("after branch and cut", None, self._relaxed, found.bound)

    def _attempt(self, method: str, states: Floats | None, like: Solution, bound: float = -np.inf) -> None:
        program, self.bound = self._model.program, max(self.bound, bound)
        if states is not None and (mark := (states > 0.5).tobytes()) not in self._tried:
            variant = program.fixing(np.flatnonzero(program.binary), states.round())
            fixed = self._solve_lp(variant, like)
            self._tried.add(mark)
            if fixed.optimal and program.value(fixed.x) < self.cost:
                self.best = replace(fixed, x=np.where(program.binary, variant.low, fixed.x))
                self.cost = program.value(self.best.x)
        self._solver.log.append(f"States {method}: objective ${-self.cost:,.2f}, bound ${-self.bound:,.2f}")
