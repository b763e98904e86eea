"""What stamps mean: their step, their zone, and whether they mark an interval's start or its end."""

import re
from dataclasses import replace

import numpy as np

from gomcli.inputs.tables.body import Body
from gomcli.inputs.tables.cells import shown, words_of
from gomcli.inputs.tables.headers import marks_of
from gomcli.inputs.tables.source import Source
from gomcli.inputs.tables.stamps import Stamps
from gomcli.inputs.tables.time_columns import TimeColumns
from gomcli.inputs.tables.zones import (
    ABBREVIATIONS,
    DAY_S,
    HOUR_S,
    LABELS,
    Seconds,
    Zone,
    offset_name,
    wall_text,
)

_ZONE = rf"(?:UTC|GMT)\s?[-+]\s?\d\d?(?::?\d\d)?|{'|'.join(sorted(LABELS - {'Z'}))}"
ZONE_IN_HEADER = re.compile(rf"(?<![a-z])({_ZONE})(?![a-z])", re.IGNORECASE)
ZONE_IN_REMARKS = re.compile(rf"(?i:\btime ?(?:s|zone|stamps?)\b)[^\n\d]{{0,30}}?\b({_ZONE})\b")
ENDING_IN_REMARKS = re.compile(
    r"\b(?:hour|interval|period)[- ]end|\bend of (?:the |each )?(?:hour|interval|period)", re.I
)


def usual_step_s(times: Seconds) -> int:
    """The commonest distance between neighbours, or 0 for a single time."""
    steps, counts = np.unique(np.diff(np.unique(times)), return_counts=True)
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
    if (stamps.clock_s % 60 == 59).all():  # 00:59:59 closes an hour, where rounding errors would vary
        return replace(stamps, clock_s=rounded_s, marks="doubt")
    source.detail("stamps rounded to the minute")
    midnight = (rounded_s == DAY_S) & (stamps.clock_s < DAY_S)
    return replace(stamps, day_s=stamps.day_s + DAY_S * midnight, clock_s=rounded_s - DAY_S * midnight)


def find_zone(stamps: Stamps, body: Body, columns: TimeColumns, source: Source, system_timezone: str) -> Zone:
    zone = Zone(source.spec.timezone or system_timezone, stamps.wall_s)
    local = np.isnan(stamps.offset_s) & (stamps.labels == "")
    if source.spec.timezone or not local.any():
        return zone
    heading = " ".join(f"{body.headers[column]} {body.subheaders[column]}" for column in columns.values())
    in_header = ZONE_IN_HEADER.search(heading)
    named = in_header or (ZONE_IN_REMARKS.search(body.remarks) if stamps.clock_s.any() else None)
    if not named:
        return zone
    label, known = named[1].upper().replace(" ", ""), zone.labels(stamps.wall_s)
    fixed = re.fullmatch(r"(?:UTC|GMT)(?:([-+])(\d\d?):?([0-5]\d)?)?", label)
    if fixed and int(fixed[2] or 0) <= 14:
        stated = Zone(f"UTC{fixed[1] or '+'}{fixed[2] or 0}:{fixed[3] or '00'}", stamps.wall_s)
        if in_header or set(known.values()) == {int(stated.offsets[0])}:
            return stated
        label = stated.name
    elif label in known:
        return zone
    always = (
        offset_name(ABBREVIATIONS[label] * HOUR_S) if label in ABBREVIATIONS else label if fixed else "UTC-6"
    )
    raise source.question(
        f"the file gives its times in {label}, but the system's zone is {zone.name}",
        {
            f"timezone: {always}": "if its clock keeps that offset all year",
            "timezone: AREA/CITY": "if its clock changes",
        },
    )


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
    if source.spec.stamps:
        return source.spec.stamps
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
    elif ENDING_IN_REMARKS.search(body.remarks):
        doubt = "its notes speak of the end of an interval"
    else:
        return "start"
    raise ask_marks(doubt, source, middle=step_s >= DAY_S)


def ask_marks(doubt: str, source: Source, middle: bool) -> Exception:
    answers = {
        "stamps: end": "if a stamp marks the end of its interval",
        "stamps: start": "if it marks the start",
    }
    return source.question(doubt, answers | ({"stamps: middle": "if the middle"} if middle else {}))
