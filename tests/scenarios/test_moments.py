import numpy as np
import pytest
from scipy import stats
from scipy.signal import lfilter

from gomcli.scenarios.moments import match_moments


def history(kind="normal", memory=0.9, sequences=360, hours=72, seed=0):
    random, shape = np.random.default_rng(seed), (sequences, hours)
    shocks = {
        "normal": random.normal(size=shape),
        "skewed": random.gamma(2, size=shape),
        "heavy": random.laplace(size=shape),
        "flat": random.uniform(size=shape),
    }[kind]
    return 20 + lfilter([1], [1, -memory], shocks) * np.linspace(30, 90, hours)


def correlation_error(first, second):
    difference = np.corrcoef(first.T) - np.corrcoef(second.T)
    return np.sqrt(np.mean(difference[np.triu_indices(len(difference), 1)] ** 2))


@pytest.mark.parametrize("kind", ["normal", "skewed", "heavy", "flat"])
@pytest.mark.parametrize(("memory", "correlation_limit"), [(0.95, 0.01), (0, 0.05)])
@pytest.mark.parametrize("seed", range(3))
def test_four_moments_and_the_correlations_meet_the_tolerance(kind, memory, correlation_limit, seed):
    past = history(kind, memory, seed=seed)
    match = match_moments(past, 50, seed)
    made = match.sequences
    assert made.shape == (50, 72)
    assert made.mean(axis=0) == pytest.approx(past.mean(axis=0), abs=1e-9)
    assert made.std(axis=0) == pytest.approx(past.std(axis=0), abs=1e-9)
    kurtosis = stats.kurtosis(past, fisher=False)
    reachable = kurtosis <= 25  # the documented limit of 50 samples
    assert reachable.sum() >= 71
    assert stats.skew(made)[reachable] == pytest.approx(stats.skew(past)[reachable], abs=0.01)
    assert stats.kurtosis(made, fisher=False) == pytest.approx(kurtosis.clip(max=25), abs=0.01)
    assert correlation_error(made, past) <= correlation_limit
    assert match.within_tolerance == reachable.all()


@pytest.mark.parametrize(("count", "sequences"), [(2, 360), (3, 360), (8, 360), (50, 3), (3, 2)])
def test_a_match_that_cannot_be_made_keeps_mean_and_spread_and_reports_its_true_errors(count, sequences):
    past = history("skewed", sequences=sequences)
    match = match_moments(past, count, 0)
    made = match.sequences
    assert not match.within_tolerance
    assert made.mean(axis=0) == pytest.approx(past.mean(axis=0))
    assert made.std(axis=0) == pytest.approx(past.std(axis=0))
    assert match.components < min(count, sequences)
    assert match.skewness_error == pytest.approx(np.abs(stats.skew(made) - stats.skew(past)).max(), abs=1e-9)
    assert match.kurtosis_error == pytest.approx(
        np.abs(stats.kurtosis(made) - stats.kurtosis(past)).max(), abs=1e-9
    )
    assert match.correlation_error == pytest.approx(correlation_error(made, past), abs=1e-9)


@pytest.mark.parametrize("varying_hours", [0, 1, 5])
def test_hours_that_never_vary_stay_constant(varying_hours):
    past = history()
    past[:, varying_hours:] = 7
    match = match_moments(past, 50, 0)
    assert (match.sequences[:, varying_hours:] == 7).all()
    assert match.sequences.std(axis=0) == pytest.approx(past.std(axis=0))
    assert match.within_tolerance


def test_one_past_sequence_is_repeated():
    past = history(sequences=1)
    assert (match_moments(past, 50, 0).sequences == past).all()


@pytest.mark.parametrize("count", [2, 3, 50])
def test_errors_that_are_rare_and_unrelated_still_give_their_spread(count):
    past = np.vstack([np.eye(24), -np.eye(24)]) * 100
    assert match_moments(past, count, 0).sequences.std(axis=0) == pytest.approx(past.std(axis=0))


def test_the_seed_decides_the_sample_and_rounding_in_the_history_does_not():
    past = history()
    first = match_moments(past, 50, 1).sequences
    assert np.array_equal(first, match_moments(past, 50, 1).sequences)
    assert first == pytest.approx(match_moments(past[::-1], 50, 1).sequences, abs=1e-6)
    assert np.abs(first - match_moments(past, 50, 2).sequences).mean() > 10
