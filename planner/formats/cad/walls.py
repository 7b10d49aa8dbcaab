"""Wall linework to loose centre lines, by the way that the plan is drawn: one line a wall, or two faces."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import shapely

from planner.formats.cad.drawing import Linework
from planner.formats.cad.faces import SAME_M, compact_outlines, distinct_lines, smooth_runs
from planner.formats.cad.geometry import (
    PARALLEL_SINE,
    Segments,
    Strip,
    centre_lines,
    components,
    lengths,
    near_lists,
    near_pairs,
    shapes,
    uncovered,
)
from planner.formats.cad.pairing import Limits, Pairing, pair_faces
from planner.formats.cad.stairs import is_tread

ORDINARY = Limits(pair_m=1.15, bundle_m=0.62)
MASSIVE = Limits(pair_m=1.15, bundle_m=1.15)
SINGLE_LINE = Limits(pair_m=0.42, bundle_m=0.42)
TWO_FACE_SHARE = 0.45
MASSIVE_SHARE = 0.12
MIN_MASSIVE_LINES = 4
MIXED_SHARE = 0.22  # With more lone length than this, lone lines are walls too.
MIN_LONE_M = 1.2
MIN_STRIP_M = 0.02
SQUAT = 1.25  # Length over thickness, up to which a piece is a column or a junction.
WIDE_STROKE_M = (0.07, 1.15)


@dataclass(frozen=True)
class LooseWalls:
    strips: list[Strip]
    solids: np.ndarray  # Polygons of columns and junctions, through which walls join.
    spare_lines: Segments  # What made no wall. Across a gap it is a sill or a threshold.
    single_line: bool
    tread_count: int
    skipped_m: float  # Long lines without a second face.


def find_walls(linework: Linework) -> LooseWalls:
    """`linework` is in metres."""
    wide = (linework.widths >= WIDE_STROKE_M[0]) & (linework.widths <= WIDE_STROKE_M[1])
    lines = distinct_lines(linework.segments[~wide])
    columns, is_column = compact_outlines(lines, smooth_runs(lines))
    lines = lines[~is_column]
    treads = is_tread(lines)
    pairing = pair_faces(lines[~treads], ORDINARY)
    single_line = not _has_two_faces(pairing, len(lines))
    if single_line:
        lines = distinct_lines(linework.segments[~wide], join_touching=False)
        lines = lines[~compact_outlines(lines, smooth_runs(lines))[1]]
        treads = is_tread(lines)
        pairing = pair_faces(lines[~treads], SINGLE_LINE)
    else:
        massive = _massive_share(pairing) > MASSIVE_SHARE
        grating = treads if massive else treads | is_tread(lines, ORDINARY.pair_m)
        if massive or (grating != treads).any():
            treads = grating
            pairing = pair_faces(lines[~treads], MASSIVE if massive else ORDINARY)
    strips, squat = _without_squat(pairing)
    kept, spare = _sort_lone(pairing, lines[~treads], single_line)
    strokes = zip(linework.segments[wide].tolist(), linework.widths[wide].tolist(), strict=True)
    strips += [Strip(ends, width_m) for ends, width_m in strokes] + kept
    skipped_m = sum(strip.length_m for strip in spare if strip.length_m >= MIN_LONE_M)
    solids = np.concatenate([columns, bodies(squat)])
    return LooseWalls(
        _without_doubles(strips), solids, centre_lines(spare), single_line, int(treads.sum()), skipped_m
    )


def find_columns(segments_m: Segments) -> np.ndarray:
    lines = distinct_lines(segments_m)
    return compact_outlines(lines, components(len(lines), *near_pairs(lines, lines, SAME_M)))[0]


def bodies(strips: list[Strip]) -> np.ndarray:
    if not strips:
        return np.empty(0, object)
    halves_m = [max(strip.thickness_m / 2, SAME_M) for strip in strips]
    return shapely.buffer(shapes(centre_lines(strips)), halves_m, cap_style="flat")


def shadow_on(strip: Strip, other: Strip, margin_m: float) -> tuple[float, float] | None:
    """The stretch of `strip` that runs along inside `other`, widened by a margin."""
    if abs((other.direction / strip.direction).imag) > 2 * PARALLEL_SINE:
        return None
    low_m, high_m = sorted(strip.local(end).real for end in other.ends)
    low_m, high_m = max(low_m, 0.0), min(high_m, strip.length_m)
    if high_m - low_m <= SAME_M:
        return None
    apart_m = abs(other.local(strip.at((low_m + high_m) / 2)).imag)
    return (low_m, high_m) if apart_m <= other.thickness_m / 2 + margin_m else None


def _has_two_faces(pairing: Pairing, line_count: int) -> bool:
    if line_count < MIN_MASSIVE_LINES and _massive_share(pairing):
        return False
    return pairing.paired_share > TWO_FACE_SHARE


def _massive_share(pairing: Pairing) -> float:
    long = [strip for strip in pairing.strips if strip.length_m > SQUAT * strip.thickness_m]
    massive_m = sum(strip.length_m for strip in long if strip.thickness_m > ORDINARY.bundle_m)
    return massive_m / (sum(strip.length_m for strip in long) or 1.0)


def _without_squat(pairing: Pairing) -> tuple[list[Strip], list[Strip]]:
    """A square pairs both ways, and would be two walls that cross."""
    strips, squat = [], []
    for strip in pairing.strips:
        if strip.length_m >= MIN_STRIP_M:
            is_wall = strip in pairing.curved or strip.length_m > SQUAT * strip.thickness_m
            (strips if is_wall else squat).append(strip)
    return strips, squat


def _sort_lone(pairing: Pairing, lines: Segments, single_line: bool) -> tuple[list[Strip], list[Strip]]:
    """The lone stretches that are walls, and the rest."""
    if not pairing.lone:
        return [], []
    sizes_m, runs = lengths(lines), smooth_runs(lines)
    lone_m: Counter[int] = Counter()
    for index, strip in pairing.lone:
        lone_m[runs[index]] += strip.length_m  # type: ignore[assignment]
    runs_m = np.bincount(runs, sizes_m)
    long_m = sum(strip.length_m for _, strip in pairing.lone if strip.length_m >= MIN_LONE_M)
    mixed = long_m > MIXED_SHARE * sizes_m.sum()
    kept, spare = [], []
    for index, strip in pairing.lone:
        whole = lone_m[runs[index]] > runs_m[runs[index]] - SAME_M
        long = (runs_m[runs[index]] if whole else strip.length_m) >= MIN_LONE_M
        if single_line:
            is_wall = whole or strip.length_m > SINGLE_LINE.pair_m or strip.length_m == sizes_m[index]
        else:  # A face that is mostly paired goes on being a wall where its partner turns away.
            is_wall = long and (mixed or lone_m[runs[index]] < runs_m[runs[index]] / 2)
        (kept if is_wall else spare).append(strip)
    return kept, spare


def _without_doubles(strips: list[Strip]) -> list[Strip]:
    """Where one centre line runs inside another wall, the longer wall stays."""
    lines = centre_lines(strips)
    result = []
    for index, near in enumerate(near_lists(lines, lines, ORDINARY.pair_m / 2)):
        strip = strips[index]
        rank = (round(strip.length_m, 6), index)
        longer = (strips[other] for other in near if (round(strips[other].length_m, 6), other) > rank)
        spans = [
            span for other in longer if (span := shadow_on(strip, other, strip.thickness_m / 2 + SAME_M))
        ]
        left = [span for span in uncovered(strip.length_m, spans) if span[1] - span[0] > MIN_STRIP_M]
        result += [strip.part(span) for span in left] if spans else [strip]
    return result
