"""The geometric stages in order: linework with known roles and unit in, joined centre lines out."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from planner.formats.cad.breaks import mend_breaks
from planner.formats.cad.drawing import Drawing, Linework
from planner.formats.cad.geometry import Segments, Strip, lengths
from planner.formats.cad.glazing import drawn_windows
from planner.formats.cad.infill import closed_doors, each_once, outside, panels, without_loose_panes
from planner.formats.cad.joints import join_in_line, join_walls
from planner.formats.cad.layers import Roles
from planner.formats.cad.openings import MIN_LINE_M, Symbols, cut_into_walls, fill_gaps
from planner.formats.cad.single_lines import stand_free
from planner.formats.cad.slivers import without_slivers
from planner.formats.cad.swings import away_from, door_sized, is_symbol, with_leaves
from planner.formats.cad.tidying import without_stubs
from planner.formats.cad.walls import LooseWalls, find_columns, find_walls
from planner.progress import Progress

MIN_LEAF_M = 0.5
MAX_UNNAMED_LINES = 8000  # A busier layer is furniture or hatching.


@dataclass(frozen=True)
class Assembly:
    strips: list[Strip]
    tread_count: int
    skipped_m: float


@contextmanager
def _collector_paused() -> Iterator[None]:
    """The stages make many small objects and no cycles, so the collector's passes over them only cost time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_collector_paused()
def assemble(drawing: Drawing, roles: Roles, metres_per_unit: float, progress: Progress) -> Assembly:
    def linework(*wanted: str | None, hidden_too: bool = False) -> Linework:
        found = drawing.of(roles.sources(*wanted, hidden_too=hidden_too)).scaled(metres_per_unit)
        long = lengths(found.segments) >= MIN_LINE_M
        return Linework(found.segments[long], found.widths[long], found.arcs)

    progress(0.6, "Finding the walls")
    faces = drawing.of(roles.walls).scaled(metres_per_unit)
    # A hidden door or window still fills its gap, but hidden glazing builds nothing on its own.
    doors, windows, either = (linework(role, hidden_too=True) for role in ("door", "window", "opening"))
    others = Linework.joined([windows, linework(None)])
    on_wall_layer = with_leaves(door_sized(faces.arcs), faces.segments)
    elsewhere = with_leaves(door_sized(others.arcs), others.segments)
    swings = np.unique(
        np.concatenate([door_sized(doors.arcs), door_sized(either.arcs), elsewhere, on_wall_layer]), axis=0
    )
    drawn_door = is_symbol(faces.segments, on_wall_layer)
    loose = find_walls(Linework(faces.segments[~drawn_door], faces.widths[~drawn_door], faces.arcs), swings)
    progress(0.7, "Finding the columns")
    outlines = (drawing.of(roles.sources("column")).segments, _unnamed_outlines(drawing, roles))
    solids = np.concatenate([loose.solids, *(find_columns(each * metres_per_unit) for each in outlines)])
    as_drawn = stand_free(loose.strips)
    built = list(loose.strips) if as_drawn else join_in_line(loose.strips, solids)

    progress(0.75, "Closing doors and windows")
    glass, unsorted, visible = (
        each.segments[~is_symbol(each.segments, swings)] for each in (windows, either, linework("window", "opening"))
    )
    built += fill_gaps(built, Symbols(swings, doors.segments, glass, unsorted, loose.spare_lines), solids)
    progress(0.82, "Closing doors and windows")
    sliding = linework("door").segments
    sliding = sliding[lengths(sliding) >= MIN_LEAF_M]
    panes = panels(visible, built, "window") + panels(sliding[~is_symbol(sliding, swings)], built, "door")
    leaves = np.concatenate([doors.segments, either.segments, others.segments, faces.segments[drawn_door]])
    shut = closed_doors(swings, leaves, built + panes + loose.lone_walls)
    built += each_once(outside(shut + panes + loose.lone_walls, built))

    progress(0.9, "Joining the walls")
    strips = built if as_drawn and len(built) == len(loose.strips) else _joined(built, solids, loose)
    progress(0.96, "Placing doors and windows")
    strips = cut_into_walls(strips, shut, np.concatenate([glass, unsorted]), away_from(doors.segments, swings))
    strips = cut_into_walls(strips, [], drawn_windows(loose.lines, strips))
    return Assembly(strips, loose.tread_count, loose.skipped_m)


def _joined(built: list[Strip], solids: np.ndarray, loose: LooseWalls) -> list[Strip]:
    joined = join_walls(built, solids)
    strips = without_stubs(without_loose_panes(joined))
    mends = outside(mend_breaks(strips, loose.lines, loose.spare_lines), strips)
    if mends or len(strips) < len(joined):  # What was joined to a dropped piece is loose again.
        strips = join_walls(strips + mends, solids)
    return without_stubs(without_slivers(strips, solids))


def _unnamed_outlines(drawing: Drawing, roles: Roles) -> Segments:
    """Columns are often left on layer 0. An outline matters only where a wall ends against it."""
    plain = [source for source in roles.sources(None) if len(drawing.linework[source].segments) <= MAX_UNNAMED_LINES]
    plain.sort(key=lambda source: len(drawing.linework[source].segments))
    return drawing.of(plain).segments[: 2 * MAX_UNNAMED_LINES]
