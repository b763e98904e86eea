"""Whole-number pump states with a proven bound."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from gomcli.errors import InfeasibleError
from gomcli.model.layout import Model
from gomcli.model.program import Floats, Program
from gomcli.solve.chain.cut_chain import CutChain
from gomcli.solve.solution import Bounded, Solution
from gomcli.solve.solver import Solver
from gomcli.solve.states.hourly_states import hourly_states

SolveLp: TypeAlias = Callable[
    [Program, Solution], Solution
]  # a program, and the solution of one much like it

_WINDOW_HOURS = 168
_MOST_WHOLE_HOURS = 2 * _WINDOW_HOURS + 1
_MOST_WHOLE_NODES = 5000
_MOST_WINDOW_NODES = 200


@dataclass
class _Best:
    solution: Solution | None
    cost: float
    bound: float

    @property
    def gap_usd(self) -> float:
        return self.cost - self.bound


def default_gap_usd(hours: int, pump_mw: float) -> float:
    """A smaller pump has a smaller benefit, which needs a smaller gap."""
    return 50.0 if hours <= _MOST_WHOLE_HOURS else max(50.0, hours * min(pump_mw / 60, 5.0))


def commit(model: Model, relaxed: Solution, gap_usd: float, solve_lp: SolveLp, solver: Solver) -> Bounded:
    """Tries cheap methods before dear ones, until the gap is small enough."""
    program = model.program
    on = np.flatnonzero(program.binary)
    hours = len(on)
    best = _Best(None, np.inf, program.value(relaxed.x) - relaxed.gap_usd)

    def attempt(method: str, states: Floats | None, bound: float = -np.inf) -> None:
        best.bound = max(best.bound, bound)
        if states is not None:
            fixed = solve_lp(program.fixing(on, states.round()), relaxed)
            if fixed.optimal and program.value(fixed.x) < best.cost:
                best.solution, best.cost = fixed, program.value(fixed.x)
        solver.log.append(f"Pump states {method}: objective ${-best.cost:,.2f}, bound ${-best.bound:,.2f}")

    states, lift_usd = hourly_states(model, relaxed, solver.cold_lps)
    attempt("hour by hour", states, best.bound + lift_usd)
    if hours > _MOST_WHOLE_HOURS:
        window_gap_usd = gap_usd / 4 * _WINDOW_HOURS / hours
        if best.gap_usd > gap_usd:
            solver.progress.step("Searching each week for better pump states")
            attempt("by priced weeks", *_priced_windows(model, relaxed, window_gap_usd, solver))
        if best.gap_usd > gap_usd:
            start = best.solution or relaxed
            attempt("by weeks with fixed ends", _fixed_windows(model, start.x, window_gap_usd, solver))
    if best.solution is None or (hours <= _MOST_WHOLE_HOURS and best.gap_usd > gap_usd):
        (found,) = solver.searches([program], gap_usd, _MOST_WHOLE_NODES if best.solution else None)
        solver.log.append(found.log)
        attempt("by branch and cut", None if found.x is None else found.x[on], found.bound)
    if best.solution is None:
        raise InfeasibleError(
            "The model is infeasible: its limits on water can be met only by running the pump below its "
            "minimum load. Lower `pump.min_load` or `pump_mw`, or relax the limits of its two reservoirs."
        )
    return Bounded(best.solution, best.cost, min(best.bound, best.cost))


def _priced_windows(
    model: Model, relaxed: Solution, gap_usd: float, solver: Solver
) -> tuple[Floats | None, float]:
    chain = CutChain(model, model.program, relaxed.duals, _WINDOW_HOURS)
    windows = (chain.program.part(*chain.span(block, block + 1)) for block in range(chain.blocks))
    found = solver.searches(windows, gap_usd, _MOST_WINDOW_NODES)
    bound = chain.program.constant + sum(search.bound for search in found)
    points = [search.x for search in found if search.x is not None]
    return (np.concatenate(points)[chain.program.binary] if len(points) == len(found) else None), bound


def _fixed_windows(model: Model, x: Floats, gap_usd: float, solver: Solver) -> Floats:
    """Each week's best states between the storages of `x`. The weeks straddle the priced ones."""
    program, hours = model.program, model.node.tree.size
    edges = np.array([0, *range(_WINDOW_HOURS // 2, hours, _WINDOW_HOURS), hours])
    ends = model.storage_columns[edges[1:-1] - 1].ravel()
    pinned = program.fixing(ends, x[ends])
    spans = [model.span(*pair) for pair in pairwise(edges)]
    found = solver.searches((pinned.part(*span, x) for span in spans), gap_usd, _MOST_WINDOW_NODES)
    points = [x[span[1]] if search.x is None else search.x for span, search in zip(spans, found, strict=True)]
    return np.concatenate(points)[program.binary]
