"""Which wall of one set runs along each part of a wall of another."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from planner.geometry.lines import PARALLEL_SINE, directions, ends_of, lengths, near_pairs
from planner.plan.building import Wall

_UNLIKE_M = 0.005  # Of two walls in one place, the one of the same kind and height is the nearer.


class Tolerance(NamedTuple):
    reach_m: float  # Between the centre lines.
    sliver_m: float  # A shorter part goes with its neighbour.


EXACT = Tolerance(0.02, 0.005)
ROUGH = Tolerance(0.25, 0.3)  # What two readings of one wall may differ by.


class Overlap(NamedTuple):
    low_m: float  # From the wall's start.
    high_m: float
    other: int | None
    apart_m: float = 0.0

    @property
    def length_m(self) -> float:
        return self.high_m - self.low_m


def overlaps(these: Sequence[Wall], those: Sequence[Wall], tolerance: Tolerance) -> list[list[Overlap]]:
    """Each of these from end to end, in parts that have one nearest wall among those, or none."""
    lines, others = ends_of(these), ends_of(those)
    sizes_m, found = lengths(lines), [list[Overlap]() for _ in these]
    line, other = near_pairs(lines, others, tolerance.reach_m)
    is_parallel = np.abs((directions(lines)[line].conj() * directions(others)[other]).imag) < 2 * PARALLEL_SINE
    line, other = line[is_parallel], other[is_parallel]
    local = (others[other] - lines[line, :1]) * directions(lines)[line, None].conj()
    spans_m = np.sort(local.real).clip(0, sizes_m[line, None])
    middles_m = lines[line, 0] + spans_m.mean(axis=1) * directions(lines)[line]
    apart_m = np.abs(((middles_m - others[other, 0]) * directions(others)[other].conj()).imag)
    for this, that, (low_m, high_m), gap_m in zip(
        line, other.tolist(), spans_m.tolist(), apart_m.tolist(), strict=True
    ):
        if high_m - low_m > 1e-6 and gap_m <= tolerance.reach_m:
            found[this].append(Overlap(low_m, high_m, that, gap_m))
    return [
        _without_slivers(_nearest(wall, those, rivals), tolerance.sliver_m)
        for wall, rivals in zip(these, found, strict=True)
    ]


def along_m(wall: Wall, other: Wall, other_m: float) -> float:
    """Where along `wall` a place along `other` lies."""
    start, end, point = (complex(*each) for each in (wall.start_m, wall.end_m, other.point_at(other_m)))
    return ((point - start) * (end - start).conjugate()).real / max(abs(end - start), 1e-12)


def _nearest(wall: Wall, those: Sequence[Wall], rivals: list[Overlap]) -> list[Overlap]:
    def cost_m(each: Overlap) -> float:
        other = those[each.other or 0]
        return each.apart_m + _UNLIKE_M * ((other.kind != wall.kind) + (other.bottom_m != wall.bottom_m))

    rivals, parts = sorted(rivals, key=cost_m), list[Overlap]()
    cuts_m = {cut_m for each in rivals for cut_m in each[:2] if 0 < cut_m < wall.length_m}
    for low_m, high_m in pairwise([0.0, *sorted(cuts_m), wall.length_m]):
        best = next((each for each in rivals if each.low_m <= (low_m + high_m) / 2 <= each.high_m), None)
        parts.append(best._replace(low_m=low_m, high_m=high_m) if best else Overlap(low_m, high_m, None))
    return _joined(parts)


def _joined(parts: list[Overlap]) -> list[Overlap]:
    joined = parts[:1]
    for part in parts[1:]:
        if part.other == joined[-1].other:
            joined[-1] = joined[-1]._replace(high_m=part.high_m)
        else:
            joined.append(part)
    return joined


def _without_slivers(parts: list[Overlap], sliver_m: float) -> list[Overlap]:
    while len(parts) > 1 and (shortest := min(parts, key=lambda each: each.length_m)).length_m < sliver_m:
        at = parts.index(shortest)
        beside = [parts[each] for each in (at - 1, at + 1) if 0 <= each < len(parts)]
        longer = max(beside, key=lambda each: each.length_m)
        parts = _joined([*parts[:at], longer._replace(low_m=shortest.low_m, high_m=shortest.high_m), *parts[at + 1 :]])
    return parts
