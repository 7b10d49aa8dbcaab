"""The lines that close a floor's rooms: across doorways with no door drawn, and over near misses.

Walls are complex [n, 2] arrays, so that dividing by a heading gives (ahead, aside) at once.
"""

import numpy as np
import shapely

MAX_DOORWAY_M = 2.0  # A double door. What is wider joins two spaces into one.
MAX_CORNER_DOORWAY_M = 1.25  # Where no wall points across it, a wider gap is likelier a passage.
NEAR_MISS_M = 0.15
IN_LINE_M = 0.2
IN_LINE_COSINE = 0.94
ON_WALL_M = 1e-6
OVERSHOOT_M = 1e-5  # A line ends this far past the wall that it meets, so that rounding cannot open the joint.


def as_shapes(points: np.ndarray) -> np.ndarray:
    """Shapely points for [n], lines for [n, 2]."""
    coordinates = np.ascontiguousarray(points).view(float).reshape(*points.shape, 2)
    return shapely.points(coordinates) if points.ndim == 1 else shapely.linestrings(coordinates)


def closing_lines(walls: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The walls with their joints sealed, and the doorways."""
    ends = walls.ravel()
    steps = walls[:, 1] - walls[:, 0]
    headings = ((steps / np.abs(steps))[:, None] * [-1, 1]).ravel()
    _, place, uses = np.unique(ends, return_inverse=True, return_counts=True)
    lone = np.flatnonzero(uses[place] == 1)
    tree = shapely.STRtree(as_shapes(walls))
    end, target = _nearest_walls(ends, lone, walls, tree)
    touching = np.abs(target - ends[end]) <= ON_WALL_M
    sealed = ends.copy()
    sealed[end[touching]] += OVERSHOOT_M * headings[end[touching]]
    links = _overshot(ends[end[~touching]], target[~touching], ends)
    is_free = np.zeros(len(ends), bool)
    is_free[np.setdiff1d(lone, end)] = True
    # Two walls that run on in line point in opposite ways from their joint; a corner's do not.
    pulls = np.bincount(place, headings.real) + 1j * np.bincount(place, headings.imag)
    is_corner = (uses[place] == 2) & (np.abs(pulls[place]) > 1)
    doorways = _doorways(ends, headings, is_free, is_corner, walls, tree)
    return np.concatenate([sealed.reshape(-1, 2), links]), doorways


def _near(tree: shapely.STRtree, points: np.ndarray, reach_m: float) -> np.ndarray:
    """Pairs of a point and a shape, by their boxes alone."""
    return tree.query(as_shapes(points[:, None] + reach_m * np.array([-1 - 1j, 1 + 1j])))


def _least(owners: np.ndarray, costs: np.ndarray) -> np.ndarray:
    """Each owner's cheapest row. Rows of infinite cost do not count."""
    rows = np.flatnonzero(np.isfinite(costs))
    rows = rows[np.argsort(costs[rows], kind="stable")]
    return rows[np.unique(owners[rows], return_index=True)[1]]


def _nearest_walls(
    ends: np.ndarray, chosen: np.ndarray, walls: np.ndarray, tree: shapely.STRtree
) -> tuple[np.ndarray, np.ndarray]:
    """The chosen ends that lie on or beside another wall, and the nearest point of it."""
    row, wall = _near(tree, ends[chosen], NEAR_MISS_M)
    end, (start, stop) = chosen[row], walls[wall].T
    share = ((ends[end] - start) / (stop - start)).real
    target = np.where(share >= 1, stop, start + share.clip(0) * (stop - start))
    apart_m = np.abs(target - ends[end])
    # A stub's tip is near the wall that it stands on, but does not miss it.
    leads_back = np.abs(target - ends[end ^ 1]) < apart_m / 2
    rows = _least(end, np.where((wall != end // 2) & (apart_m <= NEAR_MISS_M) & ~leads_back, apart_m, np.inf))
    return end[rows], target[rows]


def _overshot(starts: np.ndarray, targets: np.ndarray, ends: np.ndarray) -> np.ndarray:
    past = targets + OVERSHOOT_M * (targets - starts) / np.abs(targets - starts)
    return np.stack([starts, np.where(np.isin(targets, ends), targets, past)], axis=1)


def _doorways(
    ends: np.ndarray,
    headings: np.ndarray,
    is_free: np.ndarray,
    is_corner: np.ndarray,
    walls: np.ndarray,
    tree: shapely.STRtree,
) -> np.ndarray:
    """From each jamb to the wall that goes on opposite, else to the wall across its way, else to a jamb beside it."""
    jambs = np.flatnonzero(is_free | is_corner)
    row, wall = _near(tree, ends[jambs], MAX_DOORWAY_M)
    end, wall = jambs[row][jambs[row] // 2 != wall], wall[jambs[row] // 2 != wall]
    local = (walls[wall] - ends[end, None]) / headings[end, None]
    side = np.abs(local).argmin(axis=1)
    other, step = 2 * wall + side, local[np.arange(len(side)), side]
    facing = (headings[other] / headings[end]).real < -IN_LINE_COSINE
    in_line = (step.real > NEAR_MISS_M) & (np.abs(step.imag) <= IN_LINE_M)
    between_corners = facing & is_corner[other] & (np.abs(step) <= MAX_CORNER_DOORWAY_M)
    opposite = in_line & (is_free[end] | between_corners) & (np.abs(step) <= MAX_DOORWAY_M)
    with np.errstate(all="ignore"):
        ahead_m = local[:, 0].real - local[:, 0].imag * np.diff(local.real)[:, 0] / np.diff(local.imag)[:, 0]
    across = (local.imag.prod(axis=1) < 0) & (ahead_m > ON_WALL_M) & (ahead_m <= MAX_DOORWAY_M)
    opposite &= facing | ~across
    beside = is_free[end] & is_free[other] & (step.real > -IN_LINE_M) & (np.abs(step) <= MAX_CORNER_DOORWAY_M)
    beside &= ((ends[end] - ends[other]) / headings[other]).real > NEAR_MISS_M
    costs = np.select(
        [opposite, across, beside], [np.abs(step) - IN_LINE_M, ahead_m, MAX_DOORWAY_M + np.abs(step)], np.inf
    )
    rows = _least(end, costs)
    rows = rows[is_free[end[rows]] | opposite[rows]]  # A corner's way across a passage is no doorway.
    starts, to_wall = ends[end[rows]], across[rows] & ~opposite[rows]
    stops = np.where(to_wall, starts + np.nan_to_num(ahead_m[rows]) * headings[end[rows]], ends[other[rows]])
    return np.unique(np.sort(_overshot(starts, stops, ends), axis=1), axis=0)
