"""Moment matching after Hoyland, Kaut and Wallace: few sequences with the statistics of many.

Two steps alternate. A matrix step imposes the correlations between hours, and a cubic step gives each
hour its skewness and kurtosis. Both work on standardised values, so means and deviations are exact.
"""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Matrix: TypeAlias = NDArray[np.float64]  # (sequences, hours) unless a comment says otherwise

SHAPE_TOLERANCE = 0.01  # on any hour's skewness and kurtosis
CORRELATION_TOLERANCE = 0.01  # RMS over pairs of hours, against the leading components
LEADING_VARIANCE_SHARE = 0.999
CONSTANT_BELOW = 1e-6  # a smaller standard deviation is rounding noise
MAX_ROUNDS = 200
MAX_CUBIC_STEPS = 10
MAX_STEP = 0.25  # in standard deviations; Newton's method overshoots from further away


@dataclass(frozen=True)
class Match:
    """The errors are against the history, in the worst hour or as an RMS over all pairs of hours."""

    sequences: Matrix
    components: int = 0
    mean_error: float = 0.0
    deviation_error: float = 0.0
    skewness_error: float = 0.0
    kurtosis_error: float = 0.0
    correlation_error: float = 0.0
    leading_correlation_error: float = 0.0

    @property
    def within_tolerance(self) -> bool:
        return (
            max(self.skewness_error, self.kurtosis_error) <= SHAPE_TOLERANCE
            and self.leading_correlation_error <= CORRELATION_TOLERANCE
        )


def match_moments(history: Matrix, count: int, seed: int | tuple[int, int]) -> Match:
    """`count` equally likely sequences, at least two, that resemble the rows of `history`."""
    mean, deviation = history.mean(axis=0), history.std(axis=0)
    varies = deviation > CONSTANT_BELOW
    sequences = np.tile(mean, (count, 1))
    if not varies.any():
        return Match(sequences)
    target = _standardised(history[:, varies])
    loadings = _leading_loadings(target, count - 1)
    start = np.random.default_rng(seed).standard_normal((count, target.shape[1]))
    sample = _alternate(_standardised(start), loadings, _reachable_shape(_shape(target), count))
    sequences[:, varies] += sample * deviation[varies]
    skewness_error, kurtosis_error = np.abs(_shape(sample) - _shape(target)).max(axis=1)
    return Match(
        sequences=sequences,
        components=loadings.shape[1],
        mean_error=float(np.abs(sequences.mean(axis=0) - mean).max()),
        deviation_error=float(np.abs(sequences.std(axis=0) - deviation).max()),
        skewness_error=float(skewness_error),
        kurtosis_error=float(kurtosis_error),
        correlation_error=_correlation_error(sample, _correlation(target)),
        leading_correlation_error=_correlation_error(sample, loadings @ loadings.T),
    )


def _standardised(values: Matrix) -> Matrix:
    return (values - values.mean(axis=0)) / values.std(axis=0)


def _shape(standard: Matrix) -> Matrix:
    """Two rows: each hour's skewness and its kurtosis."""
    squares = standard * standard
    return np.array([(squares * standard).mean(axis=0), (squares * squares).mean(axis=0)])


def _correlation(standard: Matrix) -> Matrix:
    return standard.T @ standard / len(standard)


def _correlation_error(standard: Matrix, correlation: Matrix) -> float:
    pairs = max(correlation.size - len(correlation), 1)
    return float(np.sqrt(np.square(_correlation(standard) - correlation).sum() / pairs))


def _leading_loadings(standard: Matrix, most: int) -> Matrix:
    """(hours, components), whose product with its transpose is the correlation that can be matched."""
    variances, directions = np.linalg.eigh(_correlation(standard))
    variances, directions = variances[::-1], directions[:, ::-1]
    needed = int(np.searchsorted(np.cumsum(variances), LEADING_VARIANCE_SHARE * variances.sum())) + 1
    loadings = directions[:, : min(needed, most)] * np.sqrt(variances[: min(needed, most)])
    loadings[~loadings.any(axis=1), -1] = 1  # an hour unrelated to every leading component still varies
    return loadings / np.linalg.norm(loadings, axis=1, keepdims=True)


def _reachable_shape(shape: Matrix, count: int) -> Matrix:
    """Kurtosis nears `count` only when all values but one coincide, so heavier tails are cut to half that."""
    skewness, kurtosis = shape
    capped = np.minimum(kurtosis, count / 2)
    return np.array([skewness * np.sqrt((capped - 1).clip(0) / (kurtosis - 1).clip(1e-12)), capped])


def _alternate(sample: Matrix, loadings: Matrix, shape: Matrix) -> Matrix:
    correlation = loadings @ loadings.T
    best, best_miss = sample, np.inf
    for _ in range(MAX_ROUNDS):
        sample = _with_shape(_with_correlation(sample, loadings), shape)
        miss = max(
            np.abs(_shape(sample) - shape).max() / SHAPE_TOLERANCE,
            _correlation_error(sample, correlation) / CORRELATION_TOLERANCE,
        )
        if miss < best_miss:
            best, best_miss = sample, miss
        if miss <= 0.5:
            break
    return best


def _with_correlation(standard: Matrix, loadings: Matrix) -> Matrix:
    """The nearest sample with these loadings (Procrustes); the method's Cholesky step needs full rank."""
    left, _, right = np.linalg.svd(standard @ loadings, full_matrices=False)
    return _standardised(left @ right @ loadings.T)


def _with_shape(standard: Matrix, shape: Matrix) -> Matrix:
    """Newton steps on every hour at once, each of which is a cubic in the hour's values."""
    for _ in range(MAX_CUBIC_STEPS):
        now = _shape(standard)
        if np.abs(shape - now).max() <= SHAPE_TOLERANCE / 10:
            break
        # The parts of the square and the cube that leave the mean and the variance alone.
        squares = standard * standard
        terms = np.array([squares - now[0] * standard - 1, (squares - now[1]) * standard - now[0]])
        products = np.einsum("ash,bsh->hab", terms, terms) / len(standard) + 1e-9 * np.eye(2)
        wanted = (shape - now).T / (3, 4)  # the derivatives of the third and fourth powers
        weights = np.linalg.solve(products, wanted[..., np.newaxis])[..., 0]
        step = np.einsum("ash,ha->sh", terms, weights)
        standard = _standardised(standard + step / np.maximum(step.std(axis=0) / MAX_STEP, 1))
    return standard
