"""One centre line for each wall, however many leaves, linings and copies the model builds it from."""

from dataclasses import dataclass

import numpy as np

from planner.formats.ifc.walls.pieces import CUT_M, Piece
from planner.geometry.lines import Span, Strip, centre_lines, near_lists, uncovered

CAVITY_M = 0.16  # Faces further apart belong to two walls.
PARALLEL_SINE = 0.26  # The chords of two leaves of a curve need not be parallel.
MIN_SHARED_M = 0.02
MAIN_SHARE = 0.6  # A leaf along this much of a wall moves its centre line.
MIN_REMNANT_M = 0.4  # An outer leaf runs on this far past the inner one at a corner.
MAX_PASSES = 4


@dataclass(eq=False)
class _Run:
    strip: Strip
    is_cut: bool  # Only a wall's body at the height of the cut widens another.


def find_stretch_beside(strip: Strip, other: Strip, gap_m: float) -> tuple[Span, float] | None:
    """The stretch of `strip` that `other` runs along with at most a gap between them, and how far to its left."""
    if abs((other.direction / strip.direction).imag) > PARALLEL_SINE:
        return None
    first, second = sorted((strip.local(end) for end in other.ends), key=lambda point: point.real)
    low_m, high_m = max(first.real, 0.0), min(second.real, strip.length_m)
    if high_m - low_m < min(MIN_SHARED_M, strip.length_m / 2):
        return None
    slope = (second - first).imag / (second - first).real
    offsets_m = [first.imag + slope * (at_m - first.real) for at_m in (low_m, high_m)]
    is_near = max(map(abs, offsets_m)) <= (strip.thickness_m + other.thickness_m) / 2 + gap_m
    return ((low_m, high_m), sum(offsets_m) / 2) if is_near else None


def single_lines(pieces: list[Piece]) -> list[Strip]:
    """Walls go before joinery, those in the cut before others, and thick before thin; each takes in those after it."""

    def rank(piece: Piece) -> tuple[bool, bool, float, float]:
        is_joinery = piece.element.role in ("door", "window")
        return is_joinery, not _is_cut(piece), -round(piece.strip.thickness_m, 2), -piece.strip.length_m

    runs = [_Run(Strip(list(k.strip.ends), k.strip.thickness_m), _is_cut(k)) for k in sorted(pieces, key=rank)]
    for _ in range(MAX_PASSES):  # A wall that has taken in one leaf may now reach the next.
        before, runs = len(runs), _merged(runs)
        if len(runs) == before:
            break
    return [run.strip for run in runs]


def _is_cut(piece: Piece) -> bool:
    return piece.element.role in ("wall", "panel") and piece.heights_m[0] <= CUT_M <= piece.heights_m[1]


def _merged(runs: list[_Run]) -> list[_Run]:
    lines = centre_lines(run.strip for run in runs)
    near = near_lists(lines, lines, max((run.strip.thickness_m for run in runs), default=0.0) + CAVITY_M)
    kept: list[list[_Run]] = []
    for index, run in enumerate(runs):
        strip, taken = run.strip, []
        for host in (host for other in near[index] if other < index for host in kept[other]):
            if found := find_stretch_beside(strip, host.strip, CAVITY_M):
                taken.append(found[0])
                if run.is_cut and host.is_cut:
                    _widen(host.strip, strip)
        left = uncovered(strip.length_m, taken)
        is_trimmed = sum(high - low for low, high in left) < strip.length_m / 2
        shortest_m = MIN_REMNANT_M if is_trimmed else MIN_SHARED_M / 2
        kept.append([_Run(strip.part(span), run.is_cut) for span in left if span[1] - span[0] >= shortest_m])
    return [run for each in kept for run in each]


def _widen(host: Strip, leaf: Strip) -> None:
    found = find_stretch_beside(host, leaf, CAVITY_M)
    if found and np.ptp(found[0]) >= MAIN_SHARE * host.length_m:
        left_m = max(host.thickness_m / 2, found[1] + leaf.thickness_m / 2)
        right_m = min(-host.thickness_m / 2, found[1] - leaf.thickness_m / 2)
        shift = 0.5j * (left_m + right_m) * host.direction
        host.ends, host.thickness_m = [end + shift for end in host.ends], left_m - right_m
