"""Quantities to hourly arrays, for one scenario's water year and wind penetration."""

from collections.abc import Iterator
from typing import TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gomcli.config.dates import MONTHS
from gomcli.config.limits import LARGEST_NUMBER
from gomcli.config.problems import Place, choose_from
from gomcli.config.quantity import ByMonth, ByWaterYear, ByWindPenetration, Quantity
from gomcli.config.scenario import Scenario
from gomcli.inputs.columns import Columns
from gomcli.inputs.records import Hourly
from gomcli.tables import Use

Branch = TypeVar("Branch")


class Quantities:
    """Problems are reported at their place and leave NaN, which no later check complains of."""

    def __init__(self, columns: Columns, scenario: Scenario, scenario_place: Place) -> None:
        self.columns = columns
        self.scenario = scenario
        self.scenario_place = scenario_place
        self.water_year: str | None = None  # as the system spells it, once a quantity has used it

    def required(
        self,
        quantity: Quantity,
        place: Place,
        hours: pd.DatetimeIndex,
        use: Use | None = None,
        low: float = -LARGEST_NUMBER,
        high: float = LARGEST_NUMBER,
    ) -> Hourly:
        """The value in every one of `hours`: a gap, or a value out of range, is a problem."""
        values = self._evaluate(quantity, place, hours, use, gaps_allowed=False)
        check_range(values, hours, place, low, high)
        return values

    def size(self, quantity: Quantity | None, place: Place, hours: pd.DatetimeIndex, use: Use) -> Hourly:
        """A required value that cannot be negative. A limit that is not given is infinite."""
        if quantity is None:
            return np.full(len(hours), np.inf)
        return self.required(quantity, place, hours, use, low=0)

    def available(self, quantity: Quantity, place: Place, hours: pd.DatetimeIndex, use: Use | None) -> Hourly:
        """The value in each of `hours`, or NaN where the data has none."""
        return self._evaluate(quantity, place, hours, use, gaps_allowed=True)

    def columns_used(self, quantity: Quantity, place: Place) -> Iterator[tuple[str, Place, bool]]:
        """The columns that this scenario reads, and whether it reads them in all months."""
        if isinstance(quantity, str) and self.columns.quoted_number(quantity) is None:
            yield quantity, place, True
        elif isinstance(quantity, ByMonth):
            for month, branch in quantity.by_month.items():
                for name, name_place, _ in self.columns_used(branch, place / "by_month" / month):
                    yield name, name_place, False
        elif isinstance(quantity, ByWaterYear | ByWindPenetration):
            for _, branch, branch_place in self._weighted_branches(quantity, place):
                yield from self.columns_used(branch, branch_place)

    def for_water_year(self, branches: dict[str, Branch], place: Place) -> tuple[Branch, Place] | None:
        wanted = self.scenario.water_year
        for name, branch in branches.items():
            if wanted is not None and name.casefold() == wanted.casefold():
                self.water_year = self.water_year or name
                return branch, place / "by_water_year" / name
        if (self.scenario_place / "water_year").was_refused():
            return None
        if wanted is None:
            self.scenario_place.refuse(f"the system needs a water_year; add one of: {', '.join(branches)}")
        else:
            (self.scenario_place / "water_year").refuse(
                f"there is no water year '{wanted}' at {place}.{choose_from(wanted, branches)}"
            )
        return None

    def _weighted_branches(
        self, quantity: ByWaterYear | ByWindPenetration, place: Place
    ) -> list[tuple[float, Quantity, Place]]:
        if isinstance(quantity, ByWaterYear):
            chosen = self.for_water_year(quantity.by_water_year, place)
            return [(1.0, *chosen)] if chosen else []
        branches, penetration = quantity.by_wind_penetration, self.scenario.wind_penetration
        keys = sorted(branches)
        nearest = min(max(penetration, keys[0]), keys[-1])
        if nearest != penetration:
            place.warn(
                f"a wind penetration of {penetration:g}% is outside the {keys[0]:g} to {keys[-1]:g}% given, "
                f"so the value at {nearest:g}% is used"
            )
        below, above = max(key for key in keys if key <= nearest), min(key for key in keys if key >= nearest)
        share = (nearest - below) / (above - below) if above > below else 1.0
        weights = {below: 1 - share, above: share}
        return [(weights[key], branches[key], place / "by_wind_penetration" / f"{key:g}") for key in weights]

    def _evaluate(
        self, quantity: Quantity, place: Place, hours: pd.DatetimeIndex, use: Use | None, gaps_allowed: bool
    ) -> Hourly:
        if isinstance(quantity, str):
            if (number := self.columns.quoted_number(quantity)) is not None:
                return np.full(len(hours), number)
            return self._column(quantity, place, hours, use, gaps_allowed)
        if isinstance(quantity, ByMonth):
            values, months = np.empty(len(hours)), hours.month.to_numpy()
            for number in np.unique(months):
                month, within = MONTHS[number - 1], months == number
                branch, branch_place = quantity.by_month[month], place / "by_month" / month
                values[within] = self._evaluate(branch, branch_place, hours[within], use, gaps_allowed)
            return values
        if isinstance(quantity, ByWaterYear | ByWindPenetration):
            parts = [
                weight * self._evaluate(branch, branch_place, hours, use, gaps_allowed)
                for weight, branch, branch_place in self._weighted_branches(quantity, place)
            ]
            return np.sum(parts, axis=0) if parts else np.full(len(hours), np.nan)
        if quantity >= 1000 and self.columns.has_numbered and self.columns.has(f"{quantity:g}"):
            place.warn(f"{quantity:g} is taken as a number; for the column of that name, put it in quotes")
        return np.full(len(hours), float(quantity))

    def _column(
        self, name: str, place: Place, hours: pd.DatetimeIndex, use: Use | None, gaps_allowed: bool
    ) -> Hourly:
        values = np.full(len(hours), np.nan)
        if found := self.columns.find(name, place):
            column, utc_hours = found[1], hours.tz_convert("UTC")
            wanted: NDArray[np.bool_] = np.ones(len(hours), dtype=bool)
            if gaps_allowed:
                wanted = column.hourly.reindex(utc_hours).notna().to_numpy()
            if wanted.any():
                with place.findings.collecting():
                    values[wanted] = column.take(utc_hours[wanted], use)
                    place.findings.note(*column.notes(utc_hours[wanted]))
        return values


def first_hour(wrong: NDArray[np.bool_], hours: pd.DatetimeIndex) -> tuple[int, str]:
    """The first hour that is wrong, and words for when: "at 2027-06-01 14:00 (and in 3 more hours)"."""
    index, others = int(wrong.argmax()), int(wrong.sum()) - 1
    more = f" (and in {others:,} more hour{'s' * (others > 1)})" if others else ""
    if others and wrong.all():
        more = " (and in every later hour)"
    return index, f"at {hours[index]:%Y-%m-%d %H:%M}{more}"


def check_range(values: Hourly, hours: pd.DatetimeIndex, place: Place, low: float, high: float) -> None:
    for wrong, side, limit in ((values < low, "below", low), (values > high, "above", high)):
        if wrong.any():
            index, when = first_hour(wrong, hours)
            remedy = "correct the value, or check its unit"
            if limit == 1:
                remedy = "it is a share, so write 35% or 0.35, or state a column's unit in its table's units"
            elif limit == 0:
                remedy = "it cannot be negative, so correct the value"
            place.refuse(f"{values[index]:g} is {side} {limit:g} {when}; {remedy}")
