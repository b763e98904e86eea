"""A table after reading. Columns are parsed when asked for, so an unused one may hold anything."""

import re
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
import pandas as pd

from gomcli.tables.cells import text_of
from gomcli.tables.column import Column
from gomcli.tables.source import Source
from gomcli.tables.time.hourly import Grid, filled, hourly_means
from gomcli.tables.time.intervals import Timeline
from gomcli.tables.time.zones import HOUR_S
from gomcli.tables.values.conversion import Conversion
from gomcli.tables.values.numbers import Numbers, Values
from gomcli.tables.values.series import Series, matching, the_one
from gomcli.tables.values.unit_changes import check_stated_units, jump_remarks


@dataclass(frozen=True)
class Reading:
    step: str
    timezone: str
    details: list[str]  # grows as columns are parsed
    assumed_clock: str  # a note, for a table that names no zone


class Table:
    def __init__(
        self,
        sha256: str,
        reading: Reading,
        grid: Grid,
        series: list[Series],
        numbers: Numbers,
        system_timezone: str,
    ) -> None:
        self._source: Source = numbers.source
        self._grid, self._series, self._numbers, self._timezone = grid, series, numbers, system_timezone
        self.file, self.sha256, self.reading = self._source.options.file, sha256, reading
        self.hours = pd.DatetimeIndex(grid.study_s.astype("datetime64[s]").astype("datetime64[us]"), tz="UTC")
        self.names = tuple(one.name for one in series)
        self.hints = self._source.hints

    def has(self, name: str, or_by_place: bool = True) -> bool:
        return bool(matching(name, self._series, or_by_place))

    def column(self, name: str, stock: bool = False) -> Column:
        source, series = self._source, the_one(name, self._series, self._source)
        body = self._numbers.body
        written, unit_in_cells = self._numbers.read(series.column, series.timeline.rows, series.name)
        cells = body.cells[series.timeline.rows[~np.isnan(written)][:1], series.column]
        money_in_cells = re.sub(r"[\d.,]", " ", "".join(map(text_of, cells)))
        with np.errstate(over="ignore", invalid="ignore"):  # values beyond all reason are refused where used
            converted = Conversion(
                written, unit_in_cells, money_in_cells, series, body.remarks, source, stock
            )
            means, whole = hourly_means(converted.values, series.timeline, self._grid.file_s)
            hourly = (
                filled(means, source.options.fill) if source.options.fill else np.where(whole, means, np.nan)
            )
        check_stated_units(series, converted.written_unit, body, source)
        was_filled = ~whole & ~np.isnan(hourly)
        return Column(
            name=series.name,
            hourly=pd.Series(np.append(hourly, np.nan)[self._grid.taken_from], index=self.hours),
            unit=converted.unit,
            was_filled=np.append(was_filled, False)[self._grid.taken_from],
            remarks=(*converted.remarks, *jump_remarks(written, series, body, source)),
            price_remark=converted.price_remark,
            refusals=converted.refusals,
            source=source,
            timezone=self._timezone,
            place_of=partial(self._blank_place, series.timeline, written),
            is_stock=stock,
            other_reading=cache(partial(self.column, name, not stock)),
        )

    def _blank_place(self, line: Timeline, written: Values, position: int) -> str:
        start_s = self._grid.file_s[self._grid.taken_from[position]]
        blank = np.isnan(written) & (line.end_s > start_s) & (line.start_s < start_s + HOUR_S)
        return self._numbers.body.place(line.rows[blank.argmax()]) if blank.any() else ""
