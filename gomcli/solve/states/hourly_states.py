"""Chooses the pump's state in each hour that the relaxation leaves undecided.

With water at the relaxation's prices the hours are independent, so each is solved with the pump off and on.
The better of the two exceeds the relaxed hour's cost by an amount that no whole-number solution can avoid.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from gomcli.model.layout import Model
from gomcli.model.program import Floats, Indices, Program
from gomcli.solve.solution import Solution

SolveAll: TypeAlias = Callable[[Iterable[Program]], list[Solution]]

_WHOLE_TOLERANCE = 1e-7
_HOURS_A_TASK = 100
_TIE_USD = 1e-4


def hourly_states(model: Model, relaxed: Solution, solve_all: SolveAll) -> tuple[Floats, float]:
    """The states, and the dollars by which they raise the bound. `relaxed` need only cover the trunk."""
    hours = int(model.node.tree.is_trunk.sum())
    rows, columns = model.span(0, hours)
    trunk, x = model.program.part(rows, columns), relaxed.x[columns]
    states = x[trunk.binary]
    (undecided,) = np.nonzero(np.abs(states - states.round()) > _WHOLE_TOLERANCE)
    if not len(undecided):
        return states.round(), 0.0
    water_duals, water_rows = np.zeros(len(trunk.row_low)), model.water_rows[:hours]
    water_duals[water_rows] = relaxed.duals[water_rows]
    priced = replace(trunk, cost=trunk.reduced_cost(water_duals))

    batches = np.array_split(undecided, 1 + len(undecided) // _HOURS_A_TASK)
    places = [_without_water(model, nodes) for nodes in batches]
    parts = [priced.part(*place) for place in places]
    solved = solve_all(part.fixing(np.flatnonzero(part.binary), state) for state in (0, 1) for part in parts)
    if not all(solution.optimal for solution in solved):
        return states.round(), 0.0
    chosen = np.concatenate([place[1] for place in places])
    _, hour = np.unique(model.column_node[chosen], return_inverse=True)
    off_usd, on_usd = (
        np.bincount(hour, priced.cost[chosen] * (np.concatenate([s.x for s in half]) - x[chosen]))
        for half in (solved[: len(parts)], solved[len(parts) :])
    )
    # In a tie, the state nearer to the relaxed load disturbs the other hours least.
    pump = model.node.inputs.pump
    assert pump is not None
    running = x[model.columns_named("pump_mw")[undecided, 0]] >= pump.min_load * pump.size_mw / 2
    states[undecided] = on_usd - off_usd < np.where(running, _TIE_USD, -_TIE_USD)
    return states.round(), float(np.minimum(off_usd, on_usd).clip(0).sum())


def _without_water(model: Model, nodes: Indices) -> tuple[Indices, Indices]:
    rows = np.setdiff1d(model.rows[nodes], np.append(model.water_rows[nodes], -1))
    columns = np.setdiff1d(model.columns[nodes], np.append(model.storage_columns[nodes], -1))
    return rows, columns
