"""What stamps mean: their step, their zone, and whether they mark an interval's start or its end."""

import re
from dataclasses import replace

import numpy as np

from gomcli.tables.cells import plain_number, shown, spread, text_of
from gomcli.tables.layout.body import Body
from gomcli.tables.names import marks_of, time_part, words_of
from gomcli.tables.source import Source
from gomcli.tables.stamps.columns import TimeColumns
from gomcli.tables.stamps.read import Stamps
from gomcli.tables.time.zones import (
    ABBREVIATIONS,
    DAY_S,
    HOUR_S,
    Seconds,
    Zone,
    distinct_times,
    wall_text,
)

ENDING_IN_REMARKS = re.compile(
    r"\b(?:hour|interval|period)[- ]end|\bend of (?:the |each )?(?:hour|interval|period)", re.I
)
ONE_O_CLOCK = re.compile(r"[ T]0?1:00")


def usual_step_s(times: Seconds) -> int:
    """The commonest distance between neighbours, or 0 for a single time."""
    steps, counts = np.unique(np.diff(distinct_times(times)), return_counts=True)
    return int(steps[counts.argmax()]) if len(steps) else 0


def without_rounding_errors(stamps: Stamps, source: Source) -> Stamps:
    """Spreadsheets that add 1/24 to a date drift by seconds, as do serial dates with few decimals."""
    if not (stamps.clock_s % 60).any():
        return stamps
    rounded_s = (stamps.clock_s + 30) // 60 * 60
    on_the_hour_s = (stamps.clock_s + HOUR_S // 2) // HOUR_S * HOUR_S
    if np.abs(on_the_hour_s - stamps.clock_s).max() < 60:
        rounded_s = on_the_hour_s
    if 0 < usual_step_s(stamps.wall_s) < 55:
        return stamps
    between_s = np.diff(distinct_times(stamps.day_s + rounded_s))
    if len(between_s) and (
        len(between_s) + 1 < len(distinct_times(stamps.wall_s))
        or (between_s % usual_step_s(stamps.day_s + rounded_s)).any()
    ):  # some stamps are truly off the step
        rounded_s = np.where(np.abs(rounded_s - stamps.clock_s) <= 1, rounded_s, stamps.clock_s)
        if np.array_equal(rounded_s, stamps.clock_s):
            return stamps
    if (stamps.clock_s % 60 == 59).all():  # 00:59:59 closes an hour, where rounding errors would vary
        return replace(stamps, clock_s=rounded_s, marks="doubt")
    source.detail("stamps rounded to the minute")
    midnight = (rounded_s == DAY_S) & (stamps.clock_s < DAY_S)
    return replace(stamps, day_s=stamps.day_s + DAY_S * midnight, clock_s=rounded_s - DAY_S * midnight)


def with_labels_as_offsets(stamps: Stamps, zone: Zone, body: Body, source: Source) -> Stamps:
    offset_s = stamps.offset_s.copy()
    if labels := set(stamps.labels.tolist()) - {""}:
        year = np.array([stamps.day_s.min() - 30 * DAY_S, stamps.day_s.max() + 366 * DAY_S])
        known = {label: round(hours * HOUR_S) for label, hours in ABBREVIATIONS.items()} | zone.labels(year)
        for label in sorted(labels):
            if label not in known:
                place = body.place(stamps.rows[np.argmax(stamps.labels == label)])
                answers = {"timezone: AREA/CITY": "with the file's zone, such as America/Chicago"}
                raise source.question(f"{label} is the name of several time zones", answers, place)
            offset_s[stamps.labels == label] = known[label]
    given = ~np.isnan(offset_s)
    if given.any() and not given.all():
        instants = stamps.wall_s[given] - offset_s[given].astype(np.int64)
        if (zone.walls(instants) != stamps.wall_s[given]).any():
            row = stamps.rows[np.argmax(given if 2 * given.sum() < len(given) else ~given)]
            cause = (
                f"some stamps carry an offset other than {zone.name}'s and some none; write them all alike"
            )
            raise source.error(f"{cause}, or set the option timezone", body.place(row))
    return replace(stamps, offset_s=offset_s)


def find_marks(stamps: Stamps, step_s: int, body: Body, columns: TimeColumns, source: Source) -> str:
    """Whether stamps mark the `start`, `middle` or `end` of their interval."""
    if source.options.stamps:
        return source.options.stamps
    header = " ".join(
        body.headers[column] for part, column in columns.items() if part != "date" or "hour" not in columns
    )
    clock_s, wall_s = stamps.clock_s, stamps.wall_s
    said = stamps.marks or marks_of(header)
    has_0, has_24 = (clock_s == 0).any(), (clock_s >= DAY_S).any()
    starts_late = wall_s.min() % DAY_S == step_s and wall_s.max() % DAY_S == 0
    if said == "doubt":
        doubt = "its stamps fall a second before the full minute"
    elif said == "start" and stamps.period_s and has_24 and not has_0:
        doubt = f"its hours count from 1 to 24, but the header {shown(header)} speaks of their start"
    elif said:
        return said
    elif step_s >= DAY_S:
        if (clock_s % DAY_S == 0).all():
            return "end" if has_24 else "start"
        doubt = f"its rows are a day or more apart, and stamped like {wall_text(wall_s[0])}"
    elif has_24 and not has_0 and (stamps.period_s or starts_late):
        return "end"
    elif has_24:
        doubt = "its hours run to 24, but it does not hold whole days counted from 1 to 24"
    elif stamps.period_s and not has_0:
        doubt = "its hours are numbered, with neither an hour 0 nor an hour 24"
    elif starts_late and np.isnan(stamps.offset_s).all() and not {"utc", "gmt"} & set(words_of(header)):
        doubt = (
            f"it runs from {wall_text(wall_s.min())} to {wall_text(wall_s.max())}, as hour-ending stamps do"
        )
    elif numbered := _hours_from_1(body, stamps):
        doubt = f"the hours under {shown(numbered)} count from 1 to 24, and hour 1 is stamped 01:00"
    elif ENDING_IN_REMARKS.search(body.remarks):
        doubt = "its notes speak of the end of an interval"
    else:
        return "start"
    raise ask_marks(doubt, source, middle=step_s >= DAY_S)


def _hours_from_1(body: Body, stamps: Stamps) -> str | None:
    """The header of a column that numbers the hours beside the stamps, where it numbers them by their end."""
    rows = body.cells[stamps.rows[spread(len(stamps.rows))]]
    for column, header in enumerate(body.headers):
        if time_part(header) == "hour":
            hours = [plain_number(cell) for cell in rows[:, column]]
            first = [row for row, hour in zip(rows, hours, strict=True) if hour == 1]
            stamped_1 = first and any(ONE_O_CLOCK.search(text_of(cell)) for cell in first[0])
            if stamped_1 and 24 in hours and 0 not in hours:
                return header
    return None


def ask_marks(doubt: str, source: Source, middle: bool) -> Exception:
    answers = {
        "stamps: end": "if a stamp marks the end of its interval",
        "stamps: start": "if it marks the start",
    }
    return source.question(doubt, answers | ({"stamps: middle": "if the middle"} if middle else {}))
