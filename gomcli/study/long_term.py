"""Cases 1 and 2: the whole period in one model."""

import numpy as np

from gomcli.inputs.records import Inputs
from gomcli.model.assemble import long_term_model
from gomcli.model.layout import Model
from gomcli.model.program import Floats, Program
from gomcli.results.operation import Operation
from gomcli.solve.chain.coarse import guess_duals
from gomcli.solve.chain.pinned import is_large, solve_pinned
from gomcli.solve.chain.staged import BLOCK_HOURS, solve_staged
from gomcli.solve.diagnosis.explain import explained, infeasibility, plain_conflicts, why_infeasible
from gomcli.solve.extract import trunk_decisions
from gomcli.solve.solution import Solution
from gomcli.solve.solver import Solver
from gomcli.solve.states.commitment import commit, default_gap_usd
from gomcli.study.stopwatch import Stopwatch


def solve_long_term(
    inputs: Inputs, gap_usd: float | None, solver: Solver, watch: Stopwatch
) -> tuple[Operation, list[str]]:
    """The operation, and notes on how it was found."""
    solver.progress.step("Building the model")
    with watch.timing("build"):
        model = long_term_model(inputs)
    program, hours = model.program, len(inputs.time)
    solver.log.append("{:,} rows, {:,} columns".format(*program.matrix.shape))
    staged = solver.back_end == "clp" and hours > 2 * BLOCK_HOURS

    def solve_lp(variant: Program, like: Solution | None = None) -> Solution:
        if staged and is_large(model) and (found := solve_pinned(model, variant, solver)):
            return found
        if staged:
            return solve_staged(model, variant, like.duals if like else _first_duals(model, solver), solver)
        solver.progress.step("Solving")
        solution = solver.lp(variant, like)
        solver.log.append(solution.log)
        return solution

    with watch.timing("solve"):
        if causes := plain_conflicts(model):
            raise explained(causes)
        solution = solve_lp(program)
        if not solution.optimal:
            raise why_infeasible(model, solver)
    bound, notes = program.value(solution.x) - solution.gap_usd, []
    if inputs.pump is not None:
        wanted_usd = default_gap_usd(hours, inputs.pump.size_mw) if gap_usd is None else gap_usd
        solver.progress.step("Choosing the pump's states")
        with watch.timing("pump"):
            committed = commit(model, solution, wanted_usd, solve_lp, solver)
        solution, bound = committed.solution, committed.bound
        if committed.gap_usd > wanted_usd + 1:
            notes.append(
                f"The search for pump states ended at a proven gap of ${committed.gap_usd:,.0f}, "
                f"above the ${wanted_usd:,.0f} aimed at."
            )
    found = trunk_decisions(model, solution)
    return Operation(found.system, found.plants, found.markets, found.terms_usd, -bound), notes


def _first_duals(model: Model, solver: Solver) -> Floats:
    solver.progress.step("Estimating water values")
    duals = guess_duals(model, solver)
    if duals is None and (error := infeasibility(model, solver)):
        raise error
    return np.zeros(len(model.program.row_low)) if duals is None else duals
