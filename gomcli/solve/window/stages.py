"""Splits a window's program into the first stage and the scenarios.

The *plan* is all that the scenarios see of the first stage: the net day-ahead trade of each later hour and
market, then each reservoir's storage at the end of today.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from gomcli.model.layout import Model
from gomcli.model.program import Floats, Indices, Program
from gomcli.solve.window.recourse import Branches


@dataclass(frozen=True)
class Stages:
    first: Program  # today, then the day-ahead trades
    first_columns: Indices  # where its columns stand in the window's program
    plan_of: sparse.csr_array  # from the first stage's values to the plan
    trades: int  # how many entries of the plan are trades
    branches: Branches
    probability: Floats
    central: int  # the scenario nearest to the mean
    spread_mw: float  # the scenarios' typical distance from their mean net load


def split(model: Model) -> Stages:
    program, tree, inputs = model.program, model.node.tree, model.node.inputs
    today = int(tree.is_trunk.sum())
    nodes = np.arange(today, tree.size).reshape(tree.branch[-1] + 1, -1)
    probability = tree.probability[nodes[:, 0]]
    exports, imports = (model.columns_named(name)[nodes[0]].ravel() for name in ("export_mw", "import_mw"))
    linked = np.concatenate([exports, model.storage_columns[today - 1]])

    trunk_rows, trunk_columns = model.span(0, today)
    first_columns = np.concatenate([np.arange(trunk_columns.stop), exports, imports])
    identity = sparse.eye_array(len(program.cost), format="csr")
    no_imports = sparse.csr_array((len(linked) - len(imports), len(program.cost)))
    plan_of = identity[linked] - sparse.vstack([identity[imports], no_imports], format="csr")

    own = [not variable.shared for variable in model.node.variables]
    rows, columns = (_by_branch(table[nodes]) for table in (model.rows, model.columns[:, own]))
    cost = program.cost[columns] / probability[:, None]
    row_low, row_high = program.row_low[rows], program.row_high[rows]
    mean = replace(
        program.part(rows[0], columns[0]),
        cost=probability @ cost,
        row_low=_mean(row_low, probability),
        row_high=_mean(row_high, probability),
    )
    net_load_mw = (inputs.load_mw - inputs.wind_mw)[nodes]
    distance_mw = np.abs(net_load_mw - probability @ net_load_mw).mean(axis=1)
    return Stages(
        first=replace(program.part(trunk_rows, first_columns), constant=program.constant),
        first_columns=first_columns,
        plan_of=plan_of[:, first_columns],
        trades=len(exports),
        branches=Branches(mean, cost, row_low, row_high, program.matrix[rows[0]][:, linked]),
        probability=probability,
        central=int(distance_mw.argmin()),
        spread_mw=float(probability @ distance_mw),
    )


def _by_branch(numbers: Indices) -> Indices:
    return numbers[numbers >= 0].reshape(len(numbers), -1)


def _mean(bounds: Floats, probability: Floats) -> Floats:
    """Bounds on which all scenarios agree, infinite ones included, stay exactly as they are."""
    return np.where((bounds == bounds[0]).all(axis=0), bounds[0], (probability[:, None] * bounds).sum(axis=0))
