"""The load scenarios: the actual load plus sampled forecast errors."""

import numpy as np

from gomcli.config.settings import ShortTermSettings
from gomcli.scenarios.draw import Draw, draw
from gomcli.scenarios.moments import Match, match_moments
from gomcli.scenarios.records import Floats, Sequences
from gomcli.scenarios.reduction import reduce_sequences
from gomcli.scenarios.windows import Window


class LoadScenarios:
    """The errors depend on the past errors and the settings alone, so all cases and pump sizes share them."""

    kind = "load"

    def __init__(self, load_mw: Floats, errors_mw: Sequences, settings: ShortTermSettings) -> None:
        history_mw = errors_mw.values[:, 24:]
        match = match_moments(history_mw, settings.load_samples, settings.seed)
        self._load_mw, self._errors_mw, self._settings = load_mw, match.sequences, settings
        self._reduction = reduce_sequences(match.sequences, settings.load_scenarios)
        self.notes = [] if match.within_tolerance else [_describe_miss(match, len(history_mw))]
        self.quality: dict[str, float | None] = {
            "load_sequences": len(history_mw),
            "load_forecast_bias_mw": float(history_mw.mean()),
            "load_components": match.components,
            "load_mean_error_mw": match.mean_error,
            "load_deviation_error_mw": match.deviation_error,
            "load_skewness_error": match.skewness_error,
            "load_kurtosis_error": match.kurtosis_error,
            "load_correlation_error": match.correlation_error,
            "load_leading_correlation_error": match.leading_correlation_error,
        }

    def draw(self, window: Window) -> Draw:
        samples_mw = (self._load_mw[window.later] + self._errors_mw[:, np.newaxis, window.columns]).clip(0)
        return draw(samples_mw, self._reduction, np.array([np.inf]), self._settings.match_moments)


def _describe_miss(match: Match, past_sequences: int) -> str:
    return (
        f"The {len(match.sequences)} load samples have the mean and spread of the {past_sequences} past "
        f"sequences of forecast errors, but miss their skewness by up to {match.skewness_error:.2f}, their "
        f"kurtosis by up to {match.kurtosis_error:.2f} and their leading correlations by "
        f"{match.leading_correlation_error:.3f}. Look for outliers in load_forecast_mw, give more data, or "
        "raise short_term.load_samples."
    )
