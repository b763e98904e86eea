"""Case 4's wind scenarios, from Markov classes of past wind or from past errors of a forecast."""

import numpy as np
from numpy.typing import NDArray

from gomcli.config.settings import ShortTermSettings
from gomcli.errors import InputError
from gomcli.scenarios.draw import Draw, draw
from gomcli.scenarios.records import Actuals, Floats, Forecasts
from gomcli.scenarios.reduction import Reduction, reduce_sequences
from gomcli.scenarios.windows import Window

MAX_SEQUENCES = 1000  # reduction takes time and memory by the square of this


def wind_classes(capacity_factors: NDArray[np.float64], count: int) -> NDArray[np.intp]:
    """Equal bands from 1 to `count`, each with its upper edge. Rounding keeps 0.6 x 5 on its edge."""
    return np.ceil(np.round(capacity_factors * count, 9)).clip(1, count).astype(np.intp)


class WindScenarios:
    """The forecast method is the Markov method with one class, errors for sequences and a forecast added."""

    kind = "wind"

    def __init__(
        self, actuals: Actuals, forecasts: Forecasts, settings: ShortTermSettings, windows: list[Window]
    ) -> None:
        markov = settings.wind_method == "markov"
        history = forecasts.wind_history_cf if markov else forecasts.wind_errors_cf
        if history is None:
            raise ValueError(f"the forecasts were not made for the {settings.wind_method} method")
        self._actuals, self._settings, self._history = actuals, settings, history
        self._forecast_cf = None if markov else forecasts.wind_forecast_cf
        self._class_count = settings.wind_classes if markov else 1
        capacity_mw = actuals.farm_capacity_mw.sum()
        past_mw = actuals.farm_capacity_mw @ history.values
        self._past_class = wind_classes(past_mw[:, 0] / capacity_mw, self._class_count)
        self._actual_cf = actuals.farm_mw.sum(axis=0) / capacity_mw
        self._actual_class = wind_classes(self._actual_cf, self._class_count)
        self._past_mw = past_mw[:, 24:]
        # A history apart from the run offers the same sequences every day, so each class keeps its last.
        self._last: dict[int, tuple[tuple[bytes, bytes], Reduction]] = {}
        self.notes = self._review(windows)
        self.quality: dict[str, float | None] = {"wind_sequences": len(past_mw)}

    def wind_class(self, window: Window) -> int | None:
        return int(self._actual_class[window.first_hour]) if self._forecast_cf is None else None

    def draw(self, window: Window) -> Draw:
        rows, capacity_mw = _thinned(self._candidates(window)), self._actuals.farm_capacity_mw
        if not len(rows):  # the forecast alone
            samples_mw = self._farms_mw(np.zeros((1, 1, 1)), window)
            return draw(samples_mw, reduce_sequences(samples_mw.sum(axis=1), 1), capacity_mw, False)
        samples_mw, reduction = self._samples_mw(rows, window), self._reduce(rows, window.columns)
        chance = self._settings.wind_guard_probability
        guards_mw = self._guards_mw(window, samples_mw, reduction) if chance else []
        return draw(samples_mw, reduction, capacity_mw, self._settings.match_moments, guards_mw, chance)

    def _samples_mw(self, rows: NDArray[np.intp], window: Window) -> Floats:
        return self._farms_mw(self._history.values[rows][:, :, 24 + window.columns], window)

    def _farms_mw(self, factors: Floats, window: Window) -> Floats:
        if self._forecast_cf is not None:
            factors = (self._forecast_cf[:, window.later] + factors).clip(0, 1)
        return factors * self._actuals.farm_capacity_mw[:, np.newaxis]

    def _guards_mw(self, window: Window, samples_mw: Floats, reduction: Reduction) -> list[Floats]:
        """A calm and a gale: the least and the most wind of any class, in each hour of tomorrow.

        Only tomorrow's trades are binding, so they then follow the mean. One that goes no further than the
        kept sequences is left out.
        """
        past_mw, tomorrow = self._samples_mw(self._apart(window), window), np.flatnonzero(window.columns < 24)
        total_mw, kept_mw = (mw[:, :, tomorrow].sum(axis=1) for mw in (past_mw, samples_mw[reduction.kept]))
        guards_mw = []
        for sign in (-1, 1):
            if ((sign * total_mw).max(axis=0) > (sign * kept_mw).max(axis=0)).any():
                guard_mw = samples_mw.mean(axis=0)
                guard_mw[:, tomorrow] = past_mw[(sign * total_mw).argmax(axis=0), :, tomorrow].T
                guards_mw.append(guard_mw)
        return guards_mw

    def _apart(self, window: Window) -> NDArray[np.intp]:
        """The rows that share no hour with the window. No other may touch its scenarios in any way."""
        starts, length = self._history.start_utc_h, self._history.values.shape[-1]
        return np.flatnonzero((starts + length <= window.start_utc_h) | (starts >= window.end_utc_h))

    def _candidates(self, window: Window) -> NDArray[np.intp]:
        """The rows of today's class, or of the nearest that has any."""
        rows = self._apart(window)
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
        days, dates = self._settings.horizon_days, self._actuals.local_time.astype("datetime64[D]")
        return (
            f"wind.history: the plan for {dates[window.first_hour]} to "
            f"{dates[window.later.stop - 1]} needs {days} whole days in a row of wind outside "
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


def _thinned(rows: NDArray[np.intp]) -> NDArray[np.intp]:
    count = min(len(rows), MAX_SEQUENCES)
    return rows[np.arange(count) * len(rows) // count]
