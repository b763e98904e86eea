"""Times that the rows lack, supplied by a title or by the options."""

from dataclasses import replace
from datetime import datetime

import numpy as np

from gomcli.tables.layout.body import Body
from gomcli.tables.limits import MAX_YEARS
from gomcli.tables.source import Source
from gomcli.tables.time.zones import DAY_S, HOUR_S, Zone


def with_counted_times(body: Body, start: datetime, step_s: int, timezone: str, source: Source) -> Body:
    """Rows a `step` apart from `start`. Hours run on through a clock change, and days keep to the clock."""
    if step_s * len(body.cells) > MAX_YEARS * 366 * DAY_S:
        raise source.error(
            f"its rows would span over the limit of {MAX_YEARS} years; correct the option step"
        )
    first_s = np.array([start.replace(tzinfo=None)], dtype="datetime64[s]").astype(np.int64)
    offset, suffix = start.utcoffset(), ""
    if offset is not None:
        first_s, suffix = first_s - int(offset.total_seconds()), "Z"
    elif step_s <= HOUR_S:
        first_s, suffix = Zone(timezone, first_s).instants(first_s), "Z"
    stamps = (first_s + step_s * np.arange(len(body.cells))).astype("datetime64[s]")
    source.detail(f"times counted from {start:%Y-%m-%d %H:%M} on {body.place(0)}")
    return replace(body, known_time={}).with_time("date", [f"{at}{suffix}" for at in stamps], "start")


def with_date(body: Body, parts: set[str], source: Source) -> Body:
    """For rows that have only some `parts` of a time, the rest from the option `date` or their titles."""
    stated, count = source.options.date, len(body.cells)
    if parts & {"month", "week", "day"}:
        year, *month = (stated or "").split("-")
        body = body.with_time("year", [year] * count) if year else body
        lacks_month = month and not parts & {"month", "week"}
        return body.with_time("month", month[:1] * count) if lacks_month else body
    if stated and "hour" in parts and stated.count("-") == 2:
        return body.with_time("date", [stated] * count)
    dates = [body.title_dates.get(place, "") for place in zip(body.sheets, body.lines.tolist(), strict=True)]
    if "hour" in parts and all(dates) and not stated:
        source.caution(f"its rows have no date, and take that of the title above them, first {dates[0]}")
        return body.with_time("date", dates, "the titles")
    return body
