"""Partitions and façades on layers whose names say nothing: the network finds them, and their lines place them."""

from dataclasses import replace
from itertools import compress

import numpy as np
import shapely

from planner.geometry.clusters import points_along
from planner.geometry.faces import distinct_lines
from planner.geometry.joints import NO_SOLIDS, join_in_line
from planner.geometry.lines import (
    MAX_THICKNESS_M,
    Segments,
    Strip,
    bodies,
    centre_lines,
    lengths,
    near_pairs,
    shapes,
)
from planner.geometry.pairing import Limits, pair_faces
from planner.geometry.stairs import is_tread
from planner.recognition.layers.roles import Roles
from planner.recognition.openings.gaps import MAX_DOOR_M
from planner.recognition.openings.infill import each_once, parts_off_walls
from planner.recognition.sheet import Sheet, Source
from planner.recognition.walls.draft import Draft

PARTITION_M = 0.45  # A counter is deeper. Thicker walls are sought only in a building that is made of them.
ALIKE = 0.25
MIN_FACE_M = 0.3
MIN_THICKNESS_M = 0.04
SEEN_FACE = 0.5
SURE = 0.7
BESIDE_M = 0.1
STEP_M = 0.2
CLEAR_SHARE = 0.6
MIN_WALL_M = 0.5
DOORWAY_M = 1.3  # An end this near to another wall leads on to it.
MIN_UNSEEN_M = 2.0
FAINT = 0.2


def add_missed(draft: Draft) -> Draft:
    seen, unsure = _seen(draft)
    if draft.marks.are_all_walls:
        seen, unsure = [], seen + unsure
    faint, unseen = _sifted_out(draft, draft.strips + seen + unsure)
    return replace(
        draft,
        strips=draft.strips + seen + faint,
        as_drawn=draft.as_drawn and not (seen or faint),
        added=seen,
        left_out=unsure + unseen,
    )


def _seen(draft: Draft) -> tuple[list[Strip], list[Strip]]:
    """Those that are sure, and those that are not."""
    marks, maps = draft.marks, draft.marks.maps
    lines = np.concatenate([marks.unnamed, draft.loose.spare_lines])
    lines = lines[lengths(lines) >= MIN_FACE_M]
    named = np.concatenate([marks.glass, marks.either, marks.doors, marks.swings[:, :2], marks.swings[:, ::2]])
    found = _paired(lines[maps.along("wall", lines) >= SEEN_FACE], draft.strips)
    found = (
        parts_off_walls(found, [Strip(ends) for ends in named[lengths(named) >= MIN_FACE_M].tolist()]) if found else []
    )
    kinds = maps.kinds_of(centre_lines(found))
    found = [replace(each, kind=kind) for each, kind in zip(found, kinds, strict=True) if kind]
    found = [each for each in found if each.kind == "wall" or each.length_m > MAX_DOOR_M]  # The rest fill gaps, later.
    sure = _leading_on(list(compress(found, maps.along("wall", centre_lines(found)) >= SURE)), draft.strips)
    return sure, [
        each for each in _leading_on(found, draft.strips, 1) if each not in sure and each.length_m > MAX_DOOR_M
    ]


def _sifted_out(draft: Draft, built: list[Strip]) -> tuple[list[Strip], list[Strip]]:
    """Long pairs on the wall layers, as thick as the building's walls: those that are seen faintly, and the others."""
    lines, usual_m = draft.marks.passed_over, _usual_thickness_m(built)
    lines = lines[lengths(lines) >= MIN_UNSEEN_M]
    found = _paired(lines[~is_tread(lines)], built)
    found = [
        each for each in found if each.length_m >= MIN_UNSEEN_M and abs(each.thickness_m - usual_m) < ALIKE * usual_m
    ]
    faint = _leading_on(list(compress(found, draft.marks.maps.along("wall", centre_lines(found)) >= FAINT)), built, 1)
    return faint, [each for each in _leading_on(found, built) if each not in faint]


def _paired(lines: Segments, built: list[Strip]) -> list[Strip]:
    if not len(lines):
        return []
    thickest_m = float(np.clip((1 + ALIKE) * _usual_thickness_m(built), PARTITION_M, MAX_THICKNESS_M))
    paired = pair_faces(distinct_lines(_clear_of(lines, built)), Limits(thickest_m, thickest_m)).strips
    paired = [each for each in paired if MIN_THICKNESS_M <= each.thickness_m < each.length_m]
    return [
        each
        for each in each_once(parts_off_walls(join_in_line(paired, NO_SOLIDS), built))
        if each.length_m >= MIN_WALL_M
    ]


def _usual_thickness_m(built: list[Strip]) -> float:
    thicknesses_m, sizes_m = np.array([(each.thickness_m, each.length_m) for each in built] or [(0, 1)]).T
    return float(np.quantile(thicknesses_m, 0.5, weights=sizes_m, method="inverted_cdf"))


def _clear_of(lines: Segments, built: list[Strip]) -> Segments:
    """Those that do more than line a wall that is there already, and cross its doorways."""
    points, line = points_along(lines, STEP_M)
    covered = np.unique(shapely.STRtree(bodies(built)).query(shapes(points), "dwithin", BESIDE_M)[0])
    clear = np.bincount(np.delete(line, covered), minlength=len(lines)) / np.bincount(line, minlength=len(lines))
    return lines[(clear >= CLEAR_SHARE) | (clear * lengths(lines) > MAX_DOOR_M)]


def _leading_on(strips: list[Strip], built: list[Strip], end_count: int = 2) -> list[Strip]:
    """Those whose ends lead on to the building, at once or by way of each other. Counters and kerbs mostly do not."""
    lines = centre_lines(strips + built)
    end, other = near_pairs(lines[: len(strips)].ravel(), lines, DOORWAY_M)
    end, other = end[end // 2 != other], other[end // 2 != other]
    kept = np.ones(len(lines), bool)
    while True:
        held = np.bincount(np.unique(end[kept[other]]) // 2, minlength=len(strips)) >= end_count
        if (held | ~kept[: len(strips)]).all():
            break
        kept[: len(strips)] &= held
    reached = np.arange(len(lines)) >= len(strips)
    while (fresh := reached[other] & kept[end // 2] & ~reached[end // 2]).any():
        reached[end[fresh] // 2] = True
    return list(compress(strips, reached))


def sources_of(added: list[Strip], sheet: Sheet, roles: Roles, metres_per_unit: float) -> list[Source]:
    """The unnamed linework that draws the faces of the walls that were added."""
    walls = [each for each in added if each.kind == "wall"]
    faces = np.array(
        [
            each.at(each.length_m / 2) + way * each.direction * each.thickness_m
            for each in walls
            for way in (0.5j, -0.5j)
        ]
    )
    found = (each for each in roles.sources(None) if len(faces))
    return [
        each
        for each in found
        if len(near_pairs(sheet.linework[each].segments * metres_per_unit, faces, MIN_THICKNESS_M / 2)[0])
    ]
