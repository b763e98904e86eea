"""One hourly series, and what a run must be told before it uses some of its hours."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gomcli.errors import InputError
from gomcli.tables.cells import counted, shown
from gomcli.tables.source import Source
from gomcli.tables.values.units import STOCKS, Use

GAPS_NAMED = 5


@dataclass(frozen=True)
class Column:
    name: str
    hourly: pd.Series  # on the table's hours, in the model's unit; NaN where there is no value
    unit: str
    was_filled: NDArray[np.bool_]
    remarks: tuple[str, ...]
    price_remark: str  # holds only if the series is a price
    refusals: dict[Use, InputError]  # the uses for which its unit is wrong or in doubt
    source: Source
    timezone: str  # in which messages give times
    place_of: Callable[[int], str]  # the place in the file, if any, of the hour at a position
    is_stock: bool
    other_reading: "Callable[[], Column]"

    def as_read_for(self, use: Use | None) -> "Column":
        """A column of volumes is a flow where a flow is needed, and stays a volume where one is."""
        return self if (use in STOCKS) == self.is_stock else self.other_reading()

    def used_as(self, use: Use | None) -> "Column":
        """With only the notes that hold for that use."""
        column = self.as_read_for(use)
        return column if use in ("usd", None) else replace(column, price_remark="")

    def check_unit(self, use: Use | None) -> None:
        if use and (refusal := self.used_as(use).refusals.get(use)):
            raise refusal

    def take(self, hours: pd.DatetimeIndex, use: Use | None = None) -> np.ndarray:
        self.check_unit(use)
        values = self.used_as(use).hourly.reindex(hours).to_numpy()
        if np.isnan(values).any():
            raise self._gaps(hours[np.isnan(values)])
        return values

    def notes(self, hours: pd.DatetimeIndex) -> tuple[str, ...]:
        notes = [*self.source.cautions, *self.remarks, *filter(None, [self.price_remark])]
        if self.was_filled.any() and len(filled := self.hourly.index[self.was_filled].intersection(hours)):
            notes.append(
                f"{self.source.options.file}: {counted(len(filled), 'hour')} of {shown(self.name)} "
                f"filled ({self.source.options.fill}): {self._stretches(filled)}."
            )
        return tuple(notes)

    def _gaps(self, lacking: pd.DatetimeIndex) -> InputError:
        name, hours = shown(self.name), self.hourly.index
        first, last = self.hourly.first_valid_index(), self.hourly.last_valid_index()
        if first is None:
            remedy = (
                "fill it in. If its cells are formulas, open the file in a spreadsheet and save it; if only "
                "some rows of each hour have a value, add the option `fill: linear`"
            )
            return self.source.error(f"{name} has no value for any whole hour; {remedy}")
        cause = f"{name} has no value {self._stretches(lacking)}"
        place = self.place_of(hours.get_loc(lacking.min())) if lacking.min() in hours else ""
        if lacking.min() < first or lacking.max() > last:
            covered = self._stretches(self.hourly.loc[first:last].index)
            remedy = "add the data, or move the scenario's start or end"
            return self.source.error(f"{cause}. Its values run {covered}; {remedy}", place)
        cause += "".join(f". Note that {note}" for note in self.source.details if "leaves a gap" in note)
        answers = {"fill: linear": "(or previous, or zero) to have gaps filled"}
        return self.source.question(f"{cause}. Add the data, move the run, or choose a fill", answers, place)

    def _stretches(self, hours: pd.DatetimeIndex) -> str:
        hour, local = pd.Timedelta(hours=1), hours.sort_values().tz_convert(self.timezone)
        starts = np.flatnonzero(np.concatenate([[True], local[1:] - local[:-1] != hour]))
        named = [
            f"from {local[first]:%Y-%m-%d %H:%M} until {local[end - 1] + hour:%Y-%m-%d %H:%M} "
            f"({counted(end - first, 'hour')})"
            for first, end in zip(starts[:GAPS_NAMED], [*starts[1:], len(local)], strict=False)
        ]
        more = len(starts) - len(named)
        return ", ".join(named) + f" and in {counted(more, 'more gap')}" * bool(more)
