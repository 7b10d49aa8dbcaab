"""Stairs and gratings on a wall layer: runs of evenly spaced lines of one length."""

import numpy as np

from planner.geometry.faces import alongside
from planner.geometry.lines import Segments, components, lengths

MIN_GOING_M = 0.17
MAX_GOING_M = 0.45
MIN_TREAD_M = 0.55
MIN_INNER_LINES = 3  # So five lines in all: a cavity wall has four.
EVEN = 0.1
FACING_SHARE = 0.7
NOSING_M = 0.06


def is_tread(lines: Segments, max_going_m: float = MAX_GOING_M) -> np.ndarray:
    sizes_m = lengths(lines)
    pairs = alongside(lines, max_going_m)
    gaps_m = pairs.gap_m
    shorter_m = np.minimum(sizes_m[pairs.line], sizes_m[pairs.other])
    facing = (pairs.high_m - pairs.low_m > FACING_SHARE * shorter_m) & (shorter_m > MIN_TREAD_M)
    goings_m, beside = np.full((2, len(lines)), np.inf), np.zeros((2, len(lines)), int)
    for side, sign in enumerate((1, -1)):
        rows = np.flatnonzero(facing & (sign * gaps_m > NOSING_M))
        rows = rows[np.argsort(np.abs(gaps_m[rows]), kind="stable")]
        owners, nearest = np.unique(pairs.line[rows], return_index=True)
        goings_m[side, owners], beside[side, owners] = (
            sign * gaps_m[rows[nearest]],
            pairs.other[rows[nearest]],
        )
    narrow_m, wide_m = goings_m.min(axis=0), goings_m.max(axis=0)
    inner = (narrow_m >= MIN_GOING_M) & (wide_m <= max_going_m) & (wide_m <= narrow_m * (1 + EVEN))
    line = np.tile(np.flatnonzero(inner), 2)
    other = beside[:, inner].ravel()
    labels = components(len(lines), line[inner[other]], other[inner[other]])
    treads = inner & (np.bincount(labels)[labels] >= MIN_INNER_LINES)
    # The first and last line, unless it is the face of a wall with its partner close behind.
    alike = np.abs(sizes_m[line] - sizes_m[other]) < EVEN * sizes_m[line]
    treads[other[treads[line] & alike & (narrow_m[other] > narrow_m[line] * (1 - EVEN))]] = True
    nosing = facing & treads[pairs.other] & (np.abs(gaps_m) <= NOSING_M)
    nosing &= FACING_SHARE * sizes_m[pairs.line] < sizes_m[pairs.other]  # A longer line is the face of a wall.
    treads[pairs.line[nosing]] = True
    return treads
