"""Cuts across a sample of lines, to tell quickly and in any unit whether they look like wall faces."""

from dataclasses import dataclass

import numpy as np

from planner.geometry.lines import PARALLEL_SINE, Segments, directions, lengths

SAMPLES = 160
MAX_LINES = 20_000  # The longest; the rest is detail.
SAME_LINE_M = 0.02
MIN_FACE_M = 0.7
ROOM_RATIO = 1.5
GOLDEN = 0.618  # Spreads the cuts along a line that is sampled many times.
# How much a thickness speaks for a wall.
THICKNESSES_M = (0.05, 0.075, 0.31, 0.45, 1.0, 1.15)
WEIGHTS = (0.0, 1.0, 1.0, 0.6, 0.45, 0.0)
CLEAR_M = 0.5  # A wall has at least this much room on both sides; treads and hatching have not.


@dataclass(frozen=True)
class Sections:
    """Drawing units. Lines are sampled in proportion to their length."""

    face_lengths: list[float]
    offsets: list[np.ndarray]  # Of the parallel lines that each cut meets, sorted; its own is at zero.

    def wall_share(self, metres_per_unit: float) -> float:
        """From 0 to 1: how much of the length is a wall's face, if this is the unit."""
        thicknesses_m = [
            _bundle_m(offsets * metres_per_unit, length * metres_per_unit)
            for length, offsets in zip(self.face_lengths, self.offsets, strict=True)
        ]
        return float(np.interp(thicknesses_m or [0.0], THICKNESSES_M, WEIGHTS).mean())


def cut_sections(segments: Segments) -> Sections:
    if not len(segments):
        return Sections([], [])
    segments = segments[np.argsort(-lengths(segments), kind="stable")[:MAX_LINES]]
    sizes, headings = lengths(segments), directions(segments)
    reached = np.cumsum(np.minimum(sizes, 4 * np.percentile(sizes, 95)))  # A stray line must not take all.
    picks = np.searchsorted(reached, (np.arange(SAMPLES) + 0.5) / SAMPLES * reached[-1])
    offsets = []
    for number, pick in enumerate(picks):
        start, end = segments[pick]
        point = start + (end - start) * (0.1 + 0.8 * (number * GOLDEN % 1))
        back = headings[pick].conjugate()
        local = (segments[np.abs((headings * back).imag) < PARALLEL_SINE] - point) * back
        first, second = local[local[:, 0].real * local[:, 1].real < 0].T
        across = first.imag - first.real * (second - first).imag / (second - first).real
        offsets.append(np.unique(np.append(across, 0.0)))
    return Sections(sizes[picks].tolist(), offsets)


def _bundle_m(offsets_m: np.ndarray, length_m: float) -> float:
    """The width of the group of lines round zero."""
    if length_m < MIN_FACE_M:
        return 0.0
    own = int(np.searchsorted(offsets_m, 0.0))
    breaks = np.flatnonzero(np.diff(offsets_m) > CLEAR_M)
    low = max(breaks[breaks < own] + 1, default=0)
    high = min(breaks[breaks >= own], default=len(offsets_m) - 1)
    width_m = offsets_m[high] - offsets_m[low]
    if width_m <= SAME_LINE_M:  # Perhaps one face of a thick wall, with a wide room on its other side.
        below = -offsets_m[low - 1] if low else np.inf
        above = offsets_m[high + 1] if high + 1 < len(offsets_m) else np.inf
        width_m = min(below, above) if max(below, above) > ROOM_RATIO * min(below, above) else 0.0
    return float(width_m) if width_m < length_m else 0.0
