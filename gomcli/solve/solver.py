"""One run's solver: a back end, the processes that run it, and a log."""

from collections.abc import Iterable
from importlib import import_module
from typing import Literal, TypeAlias

from gomcli.model.program import Program
from gomcli.progress import Progress
from gomcli.solve.solution import Search, Solution
from gomcli.solve.workers import Workers

BackEnd: TypeAlias = Literal["clp", "pulp_cbc", "highs"]


class Solver:
    def __init__(self, back_end: BackEnd, workers: Workers, progress: Progress) -> None:
        self.back_end = back_end
        self.workers = workers
        self.progress = progress
        self.log: list[str] = []

    def lps(self, tasks: Iterable[tuple[Program, Solution | None]]) -> list[Solution]:
        """The relaxations of several programs, each from its start if it has one."""
        return self.workers.map(_solve_lp, ((self.back_end, *task) for task in tasks))

    def cold_lps(self, programs: Iterable[Program]) -> list[Solution]:
        return self.lps((program, None) for program in programs)

    def lp(self, program: Program, start: Solution | None = None) -> Solution:
        return self.lps([(program, start)])[0]

    def searches(self, programs: Iterable[Program], gap: float, most_nodes: int | None) -> list[Search]:
        return self.workers.map(_search, ((self.back_end, program, gap, most_nodes) for program in programs))


def _solve_lp(_: dict, back_end: BackEnd, program: Program, start: Solution | None) -> Solution:
    return import_module(f"gomcli.solve.backends.{back_end}").solve_lp(program, start)


def _search(_: dict, back_end: BackEnd, program: Program, gap: float, most_nodes: int | None) -> Search:
    return import_module(f"gomcli.solve.backends.{back_end}").search(program, gap, most_nodes)
