"""Lays the PuLP model of one node on every node of the tree, which gives the whole program."""

from dataclasses import dataclass

import numpy as np
import pulp
from scipy import sparse

from gomcli.model.node import Expression, Key, NodeModel, Scale, Symbol
from gomcli.model.program import Program
from gomcli.model.tree import Floats, Indices, Mask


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
        inputs = self.node.inputs
        power_mw = sum(float(plant.capacity_mw.max()) for plant in inputs.plants)
        prices = [float(np.abs(market.price_usd_per_mwh).mean()) for market in inputs.markets]
        return Scale(
            power_mw or 1.0, max(prices, default=0.0) or 50.0, inputs.pump.size_mw if inputs.pump else 0
        )

    @property
    def storage_columns(self) -> Indices:
        """(nodes, plants). Storage is all that joins a node to its parent."""
        return self.columns_named("storage_gain")

    @property
    def water_rows(self) -> Indices:
        """(nodes, plants): the rows in which it does."""
        return self.rows_named("water_balance")

    def values(self, x: Floats, name: str, owner: int | None = None) -> Floats:
        """A total's value at each node."""
        expression = self.node.total(name, owner)
        padded = np.append(x, 0.0)
        values = _known_part(self.node, expression)
        for symbol, weight in self.node.parts(expression):
            if symbol.variable is not None:
                values += weight * symbol.factor * padded[_columns_of(self.node, self.columns, symbol)]
        return values

    def rows_of(self, name: str, owner: int | None = None) -> Indices:
        """A rule's row at each node."""
        return self.rows[:, [rule.key for rule in self.node.rules].index(Key(name, owner))]

    def columns_named(self, name: str) -> Indices:
        """(nodes, variables of that name): their columns."""
        return self.columns[:, [variable.key.name == name for variable in self.node.variables]]

    def rows_named(self, name: str) -> Indices:
        return self.rows[:, [rule.key.name == name for rule in self.node.rules]]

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
    return sparse.csr_array((value[present], (row[present], column[present])), shape=shape)


def _objective(node: NodeModel, columns: Indices, width: int) -> tuple[Floats, float]:
    """The expected cost: back ends agree on the signs of duals only when they minimise."""
    objective, probability = node.problem.objective, node.tree.probability
    cost = np.zeros(width + 1)  # absent columns, numbered -1, fall into the spare last place
    for symbol, weight in node.parts(objective):
        if symbol.variable is not None:
            np.subtract.at(cost, _columns_of(node, columns, symbol), weight * symbol.factor * probability)
    return cost[:-1], -float(probability @ _known_part(node, objective))
