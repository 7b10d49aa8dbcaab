"""Refuse a drawing of far too many walls before minutes are spent on finding them."""

import numpy as np

from planner.errors import InputError
from planner.geometry.lines import Segments, lengths
from planner.geometry.sections import cut_sections
from planner.plan.building import MAX_WALLS_PER_FLOOR

MIN_WALL_M = 1.0  # Shorter lines in a chain are mostly jambs and the chords of curves.


def check_wall_count(lines_m: Segments) -> None:
    """Each long or separate line is a wall, or one of its two faces."""
    if len(lines_m) <= MAX_WALLS_PER_FLOOR:
        return
    lines_m = np.unique(np.sort(lines_m.round(3), axis=1), axis=0)
    _, end, uses = np.unique(lines_m.ravel(), return_inverse=True, return_counts=True)
    lines_m = lines_m[(lengths(lines_m) >= MIN_WALL_M) | (uses[end] == 1).reshape(-1, 2).all(axis=1)]
    count = len(lines_m) * (1 - cut_sections(lines_m).wall_share(1.0) / 2)
    if count > MAX_WALLS_PER_FLOOR:
        raise InputError(
            f"it draws about {round(count, -3):,.0f} walls, past the limit of {MAX_WALLS_PER_FLOOR:,}: "
            "crop it, or export only the floor plan"
        )
