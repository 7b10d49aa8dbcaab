"""Take false walls away, by a stroke across them or a loop round them."""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from msgspec.structs import replace

from planner.plan.building import Floor, Wall
from planner.plan.rooms.spaces import spaces_of
from planner.plan.values import Point
from planner.plan.wall_edits import Walls

LOOP_SHARE = 0.25  # A stroke that ends this near to its start, for its length, is a loop.
INSIDE_SHARE = 0.8


def stroke_region(stroke_m: Sequence[Point], reach_m: float) -> tuple[shapely.Geometry, bool]:
    """The region that a stroke marks, and whether it is a loop."""
    line = shapely.LineString([*stroke_m, stroke_m[-1]])
    if len(stroke_m) > 2 and math.dist(stroke_m[0], stroke_m[-1]) < LOOP_SHARE * line.length:
        loop = shapely.make_valid(shapely.Polygon(stroke_m))
        if loop.area > 2 * reach_m * line.length:  # Not a scribble to and fro.
            return loop, True
    return line.buffer(reach_m), False


def marked_walls(walls: Walls, region: shapely.Geometry, is_loop: bool) -> list[int]:
    """A loop takes what lies inside it, and spares the true walls that it happens to cross."""
    lines = shapely.linestrings(np.array([(each.start_m, each.end_m) for each in walls]).reshape(-1, 2, 2))
    shapely.prepare(region)
    found = np.flatnonzero(shapely.intersects(region, lines))
    if is_loop:
        inside_m = shapely.length(shapely.intersection(lines[found], region))
        found = found[inside_m >= INSIDE_SHARE * shapely.length(lines[found])]
    return found.tolist()


def erased(floor: Floor, region: shapely.Geometry, is_loop: bool) -> Floor:
    """A loop also takes the names and the doubts inside it."""
    gone = {floor.walls[index] for index in marked_walls(floor.walls, region, is_loop)}
    floor = without_walls(floor, gone)

    def is_looped(point_m: Point) -> bool:
        return is_loop and bool(gone) and bool(shapely.intersects_xy(region, *point_m))

    doubts = tuple(each for each in floor.doubts if not (each.kind in ("missing", "extra") and is_looped(each.point_m)))
    labels = tuple(
        each for each in floor.labels if not (is_looped(each.point_m) and _is_roomless(each.point_m, floor.walls))
    )
    return replace(floor, labels=labels, doubts=doubts)


def without_walls(floor: Floor, gone: set[Wall]) -> Floor:
    """Doubts about walls that are all gone go too."""
    doubts = tuple(each for each in floor.doubts if not (each.walls and gone.issuperset(each.walls)))
    return replace(floor, walls=tuple(wall for wall in floor.walls if wall not in gone), doubts=doubts)


def _is_roomless(point_m: Point, walls: Walls) -> bool:
    return bool(spaces_of(walls).holding(np.array([complex(*point_m)]))[0] < 0)
