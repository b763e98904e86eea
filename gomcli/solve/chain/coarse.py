"""A first guess at the water values, from the same program with like hours merged."""

from itertools import pairwise

import numpy as np
from scipy import sparse

from gomcli.model.layout import Model
from gomcli.model.program import Floats, Indices, Program
from gomcli.solve.solver import Solver

_SHORTEST_PERIOD_H = 168
_MOST_PERIODS = 260
_CLASSES = 8


def guess_duals(model: Model, solver: Solver) -> Floats | None:
    """A dual for each row, typically within 2% on the water rows. None if the merged program is infeasible.

    Storage is kept only at the ends of periods, and each period's hours fall into a few classes by price.
    """
    program, ends = model.program, _period_ends(model)
    period = np.repeat(np.arange(len(ends) - 1), np.diff(ends))
    merged_hour = period * _CLASSES + _class_in_period(model, period, ends)

    # Storage inside a period cancels out of the period's summed water rows.
    inner_storage = np.delete(model.storage_columns, ends[1:] - 1, axis=0)
    column_group = _groups(model.columns, merged_hour)
    column_group[inner_storage] = -1
    row_group = _groups(model.rows, merged_hour)
    row_group[model.water_rows] = _groups(model.rows, period * _CLASSES)[model.water_rows]
    spread, gather = _membership(column_group), _membership(row_group).T

    members = spread.sum(axis=0)
    merged = Program(
        matrix=sparse.csr_array(gather @ program.matrix @ spread),
        cost=program.cost @ spread,
        constant=program.constant,
        low=program.low @ spread / members,
        high=program.high @ spread / members,
        row_low=gather @ program.row_low,
        row_high=gather @ program.row_high,
        binary=np.zeros(len(members), dtype=bool),
    )
    solution = solver.lp(merged)
    solver.log.append(f"Merged hours, {merged.matrix.shape[0]:,} rows: {solution.iterations:,} pivots")
    return solution.duals @ gather if solution.optimal else None


def _period_ends(model: Model) -> Indices:
    """Periods of about equal length, ending at each dated target where those are not too many."""
    hours = model.node.tree.size
    length_h = max(_SHORTEST_PERIOD_H, hours / _MOST_PERIODS)
    dated = np.any([np.isfinite(plant.band_low_hm3) for plant in model.node.inputs.plants], axis=0)
    targets = np.flatnonzero(dated) + 1
    stops = np.unique([0, *targets[:: 1 + len(targets) // _MOST_PERIODS], hours])
    ends = [np.linspace(a, b, max(1, round((b - a) / length_h)) + 1) for a, b in pairwise(stops)]
    return np.unique(np.concatenate(ends).round().astype(np.int64))


def _class_in_period(model: Model, period: Indices, ends: Indices) -> Indices:
    inputs = model.node.inputs
    widest = max(inputs.markets, key=lambda m: (m.export_limit_mw + m.import_limit_mw).sum(), default=None)
    net_load_mw = inputs.load_mw - inputs.wind_mw - inputs.fixed_generation_mw
    order = np.lexsort((net_load_mw, widest.price_usd_per_mwh if widest else net_load_mw, period))
    return (np.argsort(order) - ends[period]) * _CLASSES // np.diff(ends)[period]


def _groups(table: Indices, label: Indices) -> Indices:
    """For each column or row in `table`, a number shared by those of its kind whose nodes have its label."""
    node, kind = np.nonzero(table >= 0)
    return label[node] * table.shape[1] + kind


def _membership(group: Indices) -> sparse.csr_array:
    (members,) = np.nonzero(group >= 0)
    labels, numbers = np.unique(group[members], return_inverse=True)
    return sparse.csr_array((np.ones(len(members)), (members, numbers)), shape=(len(group), len(labels)))
