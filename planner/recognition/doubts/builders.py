"""Doubts from walls, and no more of them than a person will go through."""

from collections.abc import Sequence

import numpy as np
from msgspec.structs import replace

from planner.geometry.clusters import members
from planner.geometry.faces import touching_groups
from planner.geometry.lines import ends_of, lengths
from planner.plan.building import Doubt, DoubtKind, Floor, Wall
from planner.plan.values import Point

MAX_DOUBTS = 20  # About single walls, on one floor.
MAX_REASON = 500
TOUCH_M = 0.3


def middle_of(walls: Sequence[Wall]) -> Point:
    """On the wall that is nearest to the middle of them all."""
    lines = ends_of(walls)
    middles = lines.mean(axis=1)
    middle = middles[np.abs(middles - np.average(middles, weights=lengths(lines) + 1e-9)).argmin()]
    return round(float(middle.real), 3), round(float(middle.imag), 3)


def doubt_about_walls(kind: DoubtKind, walls: Sequence[Wall], reason: str) -> Doubt:
    return Doubt(kind, middle_of(walls), reason[:MAX_REASON], tuple(walls))


def about_floor(kind: DoubtKind, floor: Floor, reason: str) -> Doubt:
    return Doubt(kind, middle_of(floor.walls), reason[:MAX_REASON])


def about_each_run(kind: DoubtKind, walls: Sequence[Wall], least_m: float, reason: str) -> list[Doubt]:
    """One for each group of walls that touch."""
    lines = ends_of(walls)
    runs = (each for each in members(touching_groups(lines, TOUCH_M)) if lengths(lines[each]).sum() >= least_m)
    return [doubt_about_walls(kind, [walls[index] for index in run], reason) for run in runs]


def with_doubts(floor: Floor, doubts: Sequence[Doubt]) -> Floor:
    """The longest come first. Those past the limit become one that says how many there are."""
    every = [*floor.doubts, *doubts]
    single = [each for each in every if each.kind in ("missing", "extra")]
    single.sort(key=lambda each: -sum(wall.length_m for wall in each.walls))
    kept = [each for each in every if each.kind not in ("missing", "extra")] + single[:MAX_DOUBTS]
    if rest := single[MAX_DOUBTS:]:
        kept.append(
            Doubt("check", rest[0].point_m, f"Shorter walls are in doubt in {len(rest):,} more places, as here.")
        )
    return replace(floor, doubts=tuple(kept))
