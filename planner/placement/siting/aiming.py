"""Aim a directional antenna: along its aisle and down towards its clients, or straight down."""

from dataclasses import replace

import numpy as np
import shapely

from planner.placement.siting.mounting import Lines
from planner.placement.siting.sites import Sites
from planner.plan.document import Plan
from planner.plan.levels import ground_m
from planner.plan.outlines import polygon
from planner.plan.regions import racks_region, ring_edges_m
from planner.propagation.scene import Floats

_SIGHT_M = 150.0
_WORTH_FACING = 0.25  # Of the aisle's length.
_NARROWEST_M, _AISLE_WIDTH_M = 1.2, 15.0
_SHORTEST_ROW_M = 4.0
_STRAIGHT_M, _INSET_M = 0.1, 0.3
_BELOW_THE_EDGE = 0.25  # Of the beamwidth. The farthest client then loses under 1 dB.
_TILT_STEP_DEG = 5  # As finely as a bracket can be set.
_LEAST_THROW_M = 2.0


class Aisles:
    """Walls of any height, racks and clutter mark them out."""

    def __init__(self, plan: Plan, index: int, region: shapely.Geometry) -> None:
        self._plan, self._index, floor = plan, index, plan.floors[index]
        clutter = [polygon(each.outline_m) for each in floor.areas if each.kind == "clutter"]
        walls_m = np.array([(*each.start_m, *each.end_m) for each in floor.walls]).reshape(-1, 4)
        ends_m = np.concatenate([walls_m, ring_edges_m(shapely.union_all(clutter)), ring_edges_m(region.convex_hull)])
        self._lines, self._tree = (
            Lines(ends_m, np.zeros(len(ends_m))),
            shapely.STRtree(shapely.linestrings(ends_m.reshape(-1, 2, 2))),
        )

    def ends_m(self) -> Floats:
        """On the middle line of each aisle beside a row of racks, level with the row's ends."""
        rows = shapely.orient_polygons(racks_region(self._plan.floors[self._index].areas).simplify(_STRAIGHT_M))
        sides_m = ring_edges_m(rows).reshape(-1, 2, 2)
        sides_m = sides_m[np.hypot(*np.diff(sides_m, axis=1)[:, 0].T) >= _SHORTEST_ROW_M]
        along = np.diff(sides_m, axis=1)[:, 0] / np.hypot(*np.diff(sides_m, axis=1)[:, 0].T)[:, None]
        outwards = along @ [[0, -1], [1, 0]]
        beside_m = sides_m.mean(axis=1) + 2 * _STRAIGHT_M * outwards
        width_m = 2 * _STRAIGHT_M + self._sight_m(beside_m, np.degrees(np.arctan2(*outwards.T)))
        ends_m = sides_m + (outwards * width_m[:, None] / 2)[:, None] + _INSET_M * along[:, None] * [[1], [-1]]
        return ends_m[(width_m >= _NARROWEST_M) & (width_m <= _AISLE_WIDTH_M)].reshape(-1, 2)

    def tilted(self, sites: Sites) -> Sites:
        """So that the upper edge of the beam falls on the farthest client in sight. The near ones need less gain."""
        plan, floor = self._plan, self._plan.floors[self._index]
        sight_m = np.maximum(self._sight_m(sites.points_m, sites.azimuth_deg), 1.0)
        far_m = sites.points_m + (0.9 * sight_m[:, None]) * _headings(sites.azimuth_deg)
        above_m = sites.z_m + ground_m(floor, *sites.points_m.T) - ground_m(floor, *far_m.T) - plan.client.z_m
        tilts_deg = np.degrees(np.arctan2(above_m, sight_m)) + _BELOW_THE_EDGE * plan.hardware.antenna.beamwidth_deg
        return replace(sites, tilt_deg=(_TILT_STEP_DEG * np.round(tilts_deg / _TILT_STEP_DEG)).clip(-90, 90) + 0.0)

    def facing_down(self, points_m: Floats) -> Sites:
        """Those that hang high enough for their beam to spread, and not in an aisle."""
        sites = Sites.on(self._plan, self._index, points_m, 0.0, 90.0)
        racks = racks_region(self._plan.floors[self._index].areas)
        is_open = ~shapely.dwithin(racks, shapely.points(points_m), _NARROWEST_M * 2)
        return sites[is_open & (sites.z_m - self._plan.client.z_m >= _LEAST_THROW_M)]

    def aimed(self, points_m: Floats) -> Sites:
        """A site for each way along the aisle that is worth facing."""
        across = self._lines.nearest(points_m, _AISLE_WIDTH_M)[1]
        azimuths_deg = (np.degrees(np.arctan2(*across.T)).round()[:, None] + [0, 180, 90, 270]) % 360
        sight_m = self._sight_m(np.repeat(points_m, 4, axis=0), azimuths_deg.ravel()).reshape(-1, 2, 2)
        rows, axis = np.arange(len(points_m)), sight_m.sum(axis=2).argmax(axis=1)
        along_m = sight_m[rows, axis]
        point, way = np.nonzero(along_m >= _WORTH_FACING * along_m.sum(axis=1, keepdims=True))
        return Sites.on(self._plan, self._index, points_m[point], azimuths_deg[point, 2 * axis[point] + way])

    def _sight_m(self, points_m: Floats, azimuths_deg: Floats) -> Floats:
        headings = _headings(azimuths_deg)
        rays = shapely.linestrings(np.stack([points_m, points_m + _SIGHT_M * headings], axis=1))
        ray, line = self._tree.query(rays, "intersects")
        start_m, along_m = self._lines.ends_m[line, 0] - points_m[ray], np.diff(self._lines.ends_m[line], axis=1)[:, 0]
        with np.errstate(all="ignore"):
            ahead_m = _cross(start_m, along_m) / _cross(headings[ray], along_m)
        sight_m = np.full(len(rays), _SIGHT_M)
        np.fmin.at(sight_m, ray, np.abs(ahead_m))
        return sight_m


def _headings(azimuths_deg: Floats) -> Floats:
    return np.column_stack([np.sin(np.radians(azimuths_deg)), np.cos(np.radians(azimuths_deg))])


def _cross(first: Floats, second: Floats) -> Floats:
    return first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
