"""How components read their keys of the system file, as hourly arrays for one scenario."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from gomcli.config.base import Record
from gomcli.config.limits import LARGEST_NUMBER
from gomcli.config.problems import Place, dotted
from gomcli.config.quantity import Quantity
from gomcli.config.units import unit_of
from gomcli.inputs.period import Period
from gomcli.inputs.quantities import Quantities, check_range, first_hour
from gomcli.inputs.records import Hourly

if TYPE_CHECKING:
    from gomcli.system.components import System


class Reading:
    """Problems go to the places' findings; the inputs mean something only when there are none."""

    def __init__(self, system: "System", place: Place, period: Period, quantities: Quantities) -> None:
        self.system, self.place, self.period, self.quantities = system, place, period, quantities
        self.scenario, self.hours = quantities.scenario, period.hours
        self.derived: dict[str, Any] = {}  # the saved inputs of the components read so far
        # These span all the data, and are NaN in its gaps.
        self.load_mw = np.zeros(len(period.data))
        self.capacity_factor = np.zeros(len(period.data))
        self.farm_factors: list[Hourly] = []
        self.largest_price_usd = 0.0

    def block(self, *keys: str) -> "Block":
        """The record that these keys lead to."""
        block = Block(self, self.system, self.place, None)
        for key in keys:
            block = block / key
        return block


@dataclass(frozen=True)
class Block:
    """A record, or a mapping, of the system file. The unit of each key is the one that its name states."""

    reading: Reading
    record: Any
    place: Place
    unit: str | None

    def __truediv__(self, key: str) -> "Block":
        if isinstance(self.record, Record):
            return Block(self.reading, getattr(self.record, key), self.place / key, unit_of(key) or self.unit)
        return replace(self, record=self.record[key], place=self.place / key)

    def members(self) -> list[tuple[str, "Block"]]:
        return [(name, self / name) for name in self.record]

    def series(
        self, key: str, low: float = -LARGEST_NUMBER, high: float = LARGEST_NUMBER, default: float = np.nan
    ) -> Hourly:
        """A quantity in each hour of the run."""
        at, reading = self / key, self.reading
        if at.record is None:
            return np.full(len(reading.hours), default)
        return reading.quantities.required(at.record, at.place, reading.hours, at.unit, low, high)

    def size(self, key: str) -> Hourly:
        """One that cannot be negative. A limit that is not given is infinite."""
        return self.series(key, low=0, default=np.inf)

    def over_all_data(self, key: str, low: float = -LARGEST_NUMBER, high: float = LARGEST_NUMBER) -> Hourly:
        """Whole within the run. Outside it, gaps are NaN, but a wrong value would still reach the result."""
        at, period = self / key, self.reading.period
        quantity: Quantity = at.record
        values = np.full(len(period.data), np.nan)
        if len(self.reading.hours) < len(values):
            values = self.reading.quantities.available(quantity, at.place, period.data, at.unit)
        values[period.run] = self.series(key, -np.inf, np.inf)
        check_range(values, period.data, at.place, low, high)
        known = ~np.isnan(values)
        gaps = ~known & np.logical_or.accumulate(known) & np.logical_or.accumulate(known[::-1])[::-1]
        if gaps.any() and not at.place.findings.problems:
            at.place.findings.note(
                f"{dotted(at.place.keys)} has no value {first_hour(gaps, period.data)[1]}, outside the run; "
                "what is taken over all the data leaves those hours out."
            )
        return values

    def price(self, key: str) -> Hourly:
        """A market price, which counts toward the default prices of shortfall."""
        prices, reading = self.over_all_data(key), self.reading
        reading.largest_price_usd = max(reading.largest_price_usd, float(np.nan_to_num(np.abs(prices)).max()))
        return prices[reading.period.run].copy()
