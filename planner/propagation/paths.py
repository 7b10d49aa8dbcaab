"""What a model may ask about a set of paths, whether they are a map's cells or single links."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from planner.propagation.scene import Floats

Values = Floats | float
MIN_DISTANCE_M = 1.0


class Paths(ABC):
    """Each answer is an array with one value a path, or one number that holds for them all."""

    frequency_mhz: Values
    material_loss_db: Floats  # By the scene's material index.
    tx_height_m: Values
    rx_height_m: Values
    rise_m: Values
    range_squared_m2: Floats

    @abstractmethod
    def wall_sum(self, by_material: Floats, max_factor: float = 1.0) -> Values:
        """The sum over crossed walls, doors and windows of a weight × min(1 / cos θ, max_factor)."""

    @abstractmethod
    def slab_sum(self, by_material: Floats) -> Values:
        """The sum of a weight over crossed slabs."""

    @property
    def range_m(self) -> Floats:
        """The true 3D length."""
        return np.sqrt(self.range_squared_m2)

    @property
    def distance_m(self) -> Floats:
        """The 3D length, held at 1 m or more."""
        return np.maximum(self.range_m, MIN_DISTANCE_M)

    @property
    def log_distance(self) -> Floats:
        """log10 of `distance_m`. A new array, which the caller may change in place."""
        values = np.maximum(self.range_squared_m2, MIN_DISTANCE_M**2)
        np.log(values, out=values)  # NumPy vectorises log on more processors than log10.
        values *= 0.5 / float(np.log(10))
        return values

    @cached_property
    def floor_count(self) -> Values:
        return self.slab_sum(np.ones_like(self.material_loss_db))

    def wall_count(self) -> Values:
        return self.wall_sum(np.ones_like(self.material_loss_db))

    def wall_loss_db(self, max_factor: float = 1.0) -> Values:
        return self.wall_sum(self.material_loss_db, max_factor)

    def floor_loss_db(self, max_factor: float = 1.0) -> Values:
        loss_db = self.slab_sum(self.material_loss_db)
        if max_factor == 1 or not np.any(loss_db):
            return loss_db
        slant = self.range_m / np.maximum(np.abs(self.rise_m), 1e-9).astype(self.range_squared_m2.dtype)
        return loss_db * np.clip(slant, 1.0, max_factor)
