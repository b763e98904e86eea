from itertools import combinations

import numpy as np
import pytest

from gomcli.scenarios.reduction import reduce_sequences


def distance(sequences, kept):
    differences = sequences[:, np.newaxis] - sequences[list(kept)]
    return np.sqrt((differences**2).mean(axis=2)).min(axis=1).mean()


def random_sets(number):
    """Random walks, skewed values and values with many ties, each with a count to keep."""
    for seed in range(number):
        random = np.random.default_rng(seed)
        shape = (random.integers(6, 13), random.choice([1, 3, 24, 72]))
        kinds = (
            random.normal(size=shape).cumsum(axis=1),
            random.exponential(size=shape),
            random.integers(0, 3, shape),
        )
        yield kinds[seed % 3].astype(float), int(random.integers(1, 5))


def test_a_hand_solved_set_in_which_forward_selection_alone_fails():
    # Forward selection takes the median, 5, then 11, for a distance of 15/7. A swap gives up the median.
    reduction = reduce_sequences(np.array([[0.0], [1], [1], [5], [10], [11], [12]]), 2)
    assert reduction.kept.tolist() == [1, 5]
    assert reduction.probability == pytest.approx([4 / 7, 3 / 7])
    assert reduction.distance == pytest.approx(7 / 7)


def test_the_distance_is_close_to_the_best_of_all_subsets():
    ratios = []
    for sequences, count in random_sets(300):
        best = min(distance(sequences, kept) for kept in combinations(range(len(sequences)), count))
        found = distance(sequences, reduce_sequences(sequences, count).kept)
        ratios.append(found / best if found else 1)
    assert max(ratios) <= 1.15
    assert np.mean(ratios) <= 1.005
    assert np.mean(np.isclose(ratios, 1)) >= 0.9


def test_each_sequence_gives_its_probability_to_the_nearest_kept_and_no_swap_helps():
    for sequences, count in random_sets(90):
        reduction = reduce_sequences(sequences, count)
        kept = reduction.kept.tolist()
        assert len(kept) == min(count, len(np.unique(sequences, axis=0)))
        assert reduction.distance == pytest.approx(distance(sequences, kept))
        assert reduction.probability.sum() == pytest.approx(1, abs=1e-12)
        apart = np.linalg.norm(sequences[:, np.newaxis] - sequences[kept], axis=2)
        nearest = np.isclose(apart, apart.min(axis=1, keepdims=True))
        joined = np.round(reduction.probability * len(sequences))
        assert (joined >= nearest[nearest.sum(axis=1) == 1].sum(axis=0)).all()
        assert (joined <= nearest.sum(axis=0)).all()
        for others in combinations(kept, len(kept) - 1):
            swapped = min(distance(sequences, [*others, added]) for added in range(len(sequences)))
            assert swapped >= reduction.distance - 1e-8


def test_a_small_set_is_kept_whole_with_its_twins_merged():
    reduction = reduce_sequences(np.array([[1.0, 2], [3, 4], [1, 2], [1, 5]]), 12)
    assert (reduction.kept.tolist(), reduction.probability.tolist()) == ([0, 1, 3], [0.5, 0.25, 0.25])
    assert reduction.distance == 0
