"""Doors and windows as pieces on one floor."""

from planner.formats.ifc.model import Element
from planner.formats.ifc.solids import hull
from planner.formats.ifc.storeys import Level
from planner.formats.ifc.walls.outlines import box_of
from planner.formats.ifc.walls.pieces import CUT_M, MIN_HOLE_M, STEP_M, Piece, span_through
from planner.geometry.lines import Strip

MAX_JOINERY_THICKNESS_M = 0.1
MAX_FRAME_DEPTH_M = 0.4


def joinery_pieces(element: Element, level: Level, of_host: list[Piece], of_all: list[Piece]) -> list[Piece]:
    """A door or window lies along its wall. One that is tied to no wall lies as its own shape does, if that is flat."""
    bottom_m, top_m = element.bottom_m - level.z_m, element.top_m - level.z_m
    inside_m = min(top_m, level.height_m) - max(bottom_m, 0.0)
    if inside_m < min((top_m - bottom_m) / 2, CUT_M) or inside_m <= 0:
        return []
    if element.host and element.host.role in ("roof", "slab"):
        return []
    strips = _passed_through(element, of_host)
    if len(strips) > 1:  # A deep opening also grazes the wall round a corner.
        strips = [k for k in strips if k.length_m > MIN_HOLE_M or abs((k.direction / strips[0].direction).real) > 0.7]
    if not strips:
        box = box_of(hull(element.triangles))
        if box.thickness_m > MAX_FRAME_DEPTH_M:  # It stands ajar or has a deep sill; or it is a skylight.
            near = [k for k in of_all if abs(k.strip.nearest(box.ends[0]) - box.ends[0]) < 2 * box.length_m]
            strips = _passed_through(element, [k for k in near if k.heights_m[1] >= top_m - STEP_M])[:1]
        if not strips and box.thickness_m <= (top_m - bottom_m) / 2:
            strips = [Strip(box.ends, min(box.thickness_m, MAX_JOINERY_THICKNESS_M))]
    return [Piece(strip, element, (max(bottom_m, 0.0), top_m)) for strip in strips if strip.length_m > 0.01]


def _passed_through(element: Element, pieces: list[Piece]) -> list[Strip]:
    """The stretches of these pieces that it takes up, the longest first."""
    spans = ((each.strip, span_through(each.strip, element.triangles, 0.0)) for each in pieces)
    return sorted((strip.part(span) for strip, span in spans if span), key=lambda strip: -strip.length_m)
