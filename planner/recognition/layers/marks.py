"""One floor's strokes in metres, sorted by what they draw."""

from dataclasses import dataclass

import numpy as np

from planner.recognition.geometry.lines import Segments, lengths
from planner.recognition.geometry.swings import door_sized, is_symbol, with_leaves
from planner.recognition.layers.roles import Roles
from planner.recognition.sheet import Sheet, Strokes

MIN_LINE_M = 0.02  # Handles and frame profiles can be most of a drawing, and close nothing.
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


def sort_marks(sheet: Sheet, roles: Roles, metres_per_unit: float) -> Marks:
    def strokes(*wanted: str | None, hidden_too: bool = False) -> Strokes:
        found = sheet.of(roles.sources(*wanted, hidden_too=hidden_too)).scaled(metres_per_unit)
        return found.where(lengths(found.segments) >= MIN_LINE_M)

    faces = sheet.of(roles.walls).scaled(metres_per_unit)
    doors, windows, either = (strokes(role, hidden_too=True) for role in ("door", "window", "opening"))
    others = Strokes.joined([windows, strokes(None)])
    on_wall_layer, elsewhere = (with_leaves(door_sized(each.arcs), each.segments) for each in (faces, others))
    named = [door_sized(doors.arcs), door_sized(either.arcs)]
    swings = np.unique(np.concatenate([*named, elsewhere, on_wall_layer]), axis=0)
    drawn_door = is_symbol(faces.segments, on_wall_layer)
    glass, unsorted, shown_glass = (
        each.segments[~is_symbol(each.segments, swings)] for each in (windows, either, strokes("window", "opening"))
    )
    outlines = (sheet.of(roles.sources("column")).segments, _unnamed_outlines(sheet, roles))
    return Marks(
        faces=faces.where(~drawn_door),
        swings=swings,
        leaves=np.concatenate([doors.segments, either.segments, others.segments, faces.segments[drawn_door]]),
        doors=doors.segments,
        glass=glass,
        either=unsorted,
        shown_glass=shown_glass,
        shown_doors=strokes("door").segments,
        outlines=tuple(each * metres_per_unit for each in outlines),
    )


def _unnamed_outlines(sheet: Sheet, roles: Roles) -> Segments:
    """Columns are often left on layer 0. An outline matters only where a wall ends against it."""
    plain = [source for source in roles.sources(None) if len(sheet.linework[source].segments) <= MAX_UNNAMED_LINES]
    plain.sort(key=lambda source: len(sheet.linework[source].segments))
    return sheet.of(plain).segments[: 2 * MAX_UNNAMED_LINES]
