"""Time zones as arrays. Instants are seconds since 1970; wall times are the same count on a local clock."""

import re
from bisect import bisect_left
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from typing import TypeAlias
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

Seconds: TypeAlias = NDArray[np.int64]

FIXED_OFFSET = re.compile(r"UTC([-+])(\d\d?):(\d\d)")
HOUR_S = 3600
DAY_S = 24 * HOUR_S
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
# Hours east of UTC. CST, IST, BST and AST each name several zones, so only the table's own zone settles them.
ABBREVIATIONS = {
    **{"Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2},
    **{"EET": 2, "EEST": 3, "NST": -3.5, "NDT": -2.5, "ADT": -3, "EST": -5, "EDT": -4, "CDT": -5},
    **{"MST": -7, "MDT": -6, "PST": -8, "PDT": -7, "AKST": -9, "AKDT": -8, "HST": -10, "JST": 9},
    **{"AWST": 8, "ACST": 9.5, "ACDT": 10.5, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13},
}
LABELS = {*ABBREVIATIONS, "CST", "IST", "BST", "AST"}


def offset_name(offset_s: float) -> str:
    hours, minutes = divmod(round(abs(offset_s) / 60), 60)
    return f"UTC{'-' if offset_s < 0 else '+'}{hours}{f':{minutes}' * bool(minutes)}" if offset_s else "UTC"


def distinct_times(times: Seconds) -> Seconds:
    """As np.unique, whose hashing is many times slower than sorting times that are already in order."""
    ordered = np.sort(times, kind="stable")
    return ordered[np.diff(ordered, prepend=ordered[:1] - 1) != 0]


def wall_text(wall_s: int) -> str:
    return f"{EPOCH + timedelta(seconds=int(wall_s)):%Y-%m-%d %H:%M:%S}".removesuffix(":00")


class Zone:
    """A zone's offsets and clock changes, from a little before `times` until a little after."""

    def __init__(self, name: str, times: Seconds) -> None:
        self._key = name
        self._zone: tzinfo
        if fixed := FIXED_OFFSET.fullmatch(name):
            self._zone = timezone(int(f"{fixed[1]}1") * timedelta(hours=int(fixed[2]), minutes=int(fixed[3])))
        else:
            self._zone = ZoneInfo(name)
        weeks = range(int(times.min()) - 40 * DAY_S, int(times.max()) + 400 * DAY_S, 7 * DAY_S)
        offsets, changes = [self._offset_s(weeks[0])], []
        for week in weeks[1:]:
            if (offset := self._offset_s(week)) != offsets[-1]:
                seconds = range(week - weeks.step, week + 1)
                changes.append(
                    seconds[bisect_left(seconds, True, key=lambda at: self._offset_s(at) != offsets[-1])]
                )
                offsets.append(offset)
        self.changes, self.offsets = np.array(changes, dtype=np.int64), np.array(offsets, dtype=np.int64)
        self.name = offset_name(offsets[0]) if re.match(r"Etc/GMT[-+]|UTC[-+]", name) else name

    def during(self, times: Seconds) -> "Zone":
        return Zone(self._key, times)

    def _local(self, instant_s: int) -> datetime:
        return (EPOCH + timedelta(seconds=instant_s)).astimezone(self._zone)

    def _offset_s(self, instant_s: int) -> int:
        return int((self._local(instant_s).utcoffset() or timedelta()).total_seconds())

    def labels(self, times: Seconds) -> dict[str, int]:
        """The abbreviations in use during `times`, with their offsets."""
        first, last = int(times.min()), int(times.max())
        instants = [first, last, *(int(at) for at in self.changes if first < at < last)]
        return {str(self._local(at).tzname()): self._offset_s(at) for at in instants}

    def walls(self, instants: Seconds) -> Seconds:
        return instants + self.offsets[np.searchsorted(self.changes, instants, side="right")]

    def instants(self, walls: Seconds) -> Seconds:
        """A repeated wall time is its first passing, and a skipped one is read on the clock before."""
        ends = self.changes + np.maximum(self.offsets[:-1], self.offsets[1:])
        return walls - self.offsets[np.searchsorted(ends, walls, side="right")]
