"""Walls of which one face is drawn: rooms as polygons, or a flat measured from within.

An outline that is the face of two-faced walls for much of its way is still a face where its partner stops.
"""

import numpy as np
import shapely

from planner.geometry.clusters import points_along
from planner.geometry.faces import distinct_lines, outlines, touching_groups
from planner.geometry.lines import (
    PARALLEL_SINE,
    Segments,
    Strip,
    bodies,
    centre_lines,
    directions,
    lengths,
    near_pairs,
    shapes,
)

STEP_M = 0.25
ON_FACE_M = 0.03
FACE_SHARE = 0.3
MIN_RUN_M = 1.0  # Less is a jamb or a pier.
LONG_RUN_M = 2.5
LEADS_ON_M = 1.0
LINING_M = 1.1
LINING_SHARE = 0.75
MIN_SHARE = 0.03  # Of all the walls, in long runs. Less is a slip here and there, and no way of drawing.


def one_faced_walls(segments: Segments, walls: list[Strip], spare: list[Strip]) -> list[Strip]:
    """`segments` are as they were drawn, and `spare` the stretches of them that found no partner."""
    lone, least_m = centre_lines(spare), MIN_SHARE * lengths(centre_lines(walls)).sum()
    if not walls or lengths(lone).sum() <= least_m:
        return []
    outline = outlines(segments)
    long = np.flatnonzero(lengths(segments) > ON_FACE_M)
    kept = long[np.isin(outline[long], outline[long[near_pairs(lone.mean(axis=1), segments[long], ON_FACE_M / 3)[1]]])]
    segments, outline = segments[kept], outline[kept]
    points, line = points_along(segments, STEP_M)
    on_wall = np.zeros(len(points))
    on_wall[shapely.STRtree(bodies(walls)).query(shapes(points), "dwithin", ON_FACE_M)[0]] = 1
    sizes_m = lengths(segments)
    faced_m = np.bincount(outline, sizes_m * np.bincount(line, on_wall) / np.bincount(line))
    is_face = (faced_m >= FACE_SHARE * np.bincount(outline, sizes_m))[outline] & ~_is_bridge(segments, outline)
    lone = distinct_lines(lone[np.unique(near_pairs(lone.mean(axis=1), segments[is_face], ON_FACE_M / 3)[0])])
    run = touching_groups(lone, ON_FACE_M)
    runs_m = np.bincount(run, lengths(lone))
    # A face goes on to another wall. What ends in the open is a mark that was drawn from a corner.
    met = np.bincount(near_pairs(lone.ravel(), lone, ON_FACE_M)[0], minlength=lone.size)
    beside = near_pairs(lone.ravel(), centre_lines(walls), LEADS_ON_M)[0]
    runs_m[run[np.setdiff1d(np.flatnonzero(met < 2), beside) // 2]] = 0
    runs_m[np.bincount(run, _lining_m(lone, walls)) > LINING_SHARE * runs_m] = 0
    if runs_m[runs_m >= LONG_RUN_M].sum() < least_m:
        return []
    return [Strip(ends) for ends in lone[(runs_m >= MIN_RUN_M)[run]].tolist()]


def _lining_m(lines: Segments, walls: list[Strip]) -> np.ndarray:
    """How much of each runs close beside a wall, as a counter does, or an outer face at a corner."""
    centres, (points, line) = centre_lines(walls), points_along(lines, STEP_M)
    point, wall = near_pairs(points, centres, LINING_M)
    parallel = np.abs((directions(lines)[line[point]] / directions(centres)[wall]).imag) < PARALLEL_SINE
    return np.bincount(line[np.unique(point[parallel])], minlength=len(lines)) / np.bincount(line) * lengths(lines)


def _is_bridge(segments: Segments, outline: np.ndarray) -> np.ndarray:
    """A polygon with a hole is drawn as one line that goes out to the hole and comes back the same way."""
    there = np.column_stack([segments.round(2), outline])
    _, same = np.unique(np.concatenate([there, there[:, [1, 0, 2]]]), axis=0, return_inverse=True)
    forth, back = same.reshape(2, -1)
    return np.isin(forth, back)
