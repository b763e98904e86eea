"""The load scenarios: the actual load plus sampled forecast errors."""

import numpy as np

from gomcli.config.settings import ShortTermSettings
from gomcli.scenarios.draw import Draw, draw
from gomcli.scenarios.moments import Match, match_moments
from gomcli.scenarios.records import Floats, Sequences
from gomcli.scenarios.reduction import reduce_sequences
from gomcli.scenarios.windows import Window

_MATCH_FIELDS = {
    "load_components": "components",
    "load_mean_error_mw": "mean_error",
    "load_deviation_error_mw": "deviation_error",
    "load_skewness_error": "skewness_error",
    "load_kurtosis_error": "kurtosis_error",
    "load_correlation_error": "correlation_error",
    "load_leading_correlation_error": "leading_correlation_error",
}


class LoadScenarios:
    """Each day has its own sample, since one sample's quirks would be a bias that no interval shows.

    It depends on the past errors, the settings and the date alone, so all cases and pump sizes share it.
    """

    kind = "load"

    def __init__(
        self, load_mw: Floats, errors_mw: Sequences, settings: ShortTermSettings, windows: list[Window]
    ) -> None:
        self._load_mw, self._history_mw, self._settings = load_mw, errors_mw.values[:, 24:], settings
        self._windows = windows
        self._matches: dict[int, Match] = {}
        first = [self._match(window) for window in windows[:1]]
        self.notes = [_describe_miss(one, len(self._history_mw)) for one in first if not one.within_tolerance]

    def draw(self, window: Window) -> Draw:
        errors_mw = self._match(window).sequences[:, window.columns]
        reduction = reduce_sequences(errors_mw, self._settings.load_scenarios)
        samples_mw = (self._load_mw[window.later] + errors_mw[:, np.newaxis]).clip(0)
        return draw(samples_mw, reduction, np.array([np.inf]), self._settings.match_moments)

    @property
    def quality(self) -> dict[str, float | None]:
        """The errors are those of the worst day."""
        matches = [self._match(window) for window in self._windows]
        return {
            "load_sequences": len(self._history_mw),
            "load_forecast_bias_mw": float(self._history_mw.mean()),
            **{
                key: max((getattr(match, field) for match in matches), default=None)
                for key, field in _MATCH_FIELDS.items()
            },
        }

    def _match(self, window: Window) -> Match:
        """A history shorter than the sample is slow to match, and its run too short for the bias to show."""
        count = self._settings.load_samples
        hour = window.start_utc_h % 2**32 if len(self._history_mw) >= count else 0  # a seed is never negative
        if hour not in self._matches:
            self._matches[hour] = match_moments(self._history_mw, count, (self._settings.seed, hour))
        return self._matches[hour]


def _describe_miss(match: Match, past_sequences: int) -> str:
    return (
        f"The {len(match.sequences)} load samples have the mean and spread of the {past_sequences} past "
        f"sequences of forecast errors, but miss their skewness by up to {match.skewness_error:.2f}, their "
        f"kurtosis by up to {match.kurtosis_error:.2f} and their leading correlations by "
        f"{match.leading_correlation_error:.3f}. Look for outliers in load_forecast_mw, give more data, or "
        "raise short_term.load_samples."
    )
