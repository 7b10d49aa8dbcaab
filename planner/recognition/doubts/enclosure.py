"""Whether the walls close: the building's outline, and the rooms that doors lead to."""

from itertools import pairwise

import numpy as np
import shapely

from planner.geometry.faces import touching_groups
from planner.geometry.lines import ends_of, near_pairs, shapes
from planner.plan.building import DEFAULT_MATERIALS, Doubt, DoubtKind, Floor, Wall
from planner.plan.footprint import footprint
from planner.plan.lengths import area_text
from planner.plan.outlines import polygon
from planner.plan.touch_up.painting import areas_of
from planner.recognition.doubts.builders import about_floor, doubt_about_walls

MIN_BUILDING_WALLS = 8
MIN_OPEN_M = 2.45  # Less is an entrance, or a recess that the outline passes over.
BESIDE_M = 0.25
OUTER_WALL_M = 0.2
HUNG_M = 0.5
MAX_DOORS = 5


def enclosure_doubts(floor: Floor) -> list[Doubt]:
    if len(floor.walls) < MIN_BUILDING_WALLS:
        return []
    outline = footprint(floor.walls)
    if outline.is_empty and any(area.kind == "indoors" for area in floor.areas):
        return []
    if outline.is_empty:
        return [about_floor("check", floor, "The walls enclose no building, so the whole box round them counts.")]
    offered = [wall for doubt in floor.doubts if doubt.kind == "missing" for wall in doubt.walls]
    return [*_openings_in(outline, [*floor.walls, *offered]), *_unhung_doors(floor.walls, offered)]


def _openings_in(outline: shapely.Geometry, walls: list[Wall]) -> list[Doubt]:
    edge, lines = outline.boundary, shapes(ends_of(walls))
    shapely.prepare(edge)
    near = shapely.buffer(lines[shapely.dwithin(edge, lines, BESIDE_M)], BESIDE_M, quad_segs=2)
    bare = shapely.get_parts(shapely.line_merge(edge.difference(shapely.union_all(near))))
    doubts = []
    for run in bare[shapely.length(bare) + 2 * BESIDE_M > MIN_OPEN_M]:
        corners = list(run.simplify(BESIDE_M / 5).coords)
        closing = [Wall(*ends, DEFAULT_MATERIALS["wall"], thickness_m=OUTER_WALL_M) for ends in pairwise(corners)]
        doubts.append(
            doubt_about_walls(
                "missing", closing, f"The building's outline is open here, for {run.length + 2 * BESIDE_M:.1f} m."
            )
        )
    return doubts


def _unhung_doors(walls: tuple[Wall, ...], offered: list[Wall]) -> list[Doubt]:
    """A door with nothing at either end has lost its wall."""
    doors = [wall for wall in walls if wall.kind == "door"]
    others = ends_of([*(wall for wall in walls if wall.kind != "door"), *offered])
    lines = ends_of(doors)
    rows = touching_groups(lines, HUNG_M)
    hung = np.isin(rows, rows[near_pairs(lines, others, HUNG_M)[0]])
    loose = {row: door for row, door, is_hung in zip(rows.tolist(), doors, hung, strict=True) if not is_hung}
    return [
        doubt_about_walls("check", [door], "This door stands in no wall, so its room leaks.") for door in loose.values()
    ][:MAX_DOORS]


def ground_doubts(floor: Floor, yards: list[shapely.Geometry]) -> list[Doubt]:
    """One for all that was taken in beyond the walls, and one for all that was taken for outdoors by its look."""
    wings = [polygon(area.outline_m) for area in floor.areas if area.kind == "indoors"]
    yards = [*yards, *(polygon(area.outline_m) for area in floor.areas if area.kind == "outdoors")]
    asked: dict[DoubtKind, tuple[list[shapely.Geometry], str]] = {
        "indoors": (wings, "{} that no walls enclose looks like indoors, and is in the area to cover."),
        "outdoors": (yards, "{} among the walls looks like outdoors, and is not in the area to cover."),
    }
    doubts = []
    for kind, (parts, reason) in asked.items():
        if parts:
            region, point = shapely.union_all(parts), max(parts, key=shapely.area).point_on_surface()
            outlines_m = tuple(area.outline_m for area in areas_of(region, "indoors"))
            doubts.append(Doubt(kind, (point.x, point.y), reason.format(area_text(region.area, "m")), (), outlines_m))
    return doubts
