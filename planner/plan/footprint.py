"""A building's outline, found from its walls with the doorways closed."""

from contextlib import suppress
from functools import lru_cache

import numpy as np
import shapely
from shapely.errors import GEOSException
from shapely.geometry.base import BaseGeometry

from planner.plan.building import Wall

_GAPS_M = (2.4, 5.0, 10.0)  # Wider gaps are closed only where that takes in more of the walls.
_MIN_LOOSE_M = 3.0  # Less wall than this outside the outline is not worth a wider gap.
_STEP_M = 0.5
_MIN_WALL_SHARE = 0.4  # Below this the walls enclose no building.
_SLIVER_M = 0.2
_SNAP_M = 1e-4
_COARSER_GRIDS_M = (1e-3, 1e-2)


@lru_cache(64)
def footprint(walls: tuple[Wall, ...]) -> BaseGeometry:
    """Empty where the walls enclose nothing. An L-shaped building's yard is outside; a closed court is in."""
    ends_m = np.array([(*w.start_m, *w.end_m) for w in walls if w.start_m != w.end_m]).reshape(-1, 2, 2)
    if len(ends_m) < 3:
        return shapely.Polygon()
    corner_m = ends_m.min(axis=(0, 1))
    for grid_m in (_SNAP_M, *_COARSER_GRIDS_M):
        # Walls that nearly coincide can defeat GEOS. On another grid they no longer do.
        with suppress(GEOSException), np.errstate(all="ignore"):
            outline = _outline(np.round((ends_m - corner_m) / grid_m) * grid_m)
            placed = shapely.transform(outline, lambda points: points + corner_m)
            # Rounding can fold a hairline, or leave one with no area.
            return placed if placed.is_valid and placed.geom_type.endswith("Polygon") else placed.buffer(0)
    return shapely.Polygon()


def union_of_faces(faces: np.ndarray) -> BaseGeometry:
    """Of one graph. They share their edges exactly, which allows a much quicker union."""
    with suppress(GEOSException):
        if (union := shapely.coverage_union_all(faces)).is_valid:
            return union
    return shapely.union_all(faces)


def _outline(ends_m: np.ndarray) -> BaseGeometry:
    ends_m = ends_m[(ends_m[:, 0] != ends_m[:, 1]).any(axis=1)]
    if len(ends_m) < 3:
        return shapely.Polygon()
    noded = shapely.get_parts(shapely.union_all(shapely.linestrings(ends_m)))
    # Closed rooms cost little to find and leave few walls for the slow step, the buffer.
    rooms = _filled(union_of_faces(shapely.get_parts(shapely.polygonize(noded))))
    outline, loose = rooms, noded[~_within(rooms, noded, 10 * _SNAP_M)]
    for gap_m in _GAPS_M:
        runs = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(loose))) if len(loose) else []
        wider = _closed([outline, *runs], gap_m / 2)
        outline = wider if gap_m == _GAPS_M[0] else _with_walled_parts(outline, wider, loose, noded)
        loose = loose[~_within(outline, loose, _SLIVER_M)]
        if shapely.length(loose).sum() < _MIN_LOOSE_M:
            break
    if shapely.length(loose).sum() > (1 - _MIN_WALL_SHARE) * shapely.length(noded).sum():
        return shapely.Polygon()
    return outline


def _with_walled_parts(
    outline: BaseGeometry, wider: BaseGeometry, loose: np.ndarray, lines: np.ndarray
) -> BaseGeometry:
    """Adds each part that takes in more wall than it leaves open: a hall with a wide entrance, but no yard."""
    added = shapely.get_parts(shapely.difference(wider, outline.buffer(_SNAP_M, join_style="mitre")))
    lengths_m, walls, walled = shapely.length(loose), shapely.STRtree([outline, *lines]), []
    for part in added[shapely.area(added) > _STEP_M]:
        taken_m = lengths_m[_within(part, loose, _SLIVER_M)].sum()
        if taken_m >= _MIN_LOOSE_M:
            edge = shapely.line_interpolate_point(part.exterior, np.arange(0, part.exterior.length, _STEP_M))
            open_m = _STEP_M * (len(edge) - len(np.unique(walls.query(edge, "dwithin", _SLIVER_M)[0])))
            if taken_m > open_m:
                walled.append(part.buffer(2 * _SNAP_M, join_style="mitre"))
    return _filled(shapely.union_all([outline, *walled])) if walled else outline


def _within(region: BaseGeometry, lines: np.ndarray, margin_m: float) -> np.ndarray:
    grown = region.buffer(margin_m, quad_segs=1)
    shapely.prepare(grown)
    return shapely.covers(grown, lines)


def _filled(region: BaseGeometry) -> BaseGeometry:
    parts = shapely.get_parts(region)
    parts = parts[shapely.area(parts) > 0]
    if not len(parts):
        return shapely.Polygon()
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(parts)))


def _closed(parts: list[BaseGeometry], reach_m: float) -> BaseGeometry:
    """Grow until the gaps shut, fill what is then enclosed, and shrink back. Mitres keep corners square."""
    grown = shapely.buffer(parts, reach_m, cap_style="square", join_style="mitre", mitre_limit=2)
    body = _filled(shapely.union_all(grown)).buffer(-reach_m - _SLIVER_M, join_style="mitre")
    return shapely.union(body.buffer(_SLIVER_M, join_style="mitre"), parts[0]).simplify(_SNAP_M)
