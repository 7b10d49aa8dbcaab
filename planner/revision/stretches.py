"""Walls taken apart at their doors and windows, so that two drawings can be compared, and put together again."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from planner.plan.building import Opening, Wall
from planner.plan.wall_edits import part_of
from planner.revision.overlaps import Tolerance, overlaps

_MIN_OPENING_M = 0.05


class Stretch(NamedTuple):
    wall: Wall  # With no openings.
    host: int  # Which wall it is a part of.
    is_opening: bool

    def part(self, low_m: float, high_m: float) -> "Stretch":
        return self._replace(wall=part_of(self.wall, low_m, high_m))


def stretches_of(walls: Iterable[Wall]) -> list[Stretch]:
    return [
        Stretch(replace(part, drawn_as=wall.drawn_as), host, (part.kind, part.material) != (wall.kind, wall.material))
        for host, wall in enumerate(walls)
        for part in wall.stretches()
        if part.length_m
    ]


def walls_of(stretches: Iterable[Stretch]) -> list[Wall]:
    return [each.wall for each in stretches]


def parts_off(stretches: list[Stretch], others: Sequence[Wall], tolerance: Tolerance) -> list[Stretch]:
    """The parts along which none of the others runs."""
    found = zip(stretches, overlaps(walls_of(stretches), others, tolerance), strict=True)
    return [stretch.part(*part[:2]) for stretch, parts in found for part in parts if part.other is None]


def reassembled(stretches: Iterable[Stretch]) -> list[Wall]:
    """Those of one host that follow each other and are built alike become one wall again."""
    runs: list[list[Stretch]] = []
    for each in stretches:
        if runs and _continues(runs[-1], each):
            runs[-1].append(each)
        else:
            runs.append([each])
    return [_as_wall(run) for run in runs]


def _build_of(wall: Wall) -> tuple[object, ...]:
    return wall.material, wall.kind, wall.thickness_m, wall.height_m, wall.bottom_m


def _continues(run: list[Stretch], stretch: Stretch) -> bool:
    last = run[-1]
    if last.host != stretch.host or abs(complex(*last.wall.end_m) - complex(*stretch.wall.start_m)) > 1e-6:
        return False
    solid = next((each for each in run if not each.is_opening), None)
    return stretch.is_opening or solid is None or _build_of(solid.wall) == _build_of(stretch.wall)


def _as_wall(run: list[Stretch]) -> Wall:
    solid = next((each for each in run if not each.is_opening), run[0]).wall
    openings, reached_m = [], 0.0
    for part in walls_of(run):
        is_other = (part.kind, part.material) != (solid.kind, solid.material)
        if is_other and part.kind != "wall" and part.length_m >= _MIN_OPENING_M:
            centre_m, width_m = round(reached_m + part.length_m / 2, 6), round(part.length_m, 6)
            openings.append(Opening(part.kind, part.material, centre_m, width_m))
        reached_m += part.length_m
    return replace(solid, start_m=run[0].wall.start_m, end_m=run[-1].wall.end_m, openings=tuple(openings))
