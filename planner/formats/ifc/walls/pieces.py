"""One element as straight pieces on one floor, each with how high it stands along its length."""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from planner.formats.ifc.model import Element, Triangles
from planner.formats.ifc.solids import hull, plan_points, polygons_of, section, shadow, tilted_share
from planner.formats.ifc.storeys import Level
from planner.formats.ifc.walls.outlines import strips_of
from planner.geometry.lines import Span, Strip, bodies, points_of, united

CUT_M = 1.2  # Where plans are cut, and about where devices are held.
KERB_M = 0.35  # What rises less from the floor is the top of a wall below,
HEAD_M = 0.6  # and what starts this near the floor above is the foot of one there.
LEANING = (0.02, 0.9)  # The upward part of the normals of a face that leans.
LEANING_SHARE = 0.35
TRIM_M = 0.2
THROUGH_SHARE = 0.8  # Of a wall's thickness. A shallower opening is a niche.
MIN_HOLE_M = 0.3
STEP_M = 0.15
JAMB_M = 0.005  # Rounding leaves a hair of a jamb inside its doorway.


@dataclass(eq=False)
class Piece:
    """Heights are from the floor's level."""

    strip: Strip
    element: Element
    heights_m: Span
    # Where it stands otherwise: a span along it, and its heights there, or None in a doorway.
    profile: list[tuple[Span, Span | None]] = field(default_factory=list)

    def stretch_at(self, point: complex) -> tuple[Span, Span | None]:
        along_m, whole = self.strip.local(point).real, ((0.0, self.strip.length_m), self.heights_m)
        return next((each for each in self.profile if each[0][0] <= along_m <= each[0][1]), whole)


def heights_on_m(element: Element, level: Level) -> Span | None:
    bottom_m, top_m = element.bottom_m - level.z_m, element.top_m - level.z_m
    return (max(bottom_m, 0.0), top_m) if top_m > KERB_M and bottom_m < level.height_m - HEAD_M else None


def wall_pieces(element: Element, level: Level) -> list[Piece]:
    if not (heights_m := heights_on_m(element, level)):
        return []
    z_m = element.triangles[..., 2]
    is_prism = bool((np.minimum(z_m - element.bottom_m, element.top_m - z_m) < 0.001).all())
    outline = _outline(element, level, heights_m, is_prism)
    pieces = [Piece(k, element, heights_m) for k in strips_of(outline, sum(k.thickness_m for k in element.layers))]
    for piece in pieces if element.holes or not is_prism else ():
        piece.profile = _profile(piece, level)
    return pieces


def _outline(element: Element, level: Level, heights_m: Span, is_prism: bool) -> BaseGeometry:
    """The cut, with what cuts at other heights add: over a doorway in the mesh, or at the foot of a gable."""
    low_m, high_m = heights_m[0], min(heights_m[1], level.height_m)
    margin_m = min(0.05, (high_m - low_m) / 2)
    low_m, high_m = low_m + margin_m, high_m - margin_m
    outline = section(element.triangles, level.z_m + min(max(CUT_M, low_m), high_m))
    if is_prism or (tilted_share(element.triangles, *LEANING) > LEANING_SHARE and not outline.is_empty):
        return outline
    for z_m in np.linspace(high_m, low_m, 4):
        other = section(element.triangles, level.z_m + z_m)
        if not other.is_empty and not outline.buffer(TRIM_M, join_style="mitre").covers(other):
            outline = shapely.union(outline, other)
    return outline


def span_through(strip: Strip, hole: Triangles, share: float = THROUGH_SHARE) -> Span | None:
    """The stretch of a strip that a solid passes through."""
    common = hull(hole).intersection(bodies([strip])[0])
    if not common.area:
        return None
    local = (points_of(common) - strip.ends[0]) / strip.direction
    is_through = np.ptp(local.imag) >= share * strip.thickness_m
    return (float(local.real.min()), float(local.real.max())) if is_through else None


def _profile(piece: Piece, level: Level) -> list[tuple[Span, Span | None]]:
    """From its face, as seen square on, less its empty openings."""
    strip, triangles = piece.strip, piece.element.triangles
    local = (plan_points(triangles) - strip.ends[0]) / strip.direction
    reach_m = strip.thickness_m / 2 + TRIM_M
    near = (local.imag.min(axis=1) < reach_m) & (local.imag.max(axis=1) > -reach_m)
    near &= (local.real.max(axis=1) > 0) & (local.real.min(axis=1) < strip.length_m)
    face = shadow(np.stack([local.real, triangles[..., 2] - level.z_m], axis=-1)[near])
    for hole in piece.element.holes:
        if span := span_through(strip, hole):
            z_m = hole[..., 2] - level.z_m
            face = face.difference(shapely.box(span[0], z_m.min(), span[1], z_m.max()))
    stops_m = np.unique([0, strip.length_m, *points_of(face).real.round(3).clip(0, strip.length_m)])
    profile: list[tuple[Span, Span | None]] = []
    for low_m, high_m in pairwise(stops_m.tolist()):
        heights_m = _standing_m(face, (low_m, high_m), piece.heights_m, level)
        if profile and _alike(profile[-1][1], heights_m):
            profile[-1] = ((profile[-1][0][0], high_m), profile[-1][1])
        else:
            profile.append(((low_m, high_m), heights_m))
    return [(span, k) for span, k in profile if span[1] - span[0] >= MIN_HOLE_M and not _alike(k, piece.heights_m)]


def _alike(one: Span | None, other: Span | None) -> bool:
    if one is None or other is None:
        return one == other
    return max(abs(one[0] - other[0]), abs(one[1] - other[1])) < STEP_M


def _standing_m(face: BaseGeometry, span: Span, whole_m: Span, level: Level) -> Span | None:
    """All of the wall if the cut meets it here; else the sill under the hole, or nothing."""
    inset_m = min(JAMB_M, (span[1] - span[0]) / 3)
    column = polygons_of(face.intersection(shapely.box(span[0] + inset_m, 0, span[1] - inset_m, whole_m[1] + 1)))
    parts = united((k.bounds[1], k.bounds[3]) for k in column)
    parts = [(low_m, high_m) for low_m, high_m in parts if high_m > KERB_M and low_m < level.height_m - HEAD_M]
    if not parts:
        return None
    if whole_m[0] > CUT_M or any(low_m <= CUT_M <= high_m for low_m, high_m in parts):
        return parts[0][0], parts[-1][1]
    return parts[0] if parts[0][0] < CUT_M else None
