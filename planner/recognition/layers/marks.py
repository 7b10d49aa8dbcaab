"""One floor's strokes in metres, sorted by what they draw."""

from dataclasses import dataclass

import numpy as np

from planner.geometry.faces import is_cross
from planner.geometry.lines import Segments, lengths, near_pairs
from planner.geometry.swings import door_sized, is_symbol, with_leaves
from planner.recognition.layers.roles import Roles
from planner.recognition.sheet import Sheet, Strokes
from planner.recognition.vision.maps import Maps

MIN_LINE_M = 0.02  # Handles and frame profiles can be most of a drawing, and close nothing.
GATE_M = 4.5  # The widest leaf on a door layer.
SEEN_DOOR = 0.5
MAX_UNNAMED_LINES = 8000  # A busier layer is furniture or hatching.


@dataclass(frozen=True)
class Marks:
    """A hidden door or window still fills its gap, but builds nothing on its own: only the `shown` ones do."""

    faces: Strokes  # The wall layers, less the doors drawn on them.
    swings: np.ndarray  # [n, 3]: the hinge and both ends of the arc.
    leaves: Segments  # Every line that may be the leaf of a swing.
    doors: Segments
    glass: Segments  # This and the next two are without swings and their leaves.
    either: Segments  # From layers that hold both doors and windows.
    shown_glass: Segments
    shown_doors: Segments
    outlines: tuple[Segments, ...]  # Where columns may be drawn.
    unnamed: Segments  # From the layers whose names say nothing.
    passed_over: Segments  # Those of them that were sifted out of the wall layers.
    maps: Maps
    are_all_walls: bool  # The user said that no other layer holds any.


def sort_marks(sheet: Sheet, roles: Roles, metres_per_unit: float, maps: Maps) -> Marks:
    def strokes(*wanted: str | None, hidden_too: bool = False) -> Strokes:
        found = sheet.of(roles.sources(*wanted, hidden_too=hidden_too)).scaled(metres_per_unit)
        return found.where(lengths(found.segments) >= MIN_LINE_M)

    faces = sheet.of(roles.walls).scaled(metres_per_unit)
    doors, windows, either = (strokes(role, hidden_too=True) for role in ("door", "window", "opening"))
    unnamed = strokes(None)
    others = Strokes.joined([windows, unnamed])
    on_wall_layer, elsewhere = (with_leaves(door_sized(each.arcs), each.segments) for each in (faces, others))
    named = [
        door_sized(doors.arcs),
        door_sized(either.arcs),
        with_leaves(door_sized(doors.arcs, GATE_M), doors.segments),
    ]
    on_wall_layer, elsewhere = (
        np.concatenate([hung, _seen_as_doors(each.arcs, maps)])
        for hung, each in ((on_wall_layer, faces), (elsewhere, others))
    )
    swings = np.unique(np.concatenate([*named, elsewhere, on_wall_layer]), axis=0)
    drawn_door = is_symbol(faces.segments, on_wall_layer)
    glass, unsorted, shown_glass = (
        each.segments[~is_symbol(each.segments, swings)] for each in (windows, either, strokes("window", "opening"))
    )
    outlines = (sheet.of(roles.sources("column")).segments, _unnamed_outlines(sheet, roles))
    wall_layers = {source.layer for source in roles.walls}
    passed_over = (
        sheet.of([each for each in roles.sources(None) if each.layer in wall_layers]).segments * metres_per_unit
    )
    return Marks(
        faces=faces.where(~drawn_door),
        swings=swings,
        leaves=np.concatenate([doors.segments, either.segments, others.segments, faces.segments[drawn_door]]),
        doors=doors.segments,
        glass=glass,
        either=unsorted,
        shown_glass=_without_crossed_boxes(shown_glass, faces.segments),
        shown_doors=strokes("door").segments,
        outlines=tuple(each * metres_per_unit for each in outlines),
        unnamed=unnamed.segments[~is_symbol(unnamed.segments, swings)],
        passed_over=passed_over[~is_symbol(passed_over, swings)],
        maps=maps,
        are_all_walls=roles.are_all_walls,
    )


def _without_crossed_boxes(glass: Segments, faces: Segments) -> Segments:
    """They mark niches and skylights."""
    lines = np.concatenate([glass, faces[np.unique(near_pairs(faces, glass, MIN_LINE_M)[0])]])
    crosses = lines[is_cross(lines)]
    end, _ = near_pairs(glass.ravel(), crosses.ravel(), MIN_LINE_M)
    return glass[np.bincount(np.unique(end) // 2, minlength=len(glass)) < 2]


def _seen_as_doors(arcs: np.ndarray, maps: Maps) -> np.ndarray:
    """Some are drawn with no leaf."""
    arcs = door_sized(arcs)
    return arcs[np.maximum(maps.along("door", arcs[:, :2]), maps.along("door", arcs[:, ::2])) >= SEEN_DOOR]


def _unnamed_outlines(sheet: Sheet, roles: Roles) -> Segments:
    """Columns are often left on layer 0. An outline matters only where a wall ends against it."""
    plain = [source for source in roles.sources(None) if len(sheet.linework[source].segments) <= MAX_UNNAMED_LINES]
    plain.sort(key=lambda source: len(sheet.linework[source].segments))
    return sheet.of(plain).segments[: 2 * MAX_UNNAMED_LINES]
