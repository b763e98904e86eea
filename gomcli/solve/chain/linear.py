"""A chain's linear programs, each by the quickest method that works."""

from collections.abc import Iterator
from functools import cache, partial

import numpy as np

from gomcli.errors import SolveError
from gomcli.model.layout import Model
from gomcli.model.program import Program
from gomcli.solve.chain.pinned import solve_pinned
from gomcli.solve.chain.staged import solve_staged
from gomcli.solve.deadline import TimeLimitError
from gomcli.solve.diagnosis import infeasibility, why_infeasible
from gomcli.solve.estimate.optimum import estimate_optimum
from gomcli.solve.solution import Solution
from gomcli.solve.solver import Solver

_MOST_WHOLE_ROWS = 8000  # up to this size, one simplex solve is the quickest
_ROUNDING_SHARE = 1e-8  # of the worth of the system's full output over the run
_ESTIMATE_GAP = 0.2  # of the rounding
_LEAST_GAP = 1e-4  # likewise; two sums of doubles are never quite equal


def rounding_usd(model: Model) -> float:
    """The gap within which a linear program counts as solved."""
    return _ROUNDING_SHARE * model.scale.power_mw * model.scale.price_usd_per_mwh * len(model.columns)


def solve_relaxation(model: Model, gap_usd: float, solver: Solver) -> Solution:
    """Within `gap_usd` of the optimum. Raises if there is none."""
    conflict = cache(partial(infeasibility, model, solver))
    for found in _attempts(model, model.program, None, gap_usd, solver):
        if found.optimal:
            return found
        # A solver's verdict stands only if the limits that conflict can be named.
        with solver.may_fail("The search for limits that conflict"):
            if error := conflict():
                raise error
    raise why_infeasible(model, solver.plain())


def solve_variant(model: Model, gap_usd: float, solver: Solver, program: Program, like: Solution) -> Solution:
    """The model's program with other bounds, from a point near its optimum. It may find no solution."""
    return next(_attempts(model, program, like, gap_usd, solver))


def _attempts(
    model: Model, program: Program, like: Solution | None, gap_usd: float, solver: Solver
) -> Iterator[Solution]:
    """What each method makes of the program, down to the plain solve. One that fails is passed over."""
    if solver.back_end == "clp" and len(program.row_low) > _MOST_WHOLE_ROWS:
        yield from _in_blocks(model, program, like, gap_usd, solver)
    if solver.back_end != "pulp_cbc":
        with solver.may_fail("Solving the whole model in memory"):
            yield _whole(program, like, solver)
    yield _whole(program, None, solver.plain())


def _in_blocks(
    model: Model, program: Program, like: Solution | None, gap_usd: float, solver: Solver
) -> Iterator[Solution]:
    gap_usd = max(gap_usd, _LEAST_GAP * rounding_usd(model))
    duals = np.zeros(len(program.row_low)) if like is None else like.duals
    with solver.may_fail("Solving in blocks from an estimate"):
        found = like and solve_pinned(model, program, like, solver)
        if found and found.gap_usd <= gap_usd:
            yield found
        for hasty in (True, False):
            estimate = _estimate(model, program, solver, hasty)
            if estimate.optimal:
                try:
                    found = solve_pinned(model, program, estimate, solver)
                except SolveError as error:  # a wrong price can leave a block without an optimum
                    if not hasty or isinstance(error, TimeLimitError):
                        raise
                    continue
                duals = estimate.duals
                if found and found.gap_usd <= gap_usd:
                    yield found
                if found and found.gap_usd <= rounding_usd(model):
                    break  # no estimate would do better
            elif like is None or (found and not found.optimal):
                yield estimate  # it may fail on a feasible program, so the diagnosis or a block must agree
    with solver.may_fail("Joining the blocks in stages"):
        yield solve_staged(model, program, duals, solver)


def _estimate(model: Model, program: Program, solver: Solver, hasty: bool = True) -> Solution:
    solver.progress.step("Estimating storages and water values")
    task = (
        solver.units.restated(program),
        _ESTIMATE_GAP * rounding_usd(model) / solver.units.usd,
        solver.workers.count,
        hasty,
    )
    (estimate,) = solver.workers.map(estimate_optimum, [task])
    solver.log.append(estimate.log)
    return solver.units.restored(program, estimate)


def _whole(program: Program, like: Solution | None, solver: Solver) -> Solution:
    solver.progress.step("Solving")
    solution = solver.lp(program, like)
    solver.log.append(solution.log)
    return solution
