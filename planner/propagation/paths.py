"""What a model may ask about a set of paths, whether they are a map's cells or single links."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from planner.propagation.foliage import Medium
from planner.propagation.saturation import add_saturated
from planner.propagation.scene import Floats

Values = Floats | float
MIN_DISTANCE_M = 1.0


class Paths(ABC):
    """Each answer is an array with one value a path, or one number that holds for them all."""

    frequency_mhz: Values
    material_loss_db: Floats  # By the scene's material index.
    material_ids: tuple[str, ...] = ()
    tx_height_m: Values
    rx_height_m: Values
    rise_m: Values
    range_m: Floats  # The true 3D length.
    media: tuple[Medium, ...]  # By thicket.
    humidity: Floats | None = None  # Where a survey gives it.
    offsets_m: tuple[Floats, Floats, Values]  # Of the receivers: east, north and up.

    @abstractmethod
    def wall_sum(self, by_material: Floats, max_factor: float = 1.0) -> Values:
        """The sum over crossed walls, doors and windows of a weight × min(1 / cos θ, max_factor)."""

    @abstractmethod
    def slab_sum(self, by_material: Floats) -> Values:
        """The sum of a weight over crossed slabs."""

    @abstractmethod
    def depth_m(self, thicket: int) -> Floats:
        """How far the straight path runs within a thicket."""

    @abstractmethod
    def least_bent_db(self, n: float, turn_db: float) -> Values:
        """The least of 10 n log length + walls + turn loss over paths with one bend; infinite without one."""

    def zone_loss_db(self) -> Values:
        by_knee: dict[float | None, Values] = {}
        for index, each in enumerate(self.media):
            loss_db = each.loss_db(self.depth_m(index), self.frequency_mhz)
            by_knee[each.knee_db] = by_knee[each.knee_db] + loss_db if each.knee_db in by_knee else loss_db
        total_db = np.zeros_like(self.range_m) + by_knee.pop(None, 0.0)
        for knee_db, sums_db in by_knee.items():
            add_saturated(total_db, np.asarray(sums_db), float(knee_db or 0))
        return total_db

    @property
    def distance_m(self) -> Floats:
        """The 3D length, held at 1 m or more."""
        return np.maximum(self.range_m, MIN_DISTANCE_M)

    def slopes_db(self, n1: float, n2: float | None = None, break_m: Values = 1.0) -> Floats:
        """10 n1 log d, with slope n2 beyond the break. A new array, which the caller may add to."""
        n2, log_distance = n1 if n2 is None else n2, np.log10(self.distance_m)
        return 10 * n2 * log_distance + 10 * (n1 - n2) * np.minimum(log_distance, np.log10(break_m))

    @cached_property
    def floor_count(self) -> Values:
        return self.slab_sum(np.ones_like(self.material_loss_db))

    def wall_count(self) -> Values:
        return self.wall_sum(np.ones_like(self.material_loss_db))

    def wall_loss_db(self, max_factor: float = 1.0) -> Values:
        return self.wall_sum(self.material_loss_db, max_factor)

    def with_walls_db(self, loss_db: Floats, level_db: Values, max_factor: float = 1.0) -> Floats:
        """The sum of the two and the walls' loss. It may be written over `loss_db`, which saves a map two passes."""
        return loss_db + level_db + self.wall_loss_db(max_factor)

    def floor_loss_db(self, max_factor: float = 1.0) -> Values:
        loss_db = self.slab_sum(self.material_loss_db)
        if max_factor == 1 or (isinstance(loss_db, float) and not loss_db):
            return loss_db
        slant = self.range_m / np.maximum(np.abs(self.rise_m), 1e-12).astype(self.range_m.dtype)
        return loss_db * np.clip(slant, 1.0, max_factor)
