"""Explains an infeasible model in a planner's terms.

Builders mark the rules that may give way. The least that they would have to give says where the conflict is
and how large; the duals say between which limits. The builders supply the words.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from gomcli.errors import InfeasibleError, SolveError
from gomcli.model.layout import Model
from gomcli.model.node import Conflict
from gomcli.solve.solver import Solver

_MOST_SHOWN = 8
_NOISE = 1e-6


def why_infeasible(model: Model, solver: Solver) -> SolveError:
    return infeasibility(model, solver) or SolveError(
        "The solver calls the model infeasible, but its limits can all be met. "
        "Look for numbers of extreme size, or try the other `solver.method` or `solver.name`."
    )


def infeasibility(model: Model, solver: Solver) -> InfeasibleError | None:
    """What conflicts in a chain's relaxation, or None if nothing does."""
    solver.progress.step("Looking for limits that conflict")
    causes = plain_conflicts(model) or _conflicts(model, solver)
    return explained(causes) if causes else None


def plain_conflicts(model: Model) -> list[str]:
    """Those within one hour of one owner, which need no solver."""
    return [cause for check in model.node.plain_checks for cause in check(model)]


def explained(causes: list[str]) -> InfeasibleError:
    more = [f"and {len(causes) - _MOST_SHOWN} more."] if len(causes) > _MOST_SHOWN else []
    lines = "".join(f"\n- {cause}" for cause in causes[:_MOST_SHOWN] + more)
    return InfeasibleError(
        f"The model is infeasible: no operation meets all of its limits.{lines}\n"
        "Relax one of the limits named, or check the inflows and their units."
    )


def _conflicts(model: Model, solver: Solver) -> list[str]:
    program, rules = model.program, model.node.rules
    reliefs = {index: rule.relief for index, rule in enumerate(rules) if rule.relief}
    rows = model.rows[:, list(reliefs)]
    weights = np.broadcast_to([relief.weight for relief in reliefs.values()], rows.shape)[rows >= 0]
    rows, width = rows[rows >= 0], len(program.cost)
    slack = sparse.eye_array(len(program.row_low), format="csc")[:, rows]
    solution = solver.lp(
        replace(
            program,
            matrix=sparse.csr_array(sparse.hstack([program.matrix, slack, -slack], format="csr")),
            cost=np.concatenate([np.zeros(width), weights, weights]),
            constant=0.0,
            low=np.append(program.low, np.zeros(2 * len(rows))),
            high=np.append(program.high, np.full(2 * len(rows), np.inf)),
            binary=np.zeros(width + 2 * len(rows), dtype=bool),
        )
    )
    if not solution.optimal:
        return []
    # Absent rows, numbered -1, read the spare last place.
    lack, duals = np.zeros(len(program.row_low) + 1), np.append(solution.duals, 0.0)
    lack[rows] = np.subtract(*solution.x[width:].reshape(2, -1))
    found = []
    for index, relief in reliefs.items():
        own = model.rows[:, index]
        stuck = np.sign(duals[own]) * (np.abs(duals[own]) > relief.weight * (1 - _NOISE))
        for nodes in np.split(np.arange(len(stuck)), np.flatnonzero(np.diff(stuck)) + 1):
            if stuck[nodes[0]] and abs(lack[own[nodes]].sum()) > _NOISE:
                found.append((relief, Conflict(rules[index].key, nodes, lack[own[nodes]], duals)))
    # What no supply could mend comes first, and the rest in order of time.
    found.sort(key=lambda pair: (-round(np.log10(pair[0].weight)), pair[1].nodes[-1]))
    return [relief.explain(model, conflict) for relief, conflict in found]
