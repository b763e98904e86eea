"""The PuLP model of one node, which stands for every node of the tree.

Builders write ordinary PuLP constraints once. A number that differs from node to node enters as a symbol
(see `given` and `times`), and `gomcli.model.layout` fills the numbers in across the whole tree.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import Flag, auto
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np
import pulp

from gomcli.declared import Column, Key, Total
from gomcli.model.tree import Floats, Indices, Mask, Tree
from gomcli.model.window import Window

if TYPE_CHECKING:
    from gomcli.model.layout import Model
    from gomcli.system.components import Inputs

Expression: TypeAlias = pulp.LpAffineExpression
PerNode: TypeAlias = Floats | float

STEERING = Total("steering", "What shapes a window's plan, and is no part of any result.")
# To the diagnosis, breaking a limit is the last resort, after all that a balance could be given.
_LIMIT_WEIGHT = 1e4


class Role(Flag):
    """How a variable is settled among equal optima. Those of one key form one series, and fill in order."""

    HELD = auto()
    LEAST = auto()  # has the least sum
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


class Conflict(NamedTuple):
    """A run of hours in which a rule must give way."""

    key: Key
    nodes: Indices
    lack: Floats  # what its left side lacks in each of them; negative where it has too much
    duals: Floats  # not 0 on the rows that take part


class Relief(NamedTuple):
    """How the diagnosis of an infeasible model may break a rule, and what it then says."""

    weight: float
    explain: Callable[["Model", Conflict], str]


@dataclass(frozen=True)
class Rule:
    key: Key
    constraint: pulp.LpConstraint
    where: Mask | bool
    prices: Mapping[Column, float]  # the results that its dual adds to, and the factors
    relief: Relief | None


@dataclass(frozen=True)
class Symbol:
    """What a PuLP variable stands for at each node: `factor` times a variable, or `factor` alone."""

    factor: PerNode
    variable: int | None = None
    lag: int = 0  # hours back


class NodeModel:
    def __init__(self, tree: Tree, inputs: "Inputs", window: Window | None = None) -> None:
        self.tree = tree
        self.inputs = inputs  # with one value for each node
        self.window = window
        self.problem = pulp.LpProblem("node", pulp.LpMaximize)
        self.variables: list[Variable] = []
        self.rules: list[Rule] = []
        self.symbols: dict[str, Symbol] = {}
        self.totals: dict[Key, tuple[Total, Expression]] = {}
        self.state: dict[Key, Floats] = {}  # what builders read from before the tree, the latest last
        self.sizes: list[Scale] = []
        self.plain_checks: list[Callable[[Model], list[str]]] = []  # for conflicts that need no solver
        self._finished: set[Key] = set()

    def variable(
        self,
        total: Total | str,
        owner: str | None = None,
        *,
        low: PerNode = 0.0,
        high: PerNode = np.inf,
        where: Mask | bool = True,
        binary: Mask | bool = False,
        shared: bool = False,
        role: Role = Role.HELD,
    ) -> Expression:
        """A decision at each node, added to `total`. One that only its builder uses needs just a name."""
        key = Key(total, owner) if isinstance(total, str) else total.key(owner)
        self.variables.append(Variable(key, low, high, where, binary, shared, role))
        expression = self._symbol(Symbol(1.0, len(self.variables) - 1))
        if not isinstance(total, str):
            self.add(total, expression, owner)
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

    def past(self, column: Column, owner: str | None, before_run: float, hours: int = 1) -> Floats:
        """A result in the hours before the tree. Reading it makes it state, which a day hands to the next."""
        key, values = column.key(owner), np.full(hours, before_run)
        if self.window is not None:
            values = np.append(values, self.window.past(key))[-hours:]
        if hours > len(self.state.get(key, ())):
            self.state[key] = values
        return values

    def earlier(self, column: Column, owner: str | None, before_run: float, lag: int = 1) -> Expression:
        """A result `lag` hours earlier, even where that hour lies before the tree."""
        now = self.total(column, owner)
        return self.before(now, self.past(column, owner, before_run, lag), lag) if lag else now

    def require(
        self,
        name: str,
        constraint: pulp.LpConstraint,
        owner: str | None = None,
        *,
        where: Mask | bool = True,
        prices: Mapping[Column, float] | None = None,
        relief: Relief | None = None,
    ) -> None:
        if np.any(where):
            self.problem.addConstraint(constraint, f"rule{len(self.rules)}")
            self.rules.append(Rule(Key(name, owner), constraint, where, prices or {}, relief))

    def limit(
        self, key: str, constraint: pulp.LpConstraint, owner: str, *, where: Mask | bool, against: str
    ) -> None:
        """A rule that the user's `key` sets. `against` says what else may make it impossible."""

        def explain(model: "Model", conflict: Conflict) -> str:
            return (
                f"{owner} cannot keep to {key} {model.period(conflict.nodes)}, whatever its supply: it is "
                f"missed by up to {np.abs(conflict.lack).max():,.4g}, because of {against}."
            )

        self.require(key, constraint, owner, where=where, relief=Relief(_LIMIT_WEIGHT, explain))

    def add(self, total: Total, expression: Expression, owner: str | None = None) -> None:
        key = total.key(owner)
        if key in self._finished:
            raise RuntimeError(f"{key} has been read already; add to it in an earlier phase")
        self.totals.setdefault(key, (total, Expression()))[1].addInPlace(expression)

    def total(self, total: Total, owner: str | None = None) -> Expression:
        """All that has been added, or 0. Nothing more may be added afterwards."""
        key = total.key(owner)
        self._finished.add(key)
        return self.totals[key][1].copy() if key in self.totals else Expression()

    def parts(self, expression: Expression | pulp.LpConstraint) -> list[tuple[Symbol, float]]:
        return [(self.symbols[variable.name], weight) for variable, weight in expression.items() if weight]

    def _symbol(self, symbol: Symbol) -> Expression:
        name = f"s{len(self.symbols)}"
        self.symbols[name] = symbol
        return Expression(self.problem.add_variable(name))
