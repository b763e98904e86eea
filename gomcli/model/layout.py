"""Lays the PuLP model of one node on every node of the tree, which gives the whole program."""

from dataclasses import dataclass
from datetime import timedelta

import numpy as np
import pulp
from scipy import sparse

from gomcli.declared import Column, Key, Term
from gomcli.model.node import Expression, NodeModel, Scale, Symbol
from gomcli.model.program import Program
from gomcli.model.tree import Floats, Indices, Mask

_ROUNDING = 1e-12
_USUAL_PRICE_USD_PER_MWH = 50.0  # for a system that has no price of its own


@dataclass(frozen=True)
class Model:
    """A program, and where each decision and rule of each node stands in it. Both go node by node."""

    node: NodeModel
    program: Program
    columns: Indices  # (nodes, variables); -1 where there is none
    rows: Indices  # (nodes, rules)
    column_node: Indices
    row_node: Indices

    @property
    def scale(self) -> Scale:
        power_mw, price_usd_per_mwh, switched_mw = np.reshape(self.node.sizes, (-1, 3)).T
        price = float(price_usd_per_mwh.max(initial=0)) or _USUAL_PRICE_USD_PER_MWH
        return Scale(float(power_mw.sum()) or 1.0, price, float(switched_mw.sum()))

    def values(self, x: Floats, key: Key) -> Floats:
        """A total's value at each node."""
        expression = self.node.totals[key][1] if key in self.node.totals else Expression()
        values = _known_part(self.node, expression)
        for symbol, weight in self.node.parts(expression):
            if symbol.variable is not None:
                columns = _columns_of(self.node, self.columns, symbol)
                values += weight * symbol.factor * np.where(columns >= 0, x[columns], 0.0)
        return values

    def results(self, x: Floats, duals: Floats) -> dict[Key, Floats]:
        """Each result column and objective term, at each node."""
        x = np.clip(x, self.program.low, self.program.high)
        results = {
            key: self.values(x, key)
            for key, (total, _) in self.node.totals.items()
            if isinstance(total, Column | Term)
        }
        for rule, rows in zip(self.node.rules, self.rows.T, strict=True):
            for column, factor in rule.prices.items():
                key = column.key(rule.key.owner)
                results[key] = results.get(key, 0.0) + factor * np.where(rows >= 0, duals[rows], 0.0)
        return results

    def rows_of(self, key: Key) -> Indices:
        """A rule's row at each node; -1 where there is none."""
        keys = [rule.key for rule in self.node.rules]
        return self.rows[:, keys.index(key)] if key in keys else np.full(self.node.tree.size, -1)

    def time(self, node: int) -> str:
        """When a node's hour starts, in a tree without branches. The one after the last is its end."""
        return f"{self.node.inputs.time[0] + timedelta(hours=int(node)):%Y-%m-%d %H:%M}"

    def period(self, nodes: Indices) -> str:
        return f"between {self.time(nodes[0])} and {self.time(nodes[-1] + 1)}"

    def trunk_span(self) -> tuple[slice, slice]:
        """The rows and the columns of today in a window, and all of them in a chain."""
        return self.span(0, int(self.node.tree.is_trunk.sum()))

    def span(self, first_node: int, end_node: int) -> tuple[slice, slice]:
        """The rows and the columns of a run of nodes."""
        rows = np.searchsorted(self.row_node, [first_node, end_node])
        columns = np.searchsorted(self.column_node, [first_node, end_node])
        return slice(*rows.tolist()), slice(*columns.tolist())


def lay_out(node: NodeModel) -> Model:
    tree = node.tree
    # A shared decision belongs to the first scenario's node of its hour.
    owner_node = tree.hour - tree.hour[0]
    is_owner = owner_node == np.arange(tree.size)
    has_column = _stack(node, [v.where & (is_owner if v.shared else True) for v in node.variables])
    has_row = _stack(node, [rule.where for rule in node.rules])
    columns, rows = _numbered(has_column), _numbered(has_row)
    for index, variable in enumerate(node.variables):
        if variable.shared:
            columns[:, index] = columns[owner_node, index]

    width = int(has_column.sum())
    row_low, row_high = _row_bounds(node, has_row)
    cost, constant = _objective(node, columns, width)
    program = Program(
        matrix=_matrix(node, rows, columns, (len(row_low), width)),
        cost=cost,
        constant=constant,
        low=_stack(node, [v.low for v in node.variables])[has_column].astype(float),
        high=_stack(node, [v.high for v in node.variables])[has_column].astype(float),
        row_low=row_low,
        row_high=row_high,
        binary=_stack(node, [v.binary for v in node.variables])[has_column],
    )
    return Model(node, program, columns, rows, np.nonzero(has_column)[0], np.nonzero(has_row)[0])


def _stack(node: NodeModel, values: list) -> np.ndarray:
    return np.array([np.broadcast_to(value, node.tree.size) for value in values]).T


def _numbered(present: Mask) -> Indices:
    numbers = np.full(present.shape, -1, dtype=np.int32)
    numbers[present] = np.arange(present.sum())
    return numbers  # type: ignore[return-value]


def _columns_of(node: NodeModel, columns: Indices, symbol: Symbol) -> Indices:
    own = columns[:, symbol.variable]
    return np.append(own, -1)[node.tree.ancestor(symbol.lag)] if symbol.lag else own


def _known_part(node: NodeModel, expression: Expression | pulp.LpConstraint) -> Floats:
    known = np.full(node.tree.size, float(expression.constant))
    for symbol, weight in node.parts(expression):
        if symbol.variable is None:
            known += weight * symbol.factor
    return known


def _row_bounds(node: NodeModel, has_row: Mask) -> tuple[Floats, Floats]:
    right_side = -_stack(node, [_known_part(node, rule.constraint) for rule in node.rules])[has_row]
    sense = _stack(node, [rule.constraint.sense for rule in node.rules])[has_row]
    return (
        np.where(sense == pulp.LpConstraintLE, -np.inf, right_side),
        np.where(sense == pulp.LpConstraintGE, np.inf, right_side),
    )


def _matrix(node: NodeModel, rows: Indices, columns: Indices, shape: tuple[int, int]) -> sparse.csr_array:
    entries = [
        (index, symbol, weight)
        for index, rule in enumerate(node.rules)
        for symbol, weight in node.parts(rule.constraint)
        if symbol.variable is not None
    ]
    row = rows[:, [index for index, _, _ in entries]]
    column = _stack(node, [_columns_of(node, columns, symbol).astype(np.int32) for _, symbol, _ in entries])
    value = _stack(node, [weight * symbol.factor for _, symbol, weight in entries])
    present = (row >= 0) & (column >= 0) & (value != 0)
    matrix = sparse.csr_array((value[present], (row[present], column[present])), shape=shape)
    # A solver would scale up what rounding leaves of terms that cancel, and take it for a limit.
    matrix.data[np.abs(matrix.data) < _ROUNDING] = 0.0
    matrix.eliminate_zeros()
    return matrix


def _objective(node: NodeModel, columns: Indices, width: int) -> tuple[Floats, float]:
    """The expected cost: back ends agree on the signs of duals only when they minimise."""
    objective, probability = node.problem.objective, node.tree.probability
    cost = np.zeros(width + 1)  # absent columns, numbered -1, fall into the spare last place
    for symbol, weight in node.parts(objective):
        if symbol.variable is not None:
            np.subtract.at(cost, _columns_of(node, columns, symbol), weight * symbol.factor * probability)
    return cost[:-1], -float(probability @ _known_part(node, objective))
