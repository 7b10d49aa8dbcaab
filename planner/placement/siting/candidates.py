"""The sites that the search chooses from, on one floor."""

import math
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from planner.placement.siting.aiming import Aisles
from planner.placement.siting.mounting import Mounting, Rule
from planner.placement.siting.sites import Sites
from planner.plan.document import Plan
from planner.plan.rooms.labelled import rooms_of
from planner.propagation.scene import Floats, Indices

_MIN_STEP_M = 0.5
_SAME_SITE_M = 0.3
_NOWHERE = np.zeros((0, 2))
_BARRED_THINNING = 4  # Sites that break a rule only tell what it costs.
_LEAST_GAP_M = 0.2  # From a wall, even for those.


class Candidates:
    def __init__(self, plan: Plan, floor: int, about: int) -> None:
        self.plan, self.floor, self.mounting = plan, floor, Mounting(plan, floor)
        antenna = plan.hardware.antenna
        self._is_aimed = antenna.is_directional and plan.mounting.aim and not self.mounting.on_walls
        self._is_tilted = antenna.is_directional and plan.mounting.tilt
        self._about = max(about * 2 // 3 if self._is_aimed else about, 1)
        self.step_m = _step_m(self.mounting.allowed_region, self._about)
        kept = [(each.x_m, each.y_m) for each in plan.access_points if each.floor == floor]
        self._kept = shapely.STRtree(shapely.points(np.array(kept).reshape(-1, 2)))

    @cached_property
    def middles_m(self) -> Floats:
        """Of the rooms, and of the parts of the allowed region."""
        shapes = np.array([room.shape for room in rooms_of(self.plan.floors[self.floor])], object)
        shapes = np.concatenate([shapes, shapely.get_parts(self.mounting.allowed_region)])
        shapes = shapes[shapely.area(shapes) > 0]
        centres = shapely.centroid(shapes)
        return shapely.get_coordinates(
            np.where(shapely.contains(shapes, centres), centres, shapely.point_on_surface(shapes))
        )

    def near(self, points_m: Floats) -> Sites:
        """The allowed sites nearest to these points, each once."""
        points_m, facing_deg = self.mounting.nearest_allowed(points_m, max(self.step_m, 3.0))
        first = np.sort(np.unique((points_m / _SAME_SITE_M).round(), axis=0, return_index=True)[1])
        first = first[~self._too_close(points_m[first])]
        if self.mounting.on_walls:
            sites = Sites.on(self.plan, self.floor, points_m[first], facing_deg[first])
            return self._aisles.tilted(sites) if self._is_tilted else sites
        return self._facing(points_m[first])

    def lattice(self) -> Sites:
        """With the middle of every room, and the ends of the aisles between racks."""
        ends_m = self._aisles.ends_m() if any(each.is_rack for each in self.plan.floors[self.floor].areas) else _NOWHERE
        return self.near(
            np.concatenate([self.middles_m, ends_m, _lattice_m(self.mounting.allowed_region, self.step_m)])
        )

    def barred(self) -> tuple[Sites, Indices]:
        """Sites where one could hang but for a rule, and that rule."""
        region = self.mounting.anywhere
        points_m = np.concatenate([self.middles_m, _lattice_m(region, _step_m(region, self._about / _BARRED_THINNING))])
        points_m = points_m[self.mounting.every_line.nearest(points_m, _LEAST_GAP_M)[0] >= _LEAST_GAP_M].round(2)
        rules = self.mounting.broken(points_m)
        rules[(rules == Rule.NONE) & self._too_close(points_m)] = Rule.SPACING
        barred = rules > Rule.NO_MOUNT
        return Sites.on(self.plan, self.floor, points_m[barred]), rules[barred]

    def _facing(self, points_m: Floats) -> Sites:
        is_aimed = self._is_aimed and len(points_m)
        sites = self._aisles.aimed(points_m) if is_aimed else Sites.on(self.plan, self.floor, points_m)
        if not self._is_tilted:
            return sites
        return Sites.joined([self._aisles.tilted(sites), self._aisles.facing_down(points_m)])

    @cached_property
    def _aisles(self) -> Aisles:
        return Aisles(self.plan, self.floor, self.mounting.anywhere)

    def _too_close(self, points_m: Floats) -> np.ndarray:
        close = self._kept.query(shapely.points(points_m), "dwithin", self.plan.mounting.spacing_m - 1e-6)[0]
        return np.isin(np.arange(len(points_m)), close)


def _step_m(region: BaseGeometry, about: float) -> float:
    return max(math.sqrt(region.area / about), _MIN_STEP_M)


def _lattice_m(region: BaseGeometry, step_m: float) -> Floats:
    if region.is_empty:
        return _NOWHERE
    west_m, south_m, east_m, north_m = region.bounds
    points_m = np.stack(np.meshgrid(_centred(west_m, east_m, step_m), _centred(south_m, north_m, step_m)), axis=-1)
    shapely.prepare(region)
    return points_m[shapely.contains_xy(region, points_m[..., 0], points_m[..., 1])]


def _centred(low_m: float, high_m: float, step_m: float) -> Floats:
    each_side = math.ceil((high_m - low_m) / 2 / step_m)
    return (low_m + high_m) / 2 + np.arange(-each_side, each_side + 1) * step_m
