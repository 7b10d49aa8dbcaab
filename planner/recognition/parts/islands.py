"""Groups of lines that lie close together, and the measures by which a sheet's drawings are told apart."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from planner.geometry.clusters import points_along
from planner.geometry.lines import Segments, lengths, shapes, xy
from planner.geometry.sections import cut_sections
from planner.plan.values import Bounds
from planner.recognition.sheet import bounds_of

INTERIOR_M = 1.2  # From the outline: past the inner face of any outer wall.
INTERIOR_SHARE = 0.08  # Of the outline's length.
MIN_PLAN_SIDE_M = 2.5
MAX_MEASURED_LINES = 3000


@dataclass(frozen=True, eq=False)
class Island:
    """In metres."""

    lines: Segments  # Walls, doors, windows and columns.
    wall_lines: Segments
    door_count: int = 0

    @staticmethod
    def joined(islands: list["Island"]) -> "Island":
        if len(islands) == 1:
            return islands[0]
        lines, wall_lines = ([each.lines for each in islands], [each.wall_lines for each in islands])
        return Island(np.concatenate(lines), np.concatenate(wall_lines), sum(each.door_count for each in islands))

    @cached_property
    def bounds(self) -> Bounds:
        return bounds_of(self.lines)

    @cached_property
    def hull(self) -> shapely.Geometry:
        return shapely.convex_hull(shapely.linestrings(xy(self.lines.ravel())))

    @property
    def size_m(self) -> complex:
        x0, y0, x1, y1 = self.bounds
        return complex(x1 - x0, y1 - y0)

    @cached_property
    def long_lines(self) -> Segments:
        """The longest wall lines, each once."""
        lines = np.unique(np.sort(self.wall_lines.round(3), axis=1), axis=0)
        lines = lines[lengths(lines) > 0]
        return lines[np.argsort(-lengths(lines), kind="stable")[:MAX_MEASURED_LINES]]

    @cached_property
    def length_m(self) -> float:
        return float(lengths(self.long_lines).sum())

    @cached_property
    def paired_share(self) -> float:
        return cut_sections(self.long_lines).wall_share(1.0)

    @cached_property
    def has_rooms(self) -> bool:
        """Whether it is more than a few walls or an empty box."""
        if len(self.long_lines) < 5 or self.hull.area < MIN_PLAN_SIDE_M**2:
            return False
        depths_m = shapely.distance(shapes(self.long_lines.mean(axis=1)), self.hull.boundary)
        inner_m = lengths(self.long_lines)[depths_m > INTERIOR_M].sum()
        return bool(self.door_count or inner_m > INTERIOR_SHARE * self.hull.length)

    def gap_m(self, other: "Island") -> float:
        return float(self.hull.distance(other.hull))


def nearest(islands: list[Island], points: np.ndarray, step_m: float = 0.5) -> tuple[np.ndarray, np.ndarray]:
    """For each point, the island with the nearest line and about how far that is."""
    marks = [np.unique(np.round(points_along(each.lines, step_m)[0] / step_m)) * step_m for each in islands]
    cells, cell = np.unique(np.round(points / step_m * 2), return_inverse=True)
    distances_m, mark = KDTree(xy(np.concatenate(marks))).query(xy(cells * step_m / 2))
    return np.repeat(np.arange(len(islands)), [len(each) for each in marks])[mark][cell], distances_m[cell]
