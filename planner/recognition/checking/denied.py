"""What the rules took for walls and the network does not: furniture, section lines, parking marks, a lift's cross."""

from dataclasses import replace
from itertools import compress

import numpy as np

from planner.geometry.lines import Segments, Strip, centre_lines, lengths, near_pairs
from planner.recognition.vision.maps import CLEAR, Maps
from planner.recognition.walls.clutter import is_usual
from planner.recognition.walls.draft import Draft

DENIED = 0.2
TRUSTED_SHARE = 0.7  # Of the two-faced walls. With less, the network does not know the drawing's style.
MIN_PAIRED_M = 20.0
MAX_LONE_SHARE = 0.3  # With more, single lines are this drawing's way to draw a wall, and the network sees none.
MAX_DOUBTED_SHARE = 0.12
MAX_CLUTTER_M = 3.0
TOUCH_M = 0.45


def is_trusted(strips: list[Strip], maps: Maps) -> bool:
    paired = centre_lines(each for each in strips if each.thickness_m and each.kind == "wall")
    sizes_m = lengths(paired)
    seen_m = sizes_m[maps.along("wall", paired) >= 2 * DENIED].sum()
    return bool(seen_m >= max(MIN_PAIRED_M, TRUSTED_SHARE * sizes_m.sum()))


def drop_denied(draft: Draft) -> Draft:
    """Only what hangs loose, and is a single line or a short piece of no wall's thickness. The rest may be doubted."""
    maps, lone = draft.marks.maps, draft.loose.lone_walls
    if not is_trusted(draft.strips, maps):
        return draft
    strips = draft.strips + lone
    lines = centre_lines(strips)
    sizes_m, is_lone = lengths(lines), np.array([not each.thickness_m for each in strips])
    denied = maps.along("wall", lines) < DENIED
    if sizes_m[denied & is_lone].sum() > MAX_LONE_SHARE * sizes_m.sum():
        denied &= ~is_lone
    thicknesses_m = np.array([each.thickness_m for each in strips])
    denied &= is_lone | (sizes_m <= MAX_CLUTTER_M) & ~is_usual(thicknesses_m, thicknesses_m[~denied], sizes_m[~denied])
    dropped = _loose(lines, denied, draft.marks.swings)
    gone = set(compress(strips, dropped))
    return replace(
        draft,
        strips=[each for each in draft.strips if each not in gone],
        loose=replace(draft.loose, lone_walls=[each for each in lone if each not in gone]),
        denied_m=float(sizes_m[dropped].sum()),
    )


def find_kept_though_denied(draft: Draft, is_guessed: bool) -> np.ndarray:
    """Which strips stayed though the network denies them. Two faces on a well-named layer are beyond doubt."""
    lines, maps = centre_lines(draft.strips), draft.marks.maps
    is_lone = np.array([not each.thickness_m for each in draft.strips], bool)
    if not is_trusted(draft.strips, maps):
        return np.zeros(len(lines), bool)
    shares, sizes_m = maps.along("wall", lines), lengths(lines)
    lone = is_lone & (shares < CLEAR)
    paired = ~is_lone & is_guessed & (shares < DENIED / 2) & (sizes_m > MAX_CLUTTER_M)
    is_style = sizes_m[lone].sum() > MAX_DOUBTED_SHARE * sizes_m.sum()
    return (paired if is_style else paired | lone) & np.array([each.kind == "wall" for each in draft.strips])


def _loose(lines: Segments, denied: np.ndarray, swings: np.ndarray) -> np.ndarray:
    """The denied lines that do not lead, at both ends, to a door or to a wall that stays."""
    end, other = near_pairs(lines.ravel(), lines, TOUCH_M)
    held = np.concatenate([end[~denied[other]], near_pairs(lines.ravel(), swings.ravel(), TOUCH_M)[0]])
    return denied & (np.bincount(np.unique(held) // 2, minlength=len(lines)) < 2)
