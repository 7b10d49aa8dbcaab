"""Edits to one floor's walls that keep joints closed and never lay one wall over another."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import shapely
from msgspec.structs import replace

from planner.errors import InputError
from planner.plan.building import Opening, Wall
from planner.plan.picking import wall_index
from planner.plan.snapping import distance_to_line_along
from planner.plan.values import Point

Walls = tuple[Wall, ...]

JOINED_M = 0.002
_SAME_LINE_M = 0.02
_MIN_LENGTH_M = 0.02
_MIN_OPENING_M = 0.05


def add_walls(walls: Walls, added: Iterable[Wall]) -> Walls:
    """Stretches that lie on an existing wall are left out: two rooms drawn side by side share one."""
    ends_m, pieces = wall_index(walls).ends_m, []
    for wall in (each for each in added if each.length_m >= _MIN_LENGTH_M):
        east, north = np.subtract(wall.end_m, wall.start_m) / wall.length_m
        offset_m = ends_m - wall.start_m
        in_line = np.flatnonzero((np.abs(offset_m @ (-north, east)) < _SAME_LINE_M).all(axis=1))
        rivals = [other for other in in_line.tolist() if _share_heights(walls[other], wall)]
        reached_m = 0.0
        for low_m, high_m in [
            *sorted(np.sort(offset_m[rivals] @ (east, north)).tolist()),
            (math.inf, math.inf),
        ]:
            if min(low_m, wall.length_m) - reached_m >= _MIN_LENGTH_M:
                pieces.append(part_of(wall, reached_m, min(low_m, wall.length_m)))
            reached_m = max(reached_m, high_m)
    return (*walls, *pieces)


def _share_heights(first: Wall, second: Wall) -> bool:
    tops_m = [wall.height_m for wall in (first, second) if wall.height_m is not None]
    return max(first.bottom_m, second.bottom_m) < min(tops_m, default=math.inf)


def part_of(wall: Wall, start_m: float, end_m: float) -> Wall:
    """A stretch of a wall, with the parts of its openings that fall in it."""
    if start_m <= 0 and end_m >= wall.length_m:
        return wall
    openings = []
    for each in wall.openings:
        low_m, high_m = (
            max(each.centre_m - each.width_m / 2, start_m),
            min(each.centre_m + each.width_m / 2, end_m),
        )
        if high_m - low_m >= _MIN_OPENING_M:
            openings.append(replace(each, centre_m=(low_m + high_m) / 2 - start_m, width_m=round(high_m - low_m, 9)))
    return replace(wall, start_m=wall.point_at(start_m), end_m=wall.point_at(end_m), openings=tuple(openings))


def under_opening(wall: Wall, opening: Opening) -> Wall:
    return part_of(wall, opening.centre_m - opening.width_m / 2, opening.centre_m + opening.width_m / 2)


def split_wall(walls: Walls, index: int, along_m: float) -> Walls:
    wall = walls[index]
    if not _MIN_LENGTH_M <= along_m <= wall.length_m - _MIN_LENGTH_M:
        raise InputError("that is the wall's end: split it further along")
    return (
        *walls[:index],
        part_of(wall, 0, along_m),
        *walls[index + 1 :],
        part_of(wall, along_m, wall.length_m),
    )


def fitted(opening: Opening, length_m: float) -> Opening:
    """Slid, and narrowed if need be, to lie within a wall of this length."""
    width_m = max(min(opening.width_m, length_m), _MIN_OPENING_M)
    centre_m = max(min(opening.centre_m, length_m - width_m / 2), width_m / 2)
    return replace(opening, centre_m=round(centre_m, 6), width_m=width_m)


def resized(wall: Wall, along: float, across: float) -> Wall:
    """Its openings and its thickness, by these factors, once its ends have been scaled."""
    openings = (replace(each, centre_m=each.centre_m * along, width_m=each.width_m * along) for each in wall.openings)
    thickness_m = wall.thickness_m if across == 1 else min(round(wall.thickness_m * across, 3), 10.0)
    return replace(wall, openings=tuple(fitted(each, wall.length_m) for each in openings), thickness_m=thickness_m)


def with_opening(walls: Walls, index: int, opening: Opening, part: int | None = None) -> Walls:
    """Add an opening to a wall, or put it in the place of opening number `part`."""
    wall = walls[index]
    opening, openings = fitted(opening, wall.length_m), list(wall.openings)
    for number, other in enumerate(openings):
        if number != part and abs(other.centre_m - opening.centre_m) < (other.width_m + opening.width_m) / 2 - 1e-6:
            raise InputError(f"there is a {other.kind} in the way")
    at = len(openings) if part is None else part
    openings[at : at + 1] = [opening]
    return (*walls[:index], replace(wall, openings=tuple(openings)), *walls[index + 1 :])


def move_ends(walls: Walls, moves: Mapping[Point, Point]) -> Walls:
    """Move corners. Walls that end there follow, and so do walls that butt against one that moved."""
    if not moves or not walls:
        return walls
    ends_m = wall_index(walls).ends_m.reshape(-1, 2)
    sources = list(moves)
    targets = {end: moves[sources[source]] for source, end in _touching(ends_m, shapely.points(sources))}
    moved = _with_ends(walls, targets)
    changed = sorted({end // 2 for end in targets})
    for which, end in _touching(ends_m, shapely.linestrings(ends_m.reshape(-1, 2, 2)[changed])):
        host = changed[which]
        if end not in targets and end // 2 != host:
            targets[end] = _kept_against(walls[host], moved[host], walls[end // 2], tuple(ends_m[end].tolist()))
    return _with_ends(walls, targets)


def _touching(ends_m: np.ndarray, shapes: Any) -> list[tuple[int, int]]:
    """Pairs of a shape and an end that lies on it."""
    if not len(shapes):
        return []
    west_m, south_m, east_m, north_m = shapely.total_bounds(shapes) + 2 * JOINED_M * np.array([-1, -1, 1, 1])
    x_m, y_m = ends_m.T
    near = np.flatnonzero((x_m >= west_m) & (x_m <= east_m) & (y_m >= south_m) & (y_m <= north_m))
    shape, end = shapely.STRtree(shapely.points(ends_m[near])).query(shapes, "dwithin", JOINED_M)
    return list(zip(shape.tolist(), near[end].tolist(), strict=True))


def _kept_against(before: Wall, after: Wall, butting: Wall, end_m: Point) -> Point:
    """The butting wall keeps its direction if it can, and otherwise its share of the way along."""
    heading = (butting.end_m[0] - butting.start_m[0], butting.end_m[1] - butting.start_m[1])
    along_m = distance_to_line_along(after, end_m, heading)
    if along_m is None:
        if shapely.dwithin(shapely.LineString([after.start_m, after.end_m]), shapely.Point(end_m), JOINED_M):
            return end_m
        along_m = math.dist(before.start_m, end_m) * after.length_m / max(before.length_m, 1e-9)
    return after.point_at(along_m)


def _with_ends(walls: Walls, targets: Mapping[int, Point]) -> Walls:
    result = list(walls)
    for index in {end // 2 for end in targets}:
        old = walls[index]
        new = replace(old, start_m=targets.get(2 * index, old.start_m), end_m=targets.get(2 * index + 1, old.end_m))
        # Openings keep their distance from the end that stayed.
        shift_m = new.length_m - old.length_m if new.end_m == old.end_m else 0.0
        openings = (fitted(replace(each, centre_m=each.centre_m + shift_m), new.length_m) for each in old.openings)
        result[index] = replace(new, openings=tuple(openings))
    return tuple(result)
