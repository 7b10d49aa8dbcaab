"""Where a path may bend: just off free ends and outward corners, and at the jambs of doors."""

import math
from functools import lru_cache

import numpy as np
import shapely

from planner.propagation.scene import DOOR, Floats, Scene

_JOINED_M = 0.002
_CLEAR_M = 0.15  # Walls are centre lines, and a path has to clear their thickness.
_MIN_OPEN_RAD = math.radians(195)  # Flatter corners, such as those along a curve, hide too little to matter.


@lru_cache(8)
def pivots_m(scene: Scene, z_m: float) -> Floats:
    """[n, 2], among the walls that stand at this height."""
    walls_m = scene.walls_m
    lengths_m = np.hypot(*(walls_m[:, 2:4] - walls_m[:, :2]).T)
    standing = (walls_m[:, 4] <= z_m) & (z_m < walls_m[:, 5]) & (lengths_m > 2 * _JOINED_M)
    ends_m, doors = walls_m[standing, :4].reshape(-1, 2, 2), scene.wall_kind[standing] == DOOR
    along = (ends_m[:, 1] - ends_m[:, 0]) / lengths_m[standing, None]
    beside_m = _CLEAR_M / 2 * along[doors] @ [[0, 1], [-1, 0]]
    jambs_m = [ends_m[doors, end] + inwards * _CLEAR_M * along[doors] + beside_m for end, inwards in ((0, 1), (1, -1))]
    return np.concatenate([_corners_m(ends_m), *jambs_m])


def _corners_m(ends_m: Floats) -> Floats:
    if not len(ends_m):
        return np.zeros((0, 2))
    points_m = ends_m.reshape(-1, 2)
    points_m = points_m[np.sort(np.unique((points_m - points_m[0]).round(3), axis=0, return_index=True)[1])]
    point, wall = shapely.STRtree(shapely.linestrings(ends_m)).query(shapely.points(points_m), "dwithin", _JOINED_M)
    # Each wall at a point has an arm towards each end that is not the point itself.
    arms_m, point = (ends_m[wall] - points_m[point, None]).reshape(-1, 2), np.repeat(point, 2)
    real = np.hypot(*arms_m.T) > _JOINED_M
    point, angle = point[real], np.arctan2(arms_m[real, 1], arms_m[real, 0])
    order = np.lexsort((angle, point))
    point, angle = point[order], angle[order]
    is_last = np.append(point[1:] != point[:-1], True)
    opening = np.where(is_last, angle[np.searchsorted(point, point)] + 2 * math.pi, np.roll(angle, -1)) - angle
    outward = opening > _MIN_OPEN_RAD
    middle = (angle + opening / 2)[outward]
    return points_m[point[outward]] + _CLEAR_M * np.column_stack([np.cos(middle), np.sin(middle)])
