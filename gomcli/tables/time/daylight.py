"""Local stamps to instants, through every way of writing the days on which the clocks change."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gomcli.tables.cells import fold, is_number, text_of
from gomcli.tables.layout.body import Body
from gomcli.tables.names import REPEAT_FLAG
from gomcli.tables.source import Source
from gomcli.tables.stamps.read import Stamps
from gomcli.tables.stamps.time_of_day import FIRST, SECOND
from gomcli.tables.time.zones import DAY_S, HOUR_S, Zone, offset_name, wall_text

Positions = NDArray[np.intp]


@dataclass(frozen=True)
class Change:
    before_s: int  # the offset
    after_s: int
    opens_s: int  # the wall times between these two are skipped or repeated
    closes_s: int
    rows: Positions  # the day's local stamps, in the file's order

    @property
    def day_s(self) -> int:
        return self.opens_s // DAY_S * DAY_S if self.skips else (self.closes_s - 1) // DAY_S * DAY_S

    @property
    def skips(self) -> bool:
        return self.after_s > self.before_s


class LocalClock:
    """The `instants` of stamps an hour or less apart. Rows that stand for no time are not `kept`."""

    def __init__(
        self, stamps: Stamps, ending: bool, zone: Zone, body: Body, source: Source, values: list[int]
    ):
        self.stamps, self.ending, self.zone, self.body, self.source = stamps, ending, zone, body, source
        self.value_columns = values
        self.wall_s, self.passing = stamps.wall_s, stamps.passing.copy()
        self.local = np.isnan(stamps.offset_s)
        self.instants = np.where(
            self.local, zone.instants(self.wall_s), self.wall_s - np.nan_to_num(stamps.offset_s)
        )
        self.instants = self.instants.astype(np.int64)
        self.kept = np.ones(len(self.wall_s), dtype=bool)
        self.hour_25 = stamps.clock_s >= DAY_S + (ending or not stamps.period_s)
        self.unplaced = self.local & (self.hour_25 | (self.passing == SECOND))
        forward = np.sign(np.diff(self.wall_s))
        self.direction = (
            int(np.sign(forward.sum())) if abs(forward.sum()) >= 0.6 * np.abs(forward).sum() else 0
        )
        self.follows_zone = False  # whether a spring shows that the file's clock changes
        self.counts_on = False  # whether hours are numbered 1 to 23 and 1 to 25, whatever the clock shows

        for change in sorted(self._changes(), key=lambda change: not change.skips):
            (self._spring if change.skips else self._autumn)(change)
        for at in np.flatnonzero(self.unplaced).tolist():
            if not self._is_placeholder(at):
                day = wall_text(stamps.day_s[at])[:10]
                cause = f"{day} has a repeated or 25th hour, but {zone.name} does not put its clocks back"
                answers = {"timezone: AREA/CITY": "with the file's zone, such as America/Edmonton"}
                raise source.question(cause, answers, self._place(at))
            self.kept[at] = False

    def _changes(self) -> Iterator[Change]:
        local = np.flatnonzero(self.local)
        day_s = np.where(self.hour_25, self.stamps.day_s, (self.wall_s - self.ending) // DAY_S * DAY_S)[local]
        order = np.argsort(day_s, kind="stable")
        day_s, offsets = day_s[order], self.zone.offsets.tolist()
        for at_s, before_s, after_s in zip(self.zone.changes.tolist(), offsets, offsets[1:], strict=False):
            change = Change(
                before_s, after_s, at_s + min(before_s, after_s), at_s + max(before_s, after_s), order[:0]
            )
            first, last = np.searchsorted(day_s, [change.day_s, change.day_s + 1])
            if last > first:
                yield Change(before_s, after_s, change.opens_s, change.closes_s, local[order[first:last]])

    def _within(self, change: Change, closed_at_end: bool) -> Positions:
        wall_s = self.wall_s[change.rows] - closed_at_end
        return change.rows[(wall_s >= change.opens_s) & (wall_s < change.closes_s)]

    def _spring(self, change: Change) -> None:
        wall_s = self.wall_s[change.rows]
        edges = change.rows[(wall_s >= change.opens_s) & (wall_s <= change.closes_s)]
        real = {int(self.wall_s[at]) for at in edges if not self._is_placeholder(at)}
        # Hour-ending files leave out either the hour that ends at 03:00 or the one that ends at 02:00.
        skipped = self._within(
            change, self.ending and (change.opens_s in real or change.closes_s not in real)
        )
        with_values = [at for at in skipped if self.wall_s[at] in real]
        last_hour = change.rows[wall_s - self.ending >= change.day_s + DAY_S - HOUR_S]
        counts_on = self.stamps.period_s and (wall_s - self.ending >= change.day_s + DAY_S - 2 * HOUR_S).any()
        if with_values and counts_on and all(self._is_placeholder(at) for at in last_hour):
            self.counts_on, skipped = True, last_hour
            self._count_from_midnight(change)
        elif with_values and not self.source.options.skipped_hour:
            raise self.source.question(
                f"{wall_text(self.wall_s[with_values[0]])} has values, but {self.zone.name} skips that hour",
                {
                    f"timezone: {offset_name(change.before_s)}": "if the file keeps standard time all year",
                    "skipped_hour: drop": "if its clock changes and those values were made up",
                },
                self._place(with_values[0]),
            )
        elif len(skipped):
            say = self.source.caution if with_values else self.source.detail
            say(
                f"rows for the hour that the clocks skip are left out{', values and all' * bool(with_values)}"
            )
        self.kept[skipped] = False
        self.follows_zone = (
            self.follows_zone or wall_s.min() < change.opens_s < change.closes_s < wall_s.max()
        )

    def _autumn(self, change: Change) -> None:
        extra = change.rows[self.hour_25[change.rows]]
        if len(extra) and self._hour_25_is_last(change, extra):
            self._count_from_midnight(change)
            return
        self.wall_s[extra] += change.opens_s - change.day_s - DAY_S
        self.passing[extra] = SECOND
        # Hour-ending files repeat either the hour that ends at 02:00 or the one that ends at 01:00.
        twice_at_opening = (self.wall_s[change.rows] == change.opens_s).sum() > (
            self.wall_s[change.rows] == change.closes_s
        ).sum()
        repeated = self._within(change, self.ending and not twice_at_opening)
        self.unplaced[repeated] = False
        self._mark_flagged(change, repeated)
        for wall_s in np.unique(self.wall_s[repeated]):
            same = repeated[self.wall_s[repeated] == wall_s][:: self.direction or 1]
            if (self.passing[same] == SECOND).any():
                second = self.passing[same] == SECOND
            elif (self.passing[same] == FIRST).any():
                second = self.passing[same] != FIRST
            elif len(same) == 1 and self.direction:  # it may stand after the clock has gone back
                earlier = repeated[(repeated - same[0]) * self.direction < 0]
                second = np.array([(self.wall_s[earlier] > wall_s).any()])
            elif len(same) == 1 or self.direction:
                second = np.arange(len(same)) % 2 == 1
            else:
                raise self.source.error(
                    f"{wall_text(wall_s)} comes twice as the clocks go back, and the rows are in no order "
                    "that tells which is first; sort them by time, or put * after the second's stamp",
                    self._place(same[1]),
                )
            self.instants[same] = wall_s - np.where(second, change.after_s, change.before_s)
        if len(repeated) and len(repeated) == len(np.unique(self.wall_s[repeated])) and not self.follows_zone:
            self.source.caution(
                f"the hour that {self.zone.name} repeats in autumn is given only once, which leaves a gap; "
                f"a file on standard time all year needs `timezone: {offset_name(change.after_s)}`"
            )

    def _mark_flagged(self, change: Change, repeated: Positions) -> None:
        """A flag that is up only within the repeated hour marks its second passing."""
        for column, header in enumerate(self.body.headers):
            if REPEAT_FLAG.fullmatch(fold(header)):
                cells = self.body.cells[self.stamps.rows[change.rows], column]
                flagged = change.rows[[fold(cell) in ("y", "yes", "true") for cell in cells]]
                if np.isin(flagged, repeated).all():
                    self.passing[flagged] = SECOND

    def _hour_25_is_last(self, change: Change, extra: Positions) -> bool:
        if self.source.options.hour_25:
            return self.source.options.hour_25 == "last"
        in_order = change.rows[:: self.direction or 1]
        earlier = in_order[: np.flatnonzero(self.hour_25[in_order])[0]]
        if self.direction and len(earlier) and self.wall_s[earlier].max() <= change.closes_s:
            return False
        if self.counts_on or 0 < self.stamps.period_s < HOUR_S:
            return True
        raise self.source.question(
            f"{wall_text(change.day_s)[:10]} has 25 hours, and publishers number them in two ways",
            {
                "hour_25: last": "if the hours count on from midnight",
                "hour_25: repeated": "if the extra one is the hour that the clocks repeat",
            },
            self._place(extra[0]),
        )

    def _count_from_midnight(self, change: Change) -> None:
        self.source.detail("hours counted on from midnight when the clocks change")
        self.instants[change.rows] = self.wall_s[change.rows] - change.before_s
        self.unplaced[change.rows] = False

    def _is_placeholder(self, at: int) -> bool:
        """Whether a row is blank, or drops to zero where its neighbours do not."""

        def numbers(position: int) -> list[str]:
            cells = self.body.cells[self.stamps.rows[position], self.value_columns]
            return [text_of(cell) if is_number(cell) else "" for cell in cells]

        own = numbers(at)
        others = [numbers(near) for near in (at - 1, at + 1) if 0 <= near < len(self.wall_s)]
        changed = [text for column, text in enumerate(own) if any(text != other[column] for other in others)]
        return not any(own) or (bool(changed) and not any(text.strip("-0., ") for text in changed))

    def _place(self, at: int) -> str:
        return self.body.place(self.stamps.rows[at])
