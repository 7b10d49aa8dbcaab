"""Walls found again within a box. Nothing there is taken for a frame or a stray, as the user says that it is plan."""

from itertools import compress

import numpy as np
import shapely
from msgspec.structs import replace

from planner.errors import InputError
from planner.geometry.lines import ends_of, points_of, shapes, united
from planner.plan.building import Floor, Wall
from planner.plan.item_edits import map_points
from planner.plan.touch_up.joining import add_joined
from planner.plan.values import Bounds
from planner.plan.wall_edits import Walls, part_of, resized
from planner.progress import Progress
from planner.progress import part_of as steps_of
from planner.recognition.floors.traced import finished_tracing
from planner.recognition.sheet import Sheet, Visible
from planner.recognition.tracing.walls import traced_walls
from planner.recognition.vision.apparent_size import SETTLED, find_size
from planner.recognition.vision.regions import see
from planner.repairs.backdrop import strokes_under

CONTEXT_M = 3.0
MIN_SIDE_M = 1.0
SAME_WALL_M = 0.3
SAME_SHARE = 0.6
MIN_WALL_M = 0.3


def searched_again(floor: Floor, backdrop: Visible, box_m: Bounds, progress: Progress) -> Floor:
    """Walls that the user drew, changed or removed stay so. The others in the box give way to what is seen."""
    if min(box_m[2] - box_m[0], box_m[3] - box_m[1]) < MIN_SIDE_M:
        raise InputError("drag a box round the part of the plan to search")
    box, imported = shapely.box(*box_m), set(floor.imported_walls)
    edited = list(imported.symmetric_difference(floor.walls))
    found = _clipped(_seen_walls(floor, backdrop, box.buffer(CONTEXT_M).bounds, progress), box)
    stale = {wall for wall in floor.walls if wall in imported and box.covers(shapes(ends_of([wall]))[0])}
    stale -= set(compress(listed := list(stale), _lie_on(listed, found)))  # What is seen again is left as it is.
    kept = tuple(wall for wall in floor.walls if wall not in stale)
    taken = shapely.union_all(shapely.buffer(shapes(ends_of([*kept, *edited])), SAME_WALL_M, cap_style="flat"))
    walls = add_joined(kept, _clipped(found, box.difference(taken), 2 * SAME_WALL_M + MIN_WALL_M))
    return replace(
        floor,
        walls=walls,
        doubts=tuple(
            e
            for e in floor.doubts
            if not (
                e.kind in ("missing", "extra")
                and box.covers(shapely.multipoints([e.point_m, *(w.start_m for w in e.walls)]))
            )
        ),
    )


def _seen_walls(floor: Floor, backdrop: Visible, bounds: Bounds, progress: Progress) -> list[Wall]:
    """At the size that suits this part, which on a schematic map is not that of the rest."""
    apparent = find_size(backdrop, bounds, steps_of(progress, 0, 0.3)) if floor.underlay else None
    by = apparent.drawn_m_per_unit if apparent and apparent.strength > SETTLED else 1.0
    walls = traced_walls(see(backdrop, bounds, by, steps_of(progress, 0.3, 1)), strokes_under(floor).scaled(by))
    walls = [resized(map_points(each, lambda at_m: (at_m[0] / by, at_m[1] / by)), 1 / by, 1 / by) for each in walls]
    return finished_tracing(walls, Sheet({}, window=bounds), backdrop, 1.0, None)


def _lie_on(walls: list[Wall], others: list[Wall]) -> np.ndarray:
    lines, near = shapes(ends_of(walls)), shapely.union_all(shapely.buffer(shapes(ends_of(others)), SAME_WALL_M))
    return shapely.length(shapely.intersection(lines, near)) > SAME_SHARE * shapely.length(lines)


def _clipped(walls: list[Wall] | Walls, region: shapely.Geometry, least_m: float = MIN_WALL_M) -> list[Wall]:
    """A cut of up to twice `SAME_WALL_M`, as where it crosses another wall, is passed over."""
    parts = []
    for wall, line in zip(walls, shapes(ends_of(walls)), strict=True):
        within = shapely.get_parts(line.intersection(region))
        spans = [np.abs(points_of(each)[[0, -1]] - complex(*wall.start_m)) for each in within if each.length]
        for start_m, end_m in united([(min(each), max(each)) for each in spans], 2.1 * SAME_WALL_M):
            if end_m - start_m >= min(least_m, 0.99 * wall.length_m):
                start_m, end_m = (
                    0 if start_m < 1.1 * SAME_WALL_M else start_m,
                    wall.length_m if wall.length_m - end_m < 1.1 * SAME_WALL_M else end_m,
                )
                parts.append(part_of(wall, float(start_m), float(end_m)))
    return parts
