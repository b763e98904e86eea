"""The time limit of a run."""

import time

from gomcli.errors import SolveError


class TimeLimitError(SolveError):
    """The run's time ran out."""


class Deadline:
    def __init__(self, limit_s: float | None) -> None:
        self._limit_s = limit_s
        self._started_s = time.monotonic()

    def remaining_s(self) -> float | None:
        """None without a limit. Raises once the time is up."""
        if self._limit_s is None:
            return None
        remaining_s = self._limit_s - (time.monotonic() - self._started_s)
        if remaining_s <= 0:
            raise self.error()
        return remaining_s

    def lift(self) -> None:
        """Lets a run finish the solution that it has."""
        self._limit_s = None

    def error(self) -> TimeLimitError:
        return TimeLimitError(
            f"The time limit of {self._limit_s:g} s ran out before a valid solution was found. "
            "Raise or remove `solver.time_limit_s`, or shorten the run."
        )
