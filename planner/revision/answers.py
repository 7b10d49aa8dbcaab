"""The new drawing's areas and doubts, less those that the user has already dealt with on the old one."""

import math

from planner.plan.building import Area, Doubt, Floor
from planner.plan.outlines import polygon
from planner.plan.touch_up.doubts import is_about_floor
from planner.revision.overlaps import ROUGH
from planner.revision.stretches import parts_off, stretches_of, walls_of

SAME_AREA_SHARE = 0.6
SAME_DOUBT_M = 1.5


def merged_areas(old: Floor, new: Floor) -> tuple[Area, ...]:
    """The user's come last, as paint lies on top."""
    own = [each for each in old.areas if each not in old.imported_areas]
    dealt_with = [*own, *(each for each in old.imported_areas if each not in old.areas)]
    return (*(area for area in new.areas if not any(_is_same_area(area, each) for each in dealt_with)), *own)


def _is_same_area(first: Area, second: Area) -> bool:
    if first.kind != second.kind:
        return False
    shape, other = polygon(first.outline_m), polygon(second.outline_m)
    return shape.intersection(other).area > SAME_AREA_SHARE * max(shape.area, other.area)


def merged_doubts(old: Floor, new: Floor) -> tuple[Doubt, ...]:
    """`new` has its final walls. Doubts about the scale are left to the caller."""
    answered = [each for each in old.imported_doubts if each not in old.doubts]
    return tuple(
        doubt
        for doubt in new.doubts
        if doubt.kind not in ("scale", "storey")
        and not any(_is_same_doubt(doubt, each) for each in answered)
        and not _is_settled(doubt, new)
    )


def _is_same_doubt(first: Doubt, second: Doubt) -> bool:
    if first.kind != second.kind:
        return False
    if is_about_floor(first):
        return first.reason == second.reason
    return math.dist(first.point_m, second.point_m) < SAME_DOUBT_M


def _is_settled(doubt: Doubt, floor: Floor) -> bool:
    """The wall that it offers is there already, or the one that it questions is gone."""
    if doubt.kind not in ("missing", "extra") or not doubt.walls:
        return False
    absent = walls_of(parts_off(stretches_of(doubt.walls), floor.walls, ROUGH))
    is_absent = sum(each.length_m for each in absent) > sum(each.length_m for each in doubt.walls) / 2
    return is_absent == (doubt.kind == "extra")
