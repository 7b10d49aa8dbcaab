"""Wall linework to loose centre lines, by the way that the plan is drawn: one line a wall, or two faces."""

from dataclasses import dataclass

import numpy as np

from planner.geometry.faces import (
    SAME_M,
    compact_outlines,
    distinct_lines,
    is_cross,
    smooth_runs,
    touching_groups,
)
from planner.geometry.lines import (
    MAX_THICKNESS_M,
    PARALLEL_SINE,
    Segments,
    Strip,
    centre_lines,
    lengths,
    near_lists,
)
from planner.geometry.pairing import Limits, Pairing, pair_faces
from planner.geometry.stairs import is_tread
from planner.recognition.sheet import Strokes
from planner.recognition.walls.clutter import is_island
from planner.recognition.walls.one_face import one_faced_walls
from planner.recognition.walls.single_lines import JAMB_M, criss_cross, is_jamb, solid_share, split_single_lines
from planner.recognition.walls.tidying import (
    MIN_WALL_THICKNESS_M,
    brought_into_line,
    split_off_solids,
    without_doubles,
)

ORDINARY = Limits(pair_m=MAX_THICKNESS_M, bundle_m=0.62)
MASSIVE = Limits(pair_m=MAX_THICKNESS_M, bundle_m=MAX_THICKNESS_M)
TWO_FACE_SHARE = 0.45
THIN_SHARE = 0.15
CORNERED_SHARE = (0.7, 0.995)  # At a corner the outer face outruns the inner one.
MASSIVE_SHARE = 0.12
MIXED_SHARE = 0.22  # With more lone length than this, lone lines are walls too.
MIN_LONE_M = 1.2
MAX_HALF_WALL_M = 6.0
SOLID_SHARE = 0.3
NO_SWINGS = np.empty((0, 3), complex)


@dataclass(frozen=True)
class LooseWalls:
    strips: list[Strip]
    solids: np.ndarray  # Polygons of columns and junctions, through which walls join.
    lone_walls: list[Strip]  # Lines without a partner that are walls unless a door or window is there.
    one_faced: list[Strip]  # The same, and surely so: they carry on the outline of two-faced walls.
    spare_lines: Segments  # Every line without a partner. Across a gap it is a sill or a threshold.
    lines: Segments  # All the linework, each line once.
    tread_count: int
    skipped_m: float  # Long lines that make no wall.


def find_walls(linework: Strokes, swings: np.ndarray = NO_SWINGS) -> LooseWalls:
    """`linework` is in metres."""
    wide = (linework.widths >= MIN_WALL_THICKNESS_M) & (linework.widths <= MAX_THICKNESS_M)
    strokes = zip(linework.segments[wide].tolist(), linework.widths[wide].tolist(), strict=True)
    strips = [Strip(ends, width_m) for ends, width_m in strokes if ends[0] != ends[1]]
    lines = distinct_lines(linework.segments[~wide])
    columns, is_column = compact_outlines(lines, smooth_runs(lines))
    lines = drawn = lines[~is_column]
    treads = is_tread(lines)
    islands, posts = is_island(lines)
    skipped = treads | islands
    pairing = pair_faces(lines[~skipped], ORDINARY)
    lone_walls: list[Strip] = []
    one_faced: list[Strip] = []
    spare: list[Strip] = []
    if _has_two_faces(pairing, lines):
        columns = np.concatenate([columns, posts])
        massive = _massive_share(pairing) > MASSIVE_SHARE
        grating = treads if massive else treads | is_tread(lines, ORDINARY.pair_m)
        if massive or (grating & ~skipped).any():
            treads, skipped = grating, skipped | grating
            pairing = pair_faces(lines[~skipped], MASSIVE if massive else ORDINARY)
        spare = [strip for _, strip in pairing.lone]
        lone_walls = _lone_walls(pairing, lines[~skipped])
        one_faced = one_faced_walls(linework.segments[~wide], pairing.strips, spare)
    else:
        lines = distinct_lines(linework.segments[~wide], join_touching=False)
        lines = lines[~compact_outlines(lines, smooth_runs(lines))[1]]
        treads = is_tread(lines)
        single, pairing = split_single_lines(lines[~treads & ~is_jamb(lines, swings) & ~is_cross(lines)])
        strips += single
    paired, solids = split_off_solids(pairing)
    long_m = sum(strip.length_m for strip in spare if strip.length_m >= MIN_LONE_M)
    return LooseWalls(
        without_doubles(brought_into_line(paired) + strips),
        np.concatenate([columns, solids]),
        lone_walls,
        one_faced,
        centre_lines(spare),
        drawn,
        int(treads.sum()),
        max(0.0, long_m - sum(strip.length_m for strip in lone_walls)),
    )


def find_columns(segments_m: Segments) -> np.ndarray:
    lines = distinct_lines(segments_m)
    return compact_outlines(lines, touching_groups(lines))[0]


def _has_two_faces(pairing: Pairing, lines: Segments) -> bool:
    if pairing.paired_share <= TWO_FACE_SHARE or solid_share(pairing, lines) < SOLID_SHARE or criss_cross(lines):
        return False
    if _massive_share(pairing) < 1 - THIN_SHARE:
        return True
    # Lines a metre apart are a passage, unless they are capped like walls or turn corners together.
    return (
        bool((lengths(lines) <= MAX_THICKNESS_M).any()) or CORNERED_SHARE[0] < pairing.paired_share < CORNERED_SHARE[1]
    )


def _massive_share(pairing: Pairing) -> float:
    long = [strip for strip in pairing.strips if strip.length_m > strip.thickness_m]
    massive_m = sum(strip.length_m for strip in long if strip.thickness_m > ORDINARY.bundle_m)
    return massive_m / (sum(strip.length_m for strip in long) or 1.0)


def _lone_walls(pairing: Pairing, lines: Segments) -> list[Strip]:
    """In a plan of two-faced walls a lone line is mostly a kerb, a ramp or a mark. These are the others."""
    sizes_m, runs = lengths(lines), smooth_runs(lines)
    runs_m = np.bincount(runs, sizes_m)
    lone_m = np.zeros(len(runs_m))
    for index, strip in pairing.lone:
        lone_m[runs[index]] += strip.length_m
    whole = lone_m > runs_m - SAME_M
    mixed = lone_m[whole & (runs_m >= MIN_LONE_M)].sum() > MIXED_SHARE * sizes_m.sum()
    long = [strip for _, strip in pairing.lone if strip.length_m >= MIN_LONE_M]
    partitions = _partitions(long, pairing.strips)
    kept = []
    for index, strip in pairing.lone:
        run = runs[index]
        if (runs_m[run] if whole[run] else strip.length_m) < MIN_LONE_M:
            continue
        # A face that is mostly paired goes on being a wall where its partner turns away.
        half_wall = lone_m[run] < runs_m[run] / 2 and strip.length_m <= MAX_HALF_WALL_M
        if mixed or half_wall or (whole[run] and strip in partitions):
            kept.append(strip)
    return kept


def _partitions(lone: list[Strip], walls: list[Strip]) -> set[Strip]:
    """Lone lines that run square from wall to wall, with no other near them as there is in a grid or ramp."""
    lines = centre_lines(lone)
    crowds = near_lists(lines, lines, MIN_LONE_M)
    at_ends = near_lists(lines.ravel(), centre_lines(walls), MAX_THICKNESS_M)

    def butts(index: int, side: int) -> bool:
        end, heading = lone[index].ends[side], lone[index].direction
        return any(
            abs(wall.nearest(end) - end) <= wall.thickness_m / 2 + JAMB_M / 4
            and abs((wall.direction / heading).real) < PARALLEL_SINE
            for wall in (walls[each] for each in at_ends[2 * index + side])
        )

    return {
        lone[index] for index, crowd in enumerate(crowds) if len(crowd) == 1 and butts(index, 0) and butts(index, 1)
    }
