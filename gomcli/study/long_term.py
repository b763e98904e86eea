"""Cases 1 and 2: the whole period in one model."""

import numpy as np

from gomcli.errors import InfeasibleError, SolveError
from gomcli.inputs.records import Inputs
from gomcli.model.assemble import long_term_model
from gomcli.model.layout import Model
from gomcli.model.program import Floats, Program
from gomcli.results.operation import Operation
from gomcli.solve.coarse import guess_duals
from gomcli.solve.commitment import commit, default_gap_usd
from gomcli.solve.diagnosis import explained, infeasibility, plain_conflicts
from gomcli.solve.extract import trunk_decisions
from gomcli.solve.solution import Solution
from gomcli.solve.solver import Solver
from gomcli.solve.staged import BLOCK_HOURS, solve_staged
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

    def solve_lp(variant: Program, duals: Floats) -> Solution:
        if staged:
            return solve_staged(model, variant, duals, solver)
        solver.progress.step("Solving")
        solution = solver.lp(variant)
        solver.log.append(solution.log)
        return solution

    with watch.timing("solve"):
        if causes := plain_conflicts(model):
            raise explained(causes)
        solution = solve_lp(program, _first_duals(model, solver) if staged else np.empty(0))
        if not solution.optimal:
            raise infeasibility(model, solver) or SolveError(
                "The solver calls the model infeasible, but its limits on water can all be met. "
                "Look for numbers of extreme size, or try the other `solver.method` or `solver.name`."
            )
    bound, notes = program.value(solution.x), []
    if inputs.pump is not None:
        wanted_usd = default_gap_usd(hours) if gap_usd is None else gap_usd
        with watch.timing("pump"):
            commitment = commit(model, solution, wanted_usd, solve_lp, solver)
        if commitment.solution is None:
            raise InfeasibleError(
                "The model is infeasible: its limits on water can be met only by running the pump below its "
                "minimum load. Lower `pump.min_load` or `pump_mw`, or relax the limits of its two reservoirs."
            )
        solution, bound = commitment.solution, commitment.bound
        if commitment.gap_usd > wanted_usd + 1:
            notes.append(
                f"The search for pump states ended at a proven gap of ${commitment.gap_usd:,.0f}, "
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
