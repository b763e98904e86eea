"""Case 4's wind scenarios, from Markov classes of past wind or from past errors of a forecast."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gomcli.config.settings import ShortTermSettings
from gomcli.errors import InputError
from gomcli.inputs.records import Forecasts, Inputs
from gomcli.scenarios.reduction import Reduction, distortion, reduce_sequences
from gomcli.scenarios.windows import Window

MAX_SEQUENCES = 1000  # reduction takes time and memory by the square of this


@dataclass(frozen=True)
class WindDraw:
    values_mw: NDArray[np.float64]
    probability: NDArray[np.float64]
    wind_class: int | None
    distance_mw: float


def wind_classes(capacity_factors: NDArray[np.float64], count: int) -> NDArray[np.intp]:
    """Equal bands from 1 to `count`, each with its upper edge. Rounding keeps 0.6 x 5 on its edge."""
    return np.ceil(np.round(capacity_factors * count, 9)).clip(1, count).astype(np.intp)


class WindScenarios:
    """The forecast method is the Markov method with one class, errors for sequences and a forecast added."""

    def __init__(
        self, inputs: Inputs, forecasts: Forecasts, settings: ShortTermSettings, windows: list[Window]
    ) -> None:
        markov = settings.wind_method == "markov"
        history = forecasts.wind_history_cf if markov else forecasts.wind_errors_cf
        if history is None:
            raise ValueError(f"the forecasts were not made for the {settings.wind_method} method")
        self._inputs, self._settings, self._history = inputs, settings, history
        self._forecast_cf = None if markov else forecasts.wind_forecast_cf
        self._class_count = settings.wind_classes if markov else 1
        self._past_class = wind_classes(history.values[:, 0], self._class_count)
        self._actual_cf = inputs.wind_mw / inputs.wind_capacity_mw
        self._actual_class = wind_classes(self._actual_cf, self._class_count)
        self._past_mw = history.values[:, 24:] * inputs.wind_capacity_mw
        # A history apart from the run offers the same sequences every day, so each class keeps its last.
        self._last: dict[int, tuple[tuple[bytes, bytes], Reduction]] = {}
        self.notes = self._review(windows)
        self.quality = self._measure()

    def draw(self, window: Window) -> WindDraw:
        rows = _thinned(self._candidates(window))
        if len(rows):
            reduction = self._reduce(rows, window.columns)
            factors = self._history.values[np.ix_(rows[reduction.kept], 24 + window.columns)]
        else:  # the forecast alone
            factors = np.zeros((1, len(window.columns)))
            reduction = reduce_sequences(factors, 1)
        if self._forecast_cf is not None:
            factors = (self._forecast_cf[window.later] + factors).clip(0, 1)
        return WindDraw(
            values_mw=factors * self._inputs.wind_capacity_mw,
            probability=reduction.probability,
            wind_class=int(self._actual_class[window.first_hour]) if self._forecast_cf is None else None,
            distance_mw=reduction.distance,
        )

    def _candidates(self, window: Window) -> NDArray[np.intp]:
        """The rows of today's class, or of the nearest that has any. Overlapping rows go before all else."""
        starts, length = self._history.start_utc_h, self._history.values.shape[1]
        rows = np.flatnonzero((starts + length <= window.start_utc_h) | (starts >= window.end_utc_h))
        if self._forecast_cf is not None:
            return rows
        if not len(rows):
            raise InputError(self._describe_lack(window))
        classes, own = self._past_class[rows], self._actual_class[window.first_hour]
        if own in classes:
            return rows[classes == own]
        from_centre = np.abs(classes - 0.5 - self._actual_cf[window.first_hour] * self._class_count)
        return rows[classes == classes[from_centre.round(9) == from_centre.round(9).min()].min()]

    def _reduce(self, rows: NDArray[np.intp], columns: NDArray[np.intp]) -> Reduction:
        wind_class, key = int(self._past_class[rows[0]]), (rows.tobytes(), columns.tobytes())
        if wind_class not in self._last or self._last[wind_class][0] != key:
            reduction = reduce_sequences(self._past_mw[np.ix_(rows, columns)], self._settings.wind_scenarios)
            self._last[wind_class] = key, reduction
        return self._last[wind_class][1]

    def _describe_lack(self, window: Window) -> str:
        days, time = self._settings.horizon_days, self._inputs.time
        return (
            f"wind.history: the plan for {time[window.first_hour]:%Y-%m-%d} to "
            f"{time[window.later.stop - 1]:%Y-%m-%d} needs {days} whole days in a row of wind outside "
            f"those dates, and there are none; give the system a longer wind.history ({3 * days} days "
            "in a row are always enough), shorten short_term.horizon_days, or run Case 3"
        )

    def _review(self, windows: list[Window]) -> list[str]:
        """Going through every window now also stops a run that would fail on its last days."""
        wanted = self._settings.wind_scenarios
        borrowed = bare = short = thinned = 0
        for window in windows:
            rows = self._candidates(window)
            borrowed += bool((self._past_class[rows] != self._actual_class[window.first_hour]).any())
            bare += len(rows) == 0
            short += 0 < len(rows) < wanted
            thinned += len(rows) > MAX_SEQUENCES
        remedy = "A longer wind.history would help."
        findings = (
            (borrowed, f"today's wind class is empty, so it borrows from the nearest. {remedy}"),
            (bare, f"no past wind error lies outside the plan, so the forecast is taken as sure. {remedy}"),
            (short, f"there are fewer than {wanted} past wind sequences to choose from. {remedy}"),
            (thinned, f"the wind scenarios are chosen from {MAX_SEQUENCES} evenly spaced past sequences."),
        )
        return [f"In {count} of {len(windows)} day-ahead plans, {text}" for count, text in findings if count]

    def _measure(self) -> dict[str, float | None]:
        """On the whole history, so that the figures do not depend on which days have been planned."""
        groups, columns = [], np.arange(self._past_mw.shape[1])
        for wind_class in np.unique(self._past_class):
            rows = _thinned(np.flatnonzero(self._past_class == wind_class))
            groups.append((self._past_mw[rows], self._reduce(rows, columns)))
        return {"wind_sequences": len(self._past_mw), **distortion("wind", groups)}


def _thinned(rows: NDArray[np.intp]) -> NDArray[np.intp]:
    count = min(len(rows), MAX_SEQUENCES)
    return rows[np.arange(count) * len(rows) // count]
