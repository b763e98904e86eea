"""Explains an infeasible model in a planner's terms.

Energy and reserves can always fall short at a price, so only limits on water can conflict. The least water
that would have to be added or removed says where and by how much; the duals say between which limits.
"""

import numpy as np
from scipy import sparse

from gomcli.errors import InfeasibleError, SolveError
from gomcli.inputs.records import HM3_PER_M3S_HOUR
from gomcli.model.layout import Model
from gomcli.model.program import Floats, Program
from gomcli.solve.diagnosis.conflict_text import Conflict, crossed_levels, crossed_outflows, describe
from gomcli.solve.solver import Solver

_MOST_SHOWN = 8
_NOISE = 1e-6


def why_infeasible(model: Model, solver: Solver) -> SolveError:
    return infeasibility(model, solver) or SolveError(
        "The solver calls the model infeasible, but its limits on water can all be met. "
        "Look for numbers of extreme size, or try the other `solver.method` or `solver.name`."
    )


def infeasibility(model: Model, solver: Solver) -> InfeasibleError | None:
    """What conflicts in a chain's relaxation, or None if nothing does."""
    solver.progress.step("Looking for limits that conflict")
    causes = plain_conflicts(model) or [describe(model, conflict) for conflict in _conflicts(model, solver)]
    return explained(causes) if causes else None


def plain_conflicts(model: Model) -> list[str]:
    """Those within one hour of one plant, which need no solver."""
    return crossed_levels(model) + crossed_outflows(model)


def explained(causes: list[str]) -> InfeasibleError:
    more = [f"and {len(causes) - _MOST_SHOWN} more."] if len(causes) > _MOST_SHOWN else []
    lines = "".join(f"\n- {cause}" for cause in causes[:_MOST_SHOWN] + more)
    return InfeasibleError(
        f"The model is infeasible: no operation meets all of its limits.{lines}\n"
        "Relax one of the limits named, or check the inflows and their units."
    )


def _conflicts(model: Model, solver: Solver) -> list[Conflict]:
    program, water = model.program, model.water_rows
    limits = [model.rows_named(name).ravel() for name in ("min_outflow", "max_outflow", "turbine_limit")]
    rows = np.concatenate([water.ravel(), *limits])
    rows = rows[rows >= 0]
    columns = np.unique(program.matrix[rows].indices)
    part = program.part(rows, columns)
    # Water costs a little more upstream, so that a lack is reported where it is felt.
    weight = np.broadcast_to(1 + 0.01 * _plants_below(model), water.shape)
    slack = sparse.eye_array(len(rows), water.size, format="csr")
    solution = solver.lp(
        Program(
            matrix=sparse.csr_array(sparse.hstack([part.matrix, slack, -slack], format="csr")),
            cost=np.concatenate([np.zeros(len(columns)), weight.ravel(), weight.ravel()]),
            constant=0.0,
            low=np.concatenate([part.low, np.zeros(2 * water.size)]),
            high=np.concatenate([part.high, np.full(2 * water.size, np.inf)]),
            row_low=part.row_low,
            row_high=part.row_high,
            binary=np.zeros(len(columns) + 2 * water.size, dtype=bool),
        )
    )
    added, removed = solution.x[len(columns) :].reshape(2, *water.shape)
    duals = np.zeros(len(program.row_low) + 1)  # absent rows, numbered -1, read the spare last place
    duals[rows] = solution.duals
    conflicts = []
    for plant in range(water.shape[1]):
        worth = duals[water[:, plant]]
        stuck = np.sign(worth) * (np.abs(worth) > weight[:, plant] - _NOISE)
        for nodes in np.split(np.arange(len(stuck)), np.flatnonzero(np.diff(stuck)) + 1):
            lack_hm3 = float((added - removed)[nodes, plant].sum()) * HM3_PER_M3S_HOUR
            if stuck[nodes[0]] and abs(lack_hm3) > _NOISE * HM3_PER_M3S_HOUR:
                conflicts.append(Conflict(plant, nodes, lack_hm3, duals))
    return sorted(conflicts, key=lambda conflict: conflict.nodes[-1])


def _plants_below(model: Model) -> Floats:
    plants = {plant.name: plant for plant in model.node.inputs.plants}
    depth: dict[str | None, int] = {None: -1}
    while len(depth) <= len(plants):
        for name, plant in plants.items():
            if plant.downstream in depth and plant.spill_to in depth:
                depth[name] = 1 + max(depth[plant.downstream], depth[plant.spill_to])
    return np.array([depth[name] for name in plants], dtype=float)
