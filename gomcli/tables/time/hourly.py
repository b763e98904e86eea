"""From intervals of any length to the hours of the system's clock, on the study's calendar."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gomcli.tables.limits import FIRST_YEAR, LAST_YEAR, MAX_YEARS
from gomcli.tables.source import Source
from gomcli.tables.time.intervals import Timeline
from gomcli.tables.time.zones import DAY_S, HOUR_S, Seconds, Zone, wall_text
from gomcli.tables.values.numbers import Values


@dataclass(frozen=True)
class Grid:
    file_s: Seconds  # the starts of the whole hours that the file spans
    study_s: Seconds  # the same, moved to the study's years
    taken_from: NDArray[np.intp]  # for each of the study's hours, the file's, or -1 if it has none


def make_grid(timelines: list[Timeline], zone: Zone, system_zone: Zone, source: Source) -> Grid:
    start_s, end_s = min(line.start_s[0] for line in timelines), max(line.end_s[-1] for line in timelines)
    if end_s - start_s > MAX_YEARS * 366 * DAY_S:
        span = f"{wall_text(start_s)[:10]} to {wall_text(end_s)[:10]}"
        raise source.error(f"{span} is over the limit of {MAX_YEARS} years; look for a mistyped year")
    file_s = _whole_hours(start_s, end_s, system_zone, source)
    if any(line.step == "1 hour" and (line.start_s[-1] - file_s[0]) % HOUR_S for line in timelines):
        source.caution("its hours straddle the system's, so each of those is a weighted mean of two rows")
    move = source.options.move_years
    if move is None:
        return Grid(file_s, file_s, np.arange(len(file_s)))

    from_year, to_year = move
    years, ends_s = to_year - from_year, zone.walls(file_s[[0, -1]])
    first, last = (int(wall_text(wall_s)[:4]) for wall_s in ends_s)
    if not first <= from_year <= last:
        raise source.error(
            f"move_years is from {from_year}, but the file holds {first} to {last}; name one of those"
        )
    if first + years < FIRST_YEAR or last + years > LAST_YEAR:
        raise source.error(
            f"move_years takes it outside the years {FIRST_YEAR} to {LAST_YEAR}; choose nearer years"
        )
    around_s = _moved(ends_s, years) + np.array([-2, 2]) * DAY_S
    study_zone, study_system_zone = zone.during(around_s), system_zone.during(around_s)
    study_s = _whole_hours(around_s[0], around_s[1], study_system_zone, source)
    positions = (zone.instants(_moved(study_zone.walls(study_s), -years)) - file_s[0]) // HOUR_S
    inside = np.flatnonzero((positions >= 0) & (positions < len(file_s)))
    if not len(inside):
        raise source.error("move_years leaves none of its hours; choose a leap year")
    within = slice(inside[0], inside[-1] + 1)
    source.caution(f"{from_year} is laid on {to_year}, date for date")
    return Grid(
        file_s, study_s[within], np.where((positions < 0) | (positions >= len(file_s)), -1, positions)[within]
    )


def _whole_hours(start_s: int, end_s: int, system_zone: Zone, source: Source) -> Seconds:
    offset_s = system_zone.walls(np.array([end_s]))[0] - end_s
    starts_s = np.arange(start_s + (-start_s - offset_s) % HOUR_S, end_s - HOUR_S + 1, HOUR_S)
    if not len(starts_s):
        raise source.error("does not cover one whole hour; give it more rows")
    return starts_s


def _moved(wall_s: Seconds, years: int) -> Seconds:
    """The same date and time in another year. 29 February falls on the 28th where there is none."""
    months = wall_s.astype("datetime64[s]").astype("datetime64[M]")
    old_s, new_s, next_s = (
        (months + np.timedelta64(later, "M")).astype("datetime64[s]").astype(np.int64)
        for later in (0, 12 * years, 12 * years + 1)
    )
    moved_s = wall_s - old_s + new_s
    return moved_s - DAY_S * (moved_s >= next_s)


def hourly_means(values: Values, line: Timeline, hours_s: Seconds) -> tuple[Values, NDArray[np.bool_]]:
    """Each hour's mean over the time that has values, and whether that is the whole hour."""
    if np.array_equal(line.start_s, hours_s) and np.array_equal(line.end_s, hours_s + HOUR_S):
        return values, ~np.isnan(values)
    edges_s = np.sort(
        np.concatenate([line.start_s, line.end_s, hours_s, hours_s[-1:] + HOUR_S]), kind="stable"
    )
    from_s, length_s = edges_s[:-1], np.diff(edges_s)
    rows, hours = np.searchsorted(line.start_s, from_s, side="right") - 1, (from_s - hours_s[0]) // HOUR_S
    known = (rows >= 0) & (from_s < line.end_s[rows]) & ~np.isnan(values[rows]) & (length_s > 0)
    known &= (hours >= 0) & (hours < len(hours_s))
    # Whole-number weights keep a held value, or the mean of equal ones, exact.
    tick_s = np.gcd.reduce(length_s[known], initial=HOUR_S)
    weights = length_s[known] // tick_s
    ticks = np.bincount(hours[known], weights, len(hours_s))
    totals = np.bincount(hours[known], weights * values[rows[known]], len(hours_s))
    return np.divide(
        totals, ticks, out=np.full(len(hours_s), np.nan), where=ticks > 0
    ), ticks * tick_s >= HOUR_S


def filled(means: Values, how: str) -> Values:
    """Only between the first value and the last."""
    known = np.flatnonzero(~np.isnan(means))
    result = means.copy()
    if len(known):
        gaps = known[0] + np.flatnonzero(np.isnan(means[known[0] : known[-1]]))
        if how == "linear":
            result[gaps] = np.interp(gaps, known, means[known])
        else:
            result[gaps] = 0 if how == "zero" else means[known[np.searchsorted(known, gaps) - 1]]
    return result
