"""The PuLP model of one node, which stands for every node of the tree.

Builders write ordinary PuLP constraints once. A number that differs from node to node enters as a symbol
(see `given` and `times`), and `gomcli.model.layout` fills the numbers in across the whole tree.
"""

from collections import defaultdict
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple, TypeAlias

import numpy as np
import pulp

from gomcli.inputs.records import Inputs
from gomcli.model.tree import Floats, Mask, Tree, WindowTerms

Expression: TypeAlias = pulp.LpAffineExpression
PerNode: TypeAlias = Floats | float

TERMS = ("energy_trade", "reserve_sales", "storage_value", "reserve_charge", "shortfall")
STEERING = "steering"  # shapes a window's plan, and is no part of any result


class Key(NamedTuple):
    """Names a quantity. Plants and markets go by position, so users' text never reaches a solver."""

    name: str
    owner: int | None = None


class Role(Enum):
    """How a variable is settled among equal optima. Variables of one key sum to one series."""

    HELD = auto()
    STEADY = auto()  # changes as little as it can from hour to hour
    FLAT = auto()  # has the least peak, and then the least change
    FOLLOWS = auto()  # a consequence of the flat ones


class Scale(NamedTuple):
    """The size of a system, to which gaps and tolerances are set."""

    power_mw: float
    price_usd_per_mwh: float
    switched_mw: float  # what the binaries of one hour switch


@dataclass(frozen=True)
class Variable:
    key: Key
    low: PerNode
    high: PerNode
    where: Mask | bool  # it is 0 at the other nodes
    binary: Mask | bool
    shared: bool  # one decision an hour for all scenarios
    role: Role


@dataclass(frozen=True)
class Rule:
    key: Key
    constraint: pulp.LpConstraint
    where: Mask | bool


@dataclass(frozen=True)
class Symbol:
    """What a PuLP variable stands for at each node: `factor` times a variable, or `factor` alone."""

    factor: PerNode
    variable: int | None = None
    lag: int = 0  # hours back


class NodeModel:
    def __init__(self, tree: Tree, inputs: Inputs, window: WindowTerms | None = None) -> None:
        self.tree = tree
        self.inputs = inputs  # with one value for each node
        self.window = window
        self.problem = pulp.LpProblem("node", pulp.LpMaximize)
        self.variables: list[Variable] = []
        self.rules: list[Rule] = []
        self.symbols: dict[str, Symbol] = {}
        self._totals: defaultdict[Key, Expression] = defaultdict(Expression)
        self._plant_index = {plant.name: index for index, plant in enumerate(inputs.plants)}

    def plant_index(self, name: str) -> int:
        return self._plant_index[name]

    def variable(
        self,
        name: str,
        owner: int | None = None,
        *,
        low: PerNode = 0.0,
        high: PerNode = np.inf,
        where: Mask | bool = True,
        binary: Mask | bool = False,
        shared: bool = False,
        role: Role = Role.HELD,
    ) -> Expression:
        """A decision at each node. It is also added to the total of the same name."""
        self.variables.append(Variable(Key(name, owner), low, high, where, binary, shared, role))
        expression = self._symbol(Symbol(1.0, len(self.variables) - 1))
        self.add(name, expression, owner)
        return expression

    def given(self, values: PerNode) -> Expression:
        """A known number at each node."""
        return self._symbol(Symbol(values))

    def times(self, factor: PerNode, expression: Expression) -> Expression:
        """`expression` multiplied by a known number at each node."""
        product = self.given(factor * expression.constant) if expression.constant else Expression()
        for symbol, weight in self.parts(expression):
            product += weight * self._symbol(replace(symbol, factor=symbol.factor * factor))
        return product

    def before(self, expression: Expression, at_start: PerNode, lag: int = 1) -> Expression:
        """Its value `lag` hours earlier. `at_start` is that of the hours before the tree, the latest last."""
        earlier, depth = self.tree.ancestor(lag), self.tree.hour - self.tree.hour[0]
        history = np.broadcast_to(at_start, lag) if np.ndim(at_start) == 0 else np.asarray(at_start)[-lag:]
        known = np.where(earlier < 0, history[np.minimum(depth, lag - 1)], expression.constant)
        shifted = Expression()
        for symbol, weight in self.parts(expression):
            factor = np.where(earlier < 0, 0.0, np.broadcast_to(symbol.factor, self.tree.size)[earlier])
            if symbol.variable is None:
                known = known + weight * factor
            else:
                shifted += weight * self._symbol(Symbol(factor, symbol.variable, symbol.lag + lag))
        return shifted + self.given(known)

    def require(
        self, name: str, constraint: pulp.LpConstraint, owner: int | None = None, *, where: Mask | bool = True
    ) -> None:
        self.problem.addConstraint(constraint, f"rule{len(self.rules)}")
        self.rules.append(Rule(Key(name, owner), constraint, where))

    def add(self, name: str, expression: Expression, owner: int | None = None) -> None:
        """Add to a shared total: a balance, a term of the objective or a reported result."""
        self._totals[Key(name, owner)] += expression

    def total(self, name: str, owner: int | None = None) -> Expression:
        """All that has been added under a name; 0 if nothing has."""
        return self._totals[Key(name, owner)].copy()

    def parts(self, expression: Expression | pulp.LpConstraint) -> list[tuple[Symbol, float]]:
        return [(self.symbols[variable.name], weight) for variable, weight in expression.items() if weight]

    def _symbol(self, symbol: Symbol) -> Expression:
        name = f"s{len(self.symbols)}"
        self.symbols[name] = symbol
        return Expression(self.problem.add_variable(name))
