"""The spaces that a floor's walls mark out: the faces of their graph, once the doorways are closed."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely

from planner.plan.building import Wall
from planner.plan.footprint import footprint, union_of_faces
from planner.plan.rooms.doorways import as_shapes, closing_lines

MIN_AREA_M2 = 0.6
MIN_WIDTH_M = 0.35  # As twice the area over the perimeter. A narrower space is a cavity in a wall.
HEAD_HEIGHT_M = 1.9  # A wall that does not reach across this is furniture, or a beam.
HAIR_M = 0.01


@dataclass(frozen=True, eq=False)
class Spaces:
    """They reach the walls' centre lines, and do not overlap."""

    shapes: np.ndarray  # Polygons, row by row from the south-west.
    doorways: np.ndarray  # Complex, [n, 2].

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(self.shapes)

    def holding(self, points: np.ndarray) -> np.ndarray:
        """For each complex point the index of its space, or −1."""
        found = np.full(len(points), -1)
        point, space = self._tree.query(as_shapes(points.astype(complex)), "intersects")
        found[point] = space
        return found


def divides(wall: Wall) -> bool:
    return wall.bottom_m < HEAD_HEIGHT_M and (wall.height_m is None or wall.height_m >= HEAD_HEIGHT_M)


@lru_cache(64)
def spaces_of(walls: tuple[Wall, ...]) -> Spaces:
    closed = closed_spaces(walls)
    shapes = np.concatenate([closed.shapes, _open_parts(footprint(walls), closed.shapes)])
    areas_m2 = shapely.area(shapes)
    shapes = shapes[(areas_m2 >= MIN_AREA_M2) & (2 * areas_m2 >= MIN_WIDTH_M * shapely.length(shapes))]
    return Spaces(shapes[np.lexsort(shapely.bounds(shapes)[:, :2].round(2).T)], closed.doorways)


def closed_spaces(walls: tuple[Wall, ...]) -> Spaces:
    """Every face, cavities too, in no order."""
    rows = [(*wall.start_m, *wall.end_m) for wall in walls if divides(wall)]
    lines = np.array(rows, float).reshape(-1, 4).round(9).view(complex)  # Ends that differ by rounding alone meet.
    lines = lines[np.abs(lines[:, 1] - lines[:, 0]) > HAIR_M / 1000]
    shapes, doorways = np.empty(0, object), lines[:0]
    if len(lines) > 2:
        lines, doorways = closing_lines(lines)
        noded = shapely.union_all(as_shapes(np.concatenate([lines, doorways])))
        shapes = shapely.get_parts(shapely.polygonize([noded]))
    return Spaces(shapes, doorways)


def _open_parts(outline: shapely.Geometry, faces: np.ndarray) -> np.ndarray:
    """What the building holds besides: halls with wide entrances, and rooms with a wall missing."""
    if outline.area - shapely.area(faces).sum() < MIN_AREA_M2:
        return faces[:0]
    return shapely.get_parts(outline.difference(union_of_faces(faces).buffer(HAIR_M, join_style="mitre")))
