"""The scenarios' own programs, kept in the solver processes and solved again for each trial plan."""

from collections import ChainMap
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from gomcli.errors import SolveError
from gomcli.model.program import Floats, Indices, Program
from gomcli.solve.backends.clp import Clp
from gomcli.solve.solution import Solution
from gomcli.solve.workers import Workers

OWN = ("cost", "low", "high", "row_low", "row_high")

_FAMILIES = 4
_BREACH_COST_FACTOR = 10.0  # times the dearest of a scenario's own costs
_BREACH_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Branches:
    """The days after today. Scenarios share a matrix, and differ in costs and bounds, a row each."""

    mean: Program
    cost: Floats  # not weighted by probability
    low: Floats
    high: Floats
    row_low: Floats
    row_high: Floats
    linking: sparse.csr_array  # what the plan adds to each row

    def only(self, scenarios: Indices) -> "Branches":
        return replace(self, **{name: getattr(self, name)[scenarios] for name in OWN})

    def program(self, scenario: int) -> Program:
        return replace(self.mean, **{name: getattr(self, name)[scenario] for name in OWN})

    def off_the_mean(self) -> Floats:
        """(scenarios, rows): how far each right side lies from the mean scenario's."""
        has_low = np.isfinite(self.mean.row_low)
        side, mean = (np.where(has_low, each.row_low, each.row_high) for each in (self, self.mean))
        return np.subtract(side, mean, out=np.zeros(side.shape), where=np.isfinite(mean))


class Outcome(NamedTuple):
    """What a plan costs in each scenario. Where it breaks a rule, the breach is priced."""

    costs: Floats  # for a scenario that was solved at another plan, only a bound
    slopes: Floats  # (scenarios, entries of the plan)
    breached: NDArray[np.bool_]


class Recourse:
    """Scenarios are dealt out in fixed families, so that no result depends on the number of processes."""

    def __init__(self, branches: Branches, mean_solution: Solution, workers: Workers) -> None:
        count = len(branches.cost)
        families = np.array_split(np.arange(count), min(_FAMILIES, count))
        shares = [families[worker :: workers.count] for worker in range(workers.count)]
        self._workers = workers
        self._shares = [[int(scenario) for family in share for scenario in family] for share in shares]
        self._order = np.argsort(np.concatenate(self._shares))
        workers.each(_load, [([branches.only(each) for each in share], mean_solution) for share in shares])

    def evaluate(self, plan: Floats, near: Floats | None = None) -> Outcome:
        """With `near`, which has a row for each scenario, each is solved at that plan instead."""
        own = np.tile(plan, (len(self._order), 1)) if near is None else near
        replies = self._workers.each(_evaluate, [(own[share],) for share in self._shares])
        parts = zip(*(outcome for reply in replies for outcome in reply), strict=True)
        costs, slopes, breached = (np.concatenate(part)[self._order] for part in parts)
        return Outcome(costs + ((plan - own) * slopes).sum(axis=1), slopes, breached)

    def hand_over(self, scenarios: Indices) -> list[Solution]:
        """Their last solutions, for a master whose plans will suit them from now on."""
        wanted = [
            ({place: each for place, each in enumerate(share) if each in scenarios},)
            for share in self._shares
        ]
        found = ChainMap(*self._workers.each(_hand_over, wanted))
        return [found[scenario] for scenario in scenarios]

    def values(self, plan: Floats) -> Floats:
        """(scenarios, columns): each scenario's best decisions under a plan."""
        replies = self._workers.each(_values, [(plan,)] * self._workers.count)
        return np.vstack([values for reply in replies for values in reply])[self._order]


def _load(memory: dict, families: list[Branches], mean_solution: Solution) -> None:
    memory.clear()
    memory["families"] = [_Family(branches, mean_solution) for branches in families]


def _evaluate(memory: dict, plans: Floats) -> list[Outcome]:
    families = memory["families"]
    ends = np.cumsum([family.size for family in families], dtype=int)
    return [
        family.evaluate(plans[end - family.size : end]) for family, end in zip(families, ends, strict=True)
    ]


def _hand_over(memory: dict, scenario_at: dict[int, int]) -> dict[int, Solution]:
    members = [(family, index) for family in memory["families"] for index in range(family.size)]
    return {scenario: _Family.hand_over(*members[place]) for place, scenario in scenario_at.items()}


def _values(memory: dict, plan: Floats) -> list[Floats]:
    return [family.values(plan) for family in memory["families"]]


class _Family:
    def __init__(self, branches: Branches, mean_solution: Solution) -> None:
        self._branches, self._mean_solution = branches, mean_solution
        self._engines: dict[int, Clp] = {}
        self.size = len(branches.cost)
        self._plans = np.empty((self.size, 0))
        self._elastic: set[int] = set()

    def evaluate(self, plans: Floats) -> Outcome:
        branches, self._plans = self._branches, plans
        shift = np.ascontiguousarray((branches.linking @ plans.T).T)
        row_low, row_high = branches.row_low - shift, branches.row_high - shift
        if not self._engines:
            self._start(row_low, row_high)
        costs, duals, breached = np.empty(self.size), np.empty(row_low.shape), np.zeros(self.size, dtype=bool)
        for index, engine in self._engines.items():
            engine.set_row_bounds(row_low[index], row_high[index])
            if index not in self._elastic and not engine.optimise(same_matrix=True):
                self._elastic.add(index)
                engine = self._engines[index] = Clp(_elastic(branches.program(index), branches), often=True)
                engine.set_row_bounds(row_low[index], row_high[index])
            if index in self._elastic:
                if not engine.optimise():
                    raise SolveError("A scenario has no solution under any plan.")
                breached[index] = engine.x[len(branches.mean.cost) :].max(initial=0) > _BREACH_TOLERANCE
            costs[index], duals[index] = engine.cost, engine.duals
        return Outcome(costs, -duals @ branches.linking, breached)

    def values(self, plan: Floats) -> Floats:
        plans = np.tile(plan, (self.size, 1))
        if not np.array_equal(plans, self._plans):
            self.evaluate(plans)
        width = len(self._branches.mean.cost)
        return np.array([self._engines[index].x[:width] for index in range(self.size)])

    def hand_over(self, index: int) -> Solution:
        solution = self._engines[index].solution()
        if index in self._elastic:
            self._elastic.remove(index)
            self._engines[index] = Clp(self._branches.program(index), often=True)
        return solution

    def _start(self, row_low: Floats, row_high: Floats) -> None:
        """Solves each scenario from the basis of the nearest one solved so far."""
        off = self._branches.off_the_mean()
        off = off[:, off.any(axis=0)]
        distance, starts = np.abs(off).sum(axis=1), [self._mean_solution] * len(off)
        for _ in off:
            index = min(set(range(len(off))) - self._engines.keys(), key=lambda each: (distance[each], each))
            program = replace(self._branches.program(index), row_low=row_low[index], row_high=row_high[index])
            engine = self._engines[index] = Clp(program, often=True)
            engine.start_from(starts[index])
            engine.optimise(same_matrix=True)
            solution, from_here = engine.solution(), np.abs(off - off[index]).sum(axis=1)
            for other in np.flatnonzero(from_here < distance):
                distance[other], starts[other] = from_here[other], solution


def _elastic(program: Program, branches: Branches) -> Program:
    """The rows that read the plan may be broken at a price. It relaxes the scenario, so its cuts hold."""
    linking = branches.linking
    breach = sparse.eye_array(linking.shape[0], format="csr")[:, np.diff(linking.indptr) > 0]
    ones = np.ones(2 * breach.shape[1])
    return replace(
        program,
        matrix=sparse.csr_array(sparse.hstack([program.matrix, breach, -breach], format="csr")),
        cost=np.concatenate([program.cost, _BREACH_COST_FACTOR * np.abs(program.cost).max() * ones]),
        low=np.concatenate([program.low, 0 * ones]),
        high=np.concatenate([program.high, np.inf * ones]),
        binary=np.concatenate([program.binary, ones < 0]),
    )
