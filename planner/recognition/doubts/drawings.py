"""Doubts about whole drawings: the unit, the parts that were left out or kept together, and repeated floors."""

from collections.abc import Callable, Sequence

import numpy as np

from planner.geometry.lines import ends_of
from planner.geometry.stacking import best_fit
from planner.plan.building import Doubt, Floor, Wall
from planner.plan.item_edits import map_points
from planner.plan.values import Point
from planner.recognition.doubts.builders import about_floor, doubt_about_walls, with_doubts
from planner.recognition.layers.roles import Roles
from planner.recognition.parts.islands import nearest
from planner.recognition.parts.part import Part
from planner.recognition.parts.storeys import Layout
from planner.recognition.sheet import Sheet
from planner.wording import listing

MAX_PARTS = 8
MIN_WALLS = 4
SAME_SHARE = 0.95
_WHY_LEFT_OUT = {
    "copy": "This drawing repeats the walls of another, so it was left out as a copy.",
    "plan": "This plan fits none of the floors, and was left out.",
}
_NO_PLAN = "This drawing does not look like a floor plan, and was left out."


def with_drawing_doubts(
    floors: list[Floor], groups: list[list[Part]], layout: Layout, walls_of: Callable[[Part], Sequence[Wall]]
) -> list[Floor]:
    """`groups` are each floor's parts, and `walls_of` gives a part's walls where it is drawn."""
    doubts = [_kept_together(floor, group) for floor, group in zip(floors, groups, strict=True)]
    left_out = [part for part in layout.parts if _is_unexplained(part) and not any(part in each for each in groups)]
    for part in sorted(left_out, key=lambda each: -each.island.hull.area)[:MAX_PARTS]:
        if len(walls := walls_of(part)) >= MIN_WALLS:
            home = int(np.argmin([min(part.island.gap_m(each.island) for each in group) for group in groups]))
            doubts[home].append(
                doubt_about_walls("left-out", _on(floors[home], walls), _WHY_LEFT_OUT.get(part.kind, _NO_PLAN))
            )
    for index in range(1, len(floors)) if not layout.by_titles else ():
        fit = best_fit(groups[index - 1][0].island.long_lines, groups[index][0].island.long_lines)
        if min(fit.upper_share, fit.lower_share) >= SAME_SHARE:
            reason = "This floor has no title and the same walls as the one below: it may be that one drawn again."
            doubts[index].append(about_floor("storey", floors[index], reason))
    return [with_doubts(floor, each) for floor, each in zip(floors, doubts, strict=True)]


def with_sheet_doubts(floors: list[Floor], sheet: Sheet, roles: Roles) -> list[Floor]:
    reasons = list(sheet.losses)
    if roles.guessed and not any(source.sifted for source in roles.walls):
        layers = listing(sorted({source.layer for source in roles.walls}))
        reasons.append(f"Neither names nor looks tell where the walls are. They were taken from {layers}.")
    return [with_doubts(floors[0], [about_floor("check", floors[0], each) for each in reasons]), *floors[1:]]


def _is_unexplained(part: Part) -> bool:
    """A title that names a view settles it, and so does the shape of a frame or a roof."""
    return part.kind not in ("frame", "stray", "roof") and not (part.title and part.title.kind == part.kind)


def _kept_together(floor: Floor, group: list[Part]) -> list[Doubt]:
    if not 1 < len(group) <= MAX_PARTS:
        return [about_floor("check", floor, f"{len(group):,} separate plans were kept on this floor.")] * (
            len(group) > 1
        )
    middles = floor.to_drawing(ends_of(floor.walls).mean(axis=1)) * floor.metres_per_unit
    owners = nearest([part.island for part in group], middles)[0]
    reason = "This plan stands apart. It may be another building, another storey, or another version."
    main = np.bincount(owners).argmax()
    return [
        doubt_about_walls(
            "separate", [wall for wall, owner in zip(floor.walls, owners, strict=True) if owner == each], reason
        )
        for each in np.unique(owners)
        if each != main or len(group) > 2
    ]


def _on(floor: Floor, walls: Sequence[Wall]) -> list[Wall]:
    def to(point_m: Point) -> Point:
        placed = floor.from_drawing(complex(*point_m) / floor.metres_per_unit)
        return placed.real, placed.imag

    return [map_points(wall, to) for wall in walls]
