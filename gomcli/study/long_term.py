"""Cases 1 and 2: the whole period in one model."""

from gomcli.inputs.records import Inputs
from gomcli.model.assemble import long_term_model
from gomcli.results.operation import Operation
from gomcli.solve.chain.solve import solve_chain
from gomcli.solve.extract import trunk_decisions
from gomcli.solve.solver import Solver
from gomcli.study.stopwatch import Stopwatch


def solve_long_term(
    inputs: Inputs, gap_usd: float | None, solver: Solver, watch: Stopwatch
) -> tuple[Operation, list[str]]:
    """The operation, and notes on how it was found."""
    solver.progress.step("Building the model")
    with watch.timing("build"):
        model = long_term_model(inputs)
    with watch.timing("solve"):
        outcome = solve_chain(model, gap_usd, solver)
    found = trunk_decisions(model, outcome.solution)
    return Operation(
        found.system, found.plants, found.markets, found.terms_usd, -outcome.bound
    ), outcome.notes
