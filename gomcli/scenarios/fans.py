"""Each day's load and wind scenarios for the hours after today."""

import numpy as np

from gomcli.config.settings import ShortTermSettings
from gomcli.scenarios.draw import Draw, distortion
from gomcli.scenarios.load import LoadScenarios
from gomcli.scenarios.records import Actuals, DayFans, Fan, Forecasts, WindFan
from gomcli.scenarios.wind import WindScenarios
from gomcli.scenarios.windows import Calendar, Window

__all__ = ["DayFans", "Fan", "FanMaker", "WindFan"]


class FanMaker:
    """Making one raises `InputError` if any day of the run would be left without a wind scenario."""

    def __init__(
        self, actuals: Actuals, forecasts: Forecasts, settings: ShortTermSettings, case: int
    ) -> None:
        self._actuals, self._wind_method = actuals, settings.wind_method
        self._calendar = Calendar(actuals.utc_h, actuals.local_time, settings.horizon_days)
        self._windows = list(self._calendar.windows())
        self._load: LoadScenarios | None = None
        self._wind: WindScenarios | None = None
        self._draws: dict[tuple[str, int, int], Draw] = {}
        self.notes: list[str] = []
        if case == 4 and actuals.farm_capacity_mw.sum() > 0:
            self._wind = WindScenarios(actuals, forecasts, settings, self._windows)
        if settings.load_error and forecasts.load_errors_mw is not None:
            self._load = LoadScenarios(actuals.load_mw, forecasts.load_errors_mw, settings, self._windows)
        else:
            cause = (
                "The system has no load_forecast_mw"
                if settings.load_error
                else "short_term.load_error is false"
            )
            self.notes.append(f"{cause}, so plans use one load scenario: the actual load.")
        for source in (self._load, self._wind):
            if source:
                self.notes += source.notes

    def day(self, today: range, later: range) -> DayFans:
        """The ranges are hour positions in the run. The result does not depend on earlier calls."""
        hours = slice(later.start, later.stop)
        load = Fan(self._actuals.load_mw[np.newaxis, hours].copy(), np.ones(1))
        wind = WindFan(self._actuals.farm_mw[np.newaxis, :, hours].copy(), np.ones(1))
        if not later:
            return DayFans(load, wind, None, 0.0)
        window = self._calendar.window(today, later)
        if self._load:
            drawn = self._draw(self._load, window)
            load = Fan(drawn.parts_mw[:, 0], drawn.probability)
        if not self._wind:
            return DayFans(load, wind, None, 0.0)
        drawn = self._draw(self._wind, window)
        wind = WindFan(drawn.parts_mw, drawn.probability)
        return DayFans(load, wind, self._wind.wind_class(window), drawn.distance_mw)

    @property
    def quality(self) -> dict[str, float | str | None]:
        """Of the scenarios as they are used, on all the days of the run."""
        quality: dict[str, float | str | None] = {
            "load_method": "moment matching" if self._load else "actual",
            "wind_method": self._wind_method if self._wind else "actual",
        }
        for source in (self._load, self._wind):
            if source:
                draws = [self._draw(source, window) for window in self._windows]
                quality.update(source.quality | distortion(source.kind, draws))
        return quality

    def _draw(self, source: LoadScenarios | WindScenarios, window: Window) -> Draw:
        key = source.kind, window.first_hour, window.later.stop
        if key not in self._draws:
            self._draws[key] = source.draw(window)
        return self._draws[key]
