"""Doors and glazing that continue no wall: curtain walls, glass partitions, a door between two corners."""

import numpy as np

from planner.formats.cad.faces import distinct_lines
from planner.formats.cad.geometry import Segments, Strip, centre_lines, covered_share, near_lists, uncovered
from planner.formats.cad.joints import crossing, free_ends, join_walls, past
from planner.formats.cad.pairing import Limits, pair_faces
from planner.formats.cad.stairs import is_tread
from planner.formats.cad.swings import leaf_sides
from planner.formats.cad.walls import shadow_on

GLAZING = Limits(pair_m=0.35, bundle_m=0.35)
MIN_PANE_M = 0.3
MIN_GLAZING_M = 0.6
NEAR_WALL_M = 0.3
SEARCH_M = 1.0
JAMB_M = 0.3
PANE_M = 0.03


def glazing(windows: Segments, built: list[Strip]) -> list[Strip]:
    """Centre lines of the window linework that lies in no wall."""
    lines = distinct_lines(windows)
    lines = centre_lines(_outside([Strip(ends) for ends in lines.tolist()], built, MIN_PANE_M))
    pairing = pair_faces(lines[~is_tread(lines)], GLAZING)
    panes = [
        each for each in pairing.strips + [lone for _, lone in pairing.lone] if each.length_m >= MIN_PANE_M
    ]
    joined = join_walls(
        [Strip(pane.ends, max(pane.thickness_m, PANE_M)) for pane in panes], np.empty(0, object)
    )
    loose = [index for index, _ in free_ends(joined)]
    stubs = {index for index in loose if joined[index].length_m < MIN_GLAZING_M}
    return [
        Strip(pane.ends, pane.thickness_m, "window")
        for index, pane in enumerate(joined)
        if index not in stubs
    ]


def closed_doors(swings: np.ndarray, leaves: Segments, built: list[Strip]) -> list[Strip]:
    """Each swing's leaf where it lies when shut: along the radius on which it is not drawn."""
    doors = []
    near = near_lists(swings[:, 0], centre_lines(built), 2 * SEARCH_M)
    drawn = leaf_sides(swings, leaves).tolist()
    for (hinge, *tips), indices, is_leaf in zip(swings.tolist(), near, drawn, strict=True):
        walls = [built[index] for index in indices]
        radii = [Strip([hinge, tip], PANE_M, "door") for tip in tips]
        if _clearance_m(hinge, walls) <= JAMB_M:
            ranks = [
                (is_leaf[side], -_in_opening(radii[side], walls), _clearance_m(tips[side], walls))
                for side in (0, 1)
            ]
            doors.append(radii[ranks[1] < ranks[0]])
    return doors


def fit_between(pieces: list[Strip], built: list[Strip]) -> list[Strip]:
    """The parts of the pieces that close something still open, tied to the walls and to each other."""
    pieces = _outside(pieces, built, MIN_PANE_M)
    lines = centre_lines(pieces)
    kept: list[Strip] = []
    for index, near in enumerate(near_lists(lines, lines, NEAR_WALL_M)):
        piece = pieces[index]
        spans = [
            span for other in near if other < index and (span := shadow_on(piece, pieces[other], BOTH_M))
        ]
        kept += [piece.part(span) for span in uncovered(piece.length_m, spans) if not spans or _is_pane(span)]
    everything = kept + built
    loose = [(index, side) for index, side in free_ends(everything) if index < len(kept)]
    points = np.array([kept[index].ends[side] for index, side in loose], complex)
    links, linked = [], set()
    for (index, side), near in zip(
        loose, near_lists(points, centre_lines(everything), SEARCH_M), strict=True
    ):
        piece = kept[index]
        point = piece.ends[side]
        others = [everything[other] for other in near if other != index]
        others = [other for other in others if not set(other.ends) & set(piece.ends)]
        ahead = [
            other for other in others if ((other.nearest(point) - point) / piece.outward(side)).real > -0.1
        ]
        other = min(ahead, key=lambda each: _clearance_m(point, [each]), default=None)
        if other is None or point in linked or _clearance_m(point, [other]) > JAMB_M + piece.thickness_m / 2:
            continue
        hit = crossing(piece, side, other)
        target = other.nearest(hit[0] if hit and abs(hit[1]) < SEARCH_M else point)
        linked.add(target)
        if target != point:
            links.append(Strip([point, past(point, target, other)], piece.thickness_m, piece.kind))
    return kept + links


BOTH_M = 0.2


def _is_pane(span: tuple[float, float]) -> bool:
    return span[1] - span[0] >= MIN_PANE_M


def _outside(pieces: list[Strip], built: list[Strip], shortest_m: float) -> list[Strip]:
    result = []
    for piece, near in zip(
        pieces, near_lists(centre_lines(pieces), centre_lines(built), SEARCH_M), strict=True
    ):
        spans = [span for index in near if (span := shadow_on(piece, built[index], NEAR_WALL_M))]
        left = uncovered(piece.length_m, spans)
        result += [
            piece.part(span) for span in left if span[1] - span[0] >= (shortest_m if spans else PANE_M)
        ]
    return result


def _clearance_m(point: complex, walls: list[Strip]) -> float:
    return min((abs(wall.nearest(point) - point) - wall.thickness_m / 2 for wall in walls), default=np.inf)


def _in_opening(radius: Strip, walls: list[Strip]) -> float:
    spans = (shadow_on(radius, wall, NEAR_WALL_M / 2) for wall in walls if wall.kind != "wall")
    return round(covered_share(radius.length_m, [span for span in spans if span]), 1)
