"""Pull a point to a wall's end, a wall, a round angle or the grid, in that order."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from planner.plan.building import Wall
from planner.plan.picking import wall_index
from planner.plan.values import Point

_ANGLE_STEP_DEG = 15
_MAX_PULL_DEG = 4


class Snap(NamedTuple):
    point_m: Point
    kind: Literal["end", "wall", "angle", "grid", "free"]


def snap(
    point_m: Point,
    reach_m: float,
    walls: tuple[Wall, ...],
    grid_m: float | None = None,
    anchor_m: Point | None = None,
    guides_m: Sequence[Point] = (),
) -> Snap:
    """Angles are from `anchor_m`. Along one, the point also lines up with the `guides_m`."""
    index = wall_index(walls)
    if end_m := index.nearest_end(point_m, reach_m):
        return Snap(end_m, "end")
    heading = _round_heading(anchor_m, point_m, reach_m) if anchor_m else None
    if found := index.nearest(point_m, reach_m):
        wall = walls[found[0]]
        if anchor_m and heading:
            along_m = distance_to_line_along(wall, anchor_m, heading)
            if along_m is not None and math.dist(wall.point_at(along_m), point_m) <= 2 * reach_m:
                return Snap(wall.point_at(along_m), "wall")
        on_grid = index.nearest(_on_grid(point_m, grid_m, reach_m), reach_m)
        return Snap(wall.point_at(on_grid[1] if on_grid and on_grid[0] == found[0] else found[1]), "wall")
    if anchor_m and heading:
        length_m = _length_along(anchor_m, heading, point_m, reach_m, grid_m, guides_m)
        return Snap(stepped(anchor_m, heading, length_m), "angle")
    gridded_m = _on_grid(point_m, grid_m, reach_m)
    return Snap((round(gridded_m[0], 4), round(gridded_m[1], 4)), "free" if gridded_m == point_m else "grid")


def stepped(start_m: Point, heading: Point, length_m: float) -> Point:
    """An axis that the step does not move along is kept exactly, so that square corners stay square."""
    x_m, y_m = (round(at + way * length_m, 9) if way else at for at, way in zip(start_m, heading, strict=True))
    return x_m, y_m


def stepped_towards(start_m: Point, towards_m: Point, length_m: float) -> Point:
    """East, when the two points are one."""
    away_m = math.dist(start_m, towards_m)
    heading = ((towards_m[0] - start_m[0]) / away_m, (towards_m[1] - start_m[1]) / away_m) if away_m else (1.0, 0.0)
    return stepped(start_m, heading, length_m)


def distance_to_line_along(wall: Wall, through_m: Point, heading: Point) -> float | None:
    """How far along the wall a line meets it, if it does."""
    (x0, y0), (x1, y1) = wall.start_m, wall.end_m
    across = (x1 - x0) * heading[1] - (y1 - y0) * heading[0]
    if abs(across) < 1e-9:
        return None
    share = ((through_m[0] - x0) * heading[1] - (through_m[1] - y0) * heading[0]) / across
    return share * wall.length_m if -1e-9 <= share <= 1 + 1e-9 else None


def _round_heading(anchor_m: Point, point_m: Point, reach_m: float) -> Point | None:
    angle_deg = math.degrees(math.atan2(point_m[1] - anchor_m[1], point_m[0] - anchor_m[0]))
    round_deg = _ANGLE_STEP_DEG * round(angle_deg / _ANGLE_STEP_DEG)
    off_deg = abs(angle_deg - round_deg)
    if off_deg > _MAX_PULL_DEG or math.dist(anchor_m, point_m) * math.radians(off_deg) > reach_m:
        return None
    return round(math.cos(math.radians(round_deg)), 15), round(math.sin(math.radians(round_deg)), 15)


def _length_along(
    anchor_m: Point,
    heading: Point,
    point_m: Point,
    reach_m: float,
    grid_m: float | None,
    guides_m: Sequence[Point],
) -> float:
    def along_m(other_m: Point) -> float:
        return (other_m[0] - anchor_m[0]) * heading[0] + (other_m[1] - anchor_m[1]) * heading[1]

    length_m = along_m(point_m)
    lined_up = (along_m(guide_m) for guide_m in guides_m if abs(along_m(guide_m) - length_m) <= reach_m)
    return next(lined_up, _pulled(length_m, grid_m, reach_m))


def _pulled(value_m: float, grid_m: float | None, reach_m: float) -> float:
    line_m = round(round(value_m / grid_m) * grid_m, 9) if grid_m else value_m
    return line_m if abs(line_m - value_m) <= 0.7 * reach_m else value_m


def _on_grid(point_m: Point, grid_m: float | None, reach_m: float) -> Point:
    return _pulled(point_m[0], grid_m, reach_m), _pulled(point_m[1], grid_m, reach_m)
