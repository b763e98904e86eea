"""The rules checked so far, and how each broken one is described."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gomcli.errors import AuditError

# Solvers meet each row to about 1e-6; these leave room for scaling, and are far below anything physical.
TOLERANCES = {"MW": 1e-3, "MWh": 1e-3, "m3/s": 1e-3, "hm3": 1e-5, "m": 1e-6, "$/MWh": 1e-6, "": 1e-5}
_RELATIVE_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Violation:
    rule: str
    detail: str


class Audit:
    def __init__(self, time: pd.DatetimeIndex | None = None) -> None:
        self._time = time
        self.rules: list[str] = []
        self.violations: list[Violation] = []

    @property
    def passed(self) -> bool:
        return not self.violations

    def require(self, rule: str, holds: bool, detail: str) -> None:
        if rule not in self.rules:
            self.rules.append(rule)
        if not holds:
            self.violations.append(Violation(rule, detail))

    def fail(self, rule: str, detail: str) -> None:
        self.require(rule, False, detail)

    def within(
        self,
        rule: str,
        what: str,
        unit: str,
        values: ArrayLike,
        low: ArrayLike = -np.inf,
        high: ArrayLike = np.inf,
        names: Sequence[str] = (),
    ) -> None:
        """Check hourly values, of shape (hours,) or (names, hours). A NaN is never within limits."""
        values, low, high = np.broadcast_arrays(*(np.asarray(x, dtype=float) for x in (values, low, high)))
        with np.errstate(invalid="ignore"):
            excess = np.maximum(low - values, values - high)
        broken = ~(excess <= TOLERANCES[unit] + _RELATIVE_TOLERANCE * np.abs(values))
        if not broken.any():
            self.require(rule, True, "")
            return
        worst = np.unravel_index(np.where(broken, excess, -np.inf).argmax(), values.shape)
        limit = low[worst] if values[worst] < low[worst] else high[worst]
        relation = "not" if low[worst] == high[worst] else "below" if values[worst] < limit else "above"
        owner = f" of {names[int(worst[0])]}" if names else ""
        hour = f" in the hour from {self._time[worst[-1]]:%Y-%m-%d %H:%M}" if self._time is not None else ""
        others = f" (the worst of {broken.sum():,})" if broken.sum() > 1 else ""
        amount = f"{values[worst]:.10g} {unit}".strip()
        self.fail(rule, f"{what}{owner} is {amount}, {relation} {limit:.10g},{hour}{others}")

    def equal(
        self, rule: str, what: str, unit: str, values: ArrayLike, right: ArrayLike, names: Sequence[str] = ()
    ) -> None:
        self.within(rule, what, unit, values, right, right, names)

    def change_within(
        self,
        rule: str,
        what: str,
        unit: str,
        values: np.ndarray,
        fall: np.ndarray,
        rise: np.ndarray,
        names: Sequence[str],
    ) -> None:
        """Check the change from the hour before, where it is limited. The first hour is free."""
        if np.isfinite(fall).any() or np.isfinite(rise).any():
            change = np.diff(values, prepend=values[:, :1])
            self.within(rule, f"the change in {what}", unit, change, -fall, rise, names)

    def raise_if_failed(self, folder: Path, advice: str) -> None:
        if not self.passed:
            lines = [f"  {violation.rule}: {violation.detail}" for violation in self.violations]
            raise AuditError("\n".join([f"{folder}: the audit failed. {advice}", *lines]))
