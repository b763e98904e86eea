"""The past sequences from which Cases 3 and 4 make their scenarios."""

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from gomcli.config.problems import Place
from gomcli.config.quantity import Quantity
from gomcli.inputs.clock import HOUR_S, hours_between, seconds
from gomcli.inputs.derive import Derivation
from gomcli.inputs.quantities import check_range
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
    values = np.hstack([series[first_day + 24 * day] for day, series in enumerate(series_by_day)])
    whole = ~np.isnan(values).any(axis=1)
    return Sequences(start_utc_h=seconds(hours)[starts[whole]] // HOUR_S, values=values[whole])


def derive_forecasts(derivation: Derivation) -> Forecasts | None:
    scenario, place = derivation.scenario, derivation.quantities.scenario_place
    if scenario.case < 3:
        return None
    if 0 not in day_starts(derivation.hours):
        (place / "start").refuse(
            f"Case {scenario.case} plans whole days, but the run starts at "
            f"{derivation.hours[0]:%Y-%m-%d %H:%M}; set start to a midnight"
        )
    load_errors = _load_errors(derivation) if scenario.short_term.load_error else None
    if scenario.case == 3:
        return Forecasts(load_errors, None, None, None)
    if scenario.short_term.wind_method == "markov":
        return Forecasts(load_errors, _one_farm(_wind_history(derivation)), None, None)
    errors, forecast = _wind_errors_and_forecast(derivation)
    return Forecasts(load_errors, None, _one_farm(errors), forecast[np.newaxis])


def _one_farm(sequences: Sequences) -> Sequences:
    return Sequences(sequences.start_utc_h, sequences.values[:, np.newaxis])


def _load_errors(derivation: Derivation) -> Sequences | None:
    forecasts, place = derivation.system.load_forecast_mw, derivation.place / "load_forecast_mw"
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
    data, days = derivation.period.data, derivation.scenario.short_term.horizon_days
    errors_mw = []
    for forecast, lead_place in leads[: days - 1]:
        forecast_mw = derivation.quantities.available(forecast, lead_place, data, "mw")
        check_range(forecast_mw, data, lead_place, 0, np.inf)
        errors_mw.append(derivation.load_mw - forecast_mw)
    errors_mw += errors_mw[-1:] * (days - 1 - len(errors_mw))
    sequences = whole_sequences(data, [np.zeros(len(data)), *errors_mw])
    if not _check_any(sequences, place, "load and its forecast", "or set short_term.load_error to false"):
        return None
    return sequences


def _check_any(sequences: Sequences, place: Place, what: str, alternative: str) -> bool:
    if not len(sequences.values) and not place.findings.problems:
        place.refuse(
            f"scenarios need {what} for {sequences.values.shape[1] // 24} whole days in a row, and the data "
            f"has no such stretch; give more data, shorten short_term.horizon_days, {alternative}"
        )
    return len(sequences.values) > 0


def _capacity_factors(
    derivation: Derivation, quantity: Quantity, key: str, hours: pd.DatetimeIndex
) -> Hourly:
    place = derivation.place / "wind" / key
    factors = derivation.quantities.available(quantity, place, hours, "fraction")
    check_range(factors, hours, place, 0, 1)
    return factors


def _history(derivation: Derivation) -> tuple[pd.DatetimeIndex, Hourly]:
    wind, hours = derivation.wind, derivation.period.data
    if wind is None or wind.history is None:
        return hours, derivation.capacity_factor
    if spans := column_spans(derivation.quantities, wind.history, derivation.place / "wind" / "history"):
        start_s, end_s = min(span.start_s for span in spans), max(span.end_s for span in spans)
        hours = hours_between(start_s, end_s, derivation.system.timezone)
    return hours, _capacity_factors(derivation, wind.history, "history", hours)


def _wind_history(derivation: Derivation) -> Sequences:
    hours, history = _history(derivation)
    sequences = whole_sequences(hours, [history] * derivation.scenario.short_term.horizon_days)
    _check_any(sequences, derivation.place / "wind" / "history", "a wind history", "or run Case 3")
    return sequences


def _wind_errors_and_forecast(derivation: Derivation) -> tuple[Sequences, Hourly]:
    days, data = derivation.scenario.short_term.horizon_days, derivation.period.data
    forecast = (derivation.wind.forecast_capacity_factor if derivation.wind else None) or 0.0
    key = "forecast_capacity_factor"
    place = derivation.place / "wind" / key

    def errors(hours: pd.DatetimeIndex, actual: Hourly) -> Sequences:
        return whole_sequences(hours, [actual - _capacity_factors(derivation, forecast, key, hours)] * days)

    sequences = errors(*_history(derivation))
    if not len(sequences.values):
        sequences = errors(data, derivation.capacity_factor)
        if _check_any(sequences, place, "wind and its forecast", "or run Case 3"):
            place.findings.note(
                "The wind forecast does not cover wind.history, so its errors are the data's own."
            )
    return sequences, derivation.quantities.required(forecast, place, derivation.hours, "fraction")
