"""Plane views of a solid: a level cut through it, and its shadow."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from planner.formats.ifc.model import Triangles

GRID_M = 1e-4
SHEET_THICKNESS_M = 0.05  # For a surface that encloses nothing.
OVERLAP_WIDTH_M = 0.3
_EDGES_OF_A_BOX = 8
_OFF_CORNERS_M = 1.37e-5  # Keeps a cut at a round height off the corners at that height.


def plan_points(triangles: Triangles) -> np.ndarray:
    """Complex, [n, 3]."""
    return triangles[..., 0] + 1j * triangles[..., 1]


def normals(triangles: Triangles) -> np.ndarray:
    """Each as long as twice its triangle's area."""
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])


def tilted_share(triangles: Triangles, low: float, high: float) -> float:
    """How much of the surface has a normal whose upward or downward part is in this range."""
    vectors = normals(triangles)
    sizes, rises = np.linalg.norm(vectors, axis=1), np.abs(vectors[:, 2])
    return float(sizes[(rises >= low * sizes) & (rises <= high * sizes)].sum() / max(sizes.sum(), 1e-12))


def hull(triangles: Triangles) -> BaseGeometry:
    return shapely.convex_hull(shapely.linestrings(triangles[..., :2].reshape(-1, 2)))


def shadow(corners_m: np.ndarray) -> BaseGeometry:
    """The union of triangles, [n, 3, 2]."""
    faces = shapely.polygons(corners_m)
    return shapely.union_all(faces[shapely.area(faces) > GRID_M**2], grid_size=GRID_M)


def polygons_of(shape: BaseGeometry) -> list[BaseGeometry]:
    return [part for part in shapely.get_parts(shape) if part.geom_type == "Polygon" and not part.is_empty]


def section(triangles: Triangles, z_m: float) -> BaseGeometry:
    segments = _cut_edges(triangles, z_m + _OFF_CORNERS_M)
    if not len(segments):
        return shapely.Polygon()
    if len(segments) == _EDGES_OF_A_BOX:  # Most walls. Noding their edges is slow.
        outline = shapely.convex_hull(shapely.linestrings(np.round(segments.reshape(-1, 2) / GRID_M) * GRID_M))
        if outline.area and abs(outline.length - np.hypot(*(segments[:, 1] - segments[:, 0]).T).sum()) < 4 * GRID_M:
            return outline
    lines = shapely.union_all(shapely.linestrings(segments), grid_size=GRID_M)
    faces = shapely.get_parts(shapely.polygonize([lines]))
    if len(faces) > 1:
        # Exporters turn faces either way, so only parity tells inside. Where two solids overlap it fails: on slivers.
        narrow = 2 * shapely.area(faces) < OVERLAP_WIDTH_M * shapely.length(faces)
        faces = faces[narrow | _is_inside(shapely.get_coordinates(shapely.point_on_surface(faces)), segments)]
    solid = shapely.union_all(faces)
    if solid.length < lines.length / 2 and not (open_lines := lines.difference(solid.buffer(GRID_M))).is_empty:
        sheets = shapely.line_merge(open_lines).buffer(SHEET_THICKNESS_M / 2, cap_style="flat", join_style="mitre")
        return shapely.union(solid, sheets)
    return solid


def _cut_edges(triangles: Triangles, z_m: float) -> np.ndarray:
    """[n, 2, 2]: where each triangle crosses a level."""
    ahead = triangles[:, (1, 2, 0)]
    crosses = (triangles[..., 2] > z_m) != (ahead[..., 2] > z_m)
    first, second = triangles[crosses], ahead[crosses]
    rising = (first[:, 2] < second[:, 2])[:, None]  # Both triangles on an edge then compute the same point.
    low, high = np.where(rising, first, second), np.where(rising, second, first)
    points = low[:, :2] + (high - low)[:, :2] * ((z_m - low[:, 2]) / (high - low)[:, 2])[:, None]
    return points.reshape(-1, 2, 2)


def _is_inside(points: np.ndarray, segments: np.ndarray) -> np.ndarray:
    inside = []
    for x_m, y_m in points:
        (x0, y0), (x1, y1) = segments[(segments[:, 0, 1] > y_m) != (segments[:, 1, 1] > y_m)].transpose(1, 2, 0)
        inside.append(np.count_nonzero(x0 + (x1 - x0) * (y_m - y0) / (y1 - y0) > x_m) % 2 == 1)
    return np.array(inside)
