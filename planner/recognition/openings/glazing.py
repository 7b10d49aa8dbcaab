"""Windows drawn on the wall layer: a pane or a sill from jamb to jamb, in a wall that runs on beyond them."""

import numpy as np

from planner.geometry.faces import SAME_M, alongside
from planner.geometry.lines import (
    PARALLEL_SINE,
    Segments,
    Strip,
    centre_lines,
    directions,
    lengths,
    near_pairs,
)

WIDTH_M = (0.4, 6.0)
JAMB_M = (0.07, 1.15)
FRAME_M = 0.16  # How far a pane stops short of its jamb, or a sill stands out.
MAX_PANE_M = 0.14
INSIDE_M = 0.015
CENTRED = 0.1  # Of the wall's thickness.
BEYOND_M = 0.1


def drawn_windows(lines: Segments, strips: list[Strip]) -> Segments:
    """Their centre lines. `strips` already have the doors and windows that other layers give."""
    sizes_m = lengths(lines)
    spans = lines[(sizes_m >= WIDTH_M[0]) & (sizes_m <= WIDTH_M[1])]
    jambs = lines[(sizes_m >= JAMB_M[0]) & (sizes_m <= JAMB_M[1])]
    end, jamb = near_pairs(spans.ravel(), jambs, FRAME_M)
    outward = (directions(spans)[:, None] * [-1, 1]).ravel()[end]
    local = (jambs[jamb] - spans.ravel()[end, None]) / outward[:, None]
    square = np.abs(local[:, 0].real - local[:, 1].real) < PARALLEL_SINE * lengths(jambs)[jamb]
    ahead_m, across_m = local.real.mean(axis=1), local.imag
    inside = (across_m.min(axis=1) < -INSIDE_M) & (across_m.max(axis=1) > INSIDE_M)
    centred = np.abs(across_m.mean(axis=1)) < CENTRED * lengths(jambs)[jamb]
    pane = square & inside & (ahead_m > -SAME_M)
    held = _both_ends(end[pane], len(spans))
    held[held] = _has_twin(spans[held])
    pane &= centred | held[end // 2]
    sill = square & ~inside & (np.abs(across_m).min(axis=1) > INSIDE_M) & (ahead_m < -INSIDE_M)
    sill &= lengths(jambs)[jamb] > FRAME_M  # Not the sill's own ends.
    panes, sills = (_between(jambs, end[rows], jamb[rows], len(spans)) for rows in (pane, sill))
    windows = np.concatenate([panes, sills])
    return windows[_wall_goes_on(windows, strips)]


def _has_twin(spans: Segments) -> np.ndarray:
    """Two lines of one length close together draw a sheet of glass."""
    pairs, sizes_m = alongside(spans, MAX_PANE_M), lengths(spans)
    alike = pairs.high_m - pairs.low_m > np.maximum(sizes_m[pairs.line], sizes_m[pairs.other]) - FRAME_M
    return np.bincount(pairs.line[alike], minlength=len(spans)) > 0


def _between(jambs: Segments, end: np.ndarray, jamb: np.ndarray, count: int) -> Segments:
    """From middle to middle of the longest jamb at each end, for the lines that have two alike."""
    order = np.argsort(lengths(jambs)[jamb].round(4), kind="stable")
    chosen = np.full(2 * count, -1)
    chosen[end[order]] = jamb[order]
    both = chosen.reshape(-1, 2)
    both = both[(both >= 0).all(axis=1)]
    sizes_m = lengths(jambs)[both]
    return jambs.mean(axis=1)[both[np.abs(sizes_m[:, 0] - sizes_m[:, 1]) < FRAME_M]]


def _wall_goes_on(windows: Segments, strips: list[Strip]) -> np.ndarray:
    """Without this, the leaves of a cavity wall between two openings would pass for a pane."""
    walls = [strip for strip in strips if strip.kind == "wall"]
    beyond = windows + BEYOND_M * directions(windows)[:, None] * [-1, 1]
    end, _ = near_pairs(beyond.ravel(), centre_lines(walls), BEYOND_M * 0.8)
    return _both_ends(end, len(windows))


def _both_ends(ends: np.ndarray, count: int) -> np.ndarray:
    """Which lines have both their ends listed."""
    return np.bincount(np.unique(ends) // 2, minlength=count) == 2
