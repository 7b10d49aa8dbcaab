"""Gaps that stay open although the network sees a wall in them, or a line leads across them."""

from itertools import compress

import numpy as np
import shapely

from planner.geometry.faces import distinct_lines, is_cross, touching_groups
from planner.geometry.joints import free_ends
from planner.geometry.lines import Strip, bodies, centre_lines, lengths, near_pairs, points_of, shapes
from planner.recognition.openings.infill import each_once, parts_off_walls
from planner.recognition.vision.maps import CLEAR
from planner.recognition.walls.draft import Draft

MAX_GAP_M = 8.0
DOORWAY_M = 2.2  # The network closes a bare doorway too, though nothing is drawn in it.
START_M = 0.3
MIN_LINE_M = 0.1
IN_WALL_M = 0.03
TOUCH_M = 0.4
MAX_LINK_LINES = 8
MIN_LONE_M = 1.8


def seen_gaps(draft: Draft) -> list[Strip]:
    """From each free end straight on to the next wall."""
    strips = draft.strips
    ends = [(strips[index], side) for index, side in free_ends(strips)]
    tips = np.array([strip.ends[side] for strip, side in ends], complex)
    headings = np.array([strip.outward(side) for strip, side in ends], complex)
    rays, solids = shapes(tips[:, None] + headings[:, None] * [START_M, MAX_GAP_M]), bodies(strips)
    ray, solid = shapely.STRtree(solids).query(rays, "intersects")
    reach_m = np.full(len(ends), np.inf)
    for index, met in zip(ray.tolist(), shapely.intersection(rays[ray], solids[solid]), strict=True):
        reach_m[index] = np.abs(points_of(met) - tips[index]).min(initial=reach_m[index])
    gaps = [
        Strip([tip, tip + heading * ahead_m], strip.thickness_m)
        for (strip, _), tip, heading, ahead_m in zip(
            ends, tips.tolist(), headings.tolist(), reach_m.tolist(), strict=True
        )
        if ahead_m < np.inf
    ]
    gaps = [each for each in parts_off_walls(gaps, strips) if each.length_m > DOORWAY_M]
    kinds = draft.marks.maps.kinds_of(centre_lines(gaps))
    seen = zip(gaps, kinds, strict=True)
    return each_once([Strip(gap.ends, gap.thickness_m, kind) for gap, kind in seen if kind in ("wall", "window")])


def unused_links(draft: Draft) -> list[Strip]:
    """Lines of the wall layers that made no wall, yet lead from a wall's free end to another wall."""
    strips = draft.strips
    tips = np.array([strips[index].ends[side] for index, side in free_ends(strips)], complex)
    lines = np.concatenate([draft.loose.spare_lines, draft.marks.passed_over])
    lines = lines[lengths(lines) >= MIN_LINE_M]
    lines = distinct_lines(lines[np.unique(near_pairs(lines, tips, MAX_GAP_M)[0])])
    points = lines[:, :1] + np.array([0.1, 0.5, 0.9]) * np.diff(lines)
    buried = shapely.STRtree(bodies(strips)).query(shapes(points.ravel()), "dwithin", IN_WALL_M)[0]
    lines = lines[np.bincount(np.unique(buried) // 3, minlength=len(lines)) < 3]
    run = touching_groups(lines, IN_WALL_M)
    led = np.unique(run[near_pairs(lines.ravel(), tips, TOUCH_M)[0] // 2])
    links = []
    for own in (lines[run == each] for each in led):
        met = own.ravel()[near_pairs(own.ravel(), centre_lines(strips), TOUCH_M)[0]]
        if len(own) <= MAX_LINK_LINES and not is_cross(own).any() and np.abs(met - met[0]).max() > 2 * TOUCH_M:
            links += [Strip(ends) for ends in own.tolist()]
    return links


def seen_lone_lines(draft: Draft) -> list[Strip]:
    """Single lines of the wall layers in which the network sees a wall, where none was built."""
    lines = np.concatenate([draft.loose.spare_lines, draft.marks.passed_over])
    lone = parts_off_walls([Strip(ends) for ends in lines[lengths(lines) >= MIN_LONE_M].tolist()], draft.strips)
    lone = [each for each in lone if each.length_m >= MIN_LONE_M]
    return list(compress(lone, draft.marks.maps.along("centre", centre_lines(lone)) >= CLEAR))
