"""The generator of training plans."""

import numpy as np
import pytest

from training.plans.paper import COARSE_MAPS, FINE_MAPS
from training.plans.samples import sample


@pytest.fixture(scope="module")
def samples():
    return [sample(seed) for seed in range(40)]


def test_a_seed_decides_the_sample(samples):
    assert np.array_equal(sample(7).image, samples[7].image)
    assert not np.array_equal(samples[7].image, samples[8].image)


def test_walls_are_marked_where_there_is_ink(samples):
    darkness = np.array([255 - each.image.mean(axis=2) for each in samples])
    bodies = np.array([each.fine[..., FINE_MAPS.index("body")] > 127 for each in samples])
    assert darkness[bodies].mean() > 1.5 * darkness[~bodies].mean()


def test_every_map_is_taught(samples):
    assert np.array([each.coarse for each in samples]).max(axis=(0, 1, 2)).tolist() == [255] * len(COARSE_MAPS)
