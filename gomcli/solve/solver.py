"""One run's solver: a back end, the processes that run it, and a log."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import replace
from importlib import import_module
from traceback import format_exception_only
from types import ModuleType
from typing import Literal, TypeAlias

import numpy as np

from gomcli.errors import InfeasibleError
from gomcli.model.program import Program
from gomcli.progress import Progress
from gomcli.solve.deadline import TimeLimitError
from gomcli.solve.solution import Limits, Search, Solution
from gomcli.solve.units import Units
from gomcli.solve.workers import Workers

BackEnd: TypeAlias = Literal["clp", "pulp_cbc", "highs"]
Way: TypeAlias = Literal["solve_lp", "solve_near", "solve_plainly"]  # only Clp has the last two

_ROUNDING = 1e-7


class Solver:
    """Programs and results are in the model's units. Only the back end sees `units`."""

    def __init__(self, back_end: BackEnd, workers: Workers, progress: Progress) -> None:
        self.back_end = back_end
        self.workers = workers
        self.progress = progress
        self.units = Units()
        self.log: list[str] = []
        self.notes: list[str] = []

    def plain(self) -> "Solver":
        """The same on the plain route, with the same log and notes."""
        plain = copy(self)
        plain.back_end = "pulp_cbc"
        return plain

    @contextmanager
    def may_fail(self, method: str, outcome: str = "so a slower method took over") -> Iterator[None]:
        """Notes a method's failure and carries on, for a caller that has another method to try."""
        try:
            yield
        except (InfeasibleError, TimeLimitError):
            raise
        except Exception as error:
            self.log.append(f"{method} failed: {''.join(format_exception_only(error)).strip()}")
            self.note(f"{method} failed, {outcome}. solver.log has the details.")

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def lps(self, tasks: Iterable[tuple[Program, Solution | None]], way: Way = "solve_lp") -> list[Solution]:
        """The relaxations of several programs, each from its start if it has one."""
        return self.workers.map(_solve_lp, ((self.back_end, way, self.units, *task) for task in tasks))

    def cold_lps(self, programs: Iterable[Program]) -> list[Solution]:
        return self.lps((program, None) for program in programs)

    def lp(self, program: Program, start: Solution | None = None) -> Solution:
        return self.lps([(program, start)])[0]

    def searches(
        self, programs: Iterable[Program], gap: float, most_nodes: int | None, seconds: float | None = None
    ) -> list[Search]:
        limits = Limits(gap / self.units.usd, most_nodes, seconds)
        return self.workers.map(_search, ((self.back_end, self.units, each, limits) for each in programs))


def _solve_lp(
    _: dict, back_end: BackEnd, way: Way, units: Units, program: Program, start: Solution | None
) -> Solution:
    start = start and units.restated_start(program, start)
    found = getattr(_module(back_end), way)(_settled(units.restated(program)), start)
    return units.restored(program, found)


def _search(_: dict, back_end: BackEnd, units: Units, program: Program, limits: Limits) -> Search:
    found = _module(back_end).search(_settled(units.restated(program)), limits)
    return units.restored_search(program, found)


def _module(back_end: BackEnd) -> ModuleType:
    return import_module(f"gomcli.solve.backends.{back_end}")


def _settled(program: Program) -> Program:
    """With each column that is in no row fixed at its better bound.

    Clp scales such a column by 1e20, so a cost of mere rounding makes it call the program unbounded.
    """
    alone = np.bincount(program.matrix.indices, minlength=len(program.cost)) == 0
    if not alone.any():
        return program
    idle = np.clip(0.0, program.low, program.high)
    best = np.where(program.cost > 0, program.low, np.where(program.cost < 0, program.high, idle))
    best = np.where(np.isinf(best) & (np.abs(program.cost) < _ROUNDING), idle, best)
    settled = alone & np.isfinite(best) & (program.low <= program.high)
    return replace(
        program.fixing(np.flatnonzero(settled), best[settled]),
        cost=np.where(settled, 0.0, program.cost),
        constant=program.constant + float(program.cost[settled] @ best[settled]),
    )
