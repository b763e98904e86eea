"""Where the hours of a planning window lie in time, and in a past sequence."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Window:
    first_hour: int  # today's, as a position in the run
    later: slice  # the hours after today, likewise
    start_utc_h: int
    end_utc_h: int  # exclusive
    columns: NDArray[np.intp]  # for each later hour, its place in a sequence whose first day is cut off


class Calendar:
    def __init__(
        self, utc_h: NDArray[np.int64], local_time: NDArray[np.datetime64], horizon_days: int
    ) -> None:
        self._horizon_days, self._utc_h = horizon_days, utc_h
        self._clock_hour = local_time.astype("datetime64[h]").astype(np.intp) % 24
        dates = np.maximum.accumulate(local_time.astype("datetime64[D]"))
        _, self._day_starts, self._day = np.unique(dates, return_index=True, return_inverse=True)

    def window(self, today: range, later: range) -> Window:
        """Hours are matched by the clock, so a 23-hour day skips a column and a 25-hour day repeats one."""
        hours = slice(later.start, later.stop)
        days_ahead = self._day[hours] - self._day[today.start]
        if days_ahead[0] != 1 or days_ahead[-1] >= self._horizon_days:
            raise ValueError(f"{later} must start on the day after {today} and end within the horizon")
        return Window(
            first_hour=today.start,
            later=hours,
            start_utc_h=int(self._utc_h[today.start]),
            end_utc_h=int(self._utc_h[later[-1]]) + 1,
            columns=24 * (days_ahead - 1) + self._clock_hour[hours],
        )

    def windows(self) -> Iterator[Window]:
        """Those of the run that have a tomorrow."""
        edges = [*self._day_starts.tolist(), len(self._day)]
        for day in range(len(edges) - 2):
            end = edges[min(day + self._horizon_days, len(edges) - 1)]
            yield self.window(range(edges[day], edges[day + 1]), range(edges[day + 1], end))
