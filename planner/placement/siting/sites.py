"""Places for access points, as arrays."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from msgspec.structs import replace
from scipy.spatial import KDTree

from planner.placement.covering.moves import Spacing
from planner.plan.document import Plan
from planner.plan.edits import add_access_points
from planner.plan.levels import mounting_heights_m
from planner.plan.network import Antenna
from planner.propagation.scene import Floats, Indices

_FLOORS_APART_M = 1e6
_HAIR_M = 1e-6


@dataclass(frozen=True, eq=False)
class Sites:
    floor: Indices
    points_m: Floats
    azimuth_deg: Floats
    tilt_deg: Floats
    z_m: Floats

    @staticmethod
    def on(plan: Plan, floor: int, points_m: Floats, azimuth_deg: Any = None, tilt_deg: Any = None) -> "Sites":
        """As high as the plan's hardware hangs there, and unless they are given, with its angles."""
        own = plan.hardware.antenna
        angles_deg = (
            own.azimuth_deg if azimuth_deg is None else azimuth_deg,
            own.tilt_deg if tilt_deg is None else tilt_deg,
        )
        azimuths_deg, tilts_deg = (np.broadcast_to(each, len(points_m)).astype(float) for each in angles_deg)
        return Sites(
            np.full(len(points_m), floor), points_m, azimuths_deg, tilts_deg, mounting_heights_m(plan, floor, points_m)
        )

    @staticmethod
    def joined(parts: list["Sites"]) -> "Sites":
        return Sites(*map(np.concatenate, zip(*(vars(each).values() for each in parts), strict=True)))

    def __len__(self) -> int:
        return len(self.floor)

    def __getitem__(self, chosen: Any) -> "Sites":
        return Sites(*(each[chosen] for each in vars(self).values()))

    def antenna(self, plan: Plan, site: int) -> Antenna:
        return replace(
            plan.hardware.antenna, azimuth_deg=float(self.azimuth_deg[site]), tilt_deg=float(self.tilt_deg[site])
        )

    @property
    def by_floor_m(self) -> Floats:
        return by_floor_m(self.floor, self.points_m)

    def in_space_m(self, plan: Plan) -> Floats:
        elevations_m = np.array([plan.elevation_m(floor) for floor in range(len(plan.floors))])
        return np.column_stack([self.points_m, elevations_m[self.floor]])

    def spacing(self, least_m: float) -> Spacing:
        tree = KDTree(self.by_floor_m)
        pairs = tree.query_pairs(max(least_m - _HAIR_M, 0), output_type="ndarray")
        own = np.arange(len(self))
        first, second = np.concatenate([own, *pairs.T]), np.concatenate([own, *pairs.T[::-1]])
        starts = np.append(0, np.cumsum(np.bincount(first, minlength=len(self))))
        return Spacing(starts, second[np.argsort(first, kind="stable")].astype(np.int32))

    def huddles(self, least_m: float) -> Indices | None:
        """A number for each square that is too small for two."""
        squares = np.column_stack([self.points_m // (least_m / 1.415), self.floor]) if least_m else None
        return None if squares is None else np.unique(squares, axis=0, return_inverse=True)[1]

    def added_to(self, plan: Plan) -> Plan:
        """Floor by floor, from the west."""
        ordered = self[np.lexsort((*self.points_m.T[::-1], self.floor))]
        places = zip(ordered.floor.tolist(), map(tuple, ordered.points_m.tolist()), strict=True)
        added = add_access_points(plan, places).access_points[len(plan.access_points) :]
        aimed = (
            replace(each, z_m=float(ordered.z_m[site]), antenna=ordered.antenna(plan, site))
            for site, each in enumerate(added)
        )
        return replace(plan, access_points=(*plan.access_points, *aimed))


def by_floor_m(floors: Indices, points_m: Floats) -> Floats:
    """In three dimensions, with the floors so far apart that only places on one are ever near each other."""
    return np.column_stack([points_m, floors * _FLOORS_APART_M])
