"""Runs the stages on one floor."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.errors import GEOSException

from planner.formats.ifc.materials import Choice
from planner.formats.ifc.model import Element, Model
from planner.formats.ifc.overhead import Overhead
from planner.formats.ifc.solids import polygons_of, section
from planner.formats.ifc.storeys import Level
from planner.formats.ifc.walls.joinery import joinery_pieces
from planner.formats.ifc.walls.leaves import single_lines
from planner.formats.ifc.walls.materials_and_heights import Dresser
from planner.formats.ifc.walls.pieces import CUT_M, Piece, wall_pieces
from planner.geometry.joints import join_walls
from planner.geometry.lines import centre_lines, shapes
from planner.plan.building import DEFAULT_MATERIALS, Wall
from planner.plan.footprint import footprint
from planner.plan.rooms.spaces import HEAD_HEIGHT_M

OUTSIDE_M = 0.5


@dataclass(frozen=True)
class Walled:
    walls: tuple[Wall, ...]
    columns: np.ndarray  # Their outlines. Walls join through them.
    met: set[Element]  # What reaches into the floor.
    shown: dict[Element, Choice]
    doorway_count: int


def walls_on(model: Model, level: Level, overhead: Overhead, report: Callable[[float], None]) -> Walled:
    solids, of_element = model.of("wall", "panel"), dict[Element | None, list[Piece]]()
    for number, element in enumerate(solids):
        report(0.6 * number / len(solids))
        try:
            of_element[element] = wall_pieces(element, level)
        except GEOSException:
            model.shapeless["IfcWall"] += 1
    pieces = _without_outer_hanging([piece for each in of_element.values() for piece in each])
    of_walls = list(pieces)
    for element in model.of("door", "window"):
        report(0.6)
        pieces += joinery_pieces(element, level, of_element.get(element.host, []), of_walls)
    cut_m = level.z_m + CUT_M
    cuts = [section(each.triangles, cut_m) for each in model.of("column") if each.bottom_m < cut_m < each.top_m]
    columns = np.array([polygon for cut in cuts for polygon in polygons_of(cut)], object)
    lines = single_lines(pieces)
    report(0.7)
    strips = join_walls(lines, columns) if lines else []
    report(0.8)
    dresser = Dresser(pieces, level, overhead)
    walls = tuple(dresser.walls(strips))
    return Walled(walls, columns, {piece.element for piece in pieces}, dresser.shown, dresser.doorway_count)


def _without_outer_hanging(pieces: list[Piece]) -> list[Piece]:
    """What hangs beyond the standing walls is the footing or fascia of a wider floor above, and encloses nothing."""
    hangs = np.array([piece.heights_m[0] >= HEAD_HEIGHT_M for piece in pieces], bool)
    if not hangs.any():
        return pieces
    lines = centre_lines(piece.strip for piece in pieces)
    standing = (Wall((a.real, a.imag), (b.real, b.imag), DEFAULT_MATERIALS["wall"]) for a, b in lines[~hangs].tolist())
    inside = footprint(tuple(standing)).buffer(OUTSIDE_M)
    kept = ~hangs | shapely.covers(inside, shapes(lines)) | inside.is_empty
    return [piece for piece, is_kept in zip(pieces, kept, strict=True) if is_kept]
