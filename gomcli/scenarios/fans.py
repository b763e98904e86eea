"""Each day's load and wind scenarios for the hours after today."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gomcli.config.settings import ShortTermSettings
from gomcli.inputs.records import Forecasts, Hourly, Inputs
from gomcli.scenarios.load import LoadErrors
from gomcli.scenarios.wind import WindScenarios
from gomcli.scenarios.windows import Calendar


@dataclass(frozen=True)
class Fan:
    values_mw: NDArray[np.float64]  # (scenarios, later hours); no two rows are equal
    probability: NDArray[np.float64]


@dataclass(frozen=True)
class DayFans:
    load: Fan
    wind: Fan
    wind_class: int | None  # from 1; None unless the Markov method made the wind scenarios
    wind_reduction_distance: float  # MW


class FanMaker:
    """Making one raises `InputError` if any day of the run would be left without a wind scenario."""

    def __init__(self, inputs: Inputs, forecasts: Forecasts, settings: ShortTermSettings, case: int) -> None:
        self._inputs = inputs
        self._calendar = Calendar(inputs.time, settings.horizon_days)
        self._load: LoadErrors | None = None
        self._wind: WindScenarios | None = None
        self.notes: list[str] = []
        if case == 4 and inputs.wind_capacity_mw > 0:
            self._wind = WindScenarios(inputs, forecasts, settings, list(self._calendar.windows()))
        if settings.load_error and forecasts.load_errors_mw is not None:
            self._load = LoadErrors(forecasts.load_errors_mw, settings)
        else:
            cause = (
                "The system has no load_forecast_mw"
                if settings.load_error
                else "short_term.load_error is false"
            )
            self.notes.append(f"{cause}, so plans use one load scenario: the actual load.")
        self.quality: dict[str, float | str | None] = {
            "load_method": "moment matching" if self._load else "actual",
            "wind_method": settings.wind_method if self._wind else "actual",
        }
        for source in (self._load, self._wind):
            if source:
                self.quality.update(source.quality)
                self.notes += source.notes

    def day(self, today: range, later: range) -> DayFans:
        """The ranges are hour positions in the run. The result does not depend on earlier calls."""
        load_mw = self._inputs.load_mw[later.start : later.stop]
        load, wind = _certain(load_mw), _certain(self._inputs.wind_mw[later.start : later.stop])
        if not later:
            return DayFans(load, wind, None, 0.0)
        window = self._calendar.window(today, later)
        if self._load:
            values_mw = load_mw + self._load.values_mw[:, window.columns]
            load = _merged(values_mw.clip(0), self._load.probability)
        if not self._wind:
            return DayFans(load, wind, None, 0.0)
        draw = self._wind.draw(window)
        return DayFans(load, _merged(draw.values_mw, draw.probability), draw.wind_class, draw.distance_mw)


def _certain(values_mw: Hourly) -> Fan:
    return Fan(values_mw[np.newaxis].copy(), np.ones(1))


def _merged(values_mw: NDArray[np.float64], probability: NDArray[np.float64]) -> Fan:
    first_row: dict[tuple[float, ...], int] = {}
    same_as = [first_row.setdefault(tuple(values), row) for row, values in enumerate(values_mw.tolist())]
    rows = list(first_row.values())
    summed = np.bincount(same_as, weights=probability)[rows]
    return Fan(values_mw[rows], summed / summed.sum())
