"""Samples as the tensors that the network learns from, and is validated on."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor

from training.network import MIDDLE_M_PER_PX
from training.plans.samples import Sample, sample

FRESH = 2  # New drawings a step. Drawing costs about as much as learning, so each is used several times.
ECHOES = 4
ECHO_STEPS = 90
BATCH = FRESH * ECHOES
VALIDATION_BATCHES = 40

_sample = lru_cache(2 * ECHOES * ECHO_STEPS * FRESH)(sample)


class Batch(NamedTuple):
    """Bytes by sample, row, column and channel; and each sample's two scales as the network gives them."""

    image: Tensor
    fine: Tensor
    coarse: Tensor
    scales: Tensor

    @staticmethod
    def of(samples: list[Sample]) -> "Batch":
        image, fine, coarse = (
            torch.from_numpy(np.array([getattr(each, name) for each in samples]))
            for name in ("image", "fine", "coarse")
        )
        scales = [[math.log(m / MIDDLE_M_PER_PX) for m in (each.drawn_m_per_px, each.m_per_px)] for each in samples]
        return Batch(image, fine, coarse, torch.tensor(scales)[..., None, None])

    def as_shares(self) -> "Batch":
        """By sample, channel, row and column, from 0 to 1."""
        image, fine, coarse = (each.permute(0, 3, 1, 2) / 255 for each in self[:3])
        return Batch(image, fine, coarse, self.scales)


def training_batch(seed: int, step: int) -> Batch:
    first = (seed + 1) << 40
    seeds = (first + (step + echo * ECHO_STEPS) * FRESH + k for echo in range(ECHOES) for k in range(FRESH))
    return Batch.of([_sample(each).varied(first + step * BATCH + k) for k, each in enumerate(seeds)])


def validation_batches() -> list[Batch]:
    """From seeds that no training run uses."""
    seeds = np.arange(VALIDATION_BATCHES * BATCH).reshape(-1, BATCH).tolist()
    return [Batch.of([sample(seed).varied(seed) for seed in row]) for row in seeds]
