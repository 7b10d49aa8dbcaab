"""The generator of training plans. It needs the `training` extra."""

import numpy as np
import pytest

pytest.importorskip("cv2")
sample = pytest.importorskip("training.plans.samples").sample


def test_a_seed_decides_the_sample():
    assert np.array_equal(sample(7).darkness, sample(7).darkness)
    assert not np.array_equal(sample(7).darkness, sample(8).darkness)


def test_walls_are_marked_where_there_is_ink():
    samples = [sample(seed) for seed in range(40)]
    on_walls = np.concatenate([each.darkness[each.fine[1] > 0.5] for each in samples])
    assert on_walls.mean() > 2 * np.mean([each.darkness.mean() for each in samples])
