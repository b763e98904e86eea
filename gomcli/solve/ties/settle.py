"""Settles a solution among those of the same cost, as each variable's `Role` asks.

First the steady and the least variables are settled, by any move that the duals price at nothing. Then the
flat ones are, with all but their consequences held. In a window this is done for today alone.
A long run is settled a period at a time, with its state held between the periods.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import maximum_bipartite_matching

from gomcli.model.layout import Model
from gomcli.model.node import Role
from gomcli.model.program import Floats, Program
from gomcli.model.tree import Mask
from gomcli.solve.solution import AT_LOW, BASIC, Solution, no_answer
from gomcli.solve.solver import Solver
from gomcli.solve.ties.moves import Moves, open_moves
from gomcli.solve.ties.parts import independent_parts, within_periods

# Shares of the system's usual price, and of its power.
_TIE_SHARE = 1e-9
_NEAR_TIE_SHARE = 1e-4  # duals that are only near the optimum must not bar a flat variable from an hour
_COST_SHARE = 1e-9
_BREACH_SHARE = 1e-9
# Beside 1 for a unit of change from one hour to the next.
_LEAST_WEIGHT = 10.0
_ORDER_WEIGHT = 1e-3
_PEAK_WEIGHT_AN_HOUR = 10.0
_LIGHT_PEAK_WEIGHT = 10.0
_HEAVY_PEAK_WEIGHT = 5000.0
_STEADY_MOVES_A_PERIOD = 2500
_LEAST_STEADY_HOURS = 168
_FLAT_HOURS = 8785  # a whole leap year


def settle(model: Model, solution: Solution, solver: Solver) -> Solution:
    """The duals stay as they are. A step that fails is left out, with a note."""
    own = Solver("clp", solver.workers, solver.progress)
    own.units, x = solver.units, solution.x
    reduced_cost = model.program.reduced_cost(solution.duals)
    with solver.may_fail("Steadying output", "so it may change from hour to hour for no gain"):
        x = _checked(model, x, _steadied(model, x, solution.duals, reduced_cost, own))
    with solver.may_fail("Flattening spill", "so it may come in bursts for no gain"):
        x = _checked(model, x, _flattened(model, x, reduced_cost, own))
    return replace(solution, x=x)


def _steadied(model: Model, x: Floats, duals: Floats, reduced_cost: Floats, solver: Solver) -> Floats:
    program, tie = model.program, _TIE_SHARE * model.scale.price_usd_per_mwh
    movable = _on_trunk(model) & ~program.binary & (np.abs(reduced_cost) <= tie)
    moves = open_moves(program, x, movable, np.abs(duals) > tie)
    cost, series = np.where(_having(model, Role.LEAST), _LEAST_WEIGHT, 0.0), _series(model, Role.STEADY)
    for each in series:
        # The variables of a series fill up in their order, as the segments of a power curve must.
        place = np.arange(each.nnz) - np.repeat(each.indptr[:-1], np.diff(each.indptr))
        cost[each.indices] += _ORDER_WEIGHT * place
    hours = len(model.columns) * _STEADY_MOVES_A_PERIOD // max(len(moves.program.cost), 1)
    return _best(model, moves, x, cost, series, 0.0, max(hours, _LEAST_STEADY_HOURS), solver)


def _flattened(model: Model, x: Floats, reduced_cost: Floats, solver: Solver) -> Floats:
    program, trunk, series = model.program, _on_trunk(model), _series(model, Role.FLAT)
    flat, free = _having(model, Role.FLAT) & trunk, program.cost == 0
    if not (x > program.low)[flat].any():
        return x
    flat &= (x > program.low) | (reduced_cost <= _NEAR_TIE_SHARE * model.scale.price_usd_per_mwh)
    follows, hours = _having(model, Role.FOLLOWS), int(model.node.tree.is_trunk.sum())
    if flat[program.matrix.indices[program.matrix.indptr[model.span(0, hours)[0].stop] :]].any():
        # It reaches into tomorrow, which takes up the change. Today's totals stay, or all would be put off.
        totals = sparse.vstack([sparse.csr_array(np.ones((1, hours))) @ each for each in series])
        program = replace(
            program,
            matrix=sparse.csr_array(sparse.vstack([program.matrix, totals], format="csr")),
            row_low=np.append(program.row_low, totals @ x),
            row_high=np.append(program.row_high, totals @ x),
        )
    else:
        follows &= trunk
    moves = open_moves(program, x, (flat | follows) & free, np.zeros(len(program.row_low), dtype=bool))
    return _best(model, moves, x, np.zeros(len(x)), series, _PEAK_WEIGHT_AN_HOUR * hours, _FLAT_HOURS, solver)


def _best(
    model: Model,
    moves: Moves,
    x: Floats,
    cost: Floats,
    series: list[sparse.csr_array],
    peak_weight: float,
    period_hours: int,
    solver: Solver,
) -> Floats:
    """The point with the least sum of `cost`, the series' hourly changes and their weighted peaks."""
    trunk_hours = int(model.node.tree.is_trunk.sum())
    base, to_columns = within_periods(moves, np.minimum(model.column_node, trunk_hours - 1) // period_hours)
    if not len(base.cost):
        return x
    series = series or [sparse.csr_array((1, len(x)))]
    hours, stacked = series[0].shape[0], sparse.vstack(series, format="csr")
    level, moved = stacked @ x, sparse.csr_array(stacked @ to_columns)
    is_first = np.arange(len(level)) % hours % period_hours == 0
    (later,), (firsts,) = np.nonzero(~is_first), np.nonzero(is_first)
    change = moved[later] - moved[later - 1]
    varies = np.diff(change.indptr) > 0
    change, change_now = change[varies], (level[later] - level[later - 1])[varies]
    (capped,) = np.nonzero((np.diff(moved.indptr) > 0) & (peak_weight > 0))
    least_peak = np.maximum.reduceat(np.where(np.isin(np.arange(len(level)), capped), 0.0, level), firsts)
    under_peak = sparse.eye_array(len(firsts), format="csr")[np.cumsum(is_first)[capped] - 1]

    # After the moves come each change's rise and fall, and each series' peak in each period.
    ones, steps = np.ones(2 * len(change_now)), sparse.eye_array(len(change_now))
    blocks = [
        [base.matrix, None, None, None],
        [change, -steps, steps, None],
        [moved[capped], None, None, -under_peak],
    ]
    low = np.concatenate([base.low, 0 * ones, least_peak])
    program = Program(
        matrix=sparse.csr_array(sparse.block_array(blocks, format="csr")),
        cost=np.concatenate([cost @ to_columns, ones, np.full(len(firsts), peak_weight)])
        * solver.units.price,
        constant=0.0,
        low=low,
        high=np.concatenate([base.high, np.full(len(low) - len(base.high), np.inf)]),
        row_low=np.concatenate([base.row_low, -change_now, np.full(len(capped), -np.inf)]),
        row_high=np.concatenate([base.row_high, -change_now, -level[capped]]),
        binary=np.zeros(len(low), dtype=bool),
    )
    parts, best = independent_parts(program), np.empty(len(low))
    programs = [part for part, _ in parts]
    starts = [_level(part, int((columns < len(base.cost)).sum())) for part, columns in parts]
    if peak_weight > _HEAVY_PEAK_WEIGHT:
        # A light peak finds the shape in a few pivots, where a heavy one may take thousands.
        light = (
            replace(part, cost=part.cost.clip(max=_LIGHT_PEAK_WEIGHT * solver.units.price))
            for part in programs
        )
        starts = solver.lps(zip(light, starts, strict=True), "solve_plainly")
    solved = solver.lps(zip(programs, starts, strict=True), "solve_plainly")
    for (_, columns), found in zip(parts, solved, strict=True):
        if not found.optimal:
            raise no_answer("Even no move at all was refused.")
        best[columns] = found.x
    return x + to_columns @ best[: len(base.cost)]


def _level(program: Program, moves: int) -> Solution:
    """The basis in which nothing rises or falls. The optimum is a pivot or two away for each of its steps."""
    (equal,) = np.nonzero(program.row_low == program.row_high)
    column = maximum_bipartite_matching(program.matrix[equal][:, :moves], perm_type="column")
    start = Solution.without_basis(True, np.zeros(len(program.cost)), np.zeros(len(program.row_low)))
    start.column_status[column[column >= 0]], start.row_status[equal[column >= 0]] = BASIC, AT_LOW
    return start


def _checked(model: Model, before: Floats, after: Floats) -> Floats:
    program, scale = model.program, model.scale
    if after is before:
        return before
    dearer = program.cost @ (after - before) / (scale.power_mw * scale.price_usd_per_mwh)
    breach = (_breach(program, after) - _breach(program, before)).max() / scale.power_mw
    if abs(dearer) > _COST_SHARE * model.node.tree.is_trunk.sum() or breach > _BREACH_SHARE:
        raise no_answer(f"The cost changed by {dearer:.2g} hours' output, and a row by {breach:.2g}.")
    return after


def _breach(program: Program, x: Floats) -> Floats:
    value = program.matrix @ x.clip(program.low, program.high)
    return np.maximum(program.row_low - value, value - program.row_high).clip(0)


def _on_trunk(model: Model) -> Mask:
    return model.node.tree.is_trunk[model.column_node]


def _having(model: Model, role: Role) -> Mask:
    columns = model.columns[:, [role in variable.role for variable in model.node.variables]]
    having = np.zeros(len(model.program.cost), dtype=bool)
    having[columns[columns >= 0]] = True
    return having


def _series(model: Model, role: Role) -> list[sparse.csr_array]:
    """For each key with this role, the matrix from the columns to its value in each hour of the trunk."""
    variables, trunk, found = model.node.variables, model.columns[model.node.tree.is_trunk], []
    for key in dict.fromkeys(variable.key for variable in variables if role in variable.role):
        columns = trunk[:, [variable.key == key for variable in variables]]
        places = np.nonzero(columns >= 0)[0], columns[columns >= 0]
        found.append(
            sparse.csr_array((np.ones(len(places[0])), places), (len(trunk), len(model.program.cost)))
        )
    return found
