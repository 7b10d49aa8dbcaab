"""What a revision does to a floor's walls."""

from dataclasses import dataclass

import numpy as np

from planner.geometry.lines import PARALLEL_SINE, components, directions, ends_of, near_pairs
from planner.plan.building import Wall
from planner.plan.wall_edits import Walls
from planner.revision.overlaps import ROUGH, Tolerance, overlaps
from planner.revision.stretches import parts_off, stretches_of, walls_of
from planner.wording import counted

FINE = Tolerance(0.03, 0.05)  # Between two drawings that agree exactly where nothing has changed.
_EXACT_M = 0.003


@dataclass(frozen=True)
class Changes:
    added: list[Wall]
    removed: list[Wall]
    changed: list[Wall]  # In the same place, but of another material, or now a door or window, or no longer one.

    @property
    def counts(self) -> tuple[int, int, int]:
        """Added, removed and changed. Parts that follow each other in a line count as one wall."""
        return _count(self.added), _count(self.removed), _count(self.changed)

    def sentence(self) -> str:
        added, removed, changed = self.counts
        if not (added or removed or changed):
            return "No wall has changed."
        return f"{counted(added, 'wall')} added, {removed:,} removed and {changed:,} changed."


def changes_between(before: Walls, after: Walls) -> Changes:
    old, new = stretches_of(before), stretches_of(after)
    gaps_m = [
        e.apart_m for parts in overlaps(walls_of(new), walls_of(old), ROUGH) for e in parts if e.other is not None
    ]
    tolerance = FINE if gaps_m and np.percentile(gaps_m, 80) < _EXACT_M else ROUGH
    changed = [
        stretch.part(*part[:2])
        for stretch, parts in zip(new, overlaps(walls_of(new), walls_of(old), tolerance), strict=True)
        for part in parts
        if part.other is not None and _substance(old[part.other].wall) != _substance(stretch.wall)
    ]
    found = (parts_off(new, walls_of(old), tolerance), parts_off(old, walls_of(new), tolerance), changed)
    return Changes(*([wall for wall in walls_of(each) if wall.length_m >= tolerance.sliver_m] for each in found))


def _substance(wall: Wall) -> tuple[object, ...]:
    return wall.kind, wall.material, wall.height_m, wall.bottom_m


def _count(walls: list[Wall]) -> int:
    lines = ends_of(walls)
    first, second = near_pairs(lines, lines, FINE.reach_m)
    in_line = np.abs((directions(lines)[first].conj() * directions(lines)[second]).imag) < PARALLEL_SINE
    return len(set(components(len(walls), first[in_line], second[in_line]).tolist())) if walls else 0
