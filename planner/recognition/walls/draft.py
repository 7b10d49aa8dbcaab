"""The walls of one floor, as each stage hands them to the next."""

from dataclasses import dataclass, field

import numpy as np

from planner.geometry.joints import join_in_line
from planner.geometry.lines import Segments, Strip
from planner.recognition.layers.marks import Marks
from planner.recognition.walls.centre_lines import LooseWalls, find_columns, find_walls
from planner.recognition.walls.single_lines import stand_free


@dataclass(frozen=True)
class Draft:
    marks: Marks
    loose: LooseWalls  # As first found.
    solids: np.ndarray  # Polygons of columns and junctions, through which walls join.
    strips: list[Strip]  # The walls, doors and windows so far.
    as_drawn: bool  # They are single lines that stand free, so that there is nothing to join.
    shut: list[Strip] = field(default_factory=list)  # Each swing's leaf, closed.
    strays: Segments = field(default_factory=lambda: np.empty((0, 2), complex))  # Cut back to the building.
    added: list[Strip] = field(default_factory=list)  # Region on layers whose names say nothing.
    denied_m: float = 0.0  # Of wall that the rules found and the network threw out.
    left_out: list[Strip] = field(default_factory=list)  # They may be walls, but rules and network disagree.


def draft_walls(marks: Marks) -> Draft:
    loose = find_walls(marks.faces, marks.swings)
    solids = np.concatenate([loose.solids, *map(find_columns, marks.outlines)])
    as_drawn = stand_free(loose.strips)
    return Draft(marks, loose, solids, loose.strips if as_drawn else join_in_line(loose.strips, solids), as_drawn)
