"""Hours, and the local times that files name."""

from datetime import UTC, datetime, time
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gomcli.config.problems import Place

HOUR_S = 3600


def seconds(hours: pd.DatetimeIndex) -> NDArray[np.int64]:
    return hours.as_unit("s").to_numpy(dtype="datetime64[s]").astype(np.int64)


def hours_between(start_s: int, end_s: int, timezone: str) -> pd.DatetimeIndex:
    starts = np.arange(start_s, end_s, HOUR_S).astype("datetime64[s]").astype("datetime64[us]")
    return pd.DatetimeIndex(starts, tz="UTC", name="time").tz_convert(timezone)


def local_text(instant_s: float, timezone: str) -> str:
    return f"{datetime.fromtimestamp(int(instant_s), ZoneInfo(timezone)):%Y-%m-%d %H:%M}"


def is_on_the_hour(instant_s: int, timezone: str) -> bool:
    local = datetime.fromtimestamp(instant_s, ZoneInfo(timezone))
    return local.minute == local.second == 0


def instant_s(moment: datetime, timezone: str, place: Place) -> int:
    """Seconds since 1970. A local time that the clocks skip or repeat is reported."""
    if moment.tzinfo is None:
        first, second = (moment.replace(tzinfo=ZoneInfo(timezone), fold=fold) for fold in (0, 1))
        # A date alone is the start of that day, even where the clocks change at midnight.
        if first.utcoffset() != second.utcoffset() and moment.time() != time(0):
            if first.astimezone(UTC) > second.astimezone(UTC):
                place.refuse(
                    f"{moment:%Y-%m-%d %H:%M} does not exist in {timezone}, whose clocks skip it; "
                    "name the hour before or after"
                )
            else:
                place.refuse(
                    f"{moment:%Y-%m-%d %H:%M} comes twice in {timezone}; write "
                    f"{first.isoformat(' ', 'minutes')} or {second.isoformat(' ', 'minutes')}"
                )
        moment = first
    return int(moment.timestamp())


def hour_start_s(moment: datetime, timezone: str, place: Place) -> int:
    instant = instant_s(moment, timezone, place)
    if not is_on_the_hour(instant, timezone):
        place.refuse(f"{local_text(instant, timezone)}, local time, is not on the hour; round it to one")
    return instant
