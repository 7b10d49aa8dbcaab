"""Joined centre lines to walls: each stretch takes its material and heights from the pieces that run along it."""

from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from planner.formats.ifc.materials import Choice, joinery_choice, wall_choice
from planner.formats.ifc.model import Element
from planner.formats.ifc.overhead import Overhead
from planner.formats.ifc.storeys import Level
from planner.formats.ifc.walls.leaves import CAVITY_M, find_stretch_beside
from planner.formats.ifc.walls.pieces import CUT_M, HEAD_M, KERB_M, Piece
from planner.geometry.lines import Span, Strip, centre_lines, near_lists, united
from planner.plan.building import Opening, Wall
from planner.plan.rooms.spaces import HEAD_HEIGHT_M

MIN_STRETCH_M = 0.3  # A shorter one is a joint, a mullion or a frame, and takes after its neighbour.
MAX_JOINT_M = 0.6  # In a thick wall a joint is as long as the wall is thick.
MIN_OPENING_M = 0.05
MAX_THICKNESS_M = 10.0
TRANSOM_M = 0.3
SOFFIT_GAP_M = 0.1
_SAMPLES = np.add.outer([0.2, 0.5, 0.8], [-0.55j, 0.55j]).ravel()  # Just off both faces, in lengths and thicknesses.


class _Look(NamedTuple):
    choice: Choice
    thickness_m: float
    bottom_m: float
    height_m: float | None


class _Along(NamedTuple):
    piece: Piece
    span: Span
    offset_m: float


@dataclass
class _Stretch:
    span: Span
    look: _Look | None  # None in a doorway.
    joinery: Element | None = None
    is_known: bool = True  # False on a length that joining added.


class Dresser:
    def __init__(self, pieces: list[Piece], level: Level, overhead: Overhead) -> None:
        self._pieces, self._level, self._overhead = pieces, level, overhead
        self._sealed: dict[tuple[Piece, Span, float], bool] = {}
        self.shown: dict[Element, Choice] = {}  # What became part of a wall, and of which material.
        self.doorway_count = 0

    def walls(self, strips: list[Strip]) -> list[Wall]:
        reach_m = max((each.strip.thickness_m for each in self._pieces), default=0.0) + 2 * CAVITY_M
        near = near_lists(centre_lines(strips), centre_lines(each.strip for each in self._pieces), reach_m)
        walls = []
        for strip, indices in zip(strips, near, strict=True):
            pieces = [self._pieces[index] for index in indices]
            along = [_Along(k, *found) for k in pieces if (found := find_stretch_beside(strip, k.strip, CAVITY_M))]
            if not along and pieces:  # A link between two walls.
                middle = strip.at(strip.length_m / 2)
                nearest = min(pieces, key=lambda k: (_is_joinery(k), abs(k.strip.nearest(middle) - middle)))
                along = [_Along(nearest, (0.0, strip.length_m), 0.0)]
            for look, group in groupby(
                _smoothed(self._stretches(strip, along), strip.thickness_m), lambda stretch: stretch.look
            ):
                if look:
                    walls.append(_wall(strip, look, list(group)))
                else:
                    self.doorway_count += 1
        return walls

    def _stretches(self, strip: Strip, along: list[_Along]) -> list[_Stretch]:
        stops_m = {at_m for each in along for at_m in each.span}
        for piece in (each.piece for each in along):
            stops_m |= {strip.local(piece.strip.at(at_m)).real for span, _ in piece.profile for at_m in span}
        inner_m = sorted({round(at_m, 4) for at_m in stops_m if 0.002 < at_m < strip.length_m - 0.002})
        stretches = []
        for span in pairwise([0.0, *inner_m, strip.length_m]):
            middle_m = sum(span) / 2
            here = [each for each in along if each.span[0] <= middle_m <= each.span[1]]
            fillings = [each for each in here if _is_joinery(each.piece)]
            filling = min(fillings, key=lambda k: _order(k.piece), default=None)
            solid = [each for each in here if not _is_joinery(each.piece)]
            stretch = _Stretch(span, self._look(solid, strip.at(middle_m), filling), is_known=bool(here))
            if filling:
                stretch.joinery = filling.piece.element
                self.shown |= {k.piece.element: joinery_choice(k.piece.element) for k in fillings}
            stretches.append(stretch)
        return stretches

    def _look(self, solid: list[_Along], point: complex, filling: _Along | None) -> _Look | None:
        is_glazed = any(each.piece.element.role == "panel" for each in solid)
        is_set_in = filling and not is_glazed  # The wall then runs on through its door, whatever hole it has.
        standing = [(k, k.piece.heights_m if is_set_in else k.piece.stretch_at(point)[1]) for k in solid]
        present = [(each, heights_m) for each, heights_m in standing if heights_m]
        if filling and not any(low_m <= CUT_M <= high_m for _, (low_m, high_m) in present):
            # It stands by itself: in a curtain wall, or between two walls. Something closes the gap above it.
            return _Look(joinery_choice(filling.piece.element), round(filling.piece.strip.thickness_m, 3), 0.0, None)
        if not present:
            return None
        bottom_m, top_m = min(united((heights_m for _, heights_m in present), TRANSOM_M), key=_from_cut_m)
        nearest_m = min(_from_cut_m(heights_m) for _, heights_m in present)
        leaves = [each for each, heights_m in present if _from_cut_m(heights_m) <= nearest_m + 0.01]
        faces_m = [k.offset_m + side * k.piece.strip.thickness_m / 2 for k in leaves for side in (-1, 1)]
        thickness_m = min(round(max(faces_m) - min(faces_m), 3), MAX_THICKNESS_M)
        choice = wall_choice(list({k.piece.element: k.piece.strip.thickness_m for k in leaves}.items()), thickness_m)
        self.shown |= {each.piece.element: choice for each in leaves}
        is_full = any(self._is_sealed(k.piece, point, high_m) for k, (_, high_m) in present if high_m == top_m)
        if is_glazed:  # Over a shop front, the wall that it is set in goes on up.
            is_full |= any(k.piece.heights_m[1] >= self._level.height_m - HEAD_M for k, here in standing if not here)
        return _Look(
            choice, thickness_m, round(bottom_m, 2) * (bottom_m > KERB_M), None if is_full else round(top_m, 2)
        )

    def _is_sealed(self, piece: Piece, at: complex, top_m: float) -> bool:
        """Whether it reaches the floor above, a slab over head height, or a roof: no signal passes over it then."""
        if top_m >= max(self._level.height_m - HEAD_M, HEAD_HEIGHT_M):
            return True
        span = piece.stretch_at(at)[0]
        if (piece, span, top_m) not in self._sealed:
            strip = piece.strip.part(span)
            points_m = strip.ends[0] + strip.direction * (
                _SAMPLES.real * strip.length_m + 1j * _SAMPLES.imag * strip.thickness_m
            )
            point, z_m, is_roof = self._overhead.surfaces_m(points_m)
            z_m = z_m - self._level.z_m
            touches = (z_m > np.where(is_roof, KERB_M, HEAD_HEIGHT_M)) & (z_m <= top_m + SOFFIT_GAP_M)
            self._sealed[piece, span, top_m] = 2 * len(set(point[touches])) >= len(points_m)
        return self._sealed[piece, span, top_m]


def _is_joinery(piece: Piece) -> bool:
    return piece.element.role in ("door", "window")


def _from_cut_m(heights_m: Span) -> float:
    return max(heights_m[0] - CUT_M, CUT_M - heights_m[1], 0.0)


def _order(piece: Piece) -> tuple[float, bool]:
    """Of a door and the light above it, the door shows."""
    return _from_cut_m(piece.heights_m), piece.element.role != "door"


def _smoothed(stretches: list[_Stretch], thickness_m: float) -> list[_Stretch]:
    groups = [list(group) for _, group in groupby(stretches, lambda each: (each.look, each.is_known))]
    spans = [(group[0].span[0], group[-1].span[1]) for group in groups]
    known = [index for index, group in enumerate(groups) if group[0].is_known]
    shortest_m = np.clip(thickness_m, MIN_STRETCH_M, MAX_JOINT_M)
    firm = [index for index in known if np.ptp(spans[index]) >= shortest_m]
    firm = firm or sorted(known, key=lambda index: np.ptp(spans[index]))[-1:]

    def distance_m(index: int, other: int) -> float:
        look = groups[other][0].look  # A joint is wall rather than door, and a door rather than nothing.
        penalty_m = MIN_STRETCH_M * (1.0 if look is None else 0.5 * (look.choice.kind == "door"))
        return max(spans[other][0] - spans[index][1], spans[index][0] - spans[other][1]) + penalty_m

    for index, group in enumerate(groups):
        if firm and index not in firm:
            look = groups[min(firm, key=lambda other: distance_m(index, other))][0].look
            for stretch in group:
                stretch.look = look
    return stretches


def _wall(strip: Strip, look: _Look, stretches: list[_Stretch]) -> Wall:
    start_m, openings = stretches[0].span[0], []
    for joinery, group in groupby(stretches, lambda each: each.joinery):
        spans = [each.span for each in group]
        low_m, high_m = spans[0][0] - start_m, spans[-1][1] - start_m
        if joinery and high_m - low_m >= MIN_OPENING_M and (choice := joinery_choice(joinery)) != look.choice:
            centre_m, width_m = round((low_m + high_m) / 2, 4), round(high_m - low_m, 4)
            openings.append(Opening("door" if choice.kind == "door" else "window", choice.material, centre_m, width_m))
    start, end = ((float(k.real), float(k.imag)) for k in (strip.at(start_m), strip.at(stretches[-1].span[1])))
    size = (float(look.thickness_m), look.height_m and float(look.height_m), float(look.bottom_m))
    return Wall(start, end, look.choice.material, look.choice.kind, *size, tuple(openings))
