"""Doors and windows go in twice: into the gaps before the walls are joined, and into the walls afterwards."""

from dataclasses import replace

import numpy as np

from planner.geometry.faces import is_room_outline, outlines
from planner.geometry.lines import Strip, centre_lines, lengths
from planner.geometry.swings import away_from, is_symbol
from planner.recognition.openings.gaps import MAX_DOOR_M, Symbols, cut_into_walls, fill_gaps
from planner.recognition.openings.glazing import drawn_windows
from planner.recognition.openings.infill import closed_doors, each_once, panels, parts_off_walls
from planner.recognition.walls.draft import Draft

MIN_LEAF_M = 0.5


def close_gaps(draft: Draft) -> Draft:
    marks = draft.marks
    spare = draft.loose.spare_lines
    outline = outlines(marks.unnamed)
    unnamed = marks.unnamed[~is_room_outline(marks.unnamed, outline)[outline]]  # A room's polygon crosses any doorway.
    symbols = Symbols(marks.swings, marks.doors, marks.glass, marks.either, spare, unnamed, marks.maps)
    return _grown(draft, draft.strips + fill_gaps(draft.strips, symbols, draft.solids))


def add_infill(draft: Draft) -> Draft:
    """Glazing, doors and lone lines that continue no wall."""
    marks, built, lone = draft.marks, draft.strips, draft.loose.one_faced + draft.loose.lone_walls
    sliding = marks.shown_doors[lengths(marks.shown_doors) >= MIN_LEAF_M]
    sliding = sliding[~is_symbol(sliding, marks.swings)]
    panes = panels(marks.shown_glass, built, "window") + panels(sliding, built, "door")
    kinds = marks.maps.kinds_of(centre_lines(panes))
    panes = [  # A wall that strayed onto a door layer.
        replace(pane, kind="wall") if (pane.kind, kind) == ("door", "wall") and pane.length_m > MAX_DOOR_M else pane
        for pane, kind in zip(panes, kinds, strict=True)
    ]
    shut = closed_doors(marks.swings, marks.leaves, built + panes + lone, marks.maps)
    return replace(_grown(draft, built + each_once(parts_off_walls(shut + panes + lone, built))), shut=shut)


def cut_openings(draft: Draft) -> Draft:
    marks = draft.marks
    glass, frames = np.concatenate([marks.glass, marks.either]), away_from(marks.doors, marks.swings)
    strips = cut_into_walls(draft.strips, draft.shut, glass, frames)
    return replace(draft, strips=cut_into_walls(strips, [], drawn_windows(draft.loose.lines, strips)))


def _grown(draft: Draft, strips: list[Strip]) -> Draft:
    """Whatever is added has to be joined."""
    return replace(draft, strips=strips, as_drawn=draft.as_drawn and len(strips) == len(draft.strips))
