"""The hours of all the data, and those of a run within them."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from gomcli.config.limits import MAX_PLANT_HOURS, MAX_RUN_HOURS
from gomcli.config.problems import Place
from gomcli.config.quantity import Stated
from gomcli.inputs.clock import HOUR_S, hour_start_s, hours_between, local_text
from gomcli.inputs.quantities import Quantities
from gomcli.inputs.spans import Span, column_spans

YEAR_S = 366 * 24 * HOUR_S


@dataclass(frozen=True)
class Period:
    data: pd.DatetimeIndex  # every hour of the load, the wind and the prices, whatever the run's
    run: slice

    @property
    def hours(self) -> pd.DatetimeIndex:
        return self.data[self.run]

    @classmethod
    def of(cls, run_s: tuple[int, int], data_s: tuple[int, int], timezone: str) -> "Period":
        first, end = ((instant - data_s[0]) // HOUR_S for instant in run_s)
        return cls(hours_between(*data_s, timezone), slice(first, end))


def find_period(
    series: Sequence[Stated], zone: str, plants: int, place: Place, quantities: Quantities
) -> Period | None:
    """None when a problem, which is reported, leaves no hours to run."""
    scenario, scenario_place = quantities.scenario, quantities.scenario_place
    whole: list[Span] = []
    rest: list[Span] = []
    for stated in sorted(series, key=lambda stated: not stated.over_all_data):
        (whole if stated.over_all_data else rest).extend(
            column_spans(quantities, stated.quantity, stated.place, stated.unit)
        )
    problems_before = len(place.findings.problems)
    start_s = hour_start_s(scenario.start, zone, scenario_place / "start") if scenario.start else None
    end_s = hour_start_s(scenario.end, zone, scenario_place / "end") if scenario.end else None
    unreadable = any((scenario_place / key).was_refused() for key in ("start", "end"))
    if unreadable or len(place.findings.problems) > problems_before or not quantities.columns.all_read:
        return None

    spans = whole + rest or [Span.of(table, table.file) for table in quantities.columns.tables]
    if spans:
        shared_s = _shared_stretch(spans, zone, place / "tables")
        if shared_s is None or not _check_ends(start_s, end_s, spans, zone, scenario_place):
            return None
        run_s = shared_s[0] if start_s is None else start_s, shared_s[1] if end_s is None else end_s
        data_s = (
            min([shared_s[0], *(span.start_s for span in whole)]),
            max([shared_s[1], *(span.end_s for span in whole)]),
        )
    elif start_s is not None and end_s is not None:
        # Numbers hold for ever. A year more shows every month and its ends, wherever the run lies.
        run_s, data_s = (start_s, end_s), (start_s - YEAR_S, end_s + YEAR_S)
    else:
        if not place.findings.problems:
            scenario_place.refuse("the system has no table to take the period from; give start and end")
        return None
    return Period.of(run_s, data_s, zone) if _check_length(*run_s, zone, plants, scenario_place) else None


def _last_to_start(spans: list[Span]) -> Span:
    return max(spans, key=lambda span: span.start_s)


def _first_to_end(spans: list[Span]) -> Span:
    return min(spans, key=lambda span: span.end_s)


def _shared_stretch(spans: list[Span], zone: str, place: Place) -> tuple[int, int] | None:
    latest, earliest = _last_to_start(spans), _first_to_end(spans)
    if latest.start_s < earliest.end_s:
        return latest.start_s, earliest.end_s
    place.refuse(
        f"the series share no hour: {earliest.describe(zone)}, but {latest.describe(zone)}. "
        "Use series of one period, or lay one on the other's years with its table's move_years option"
    )
    return None


def _check_ends(start_s: int | None, end_s: int | None, spans: list[Span], zone: str, place: Place) -> bool:
    """Refuse an end that is outside the data, and warn when one left to the data cuts a series short."""
    latest, earliest = _last_to_start(spans), _first_to_end(spans)
    if start_s is None and any(span.hourly and span.start_s < latest.start_s for span in spans):
        place.warn(f"the run starts later than some series, because {latest.describe(zone)}")
    if end_s is None and any(span.hourly and span.end_s > earliest.end_s for span in spans):
        place.warn(f"the run ends earlier than some series, because {earliest.describe(zone)}")
    within = True
    for key, instant, last_s in (("start", start_s, earliest.end_s - HOUR_S), ("end", end_s, earliest.end_s)):
        if instant is not None and not latest.start_s <= instant <= last_s:
            span, within = latest if instant < latest.start_s else earliest, False
            (place / key).refuse(
                f"{local_text(instant, zone)} is outside the data: {span.describe(zone)}. "
                f"Move the {key}, or extend the data"
            )
    return within


def _check_length(start_s: int, end_s: int, zone: str, plants: int, scenario_place: Place) -> bool:
    hours = (end_s - start_s) // HOUR_S
    if hours <= 0:
        start, end = (local_text(instant, zone) for instant in (start_s, end_s))
        cause = f"{end} is not after the start, {start}; name the hour after the run's last"
    elif hours > MAX_RUN_HOURS:
        cause = f"a run of {hours:,} hours is over the limit of {MAX_RUN_HOURS:,}; narrow start and end"
    elif hours * plants > MAX_PLANT_HOURS:
        cause = f"{hours:,} hours x {plants} plants is over the limit of {MAX_PLANT_HOURS:,}; shorten the run"
    else:
        return True
    (scenario_place / "end").refuse(cause)
    return False
