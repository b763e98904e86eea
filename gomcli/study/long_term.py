"""Cases 1 and 2: one solve of the whole period."""

from gomcli.inputs.records import Inputs
from gomcli.model.assemble import long_term_model
from gomcli.results.operation import Operation
from gomcli.solve.extract import trunk_decisions
from gomcli.solve.solver import Solver
from gomcli.errors import InfeasibleError
from gomcli.study.stopwatch import Stopwatch
import numpy as np


def solve_long_term(inputs: Inputs, gap_usd: float | None, solver: Solver, watch: Stopwatch) -> Operation:
    with watch.timing("build"):
        model = long_term_model(inputs)
    with watch.timing("solve"):
        program = model.program
        solution = solver.lp(program)
        if not solution.optimal:
            raise InfeasibleError("infeasible")
        bound = program.value(solution.x)
        if inputs.pump:
            on = np.flatnonzero(program.binary)
            if len(on) <= 400:
                (found,) = solver.searches([program], 50, 300)
                states, bound = found.x[on].round(), found.bound
            else:
                states = (solution.x[on] > 1e-6) * 1.0
            solution = solver.lp(program.fixing(on, states), solution)
    decisions = trunk_decisions(model, solution)
    return Operation(decisions.system, decisions.plants, decisions.markets, decisions.terms_usd, -bound)
