"""Seeded random choices."""

import math
import random
from typing import TypeVar

import numpy as np

T = TypeVar("T")


class Dice(random.Random):
    def chance(self, share: float) -> bool:
        return self.random() < share

    def one_of(self, *options: T) -> T:
        return self.choice(options)

    def spread(self, low: float, high: float) -> float:
        """Even in its logarithm."""
        return math.exp(self.uniform(math.log(low), math.log(high)))

    def arrays(self) -> np.random.Generator:
        return np.random.default_rng(self.getrandbits(63))
