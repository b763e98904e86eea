"""Solves a long-term model."""

from functools import partial
from typing import NamedTuple

from gomcli.model.layout import Model
from gomcli.solve.chain.linear import rounding_usd, solve_relaxation, solve_variant
from gomcli.solve.diagnosis import explained, plain_conflicts
from gomcli.solve.solution import Solution
from gomcli.solve.solver import Solver
from gomcli.solve.states.commitment import MOST_WHOLE_HOURS, commit
from gomcli.solve.units import Units


class Outcome(NamedTuple):
    """Both figures are costs, which are the objective with its sign turned."""

    solution: Solution
    cost: float
    bound: float  # no solution costs less
    notes: list[str]
    stopped: bool  # by the time limit, before the gap aimed at was proven


def solve_chain(model: Model, gap_usd: float | None, solver: Solver) -> Outcome:
    """Once this returns, the solver has no time limit, so that the solution can be finished and saved."""
    program, scale = model.program, model.scale
    solver.units = Units.of(scale.power_mw, scale.price_usd_per_mwh)
    solver.log.append("{:,} rows, {:,} columns".format(*program.matrix.shape))
    if causes := plain_conflicts(model):
        raise explained(causes)
    wanted_usd = default_gap_usd(model) if gap_usd is None else gap_usd
    solution = solve_relaxation(model, min(rounding_usd(model), wanted_usd), solver)
    cost = program.value(solution.x)
    bound, stopped = cost - solution.gap_usd, False
    if program.binary.any():
        solver.progress.step("Choosing the on and off states")
        found = commit(
            model, solution, wanted_usd, partial(solve_variant, model, wanted_usd / 4, solver), solver
        )
        solution, cost, bound, stopped = found.solution, found.cost, found.bound, found.stopped
        if found.gap_usd > wanted_usd + max(rounding_usd(model), solver.units.usd) and not stopped:
            solver.note(
                f"The search for on and off states ended at a proven gap of {_usd(found.gap_usd)}, "
                f"above the {_usd(wanted_usd)} aimed at."
            )
    solver.workers.deadline.lift()
    return Outcome(solution, cost, bound, list(solver.notes), stopped)


def default_gap_usd(model: Model) -> float:
    """A smaller pump has a smaller benefit, which needs a smaller gap."""
    scale, hours = model.scale, int(model.row_node[-1]) + 1
    gap_mwh = scale.power_mw / 9000
    if hours > MOST_WHOLE_HOURS:
        gap_mwh = max(gap_mwh, hours * min(scale.switched_mw / 3000, scale.power_mw / 90_000))
    return gap_mwh * scale.price_usd_per_mwh


def _usd(amount: float) -> str:
    return f"${amount:,.0f}" if amount >= 100 else f"${amount:.2g}"
