"""How the model's errors vary in real buildings. `python -m benchmarks.spreads` learns the figures."""

from dataclasses import dataclass, fields
from functools import cache

import msgspec
import numpy as np

from planner.bundled import resource_table
from planner.propagation.scene import Floats, Indices, Mask

_MIDDLE_M = 12.0
_LARGE_M = 20.0


class Spreads(msgspec.Struct, frozen=True):
    """Standard deviations, and how far each carries. `resources/errors.toml` explains them."""

    unit_db: float
    floor_db: float
    slope_db: float
    place_db: float
    place_m: float
    near_db: float
    near_m: float
    ray_db: float
    ray_rad: float
    ray_range: float
    noise_db: float


@cache
def learnt_spreads() -> Spreads:
    return msgspec.convert(resource_table("errors")["spreads"], Spreads)


@dataclass(frozen=True)
class Ends:
    """Where some links end, and whose they are."""

    points_m: Floats  # [link, x or y]
    floor: Indices
    from_radio_m: Floats  # [link, x, y or z]
    radio: Indices  # Which of the survey's sources. Radios that were not surveyed have negative numbers.
    unit: Indices  # The same for the hardware, which on a stand is several sources.

    def take(self, rows: Indices | Mask | slice) -> "Ends":
        return Ends(*(getattr(self, each.name)[rows] for each in fields(self)))

    @staticmethod
    def joined(parts: "list[Ends]") -> "Ends":
        return Ends(*(np.concatenate([getattr(part, each.name) for part in parts]) for each in fields(Ends)))

    def series(self) -> dict[tuple[int, int], Indices]:
        """The links of each radio on each floor."""
        order = np.lexsort((self.floor, self.radio))
        cuts = np.flatnonzero((np.diff(self.radio[order]) != 0) | (np.diff(self.floor[order]) != 0)) + 1
        return {(int(self.radio[e[0]]), int(self.floor[e[0]])): e for e in np.split(order, cuts) if len(e)}


def for_site(spreads: Spreads, ends: Ends) -> Spreads:
    """In a home the rooms are small, and shadows carry less far than in a large building."""
    points_m = np.vstack([ends.points_m, ends.points_m - ends.from_radio_m[:, :2]])
    span_m = float(np.ptp(points_m, axis=0).max()) if len(points_m) else _LARGE_M
    share = min(max(span_m / _LARGE_M, 0.5), 1)
    return msgspec.structs.replace(spreads, place_m=share * spreads.place_m, near_m=share * spreads.near_m)


def _decay(first: Floats, second: Floats) -> Floats:
    """Exponential, as shadowing is."""
    from scipy.spatial.distance import cdist

    return np.exp(-cdist(first, second))


def place_covariance(spreads: Spreads, first_m: Floats, second_m: Floats) -> Floats:
    """Of what all radios share, between points of one floor."""
    return spreads.place_db**2 * _decay(first_m / spreads.place_m, second_m / spreads.place_m)


def own_covariance(spreads: Spreads, first: Ends, second: Ends) -> Floats:
    """Between links of one radio to one floor. Those that leave it the same way meet the same things."""
    (decades, rays), (other_decades, other_rays) = (_seen_from_radio(spreads, each) for each in (first, second))
    covariance = spreads.near_db**2 * _decay(first.points_m / spreads.near_m, second.points_m / spreads.near_m)
    covariance += spreads.ray_db**2 * _decay(rays, other_rays)
    covariance += np.outer(spreads.slope_db**2 * decades, other_decades) + spreads.floor_db**2
    return covariance


def own_variance(spreads: Spreads, ends: Ends) -> Floats:
    decades = _seen_from_radio(spreads, ends)[0]
    return spreads.near_db**2 + spreads.ray_db**2 + spreads.floor_db**2 + (spreads.slope_db * decades) ** 2


def _seen_from_radio(spreads: Spreads, ends: Ends) -> tuple[Floats, Floats]:
    distance_m = np.maximum(np.linalg.norm(ends.from_radio_m, axis=1), 1)
    headings = ends.from_radio_m[:, :2] / distance_m[:, None] / spreads.ray_rad
    return np.log10(distance_m / _MIDDLE_M), np.column_stack([headings, np.log(distance_m) / spreads.ray_range])
