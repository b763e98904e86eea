"""Splits a window's program into the first stage and the scenarios.

The first stage is today and the decisions that all scenarios share. The *plan* is all that the scenarios see
of it: one entry for each sum of its values that a scenario's row reads, such as an hour's net trade or the
water on its way to a plant.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from gomcli.errors import SolveError
from gomcli.model.layout import Model
from gomcli.model.program import Floats, Indices, Program
from gomcli.model.tree import Mask
from gomcli.solve.window.recourse import OWN, Branches


@dataclass(frozen=True)
class Stages:
    first: Program  # today, then the shared decisions
    first_columns: Indices  # where its columns stand in the window's program
    own_columns: Indices  # (scenarios, columns): where theirs do
    today_rows: int
    plan_of: sparse.csr_array  # from the first stage's values to the plan
    branches: Branches
    probability: Floats
    is_ahead: Mask  # the entries of the plan that hold nothing of today
    spread: Floats  # for each entry of the plan, how far the right sides of its rows differ among scenarios

    def on_the_mean(self) -> Program:
        """The first stage, and then the mean scenario in place of all."""
        first, mean = self.first, self.branches.mean
        blocks = [[first.matrix, None], [self.branches.linking @ self.plan_of, mean.matrix]]
        joined: dict = {
            name: np.concatenate([getattr(first, name), getattr(mean, name)]) for name in (*OWN, "binary")
        }
        return replace(first, matrix=sparse.csr_array(sparse.block_array(blocks, format="csr")), **joined)


def split(model: Model, program: Program) -> Stages:
    """`program` is the model's own, in any units."""
    tree = model.node.tree
    today = int(tree.is_trunk.sum())
    nodes = np.arange(today, tree.size).reshape(tree.branch[-1] + 1, -1)
    probability = tree.probability[nodes[:, 0]]
    shared = np.array([variable.shared for variable in model.node.variables])
    trunk_rows, trunk_columns = model.span(0, today)
    first_columns = np.concatenate(
        [np.arange(trunk_columns.stop), _by_branch(model.columns[nodes[:1]][..., shared])[0]]
    )
    rows, columns = _by_branch(model.rows[nodes]), _by_branch(model.columns[nodes][..., ~shared])
    _check_alike(program, rows, columns)

    # A row that reads none of a scenario's own columns limits the first stage, by its tightest bounds.
    own = np.diff(program.matrix[rows[0]][:, columns[0]].indptr) > 0
    rows, common = rows[:, own], rows[:, ~own]
    first = program.part(np.concatenate([np.arange(trunk_rows.stop), common[0]]), first_columns)
    first.row_low[trunk_rows.stop :] = program.row_low[common].max(axis=0)
    first.row_high[trunk_rows.stop :] = program.row_high[common].min(axis=0)

    band = program.matrix[rows[0]]
    linking, plan_of = _distinct_rows(band[:, first_columns])
    each = (
        program.cost[columns] / probability[:, None],
        program.low[columns],
        program.high[columns],
        program.row_low[rows],
        program.row_high[rows],
    )
    cost, low, high, row_low, row_high = (_mean(values, probability) for values in each)
    mean = Program(band[:, columns[0]], cost, 0.0, low, high, row_low, row_high, program.binary[columns[0]])
    branches = Branches(mean, *each, linking)
    return Stages(
        first=replace(first, constant=program.constant),
        first_columns=first_columns,
        own_columns=columns,
        today_rows=trunk_rows.stop,
        plan_of=plan_of,
        branches=branches,
        probability=probability,
        is_ahead=np.diff(plan_of[:, : trunk_columns.stop].indptr) == 0,
        spread=(probability @ np.abs(branches.off_the_mean())) @ abs(linking) / (linking**2).sum(axis=0),
    )


def _by_branch(numbers: Indices) -> Indices:
    present = numbers >= 0
    if (present != present[0]).any():
        raise SolveError("The scenarios differ in their variables or rules.")
    return numbers[present].reshape(len(numbers), -1)


def _check_alike(program: Program, rows: Indices, columns: Indices) -> None:
    """Equal matrices give equal products with an arbitrary vector."""
    probe = np.random.default_rng(0).uniform(1, 2, len(program.cost))
    probe[columns] = probe[columns[0]]
    products = (program.matrix @ probe)[rows]
    if not np.allclose(products, products[0], rtol=1e-11, atol=1e-11):
        raise SolveError("The scenarios differ in the coefficients of their rules.")
    if program.binary[columns].any():
        raise SolveError("The scenarios have whole-number decisions of their own.")


def _distinct_rows(matrix: sparse.csr_array) -> tuple[sparse.csr_array, sparse.csr_array]:
    """Two factors of `matrix`. The second has its rows, less the empty ones and the multiples of others."""
    matrix.sort_indices()
    (used,) = np.nonzero(np.diff(matrix.indptr))
    leading = matrix.data[matrix.indptr[used]]
    scaled = sparse.csr_array(sparse.diags_array(1 / leading) @ matrix[used])
    probes = scaled @ np.random.default_rng(0).uniform(1, 2, (matrix.shape[1], 2))
    _, first, entry = np.unique(probes, axis=0, return_index=True, return_inverse=True)
    order = np.argsort(first)
    places = (used, np.argsort(order)[entry.ravel()])
    return sparse.csr_array((leading, places), shape=(matrix.shape[0], len(first))), scaled[first[order]]


def _mean(values: Floats, probability: Floats) -> Floats:
    """Values on which all scenarios agree, infinite ones included, stay exactly as they are."""
    return np.where((values == values[0]).all(axis=0), values[0], (probability[:, None] * values).sum(axis=0))
