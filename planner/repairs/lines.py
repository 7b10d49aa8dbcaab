"""The wall that one of a drawing's lines is a face of."""

from itertools import pairwise

import numpy as np
import shapely

from planner.geometry.faces import SAME_M, SMOOTH_COSINE
from planner.geometry.lines import (
    PARALLEL_SINE,
    Segments,
    Strip,
    covered_share,
    directions,
    lengths,
    points_of,
    united,
    xy,
)

MAX_PAIR_M = 0.65
MIN_PAIR_M = 0.04
BUNDLE_M = 0.42  # The layers of one wall lie within this of its first face.
ALONG_SHARE = 0.5
MAX_CHORDS = 400


def nearest_line(lines_m: Segments, point_m: complex, reach_m: float) -> int | None:
    local = (point_m - lines_m[:, 0]) * directions(lines_m).conj()
    apart_m = np.where(lengths(lines_m) > 0, np.abs(local - local.real.clip(0, lengths(lines_m))), np.inf)
    return int(apart_m.argmin()) if apart_m.min(initial=np.inf) <= reach_m else None


def walls_along(lines_m: Segments, index: int, point_m: complex, alone: bool = False) -> list[Strip]:
    """Midway between the line and its other face, if it has one. A curve gives a wall for each chord."""
    line = Strip(lines_m[index].tolist())
    local = (lines_m - line.ends[0]) / line.direction
    local = local[(np.abs(directions(local).imag) < PARALLEL_SINE) & (np.abs(local.imag).min(axis=1) <= MAX_PAIR_M)]
    at_m = min(max(line.local(point_m).real, 0.0), line.length_m)
    low_m, high_m = _drawn_span(local, 0.0, at_m)
    thickness_m = 0.0 if alone else _to_other_face_m(local, at_m, low_m, high_m)
    corners = _curve(lines_m, line) if high_m - low_m < line.length_m + SAME_M else []
    if len(corners) <= 2:
        corners = [line.ends[0] + each * line.direction for each in (low_m, high_m)]
    centres = points_of(
        shapely.offset_curve(shapely.linestrings(xy(np.array(corners))), thickness_m / 2, join_style="mitre")
    )
    return [Strip(list(ends), abs(thickness_m)) for ends in pairwise(centres.tolist())]


def _spans(local: Segments, aside_m: float) -> list[tuple[float, float]]:
    in_line = np.abs(local.imag - aside_m).max(axis=1) <= 2 * SAME_M
    return united(map(tuple, np.sort(local.real[in_line], axis=1).tolist()), SAME_M)


def _drawn_span(local: Segments, aside_m: float, at_m: float) -> tuple[float, float]:
    return next(span for span in _spans(local, aside_m) if span[0] - SAME_M <= at_m <= span[1] + SAME_M)


def _to_other_face_m(local: Segments, at_m: float, low_m: float, high_m: float) -> float:
    """To the left, or negative. The nearest long line gives the side, and the last close behind it the face."""
    local = local[(local.real.min(axis=1) <= at_m) & (local.real.max(axis=1) >= at_m)]
    steps = local[:, 1] - local[:, 0]
    asides_m = local[:, 0].imag + (at_m - local[:, 0].real) * steps.imag / steps.real
    spans = np.sort(local.real, axis=1) - low_m
    long = np.array([covered_share(high_m - low_m, [(max(a, 0), b)]) for a, b in spans.tolist()]) >= ALONG_SHARE
    asides_m = asides_m[(long | (np.ptp(spans, axis=1) > 1)) & (np.abs(asides_m) >= MIN_PAIR_M)]
    if not len(asides_m):
        return 0.0
    first_m = min(asides_m, key=abs)
    return float(max([first_m, *asides_m[(asides_m * first_m > 0) & (np.abs(asides_m) <= BUNDLE_M)]], key=abs))


def _curve(lines_m: Segments, line: Strip) -> list[complex]:
    """The corners of the chords that lead on from a line, each way, with only a slight turn."""
    corners, ends = list(line.ends), lines_m.ravel()
    for _ in range(2):
        while len(corners) < MAX_CHORDS and abs(corners[-1] - corners[0]) > SAME_M:
            steps = ends[np.flatnonzero(np.abs(ends - corners[-1]) < SAME_M / 5) ^ 1] - corners[-1]
            turns = steps / (corners[-1] - corners[-2])
            onward = steps[(turns.real > SMOOTH_COSINE * np.abs(turns)) & (np.abs(np.log(np.abs(turns) + 1e-12)) < 1)]
            if not len(onward):
                break
            corners.append(corners[-1] + complex(onward[0]))
        corners.reverse()
    return corners
