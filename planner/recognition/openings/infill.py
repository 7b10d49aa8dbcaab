"""What closes a room without continuing a wall: curtain walls, glass partitions, a door between corners."""

import numpy as np

from planner.geometry.faces import distinct_lines
from planner.geometry.joints import NO_SOLIDS, free_ends, join_in_line
from planner.geometry.lines import (
    PARALLEL_SINE,
    Segments,
    Strip,
    centre_lines,
    components,
    covered_share,
    near_lists,
    near_pairs,
    shadow_on,
    uncovered,
)
from planner.geometry.pairing import Limits, pair_faces
from planner.geometry.stairs import is_tread
from planner.geometry.swings import leaf_sides
from planner.plan.building import WallKind
from planner.recognition.vision.maps import Maps

GLAZING = Limits(pair_m=0.35, bundle_m=0.35)
HALF = 0.5
PANE_M = 0.03
MIN_PIECE_M = 0.3
MIN_LOOSE_PANE_M = 1.2  # A shorter pane with a loose end is an open sash or a leaf.
NEAR_WALL_M = 0.3
SEARCH_M = 1.0
HINGE_M = 0.7  # From a wall's face: there may be a column between.


def panels(linework: Segments, built: list[Strip], kind: WallKind) -> list[Strip]:
    """Centre lines of the door or window linework that lies in no wall."""
    lines = centre_lines(parts_off_walls([Strip(ends) for ends in distinct_lines(linework).tolist()], built))
    pairing = pair_faces(lines[~is_tread(lines)], GLAZING)
    # One line is enough for glass. On a door layer it shows where the door goes when it opens.
    panes = pairing.strips + [lone for _, lone in pairing.lone if kind == "window"]
    panes = [
        Strip(pane.ends, max(pane.thickness_m, PANE_M), kind)
        for pane in panes
        if pane.length_m >= MIN_PIECE_M or pane in pairing.curved
    ]
    return _without_leaves(join_in_line(panes, NO_SOLIDS), [each for each in built if each.kind == "door"])


def _without_leaves(panes: list[Strip], doors: list[Strip]) -> list[Strip]:
    """A short piece that stands out from a door is its leaf, drawn ajar."""
    nearby = near_lists(centre_lines(panes), centre_lines(doors), NEAR_WALL_M / 2)
    return [
        pane
        for pane, near in zip(panes, nearby, strict=True)
        if pane.length_m >= MIN_LOOSE_PANE_M
        or all(abs((pane.direction / doors[index].direction).imag) < PARALLEL_SINE for index in near)
    ]


def closed_doors(swings: np.ndarray, leaves: Segments, built: list[Strip], maps: Maps) -> list[Strip]:
    """Each swing's leaf where it lies when shut: along the radius on which it is not drawn."""
    doors, hung = [], []
    near = near_lists(swings[:, 0], centre_lines(built), 2 * SEARCH_M)
    drawn = leaf_sides(swings, leaves).tolist()
    seen = np.stack([maps.along("door", swings[:, [0, side]]) >= HALF for side in (1, 2)], axis=1).tolist()
    for (hinge, *tips), indices, is_leaf, is_seen in zip(swings.tolist(), near, drawn, seen, strict=True):
        walls = [built[index] for index in indices]
        radii = [Strip([hinge, tip], PANE_M, "door") for tip in tips]
        ranks = [
            (-_in_opening(radii[side], walls), -is_seen[side], is_leaf[side], _clearance_m(tips[side], walls))
            for side in (0, 1)
        ]
        shut = radii[ranks[1] < ranks[0]]
        doors.append(shut)
        hung.append(min(_clearance_m(end, walls) for end in shut.ends) <= HINGE_M)
    # In a row of doors only the outer ones hang on a wall.
    ends = centre_lines(doors).ravel()
    first, second = near_pairs(ends, ends, NEAR_WALL_M)
    rows = components(len(doors), first // 2, second // 2)
    return [door for door, kept in zip(doors, np.isin(rows, rows[np.array(hung, bool)]), strict=True) if kept]


def parts_off_walls(pieces: list[Strip], built: list[Strip]) -> list[Strip]:
    """The parts of the pieces that run along no wall."""
    nearby = near_lists(centre_lines(pieces), centre_lines(built), SEARCH_M)
    return [
        part
        for piece, near in zip(pieces, nearby, strict=True)
        for part in _clear_of(piece, [built[index] for index in near])
    ]


def each_once(pieces: list[Strip]) -> list[Strip]:
    """Where pieces run side by side, the earlier one stays."""
    lines = centre_lines(pieces)
    kept: list[list[Strip]] = []
    for index, near in enumerate(near_lists(lines, lines, SEARCH_M / 2)):
        kept.append(_clear_of(pieces[index], [part for other in near if other < index for part in kept[other]]))
    return [part for parts in kept for part in parts]


def without_loose_panes(strips: list[Strip]) -> list[Strip]:
    loose = {index for index, _ in free_ends(strips)}
    return [
        strip
        for index, strip in enumerate(strips)
        if index not in loose or strip.kind == "wall" or strip.length_m >= MIN_LOOSE_PANE_M
    ]


def _clear_of(piece: Strip, walls: list[Strip]) -> list[Strip]:
    spans = [span for wall in walls if (span := shadow_on(piece, wall, NEAR_WALL_M))]
    if not spans:
        return [piece]
    return [piece.part(span) for span in uncovered(piece.length_m, spans) if span[1] - span[0] >= MIN_PIECE_M]


def _clearance_m(point: complex, walls: list[Strip]) -> float:
    return min((abs(wall.nearest(point) - point) - wall.thickness_m / 2 for wall in walls), default=np.inf)


def _in_opening(radius: Strip, walls: list[Strip]) -> bool:
    spans = (shadow_on(radius, wall, NEAR_WALL_M / 2) for wall in walls if wall.kind == "door")
    return covered_share(radius.length_m, [span for span in spans if span]) > HALF
