"""Where an access point may hang, and the candidate sites that the search chooses from."""

import math

import numpy as np
import shapely

from planner.plan.document import Plan
from planner.plan.footprint import footprint
from planner.plan.regions import drawn_region, floor_bounds_m, wanted_region
from planner.plan.rooms.kinds import ROOM_KINDS
from planner.plan.rooms.labelled import marked_rooms, region_of
from planner.propagation.scene import Floats, Mask

WALL_CLEARANCE_M = 0.25  # From the wall's face.
_MIN_SPACING_M = 0.5
_NUDGES = ((0, 0), (1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1))


class Mounting:
    """One floor's rule: inside the building, clear of walls, and outside the no-mount areas and rooms."""

    def __init__(self, plan: Plan, index: int) -> None:
        floor = plan.floors[index]
        wanted, building = wanted_region(floor, floor_bounds_m(plan, index)), footprint(floor.walls)
        barred = marked_rooms(floor, lambda room: not ROOM_KINDS[room.kind].takes_access_points)
        if outdoors := [room for room in barred if room.kind == "outdoors"]:
            building = building.difference(region_of(outdoors))
        mostly_indoors = building.intersection(wanted).area >= wanted.area / 2
        region = building if mostly_indoors else building.union(wanted)
        if indoors := [room for room in barred if room not in outdoors]:
            region = region.difference(region_of(indoors))
        self.region = region.difference(drawn_region(floor.areas, "no-mount"))
        shapely.prepare(self.region)
        tall = [w for w in floor.walls if w.height_m is None or w.height_m >= plan.hardware.z_m]
        self._walls = shapely.linestrings(np.array([(w.start_m, w.end_m) for w in tall]).reshape(-1, 2, 2))
        self._clearances_m = np.array([WALL_CLEARANCE_M + wall.thickness_m / 2 for wall in tall])
        self._tree = shapely.STRtree(self._walls)

    def allows(self, points_m: Floats) -> Mask:
        allowed = shapely.contains_xy(self.region, *points_m.T)
        if len(self._walls):
            points = shapely.points(points_m)
            point, wall = self._tree.query(points, "dwithin", self._clearances_m.max())
            allowed[point[shapely.distance(points[point], self._walls[wall]) < self._clearances_m[wall]]] = False
        return allowed

    def candidate_sites_m(self, about: int) -> Floats:
        """A lattice, each point nudged clear of walls, and a site in every room that the lattice misses."""
        if self.region.is_empty:
            return np.zeros((0, 2))
        spacing_m = max(math.sqrt(self.region.area / about), _MIN_SPACING_M)
        west_m, south_m, east_m, north_m = self.region.bounds
        lines_m = (_centred(west_m, east_m, spacing_m), _centred(south_m, north_m, spacing_m))
        waiting_m = np.stack(np.meshgrid(*lines_m), axis=-1).reshape(-1, 2)
        found_m = []
        for nudge in _NUDGES:
            tried_m = (waiting_m + np.array(nudge) * spacing_m / 3).round(3)
            allowed = self.allows(tried_m)
            found_m.append(tried_m[allowed])
            waiting_m = waiting_m[~allowed]
        sites_m = np.concatenate(found_m)
        sites_m = np.concatenate([sites_m, self._in_missed_rooms_m(sites_m)])
        return sites_m[np.lexsort(sites_m.T)]

    def _in_missed_rooms_m(self, sites_m: Floats) -> Floats:
        rooms = shapely.get_parts(shapely.polygonize([shapely.union_all(self._walls, grid_size=1e-4)]))
        rooms = np.concatenate([rooms, shapely.get_parts(self.region)])
        missed = np.delete(rooms, shapely.STRtree(shapely.points(sites_m)).query(rooms, "contains")[0])
        middles_m = shapely.get_coordinates(shapely.point_on_surface(missed)).round(3)
        return middles_m[self.allows(middles_m)]


def _centred(low_m: float, high_m: float, spacing_m: float) -> Floats:
    each_side = math.ceil((high_m - low_m) / 2 / spacing_m)
    return (low_m + high_m) / 2 + np.arange(-each_side, each_side + 1) * spacing_m
