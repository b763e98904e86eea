import numpy as np
import pytest

from gomcli.scenarios.draw import distortion, draw
from gomcli.scenarios.reduction import Reduction, reduce_sequences


def one_hour(samples_mw, kept, probability, high_mw=100.0, match=True):
    reduction = Reduction(np.array(kept), np.array(probability), 1.0)
    return draw(np.reshape(samples_mw, (-1, 1, 1)).astype(float), reduction, np.array([high_mw]), match)


def test_kept_scenarios_are_shifted_and_stretched():
    """The samples have a mean of 50 and a deviation of 5."""
    assert one_hour([43, 49, 51, 57], [0, 1], [0.5, 0.5]).parts_mw.ravel() == pytest.approx([45, 55])


def test_where_a_bound_denies_the_spread_the_mean_is_still_met():
    assert one_hour([0, 0, 1, 19], [0, 2], [0.5, 0.5]).parts_mw.ravel() == pytest.approx([0, 10])


def test_a_lone_scenario_is_the_mean():
    assert one_hour([0, 0, 6], [0], [1.0]).parts_mw.ravel() == pytest.approx([2])


def test_means_and_bounds_hold_on_random_sets_with_guards():
    for seed in range(30):
        random = np.random.default_rng(seed)
        high_mw = random.uniform(1, 1000, random.integers(1, 4))
        factors = random.normal(random.uniform(0.2, 0.8), 0.6, (40, len(high_mw), 6)).clip(0, 1)
        samples_mw = factors * high_mw[:, np.newaxis]
        reduction = reduce_sequences(samples_mw.sum(axis=1), int(random.integers(1, 8)))
        guards_mw = [samples_mw.min(axis=0), samples_mw.max(axis=0)]
        found = draw(samples_mw, reduction, high_mw, True, guards_mw, 0.01)
        assert np.tensordot(found.probability, found.parts_mw, 1) == pytest.approx(samples_mw.mean(axis=0))
        assert (found.parts_mw >= 0).all() and (found.parts_mw <= high_mw[:, np.newaxis]).all()
        assert np.array_equal(found.parts_mw[-2:], guards_mw)


def test_distortion_pools_the_hours_of_all_days():
    days = [one_hour([0, 0, 6], [0], [1.0], match=False), one_hour([1, 5], [0, 1], [0.5, 0.5], match=False)]
    assert distortion("wind", days) == pytest.approx(
        {
            "wind_reduction_distance_mw": 1,
            "wind_reduction_bias_mw": -1,
            "wind_reduction_hourly_bias_mw": np.sqrt(2),
            "wind_spread_kept": np.sqrt(4 / (8 + 4)),
        }
    )
