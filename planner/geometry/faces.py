"""Tidy linework before it is paired: each line once, in one piece, and what runs alongside it."""

from dataclasses import dataclass

import numpy as np
import shapely

from planner.geometry.lines import (
    PARALLEL_SINE,
    Segments,
    Strip,
    centre_lines,
    components,
    directions,
    lengths,
    near_lists,
    near_pairs,
    shapes,
)

SAME_M = 0.005
FACE_SLACK_M = 0.06
SMOOTH_COSINE = 0.85  # A turn of about 32° or less continues a curve.
CROSS_M = 0.04
MIN_ROOM_M2 = 5.0
MAX_COLUMN_M = 1.3
PLUMP = 0.4  # Area over diameter squared; a square has 0.5.
ROUND_PERIMETER = 2.6  # In diameters.


def distinct_lines(segments: Segments, join_touching: bool = True) -> Segments:
    """Duplicates and collinear pieces become one line, whose ends are ends that were drawn."""
    segments = segments[lengths(segments) > SAME_M / 5]
    segments = segments[np.sort(np.unique(np.sort(segments, axis=1), axis=0, return_index=True)[1])]
    neighbours, points = near_lists(segments, segments, SAME_M), segments.tolist()
    taken, lines = [False] * len(points), {}
    bridge_m = SAME_M if join_touching else -SAME_M
    for seed in np.argsort(-lengths(segments).round(6), kind="stable").tolist():
        if taken[seed]:
            continue
        taken[seed] = True
        start, end = points[seed]
        waiting = list(neighbours[seed])
        while waiting:
            index = waiting.pop()
            if taken[index]:
                continue
            length = abs(end - start)
            back = length / (end - start)
            first, second = points[index]
            low, high = (first - start) * back, (second - start) * back
            if low.real > high.real:
                low, high, first, second = high, low, second, first
            if max(abs(low.imag), abs(high.imag)) > SAME_M:
                continue
            if low.real > length + bridge_m or high.real < -bridge_m:
                continue
            taken[index] = True
            start, end = first if low.real < 0 else start, second if high.real > length else end
            waiting += neighbours[index]
        lines[seed] = (start, end)
    return np.array([lines[seed] for seed in sorted(lines)], complex).reshape(-1, 2)


def smooth_runs(lines: Segments) -> np.ndarray:
    """A label for each line, shared by the chords of one curve."""
    first, second = near_pairs(lines.ravel(), lines.ravel(), SAME_M)
    outward = (directions(lines)[:, None] * [-1, 1]).ravel()
    smooth = (outward[first] / outward[second]).real < -SMOOTH_COSINE
    return components(len(lines), first[smooth] // 2, second[smooth] // 2)


def outlines(segments: Segments) -> np.ndarray:
    """A label for each line, shared by those drawn one after another, or that meet at a corner with no third."""
    ends = segments.round(3)
    first_copy = np.unique(np.sort(ends, axis=1), axis=0, return_index=True)[1]
    _, corner, uses = np.unique(ends[first_copy].ravel(), return_inverse=True, return_counts=True)
    elbows = np.flatnonzero(uses[corner] == 2)
    pairs = first_copy[elbows[np.argsort(corner[elbows], kind="stable")] // 2].reshape(-1, 2)
    following = np.flatnonzero(ends[:-1, 1] == ends[1:, 0])
    return components(len(ends), np.append(pairs[:, 0], following), np.append(pairs[:, 1], following + 1))


def is_room_outline(segments: Segments, outline: np.ndarray) -> np.ndarray:
    """For each of the `outlines`: whether it is closed, and too large for furniture."""
    corners = segments - segments[np.unique(outline, return_index=True)[1], :1][outline]
    areas_m2 = np.abs(np.bincount(outline, (corners[:, 0].conj() * corners[:, 1]).imag)) / 2
    steps = np.diff(segments)[:, 0]
    return (np.hypot(np.bincount(outline, steps.real), np.bincount(outline, steps.imag)) < CROSS_M) & (
        areas_m2 >= MIN_ROOM_M2
    )


def is_cross(lines: Segments) -> np.ndarray:
    """The two diagonals of a box: a lift, a void or a niche. Walls that cross have no lines from end to end."""
    long = np.flatnonzero(lengths(lines) > 8 * CROSS_M)
    first, second = (long[each] for each in near_pairs(lines[long].mean(axis=1), lines[long].mean(axis=1), CROSS_M))
    alike = np.abs(lengths(lines[first]) - lengths(lines[second])) < 2 * CROSS_M
    alike &= np.abs((directions(lines[first]) / directions(lines[second])).imag) > 3 * PARALLEL_SINE
    first, second = first[alike], second[alike]
    sides = (lines[first][:, :, None] + lines[second][:, None, :]).ravel() / 2
    drawn = np.bincount(np.unique(near_pairs(sides, lines, CROSS_M)[0]) // 4, minlength=len(first))
    return np.isin(np.arange(len(lines)), first[drawn >= 2])


def touching_groups(lines: Segments, gap_m: float = SAME_M) -> np.ndarray:
    """A label for each line, shared by all that it touches."""
    return components(len(lines), *near_pairs(lines, lines, gap_m))


def compact_outlines(lines: Segments, labels: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Groups of lines that enclose something of a column's size: their hulls, and which lines they are."""
    if not len(lines):
        return np.empty(0, object), np.zeros(0, bool)
    order = np.argsort(labels, kind="stable")
    hulls = shapely.convex_hull(shapely.multilinestrings(shapes(lines[order]), indices=labels[order]))
    diameters_m = 2 * shapely.minimum_bounding_radius(hulls)
    closed = np.bincount(labels, lengths(lines)) > ROUND_PERIMETER * diameters_m
    compact = closed & (diameters_m < MAX_COLUMN_M) & (shapely.area(hulls) > PLUMP * diameters_m**2)
    return hulls[compact], compact[labels]


@dataclass(frozen=True)
class Alongside:
    """Parallel lines that overlap, both ways round, sorted by `line`. Distances are in that line's frame."""

    line: np.ndarray
    other: np.ndarray
    low_m: np.ndarray  # Where the overlap starts and ends.
    high_m: np.ndarray
    offset_m: np.ndarray  # The other line lies at offset + slope × along, to the left.
    slope: np.ndarray

    @property
    def gap_m(self) -> np.ndarray:
        return self.offset_m + self.slope * (self.low_m + self.high_m) / 2


def alongside(lines: Segments, distance_m: float) -> Alongside:
    line, other = np.empty((2, 0), int)
    if len(lines):
        # Only the bounds of these diagonals count: they are those of each line widened to both sides.
        side = 1j * distance_m * directions(lines)
        corners = np.concatenate([lines + side[:, None], lines - side[:, None]], axis=1)
        low, high = corners.real.min(1) + 1j * corners.imag.min(1), corners.real.max(1) + 1j * corners.imag.max(1)
        reach = shapes(np.stack([low, high], axis=1))
        line, other = shapely.STRtree(shapes(lines)).query(reach)
    headings = directions(lines)
    parallel = (line != other) & (np.abs((headings[other] / headings[line]).imag) < PARALLEL_SINE)
    line, other = line[parallel], other[parallel]
    first, second = ((lines[other] - lines[line, :1]) / headings[line, None]).T
    low = np.maximum(np.minimum(first.real, second.real), 0)
    high = np.minimum(np.maximum(first.real, second.real), lengths(lines)[line])
    slope = (second - first).imag / (second - first).real
    offset = first.imag - slope * first.real
    nearest = np.minimum(np.abs(offset + slope * low), np.abs(offset + slope * high))
    keep = (high - low > SAME_M) & (nearest <= distance_m)
    return Alongside(line[keep], other[keep], low[keep], high[keep], offset[keep], slope[keep])


def drawn_shares(strips: list[Strip], lines: Segments, is_along: bool = True) -> np.ndarray:
    """The length of the lines along each strip's faces, over its own; or of all lines at it, as a door's swing."""
    centres = centre_lines(strips)
    sizes_m, reach_m = lengths(centres), np.array([strip.thickness_m for strip in strips]) / 2 + FACE_SLACK_M
    strip, line = near_pairs(centres, lines, float(reach_m.max(initial=0)))
    local = (lines[line] - centres[strip, :1]) / directions(centres)[strip, None]
    drawn_m = lengths(local)
    if is_along:
        along = np.abs(directions(local).imag) < 2 * PARALLEL_SINE
        within = np.abs(local.imag).min(axis=1) <= reach_m[strip]
        drawn_m = np.ptp(local.real.clip(0, sizes_m[strip, None]), axis=1) * (along & within)
    return np.bincount(strip, drawn_m, len(strips)) / np.maximum(sizes_m, 1e-9)
