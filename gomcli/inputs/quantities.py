"""Quantities to hourly arrays, for one scenario's water year and wind penetration."""

from collections.abc import Iterator
from typing import TypeVar

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gomcli.config.dates import MONTHS
from gomcli.config.limits import LARGEST_NUMBER
from gomcli.config.problems import Place, choose_from
from gomcli.config.quantity import (
    ByMonth,
    ByWaterYear,
    ByWindPenetration,
    Product,
    Quantity,
    Sum,
    parts_of,
    texts_in,
)
from gomcli.config.scenario import Scenario
from gomcli.config.units import has_unit, use_of
from gomcli.inputs.columns import Columns
from gomcli.inputs.records import Hourly
from gomcli.tables.measures import is_measure, parse_measure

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
        unit: str | None = None,
        low: float = -LARGEST_NUMBER,
        high: float = LARGEST_NUMBER,
    ) -> Hourly:
        """The value in every one of `hours`: a gap, or a value out of range, is a problem."""
        values = self._evaluate(quantity, place, hours, unit, gaps_allowed=False)
        check_range(values, hours, place, low, high)
        return values

    def available(
        self, quantity: Quantity, place: Place, hours: pd.DatetimeIndex, unit: str | None
    ) -> Hourly:
        """The value in each of `hours`, or NaN where the data has none."""
        return self._evaluate(quantity, place, hours, unit, gaps_allowed=True)

    def columns_used(
        self, quantity: Quantity, place: Place, unit: str | None = None
    ) -> Iterator[tuple[str, Place, str | None, bool]]:
        """The columns that this scenario reads, the unit of each, and whether it is read in all months."""
        if isinstance(quantity, str):
            if not self.is_number(quantity):
                yield quantity, place, unit, True
        elif isinstance(quantity, ByWaterYear | ByWindPenetration):
            for _, branch, branch_place in self._weighted_branches(quantity, place):
                yield from self.columns_used(branch, branch_place, unit)
        elif isinstance(quantity, ByMonth | Sum | Product):
            for part in self._parts(quantity, place, unit):
                for *column, all_months in self.columns_used(*part):
                    yield *column, all_months and not isinstance(quantity, ByMonth)  # type: ignore[misc]

    def is_number(self, text: str) -> bool:
        """Whether a text stands for a number, in quotes or with a unit. A column of that name comes first."""
        if self.columns.quoted_number(text) is not None:
            return True
        return not self.columns.has(text) and (is_measure(text) or (has_unit(text) and " " in text.strip()))

    def _parts(
        self, quantity: ByMonth | Sum | Product, place: Place, unit: str | None
    ) -> Iterator[tuple[Quantity, Place, str | None]]:
        """A factor that is a share stays one; every other part is in the unit of the whole."""
        for part, part_place in parts_of(quantity, place):
            is_share = isinstance(quantity, Product) and any(
                self._is_share(text, at) for text, at in texts_in(part, part_place)
            )
            yield part, part_place, "fraction" if is_share else unit

    def _is_share(self, text: str, place: Place) -> bool:
        if not self.columns.has(text):
            return text.endswith("%")
        found = self.columns.find(text, place)
        return found is not None and "fraction" not in found[1].refusals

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
        self, quantity: Quantity, place: Place, hours: pd.DatetimeIndex, unit: str | None, gaps_allowed: bool
    ) -> Hourly:
        if isinstance(quantity, str):
            if self.is_number(quantity):
                return np.full(len(hours), self._number(quantity, place, unit))
            return self._column(quantity, place, hours, unit, gaps_allowed)
        if isinstance(quantity, Sum | Product):
            terms = [
                self._evaluate(part, part_place, hours, part_unit, gaps_allowed)
                for part, part_place, part_unit in self._parts(quantity, place, unit)
            ]
            return np.sum(terms, axis=0) if isinstance(quantity, Sum) else np.prod(terms, axis=0)
        if isinstance(quantity, ByMonth):
            values, months = np.empty(len(hours)), hours.month.to_numpy()
            for number in np.unique(months):
                month, within = MONTHS[number - 1], months == number
                branch, branch_place = quantity.by_month[month], place / "by_month" / month
                values[within] = self._evaluate(branch, branch_place, hours[within], unit, gaps_allowed)
            return values
        if isinstance(quantity, ByWaterYear | ByWindPenetration):
            parts = [
                weight * self._evaluate(branch, branch_place, hours, unit, gaps_allowed)
                for weight, branch, branch_place in self._weighted_branches(quantity, place)
            ]
            return np.sum(parts, axis=0) if parts else np.full(len(hours), np.nan)
        if quantity >= 1000 and self.columns.has_numbered and self.columns.has(f"{quantity:g}"):
            place.warn(f"{quantity:g} is taken as a number; for the column of that name, put it in quotes")
        return np.full(len(hours), float(quantity))

    def _number(self, text: str, place: Place, unit: str | None) -> float:
        if (number := self.columns.quoted_number(text)) is not None:
            return number
        try:
            return parse_measure(text, unit or "fraction")
        except ValueError as error:
            place.refuse(f"there is no column '{text}', and {error}")
            return np.nan

    def _column(
        self, name: str, place: Place, hours: pd.DatetimeIndex, unit: str | None, gaps_allowed: bool
    ) -> Hourly:
        values = np.full(len(hours), np.nan)
        if found := self.columns.find(name, place, use_of(unit)):
            column, utc_hours = found[1], hours.tz_convert("UTC")
            wanted: NDArray[np.bool_] = np.ones(len(hours), dtype=bool)
            if gaps_allowed:
                wanted = column.hourly.reindex(utc_hours).notna().to_numpy()
            if wanted.any():
                with place.findings.collecting():
                    values[wanted] = column.take(utc_hours[wanted], use_of(unit))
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


def check_order(low: Hourly, high: Hourly, hours: pd.DatetimeIndex, low_place: Place, high_key: str) -> None:
    if (low > high).any():
        index, when = first_hour(low > high, hours)
        low_place.refuse(f"{low[index]:g} is above {high_key}, {high[index]:g}, {when}; correct one of them")
