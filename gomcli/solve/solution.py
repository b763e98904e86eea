"""What a solver gives back."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from gomcli.errors import SolveError
from gomcli.model.program import Floats, Indices

Statuses: TypeAlias = NDArray[np.uint8]

# Clp's own codes for a column or a row in a basis.
BASIC, AT_HIGH, AT_LOW, BETWEEN = 1, 2, 3, 4


@dataclass(frozen=True)
class Solution:
    """A point of a linear program. Any solution of a program of the same shape can start another solve."""

    optimal: bool  # else the program is infeasible
    x: Floats
    duals: Floats
    column_status: Statuses
    row_status: Statuses
    iterations: int = 0
    log: str = ""
    gap_usd: float = 0.0  # how far its cost lies above the bound that its duals prove

    @classmethod
    def without_basis(cls, optimal: bool, x: Floats, duals: Floats, log: str = "") -> "Solution":
        """Its basis is the one that a cold solve starts from."""
        columns, rows = np.full(len(x), AT_LOW, np.uint8), np.full(len(duals), BASIC, np.uint8)
        return cls(optimal, x, duals, columns, rows, log=log)

    def part(self, rows: Indices | slice, columns: slice) -> "Solution":
        return Solution(
            self.optimal,
            self.x[columns],
            self.duals[rows],
            self.column_status[columns],
            self.row_status[rows],
        )

    def put(self, rows: Indices | slice, columns: slice, part: "Solution") -> None:
        self.x[columns], self.column_status[columns] = part.x, part.column_status
        self.duals[rows], self.row_status[rows] = part.duals, part.row_status


@dataclass(frozen=True)
class Bounded:
    """A solution with whole states. Its duals are those of the linear program with the states fixed."""

    solution: Solution
    cost: float
    bound: float  # no solution costs less
    stopped: bool = False  # by the time limit

    @property
    def gap_usd(self) -> float:
        return self.cost - self.bound


@dataclass(frozen=True)
class Search:
    """The outcome of a search for whole-number values."""

    x: Floats | None  # None when it found none
    bound: float  # no solution costs less; inf when there is none
    log: str = ""
    out_of_time: bool = False


class Limits(NamedTuple):
    """Where a search stops."""

    gap: float
    most_nodes: int | None = None
    seconds: float | None = None


def no_answer(status: str) -> SolveError:
    """The solver's own words are a note, which only the log shows."""
    error = SolveError(
        "The solver stopped without an answer. Look for numbers of extreme size, "
        "or try the other `solver.method` or `solver.name`."
    )
    error.add_note(status)
    return error


def crash_error(exit_code: int) -> SolveError:
    cause = f"signal {-exit_code}" if exit_code < 0 else f"exit code {exit_code}"
    return SolveError(
        f"The solver crashed or was killed ({cause}). If memory was short, free some; "
        "otherwise try the other `solver.method` or `solver.name`."
    )
