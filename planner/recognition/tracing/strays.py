"""Which traced walls belong to the building. The network sees a few metres at a time, so it cannot tell."""

from itertools import compress

import numpy as np
import shapely

from planner.geometry.clusters import clusters, members
from planner.geometry.lines import Segments, components, lengths, near_pairs, shapes, xy
from planner.plan.building import Wall
from planner.plan.rooms.spaces import closed_spaces

SURE, LIKELY = 0.6, 0.45
MIN_PLAN_M = 40.0
PLAN_SHARE = 0.15  # Of the longest group of walls.
MIN_ISLAND_M = 1.5
MIN_APART_M = 8.0  # Of wall, for what stands away from the building.
APART_M = 2.0
MIN_DOORS = 3  # With fewer in the main building, having none means nothing.
FEW_DOORS_SHARE = 0.15  # Of the main building's, for each metre of wall.
STRIP_RATIO = 4.0  # Of length to width, as in a title block.
BESIDE_M = 0.3
ENCLOSING_SHARE = 0.75
MAX_KERB_M = 0.16
MIN_KERB_M = 3.0


def belonging(walls: list[Wall], ends: Segments, sureness: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which are kept, and which are left out although they are long."""
    labels = components(len(ends), *near_pairs(ends, ends, 1e-3))
    totals_m = np.bincount(labels, lengths(ends))
    means = np.bincount(labels, lengths(ends) * sureness) / totals_m
    clear = (totals_m >= MIN_ISLAND_M) & (means >= SURE) | (totals_m >= MIN_PLAN_M) & (means >= LIKELY)
    is_plan = (totals_m >= max(MIN_PLAN_M, PLAN_SHARE * totals_m.max())) & (means >= SURE)
    kept = (clear | (totals_m == totals_m.max()))[labels] & ~_is_frame(walls, ends, labels, is_plan)
    kept[kept] = ~_is_kerb(list(compress(walls, kept)), ends[kept])
    doubtful = ~kept & (totals_m >= MIN_APART_M)[labels]
    if kept.any():
        groups = clusters(ends[kept], APART_M)
        group_m = np.bincount(groups, lengths(ends[kept]))
        kept[kept] = (group_m >= min(MIN_APART_M, group_m.max()))[groups]
    return kept, doubtful


def _is_frame(walls: list[Wall], ends: Segments, labels: np.ndarray, is_plan: np.ndarray) -> np.ndarray:
    """The sheet's frame, tables and title block: all but doorless, and round the building or small beside it."""
    doors = np.bincount(labels, [sum(each.kind == "door" for each in wall.stretches()) for wall in walls])
    rates = doors / np.bincount(labels, lengths(ends))
    if doors.max() < MIN_DOORS:
        return np.zeros(len(ends), bool)
    is_built = rates >= FEW_DOORS_SHARE * rates[doors.argmax()]
    hulls = np.array([shapely.convex_hull(shapely.multipoints(xy(ends[each].ravel()))) for each in members(labels)])
    building = shapely.convex_hull(shapely.union_all(hulls[is_built & (doors > 1)])).buffer(APART_M)
    beside = is_plan & ~shapely.intersects(hulls, hulls[doors.argmax()].centroid) & ~_is_strip(hulls)
    return ~(is_built & (doors > 1) | beside | shapely.covers(building, hulls))[labels]


def _is_strip(hulls: np.ndarray) -> np.ndarray:
    return shapely.length(hulls) ** 2 > 4 * (STRIP_RATIO + 1) ** 2 / STRIP_RATIO * shapely.area(hulls)


def _is_kerb(walls: list[Wall], ends: Segments) -> np.ndarray:
    """A long, thin, blank line that bounds no room, where nearly all the rest do."""
    rooms, sizes_m = shapely.STRtree(closed_spaces(tuple(walls)).shapes), lengths(ends)
    samples = ends[:, :1] + np.array([0.2, 0.5, 0.8]) * np.diff(ends)
    beside = np.unique(rooms.query(shapes(samples.ravel()), "dwithin", BESIDE_M)[0])
    bounding = np.bincount(beside // samples.shape[1], minlength=len(ends)) > 1
    blank = np.array(
        [wall.kind == "wall" and not wall.openings and wall.thickness_m <= MAX_KERB_M for wall in walls], bool
    )
    return ~bounding & blank & (sizes_m >= MIN_KERB_M) & (sizes_m[bounding].sum() >= ENCLOSING_SHARE * sizes_m.sum())
