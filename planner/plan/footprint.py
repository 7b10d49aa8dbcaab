"""A building's outline, found from its walls with the doorways closed."""

from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from planner.plan.building import Wall

_GAPS_M = (2.4, 5.0, 10.0)  # Wider gaps are closed only when that takes in more of the walls.
_ENOUGH_WALL_SHARE = 0.97
_WORTH_A_WIDER_GAP = 0.03
_MIN_WALL_SHARE = 0.4  # Below this the walls enclose no building.
_SLIVER_M = 0.2
_SNAP_M = 1e-4


@lru_cache(64)
def footprint(walls: tuple[Wall, ...]) -> BaseGeometry:
    """Empty where the walls enclose nothing. An L-shaped building's yard is outside; a closed court is in."""
    ends_m = np.array([(*w.start_m, *w.end_m) for w in walls if w.start_m != w.end_m]).reshape(-1, 2, 2)
    if len(ends_m) < 3:
        return shapely.Polygon()
    corner_m = ends_m.min(axis=(0, 1))
    lines = shapely.linestrings(ends_m - corner_m)
    noded = shapely.get_parts(shapely.node(shapely.multilinestrings(shapely.set_precision(lines, _SNAP_M))))
    # Closed rooms cost little to find and leave few walls for the slow step, the buffer.
    rooms = _filled(shapely.union_all(shapely.get_parts(shapely.polygonize(noded))))
    loose = noded[~_within(rooms, noded, 10 * _SNAP_M)]
    parts = [rooms, *shapely.get_parts(shapely.line_merge(shapely.multilinestrings(loose)))]
    lengths_m = shapely.length(lines)
    best, best_share = shapely.Polygon(), 0.0
    for gap_m in _GAPS_M:
        outline = _closed(parts, gap_m / 2)
        share = lengths_m[_within(outline, lines, _SLIVER_M)].sum() / lengths_m.sum()
        if share > max(best_share + _WORTH_A_WIDER_GAP, _MIN_WALL_SHARE):
            best, best_share = outline, share
        if best_share >= _ENOUGH_WALL_SHARE:
            break
    return shapely.transform(best, lambda points: points + corner_m)


def _within(region: BaseGeometry, lines: np.ndarray, margin_m: float) -> np.ndarray:
    grown = region.buffer(margin_m, quad_segs=1)
    shapely.prepare(grown)
    return shapely.covers(grown, lines)


def _filled(region: BaseGeometry) -> BaseGeometry:
    return shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(region))))


def _closed(parts: list[BaseGeometry], reach_m: float) -> BaseGeometry:
    """Grow until the gaps shut, fill what is then enclosed, and shrink back. Mitres keep corners square."""
    grown = shapely.buffer(parts, reach_m, cap_style="square", join_style="mitre", mitre_limit=2)
    body = _filled(shapely.union_all(grown)).buffer(-reach_m - _SLIVER_M, join_style="mitre")
    return shapely.union(body.buffer(_SLIVER_M, join_style="mitre"), parts[0]).simplify(_SNAP_M)
