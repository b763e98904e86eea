"""Whole-number pump states for a long run, with a proven bound."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from gomcli.model.layout import Model
from gomcli.model.program import Floats, Indices, Program
from gomcli.solve.cut_chain import CutChain
from gomcli.solve.solution import Solution
from gomcli.solve.solver import Solver

SolveLp: TypeAlias = Callable[[Program, Floats], Solution]  # a program, and a guess at its duals

WHOLE_TOLERANCE = 1e-6
_WINDOW_HOURS = 168
_MOST_WHOLE_HOURS = 2 * _WINDOW_HOURS + 1
_MOST_WHOLE_NODES = 5000
_MOST_WINDOW_NODES = 200
_HOURS_A_TASK = 100
_TIE_USD = 1e-4


@dataclass
class Commitment:
    solution: Solution | None  # of the linear program with the best states fixed
    cost: float
    bound: float  # no whole-number solution costs less

    @property
    def gap_usd(self) -> float:
        return self.cost - self.bound


def default_gap_usd(hours: int) -> float:
    return 50.0 if hours <= _MOST_WHOLE_HOURS else 5.0 * hours


def commit(model: Model, relaxed: Solution, gap_usd: float, solve_lp: SolveLp, solver: Solver) -> Commitment:
    """Tries cheap methods before dear ones, until the gap is small enough."""
    program, hours = model.program, model.node.tree.size
    on = np.flatnonzero(program.binary)
    best = Commitment(None, np.inf, program.value(relaxed.x))

    def attempt(method: str, states: Floats | None, bound: float = -np.inf) -> None:
        best.bound = max(best.bound, bound)
        if states is not None:
            fixed = solve_lp(program.fixing(on, states.round()), relaxed.duals)
            if fixed.optimal and program.value(fixed.x) < best.cost:
                best.solution, best.cost = fixed, program.value(fixed.x)
        solver.log.append(f"Pump states {method}: objective ${-best.cost:,.2f}, bound ${-best.bound:,.2f}")

    solver.progress.step("Choosing the pump's states")
    attempt("hour by hour", *price_each_hour(model, program, relaxed, solver))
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
    best.bound = min(best.bound, best.cost)
    return best


def price_each_hour(
    model: Model, program: Program, relaxed: Solution, solver: Solver
) -> tuple[Floats, float]:
    """The states, and a bound. With water at the relaxation's prices the hours are independent, so each
    undecided one is solved with the pump off and on. The better costs at least its excess over the relaxed
    hour, whatever the other hours do."""
    on = np.flatnonzero(program.binary)
    states = relaxed.x[on].copy()
    (undecided,) = np.nonzero(np.abs(states - states.round()) > WHOLE_TOLERANCE)
    if not len(undecided):
        return states, program.value(relaxed.x)
    water_duals = np.zeros_like(relaxed.duals)
    water_duals[model.water_rows] = relaxed.duals[model.water_rows]
    priced = replace(program, cost=program.reduced_cost(water_duals))

    batches = np.array_split(model.column_node[on[undecided]], 1 + len(undecided) // _HOURS_A_TASK)
    places = [_without_water(model, nodes) for nodes in batches]
    parts = [priced.part(*place) for place in places]
    solved = solver.lps((p.fixing(np.flatnonzero(p.binary), state), None) for state in (0, 1) for p in parts)
    if not all(solution.optimal for solution in solved):
        return states, program.value(relaxed.x)
    columns = np.concatenate([place[1] for place in places])
    _, hour = np.unique(model.column_node[columns], return_inverse=True)
    off_usd, on_usd = (
        np.bincount(hour, priced.cost[columns] * (np.concatenate([s.x for s in half]) - relaxed.x[columns]))
        for half in (solved[: len(parts)], solved[len(parts) :])
    )
    pump = model.node.inputs.pump
    assert pump is not None
    load_mw = relaxed.x[model.columns_named("pump_mw")[np.concatenate(batches), 0]]
    lean_usd = np.where(load_mw >= pump.min_load * pump.size_mw / 2, _TIE_USD, -_TIE_USD)
    states[undecided] = on_usd - lean_usd < off_usd
    return states, program.value(relaxed.x) + float(np.minimum(off_usd, on_usd).clip(0).sum())


def _without_water(model: Model, nodes: Indices) -> tuple[Indices, Indices]:
    rows = np.setdiff1d(model.rows[nodes], np.append(model.water_rows[nodes], -1))
    columns = np.setdiff1d(model.columns[nodes], np.append(model.storage_columns[nodes], -1))
    return rows, columns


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
