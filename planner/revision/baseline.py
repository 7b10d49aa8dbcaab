"""What the old drawing's import gave, for a floor that holds no record of it: traced, or saved by an older release."""

from collections.abc import Callable

import numpy as np
from msgspec.structs import replace

from planner.geometry.faces import drawn_shares
from planner.geometry.lines import Strip
from planner.plan.building import Floor, Wall
from planner.plan.wall_edits import Walls
from planner.revision.overlaps import ROUGH, overlaps
from planner.revision.stretches import parts_off, stretches_of, walls_of

ONE_FACE, BOTH_FACES = 0.4, 1.6  # The length of line along a wall's faces, over its own.

WallsInPicture = Callable[[Floor], Walls]


def guessed_import(old: Floor, new: Walls, walls_in_picture: WallsInPicture) -> Walls:
    """The plan's walls that the old drawing shows, and the new one's that it shows too, which the user left out."""
    if not (old.linework or old.underlay):
        return old.walls
    absent = walls_of(parts_off(stretches_of(new), old.walls, ROUGH))
    asked = [*old.walls, *absent]
    seen = walls_in_picture(old)
    faces = _faces_in_picture(asked, seen) if old.underlay else _faces_in_lines(asked, old)
    in_plan, left_out = faces[: len(old.walls)], faces[len(old.walls) :]
    if not np.mean(in_plan >= ONE_FACE) > 0.5:  # The lines or the picture are of something else.
        return old.walls
    # A drawing's doors and windows fill gaps. One that lies on a wall is the user's.
    is_solid = _faces_in_picture(list(old.walls), tuple(each for each in seen if each.kind == "wall")) >= BOTH_FACES
    shown = (
        replace(wall, openings=(), kind="wall" if solid else wall.kind)
        for wall, drawn, solid in zip(old.walls, in_plan, is_solid, strict=True)
        if drawn >= ONE_FACE or wall.kind != "wall"
    )
    return (*shown, *(wall for wall, drawn in zip(absent, left_out, strict=True) if drawn >= BOTH_FACES))


def _faces_in_lines(walls: list[Wall], floor: Floor) -> np.ndarray:
    assert floor.linework
    lines = floor.from_drawing(np.ascontiguousarray(floor.linework.segments(), float).view(complex))
    return drawn_shares([Strip([complex(*e.start_m), complex(*e.end_m)], e.thickness_m) for e in walls], lines)


def _faces_in_picture(walls: list[Wall], seen: Walls) -> np.ndarray:
    met_m = [sum(each.length_m for each in parts if each.other is not None) for parts in overlaps(walls, seen, ROUGH)]
    return 2 * np.array(met_m) / np.maximum([wall.length_m for wall in walls], 1e-9)
