"""Loose strokes and boxes among two-faced walls. They go before pairing, or they would pull a wall off its line."""

import numpy as np

from planner.geometry.faces import SAME_M, alongside, compact_outlines, touching_groups
from planner.geometry.lines import (
    MAX_THICKNESS_M,
    Segments,
    lengths,
)

MAX_STROKE_M = 3.0
ISLAND_GAP_M = 0.02
ALIKE_SHARE = 0.6
MAX_STROKE_LINES = 2
USUAL_SHARE = 0.04
LINED_SHARE = 0.55
RING_SHARE = 0.8


def is_island(lines: Segments) -> tuple[np.ndarray, np.ndarray]:
    """Strokes and boxes that touch no wall and would steal a face from one. Also the hulls of the boxes."""
    if not len(lines):
        return np.zeros(0, bool), np.empty(0, object)
    labels, sizes_m = touching_groups(lines, ISLAND_GAP_M), lengths(lines)
    small = (_spreads_m(lines, labels) < MAX_STROKE_M)[labels]
    stroke, box = small & (np.bincount(labels)[labels] <= MAX_STROKE_LINES), np.zeros(len(lines), bool)
    box[small] = _boxes(lines, labels, small)[1]
    if not (stroke | box).any():
        return box, np.empty(0, object)
    pairs = alongside(lines, MAX_THICKNESS_M)
    overlaps_m, gaps_m = pairs.high_m - pairs.low_m, np.abs(pairs.gap_m)
    faces = (overlaps_m > ALIKE_SHARE * sizes_m[pairs.line]) & (labels[pairs.line] != labels[pairs.other])
    # The inside of a cupboard, or a face between two doors, lies a usual wall's thickness from its partner.
    built = ~small[pairs.line] & ~small[pairs.other]
    usual = (labels[pairs.line] != labels[pairs.other]) & is_usual(gaps_m, gaps_m[built], overlaps_m[built])
    lined_m = np.minimum(np.bincount(pairs.line[usual], overlaps_m[usual], len(lines)), sizes_m)
    keep = (np.bincount(labels, lined_m) > LINED_SHARE * np.bincount(labels, sizes_m))[labels]
    # A line with a twin is a face too, and so is one whose partner has no other.
    twin = faces & small[pairs.other] & (overlaps_m > ALIKE_SHARE * sizes_m[pairs.other])
    backed = np.bincount(pairs.line[built], minlength=len(lines)) > 0
    needed = (twin & stroke[pairs.line]) | (faces & ~small[pairs.other] & ~backed[pairs.other] & stroke[pairs.line])
    nested = twin & box[pairs.line] & box[pairs.other]
    ringed = np.bincount(labels, sizes_m * (np.bincount(pairs.line[nested], minlength=len(lines)) > 0))
    keep |= np.isin(labels, labels[pairs.line[needed]]) | (ringed > RING_SHARE * np.bincount(labels, sizes_m))[labels]
    return (stroke | box) & ~keep, _boxes(lines, labels, box & ~keep)[0]


def _boxes(lines: Segments, labels: np.ndarray, chosen: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    return compact_outlines(lines[chosen], np.unique(labels[chosen], return_inverse=True)[1])


def is_usual(gaps_m: np.ndarray, known_m: np.ndarray, weights: np.ndarray) -> np.ndarray:
    order = np.argsort(known_m)
    totals = np.concatenate([[0], np.cumsum(weights[order])])
    low, high = (totals[np.searchsorted(known_m[order], gaps_m + side * SAME_M)] for side in (-1, 1))
    return high - low >= USUAL_SHARE * totals[-1]


def _spreads_m(lines: Segments, labels: np.ndarray) -> np.ndarray:
    """About each group's diameter, whichever way it is turned."""
    middles, counts = lines.mean(axis=1), np.bincount(labels)
    centres = (np.bincount(labels, middles.real) + 1j * np.bincount(labels, middles.imag)) / counts
    radii_m = np.zeros(len(counts))
    np.maximum.at(radii_m, labels, np.abs(lines - centres[labels, None]).max(axis=1))
    return 2 * radii_m
