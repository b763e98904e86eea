"""The scenarios' own programs, kept in the solver processes and solved again for each trial plan."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import sparse

from gomcli.model.program import Floats, Program
from gomcli.solve.backends.clp import Clp
from gomcli.solve.workers import Workers


@dataclass(frozen=True)
class Branches:
    """The days after today. Scenarios share a matrix, and differ in costs and right sides, a row each."""

    mean: Program
    cost: Floats  # not weighted by probability
    row_low: Floats
    row_high: Floats
    linking: sparse.csr_array  # what the plan adds to each row

    def only(self, scenarios: slice) -> "Branches":
        return replace(
            self,
            cost=self.cost[scenarios],
            row_low=self.row_low[scenarios],
            row_high=self.row_high[scenarios],
        )


class Recourse:
    def __init__(self, branches: Branches, first_plan: Floats, workers: Workers) -> None:
        self._workers, self._scenarios = workers, len(branches.cost)
        self._shares = [slice(worker, None, workers.count) for worker in range(workers.count)]
        workers.each(_load, [(branches.only(share), first_plan) for share in self._shares])

    def evaluate(self, plan: Floats) -> tuple[Floats, Floats]:
        """Each scenario's cost, inf where it is infeasible, and its slopes with respect to the plan."""
        costs, slopes = np.empty(self._scenarios), np.empty((self._scenarios, len(plan)))
        replies = self._workers.each(_evaluate, [(plan,)] * self._workers.count)
        for share, reply in zip(self._shares, replies, strict=True):
            costs[share], slopes[share] = reply
        return costs, slopes


def _load(memory: dict, branches: Branches, plan: Floats) -> None:
    """Every scenario starts from the mean scenario's basis, so none depends on how they are shared out."""
    memory.clear()
    shift, mean = branches.linking @ plan, branches.mean
    start = Clp(replace(mean, row_low=mean.row_low - shift, row_high=mean.row_high - shift)).solve()
    engines = [Clp(replace(mean, cost=cost), often=True) for cost in branches.cost]
    for engine in engines:
        engine.start_from(start)
    memory.update(branches=branches, engines=engines)


def _evaluate(memory: dict, plan: Floats) -> tuple[Floats, Floats]:
    branches: Branches = memory["branches"]
    shift = branches.linking @ plan
    costs, duals = np.empty(len(branches.cost)), np.empty(branches.row_low.shape)
    for index, engine in enumerate(memory["engines"]):
        engine.set_row_bounds(branches.row_low[index] - shift, branches.row_high[index] - shift)
        costs[index] = engine.cost if engine.optimise() else np.inf
        duals[index] = engine.duals
    return costs, -duals @ branches.linking
