"""The past sequences from which Cases 3 and 4 make their scenarios."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gomcli.components.wind.inputs import site_keys, wind_keys
from gomcli.config.problems import Place
from gomcli.inputs.clock import HOUR_S, hours_between, seconds
from gomcli.inputs.quantities import check_range
from gomcli.inputs.reading import Block, Reading
from gomcli.inputs.records import Hourly
from gomcli.inputs.spans import column_spans
from gomcli.scenarios.records import Forecasts, Sequences


def day_starts(hours: pd.DatetimeIndex) -> NDArray[np.intp]:
    """The positions of each local day's first hour, which is 01:00 where the clocks skip midnight."""
    days = hours.tz_localize(None).to_numpy().astype("datetime64[D]")
    day_before = (hours[:1] - pd.Timedelta(hours=1)).tz_localize(None).to_numpy().astype("datetime64[D]")
    return np.flatnonzero(days > np.concatenate([day_before, days[:-1]]))


def whole_sequences(hours: pd.DatetimeIndex, series_by_day: list[Hourly]) -> Sequences:
    """From each midnight, 24 hours of the first series, the next 24 of the second, and so on."""
    starts = day_starts(hours)
    starts = starts[starts + 24 * len(series_by_day) <= len(hours)]
    first_day = starts[:, np.newaxis] + np.arange(24)
    days = [series[..., first_day + 24 * day] for day, series in enumerate(series_by_day)]
    values = np.moveaxis(np.concatenate(days, axis=-1), -2, 0)  # the sequences first, before any farms
    whole = ~np.isnan(values).any(axis=tuple(range(1, values.ndim)))
    return Sequences(start_utc_h=seconds(hours)[starts[whole]] // HOUR_S, values=values[whole])


def derive_forecasts(reading: Reading) -> Forecasts | None:
    scenario, place = reading.scenario, reading.quantities.scenario_place
    if scenario.case < 3:
        return None
    if 0 not in day_starts(reading.hours):
        (place / "start").refuse(
            f"Case {scenario.case} plans whole days, but the run starts at "
            f"{reading.hours[0]:%Y-%m-%d %H:%M}; set start to a midnight"
        )
    load_errors = _load_errors(reading) if scenario.short_term.load_error else None
    if scenario.case == 3 or wind_keys(reading) is None:
        return Forecasts(load_errors, None, None, None)
    if scenario.short_term.wind_method == "markov":
        return Forecasts(load_errors, _wind_history(reading), None, None)
    return Forecasts(load_errors, None, *_wind_errors_and_forecast(reading))


def _load_errors(reading: Reading) -> Sequences | None:
    forecasts, place = reading.system.load_forecast_mw, reading.place / "load_forecast_mw"
    if forecasts is None:
        place.findings.note(
            "The system has no load_forecast_mw, so plans use one load scenario: the actual load."
        )
        return None
    leads = (
        [(forecasts, place)]
        if not isinstance(forecasts, tuple)
        else [(forecast, place / lead) for lead, forecast in enumerate(forecasts)]
    )
    data, days = reading.period.data, reading.scenario.short_term.horizon_days
    errors_mw = []
    for forecast, lead_place in leads[: days - 1]:
        forecast_mw = reading.quantities.available(forecast, lead_place, data, "MW")
        check_range(forecast_mw, data, lead_place, 0, np.inf)
        errors_mw.append(reading.load_mw - forecast_mw)
    errors_mw += errors_mw[-1:] * (days - 1 - len(errors_mw))
    sequences = whole_sequences(data, [np.zeros(len(data)), *errors_mw])
    if not _check_any(sequences, place, "load and its forecast", "or set short_term.load_error to false"):
        return None
    return sequences


def _check_any(sequences: Sequences, place: Place, what: str, alternative: str) -> bool:
    if not len(sequences.values) and not place.findings.problems:
        place.refuse(
            f"scenarios need {what} for {sequences.values.shape[-1] // 24} whole days in a row, and the data "
            f"has no such stretch; give more data, shorten short_term.horizon_days, {alternative}"
        )
    return len(sequences.values) > 0


def _factors(site: Block, key: str, hours: pd.DatetimeIndex) -> Hourly:
    """A site without the key has its own capacity factors in its place."""
    stated = site / key if site.record.is_given(key) else site / "capacity_factor"
    factors = site.reading.quantities.available(stated.record or 0.0, stated.place, hours, "fraction")
    check_range(factors, hours, stated.place, 0, 1)
    return factors


def _sites(reading: Reading) -> list[Block]:
    return site_keys(reading.block("wind"))


def _history(reading: Reading) -> tuple[pd.DatetimeIndex, Hourly]:
    """The hours that any farm's history covers, and (farms, those hours)."""
    hours, sites = reading.period.data, _sites(reading)
    stated = [site / "history" for site in sites if site.record.history is not None]
    if spans := [span for at in stated for span in column_spans(reading.quantities, at.record, at.place)]:
        start_s, end_s = min(span.start_s for span in spans), max(span.end_s for span in spans)
        hours = hours_between(start_s, end_s, reading.system.timezone)
    return hours, np.array([_factors(site, "history", hours) for site in sites])


def _wind_history(reading: Reading) -> Sequences:
    hours, history = _history(reading)
    sequences = whole_sequences(hours, [history] * reading.scenario.short_term.horizon_days)
    _check_any(sequences, _sites(reading)[0].place / "history", "a wind history", "or run Case 3")
    return sequences


def _wind_errors_and_forecast(reading: Reading) -> tuple[Sequences, Hourly]:
    days, sites, key = reading.scenario.short_term.horizon_days, _sites(reading), "forecast_capacity_factor"

    def errors(hours: pd.DatetimeIndex, actual: Hourly) -> Sequences:
        return whole_sequences(hours, [actual - [_factors(site, key, hours) for site in sites]] * days)

    sequences = errors(*_history(reading))
    if not len(sequences.values):
        sequences = errors(reading.period.data, np.array(reading.farm_factors))
        if _check_any(sequences, sites[0].place / key, "wind and its forecast", "or run Case 3"):
            reading.place.findings.note(
                "The wind forecast does not cover wind.history, so its errors are the data's own."
            )
    return sequences, np.array([site.series(key) for site in sites])
