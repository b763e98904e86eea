"""The interval of time that each row of a series stands for."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from gomcli.tables.cells import counted
from gomcli.tables.layout.body import Body
from gomcli.tables.layout.repeats import in_order
from gomcli.tables.source import Source
from gomcli.tables.stamps.columns import TimeColumns
from gomcli.tables.stamps.read import Stamps
from gomcli.tables.time.daylight import LocalClock
from gomcli.tables.time.meaning import ask_marks, find_marks, usual_step_s
from gomcli.tables.time.zones import DAY_S, HOUR_S, Seconds, Zone, distinct_times, wall_text

# So many equal steps in a row are a change of step, and not gaps.
STEADY_STEPS = 24
USUAL_STEPS_S = (60, 300, 600, 900, 1800, HOUR_S, DAY_S, 7 * DAY_S)


@dataclass(frozen=True)
class Timeline:
    rows: NDArray[np.intp]  # of the body, in order of time
    start_s: Seconds
    end_s: Seconds
    step: str


@dataclass(frozen=True)
class Timelines:
    """Makes the timeline of each series of one body."""

    body: Body
    time_columns: TimeColumns
    value_columns: list[int]
    zone: Zone
    system_zone: Zone
    source: Source

    def of(self, stamps: Stamps) -> Timeline:
        stamps = self._days_on_local_clock(stamps)
        step_s = usual_step_s(stamps.wall_s) or int(stamps.precision_s[0])
        if HOUR_S < step_s < DAY_S and HOUR_S in np.diff(distinct_times(stamps.wall_s)):
            step_s = HOUR_S  # with many gaps
        step_s = min(step_s, stamps.period_s or step_s) if step_s < DAY_S else step_s
        step_s = self.source.options.step_s or step_s
        marks = find_marks(stamps, step_s, self.body, self.time_columns, self.source)
        if marks != "start":
            self.source.detail(f"stamps mark the {marks} of their interval")
        return self._fine(stamps, step_s, marks) if step_s <= HOUR_S else self._coarse(stamps, step_s, marks)

    def _days_on_local_clock(self, stamps: Stamps) -> Stamps:
        """Local midnights written in UTC are days, though 23 or 25 hours apart."""
        if np.isnan(stamps.offset_s).any() or len(stamps.rows) == 1:
            return stamps
        wall_s = self.zone.walls(stamps.wall_s - stamps.offset_s.astype(np.int64))
        if (wall_s % DAY_S).any():
            return stamps
        return replace(stamps, day_s=wall_s, clock_s=0 * wall_s, offset_s=np.full(len(wall_s), np.nan))

    def _fine(self, stamps: Stamps, step_s: int, marks: str) -> Timeline:
        clock = LocalClock(stamps, marks == "end", self.zone, self.body, self.source, self.value_columns)
        if not clock.kept.any():
            raise self.source.error("has no row for a time that exists; check the option timezone")
        stamps, at_s = stamps.only(clock.kept), clock.instants[clock.kept]
        order = in_order(stamps, at_s, self.body, self.value_columns, self.source)
        stamps, at_s = stamps.only(order), at_s[order]
        between_s = np.diff(at_s)
        steps_s = _local_steps_s(between_s, step_s)
        if self.source.options.step_s:
            steps_s = np.full(len(between_s), step_s)
        if (off_step := between_s % steps_s != 0).any():
            if not _are_extra(stamps, at_s, step_s):
                self._check_regular(stamps, off_step, step_s)
            start_s, end_s = self._until_the_next(stamps, at_s, steps_s, marks)
            return Timeline(stamps.rows, start_s, end_s, f"{_duration(step_s)} or so, averaged")
        around_s = (
            np.concatenate([steps_s[:1], steps_s, steps_s[-1:]]) if len(steps_s) else np.full(2, step_s)
        )
        length_s = around_s[:-1] if marks == "end" else around_s[1:]
        start_s = at_s - {"start": 0, "middle": length_s // 2, "end": length_s}[marks]
        off_the_hour = stamps.wall_s[-1] % HOUR_S and self.system_zone.walls(at_s[-1:])[0] % HOUR_S
        if off_the_hour and step_s == HOUR_S == length_s[-1] and not self.source.options.stamps:
            doubt = f"its stamps, such as {wall_text(stamps.wall_s[-1])}, are not on the hour"
            raise ask_marks(doubt, self.source, middle=True)
        lengths = " and ".join(_duration(length) for length in np.unique(length_s).tolist())
        return Timeline(
            stamps.rows, start_s, start_s + length_s, lengths + ", averaged" * bool(length_s.min() < HOUR_S)
        )

    def _coarse(self, stamps: Stamps, step_s: int, marks: str) -> Timeline:
        stamps = stamps.only(in_order(stamps, stamps.wall_s, self.body, self.value_columns, self.source))
        wall_s = stamps.wall_s
        # A date with no time of day is itself part of the interval that it ends.
        whole_days = step_s >= DAY_S and marks == "end" and (stamps.precision_s >= DAY_S).all()
        if (
            step_s >= 28 * DAY_S
            and not self.source.options.step_s
            and (months := _months(wall_s - (marks == "end" and not whole_days))) is not None
        ):
            count = usual_step_s(months) or 1
            step = counted(count, "month")
            self._check_regular(stamps, np.diff(months) % count != 0, count * 31 * DAY_S, step)
            if count > 1 and (marks == "end" or not (wall_s + DAY_S - _month_start_s(months + 1)).any()):
                months = months - count + 1
            start_s, end_s = _month_start_s(months), _month_start_s(months + count)
        else:
            step, off_step = _duration(step_s), np.diff(wall_s) % step_s != 0
            self._check_regular(stamps, off_step, step_s)
            at_s = wall_s + DAY_S * whole_days
            start_s = at_s - {"start": 0, "middle": step_s // 2, "end": step_s}[marks]
            end_s = start_s + step_s
            if off_step.any():
                start_s, end_s = self._until_the_next(stamps, at_s, np.full(len(off_step), step_s), marks)
        if step not in ("1 day", "1 month"):
            self.source.caution(f"its rows are {step} apart, and each value is held for that long")
        if np.isnan(stamps.offset_s).any():
            return Timeline(
                stamps.rows, self.zone.instants(start_s), self.zone.instants(end_s), f"{step}, held"
            )
        offset_s = stamps.offset_s.astype(np.int64)
        ends_at_next = np.append(end_s[:-1] == start_s[1:], False)
        end_s = end_s - np.where(ends_at_next, np.roll(offset_s, -1), offset_s)
        return Timeline(stamps.rows, start_s - offset_s, end_s, f"{step}, held")

    def _check_regular(
        self, stamps: Stamps, off_step: NDArray[np.bool_], step_s: int, step: str = ""
    ) -> None:
        if off_step.any() and not self.source.options.step_s:
            at = int(off_step.argmax()) + 1
            before, stamp = (wall_text(wall_s) for wall_s in stamps.wall_s[at - 1 : at + 1])
            step = step or _duration(step_s)
            cause = f"{stamp} follows {before}, which does not fit the table's step of {step}"
            median_s = np.median(np.diff(stamps.wall_s))
            likely_s = next((usual for usual in USUAL_STEPS_S if abs(median_s / usual - 1) < 0.15), step_s)
            when = "if the stamps are right, to hold each value until the next"
            answers = {f"step: {_duration(likely_s)}": when}
            place = self.body.place(stamps.rows[at])
            raise self.source.question(f"{cause}; correct the stamp", answers, place, instead=True)

    def _until_the_next(
        self, stamps: Stamps, at_s: Seconds, steps_s: Seconds, marks: str
    ) -> tuple[Seconds, Seconds]:
        """Starts and ends where stamps are off the step. Two steps or more without one leave a gap."""
        between_s = np.diff(at_s)
        place = self.body.place(stamps.rows[int((between_s % steps_s != 0).argmax()) + 1])
        if not any("off the step" in note for note in self.source.cautions):
            self.source.caution(
                f"some stamps are off the step, the first on {place}, so each value counts for the time "
                "between its stamp and its neighbour's"
            )
        reach_s = np.concatenate(
            [steps_s[:1], np.where(between_s < 2 * steps_s, between_s, steps_s), steps_s[-1:]]
        )
        before_s = {"start": 0 * reach_s, "middle": reach_s // 2, "end": reach_s}[marks]
        return at_s - before_s[:-1], at_s + (reach_s - before_s)[1:]


def _are_extra(stamps: Stamps, at_s: Seconds, step_s: int) -> bool:
    """Whether stamps off the step are readings between the others, as against slips of the pen."""
    phases_s, counts = np.unique(at_s % step_s, return_counts=True)
    past_s = (at_s - phases_s[counts.argmax()]) % step_s
    is_in_order = len(set(np.sign(np.diff(stamps.rows)).tolist())) == 1
    replaces_none = np.isin(at_s - past_s, at_s).all()
    return is_in_order and 2 * counts.max() > len(at_s) and bool(step_s < HOUR_S or replaces_none)


def _local_steps_s(between_s: Seconds, usual_s: int) -> Seconds:
    """The step in force between each two stamps: a record may go from hourly to quarter-hourly."""
    starts = np.flatnonzero(np.diff(between_s, prepend=0))
    steady = starts[(np.diff(starts, append=len(between_s)) >= STEADY_STEPS) & (between_s[starts] <= HOUR_S)]
    if not len(steady):
        return np.full(len(between_s), usual_s)
    latest = np.searchsorted(steady, np.arange(len(between_s)), side="right") - 1
    steps_s = between_s[steady[np.maximum(latest, 0)]]
    following_s = between_s[steady[np.minimum(latest + 1, len(steady) - 1)]]
    # Between two steady stretches, a stamp may fit only the later one.
    misfit = np.where(between_s % steps_s != 0, np.arange(len(between_s)), -1)
    return np.where(np.maximum.accumulate(misfit) > steady[np.maximum(latest, 0)], following_s, steps_s)


def _months(wall_s: Seconds) -> Seconds | None:
    """Months since 1970, or None if stamps share a month, as those 28 or 30 days apart do."""
    months = wall_s.astype("datetime64[s]").astype("datetime64[M]").astype(np.int64)
    return months if np.diff(months).all() else None


def _month_start_s(months: Seconds) -> Seconds:
    return months.astype("datetime64[M]").astype("datetime64[s]").astype(np.int64)


def _duration(seconds: int) -> str:
    units = ((DAY_S, "day"), (HOUR_S, "hour"), (60, "minute"), (1, "second"))
    return next(counted(seconds // size, name) for size, name in units if seconds % size == 0)
