"""Solves one short-term window."""

from gomcli.model.layout import Model
from gomcli.solve.diagnosis.explain import plain_conflicts
from gomcli.solve.solution import Bounded
from gomcli.solve.solver import Solver
from gomcli.solve.states.commitment import commit
from gomcli.solve.window.decomposition import decompose

# With fewer scenarios the extensive form is the quicker.
FEWEST_DECOMPOSED = 13


def solve_window(
    model: Model, gap_usd: float, decomposed: bool, solver: Solver
) -> tuple[Bounded, int] | None:
    """The solution and the rounds taken, which are 0 for the extensive form. None if it is infeasible."""
    if plain_conflicts(model):
        return None
    scenarios = model.node.tree.branch[-1] + 1
    if decomposed and scenarios >= FEWEST_DECOMPOSED and (found := decompose(model, gap_usd, solver)):
        return found
    relaxed = solver.lp(model.program)
    if not relaxed.optimal:
        return None
    if model.node.inputs.pump is not None:
        return commit(model, relaxed, gap_usd, solver.lp, solver), 0
    cost = model.program.value(relaxed.x)
    return Bounded(relaxed, cost, cost), 0
