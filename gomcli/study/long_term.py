"""Cases 1 and 2: the whole period in one model."""

from gomcli.results.operation import Operation
from gomcli.solve.chain.solve import solve_chain
from gomcli.solve.solver import Solver
from gomcli.solve.ties.settle import settle
from gomcli.study.stopwatch import Stopwatch
from gomcli.system.components import Inputs
from gomcli.system.models import long_term_model


def solve_long_term(
    inputs: Inputs, gap_usd: float | None, solver: Solver, watch: Stopwatch
) -> tuple[Operation, list[str]]:
    """The operation, and notes on how it was found."""
    solver.progress.step("Building the model")
    with watch.timing("build"):
        model = long_term_model(inputs)
    with watch.timing("solve"):
        outcome = solve_chain(model, gap_usd, solver)
        solution = settle(model, outcome.solution, solver)
    results = model.results(solution.x, solution.duals)
    return Operation(results, -outcome.bound, outcome.stopped), solver.notes
