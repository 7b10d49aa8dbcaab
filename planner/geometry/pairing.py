"""Faces to centre lines.

Each face is cut wherever a parallel line starts or ends. Across each stretch the lines are grouped into
walls, the likeliest gap first, and the first face of a group draws its centre line.
"""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from planner.geometry.faces import SAME_M, alongside, smooth_runs
from planner.geometry.lines import Segments, Strip, lengths

SKIN_M = 0.045  # Lines this close are one face and its plaster, or else a pane or panel.
LEAF_M = 0.7  # A third or fourth line of a wall is at least this long; a shorter one is a jamb.
CLADDING_M = 0.068
MAX_SKIN_M = 3.0
MIN_DOORWAY_M = 0.48
JAMB_RATIO = 1.35
CAVITY_M = 0.32
ROW_RATIO = (0.55, 1.35)
SLACK_M = 1e-4  # Keeps round thicknesses off the thresholds.


@dataclass(frozen=True)
class Limits:
    """The greatest thickness of a wall made of..."""

    pair_m: float  # two faces that have no other partner;
    bundle_m: float  # any more lines than that.


@dataclass
class Pairing:
    strips: list[Strip] = field(default_factory=list)
    curved: set[Strip] = field(default_factory=set)
    doubtful: set[Strip] = field(default_factory=set)  # A column, or the air between two jambs.
    lone: list[tuple[int, Strip]] = field(default_factory=list)  # Stretches with no partner, by line.

    @property
    def paired_share(self) -> float:
        paired_m = 2 * sum(strip.length_m for strip in self.strips)
        return paired_m / (paired_m + sum(strip.length_m for _, strip in self.lone) or 1.0)


def pair_faces(lines: Segments, limits: Limits) -> Pairing:
    result = Pairing()
    if not len(lines):
        return result
    sizes_m, runs = lengths(lines), smooth_runs(lines)
    run_lengths_m = np.bincount(runs, sizes_m)[runs]
    curved = (run_lengths_m > sizes_m * 1.5).tolist()
    runs_m = run_lengths_m.tolist()
    pairs = alongside(lines, limits.pair_m + limits.bundle_m)
    cuts = np.searchsorted(pairs.line, np.arange(len(lines) + 1)).tolist()
    columns = (pairs.other, pairs.low_m, pairs.high_m, pairs.offset_m, pairs.slope)
    rows = list(zip(*(column.tolist() for column in columns), strict=True))
    faces = [Strip(ends) for ends in lines.tolist()]
    paired = []
    thickest_m = [0.0] * len(lines)
    for index, face in enumerate(faces):
        for low_m, high_m, far in _stretches(index, face, rows[cuts[index] : cuts[index + 1]], runs_m, limits):
            if far is None:
                result.lone.append((index, face.part((low_m, high_m))))
            elif far:
                other, strip = far[0], _between(face, far, low_m, high_m)
                paired.append((index, other, strip))
                for each in (index, other):
                    thickest_m[each] = max(thickest_m[each], strip.thickness_m)
    for index, other, strip in paired:
        is_skin = strip.thickness_m < CLADDING_M < max(thickest_m[index], thickest_m[other]) / 2
        if is_skin and strip.length_m <= MAX_SKIN_M:  # One face of a thicker wall, running on past an opening.
            result.lone.append((index, Strip(strip.ends)))
            continue
        result.strips.append(strip)
        if curved[index] and curved[other]:
            result.curved.add(strip)
        elif strip.thickness_m > MIN_DOORWAY_M and max(runs_m[index], runs_m[other]) < JAMB_RATIO * strip.thickness_m:
            result.doubtful.add(strip)
    return result


def _between(face: Strip, far: tuple, low_m: float, high_m: float) -> Strip:
    offset_m, slope = far[3:]
    ends = [face.at(at_m) + 0.5j * face.direction * (offset_m + slope * at_m) for at_m in (low_m, high_m)]
    return Strip(ends, abs(offset_m + slope * (low_m + high_m) / 2))


def _stretches(
    index: int, face: Strip, rows: list[tuple], runs_m: list[float], limits: Limits
) -> list[tuple[float, float, tuple | None]]:
    """Along one face: the row of the wall's far face, None if it is alone, () if another face draws it."""
    length_m = face.length_m
    stops = [0.0]
    for stop in sorted(at for row in rows for at in row[1:3]):
        if stops[-1] + SAME_M < stop < length_m - SAME_M:
            stops.append(stop)
    own = (index, 0.0, length_m, 0.0, 0.0)
    found: list[tuple[float, float, tuple | None]] = []
    waiting, active = sorted(rows, key=lambda row: -row[1]), [own]
    for low_m, high_m in pairwise([*stops, length_m]):
        at_m = (low_m + high_m) / 2
        while waiting and waiting[-1][1] < at_m:
            active.append(waiting.pop())
        active = sorted((row for row in active if row[2] > at_m), key=lambda row: row[3] + row[4] * at_m)
        offsets_m = [row[3] + row[4] * at_m for row in active]
        first, last = _group(offsets_m, [runs_m[row[0]] for row in active], active.index(own), limits)
        leader, far = sorted((active[first], active[last]))
        outer = None if first == last else far if leader is own else ()
        if found and found[-1][2] == outer:
            found[-1] = (found[-1][0], high_m, outer)
        else:
            found.append((low_m, high_m, outer))
    return found


def _group(offsets_m: list[float], runs_m: list[float], own: int, limits: Limits) -> tuple[int, int]:
    """The first and last of the lines that make one wall with line `own`."""
    count = len(offsets_m)
    gaps = []
    for left in range(count - 1):
        gap_m, shorter_m = offsets_m[left + 1] - offsets_m[left], min(runs_m[left], runs_m[left + 1])
        # Short lines are likelier to be the ends of walls than their faces.
        gaps.append((round(gap_m * (1 + 1 / shorter_m), 5), left, gap_m, shorter_m))
    first_of, last_of = list(range(count)), list(range(count))  # Valid at the two ends of each group.
    closed = [False] * count
    for _, left, gap_m, shorter_m in sorted(gaps):
        first, last = first_of[left], last_of[left + 1]
        widths_m = (offsets_m[left] - offsets_m[first], offsets_m[last] - offsets_m[left + 1])
        span_m = offsets_m[last] - offsets_m[first] - SLACK_M
        if gap_m <= SKIN_M:
            joins = span_m <= limits.pair_m
        elif max(widths_m) <= SKIN_M:
            joins = span_m <= limits.pair_m and gap_m <= 3 * shorter_m + SLACK_M
            if joins and span_m > limits.bundle_m:  # Unusually thick, so it must stand out from a row of lines.
                beside_m = [b - a for a, b in pairwise(offsets_m)][max(first - 1, 0) : last + 1]
                joins = sum(ROW_RATIO[0] < each / gap_m < ROW_RATIO[1] for each in beside_m) == 1
        else:
            is_leaf = min(widths_m) <= SKIN_M or gap_m <= CAVITY_M
            joins = span_m <= limits.bundle_m and is_leaf and shorter_m >= min(LEAF_M, 4 * gap_m) - SLACK_M
        if joins:
            first_of[last], last_of[first], closed[left] = first, last, True
    first = own
    while first and closed[first - 1]:
        first -= 1
    return first, last_of[first]
