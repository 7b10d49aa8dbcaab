"""How large a picture's building is, which way round its ink is, and so how to show it to the network."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Literal

import numpy as np
from PIL import Image
from scipy import ndimage

from planner.plan.values import Bounds
from planner.recognition.sheet import Pixels
from planner.recognition.vision import network

Ground = Literal["light", "dark", "framed"]
"""What the lines are drawn on. "Framed" is a light plan on a dark poster, or a scan with black margins."""

SIDES_PX = (320, 480, 720, 1080, 1620, 2430, 3650, 5470)  # Of the longest side, at each size that is tried.
MAX_ENLARGEMENT = 3.0
PATCH_PX = 256
PATCHES = 8
BEST_M_PER_PX = 0.035
SIZE_SPREAD = 0.45  # In its logarithm: how far from the best a size still counts.
VOTE_SPREAD = 0.2
SETTLED = 0.2  # With an answer this strong, sizes well past it are not tried.
RIVAL_SHARE = 0.5
CLOSE_RATIO = 1.25
FAR_RATIO = 3.0  # A schematic plan is drawn to no one scale.
DARK_PAPER = 110
FRAME_CELLS = 400
MIN_CONTRAST = 90


@dataclass(frozen=True)
class Sizing:
    metres_per_unit: float
    ground: Ground
    strength: float  # Of the walls that were seen. Zero if none were.
    rivals: tuple[float, ...] = ()  # Other scales that got nearly as many votes.

    def nearer(self, true_m_per_unit: float) -> float:
        """The scale to see the sheet at. The network's own serves if it is close, so that one look does for both."""
        ratio = true_m_per_unit / self.metres_per_unit
        return self.metres_per_unit * (
            1 if 1 / CLOSE_RATIO < ratio < CLOSE_RATIO else min(max(ratio, 1 / FAR_RATIO), FAR_RATIO)
        )


@dataclass(frozen=True)
class Glance:
    log_m_per_px: float
    sureness: float
    door_sureness: float  # Tables and frames have lines, but no doors.
    wall_px: float


def size_px(bounds: Bounds, px_per_unit: float) -> tuple[int, int]:
    return max(round((bounds[2] - bounds[0]) * px_per_unit), 8), max(round((bounds[3] - bounds[1]) * px_per_unit), 8)


def darkness_of(grey: np.ndarray, ground: Ground) -> np.ndarray:
    """Paper is 0 and the darkest ink about 1, however faint the print."""
    grey, inverted = _unframed(grey) if ground == "framed" else grey, ground == "dark"
    counts = np.bincount(grey[::2, ::2].ravel(), minlength=256)
    levels = np.arange(256, dtype=np.float32)
    counts, levels = (counts[::-1], 255 - levels) if inverted else (counts, levels)
    ink, paper = np.searchsorted(np.cumsum(counts), np.array([0.002, 0.85]) * counts.sum())
    return ((paper - levels) / max(paper - ink, MIN_CONTRAST)).clip(0, 1).astype(np.float16)[grey]


def _unframed(grey: np.ndarray) -> np.ndarray:
    """What is not within a large light area, or right beside one, becomes paper."""
    small = np.asarray(Image.fromarray(grey).resize((FRAME_CELLS, FRAME_CELLS), Image.Resampling.BOX))
    light = ndimage.binary_opening(ndimage.binary_closing(small > DARK_PAPER, iterations=2), np.ones((13, 13)))
    kept = ndimage.binary_dilation(ndimage.binary_fill_holes(light), np.ones((5, 5)))
    return np.where(np.asarray(Image.fromarray(kept).resize(grey.shape[::-1])), grey, np.uint8(255))


def find_size(pixels: Pixels, bounds: Bounds) -> Sizing:
    """The network says the scale at each of many sizes. Near the right size its answers agree, and it is sure."""
    longest = max(bounds[2] - bounds[0], bounds[3] - bounds[1])
    most_px = max(MAX_ENLARGEMENT * pixels.finest_px_per_unit * longest, SIDES_PX[0])
    sides_px = [side for side in SIDES_PX if side <= most_px]
    grey_at = cache(lambda side_px: pixels.grey(bounds, size_px(bounds, side_px / longest)))
    small = grey_at(SIDES_PX[0])
    grounds: list[Ground] = ["light"]
    if np.median(np.concatenate([small[2], small[-3], small[:, 2], small[:, -3]])) < DARK_PAPER and small.mean() < 200:
        grounds = ["framed" if np.percentile(small, 70) > DARK_PAPER else "light"]
    if np.percentile(small, 35) < DARK_PAPER:
        grounds.append("dark")
    tried = (_vote(map(grey_at, sides_px), longest, ground) for ground in grounds)
    return max(tried, key=lambda each: each.strength)


def _vote(greys: Iterator[np.ndarray], longest: float, ground: Ground) -> Sizing:
    said: list[float] = []
    weights: list[float] = []
    for grey in greys:
        if not (glance := glance_at(_patches(darkness_of(grey, ground)))):
            continue
        in_range = math.exp(-(((glance.log_m_per_px - math.log(BEST_M_PER_PX)) / SIZE_SPREAD) ** 2) / 2)
        said.append(glance.log_m_per_px + math.log(max(grey.shape) / longest))
        weights.append(glance.sureness**3 * (0.02 + glance.door_sureness) * in_range * min(1.0, glance.wall_px / 6000))
        if (best := _agreed(said, weights, ground)).strength > SETTLED and (
            best.metres_per_unit * longest / max(grey.shape) < BEST_M_PER_PX / 2
        ):
            break
    if not said:
        return Sizing(BEST_M_PER_PX * 1000 / longest, ground, 0.0)
    return _agreed(said, weights, ground)


def glance_at(patches: list[np.ndarray]) -> Glance | None:
    """None if they show next to no walls."""
    answers = [network.run(patch) for patch in patches]
    centres = np.concatenate([fine[0].ravel() for fine, _, _ in answers])
    walls = np.concatenate([_by_cell(fine[0] * (fine[0] > 0.5), network.STRIDE_PX).ravel() for fine, _, _ in answers])
    if walls.sum() < 100:
        return None
    logs = np.concatenate([each.ravel() for _, _, each in answers])
    log_m_per_px = float(np.quantile(logs, 0.5, weights=walls, method="inverted_cdf"))
    doors = np.concatenate([coarse[0].ravel() for _, coarse, _ in answers])
    return Glance(log_m_per_px, (centres**2).sum() / centres.sum(), (doors**3).sum() / (doors.sum() + 20), walls.sum())


def _agreed(said: list[float], weights: list[float], ground: Ground) -> Sizing:
    agreeing = np.exp(-((np.subtract.outer(said, said) / VOTE_SPREAD) ** 2) / 2) * weights + 1e-12
    strengths = agreeing.sum(axis=1)
    logs: list[float] = []
    for row in np.argsort(-strengths):
        log = float(np.average(said, weights=agreeing[row]))
        if strengths[row] >= RIVAL_SHARE * strengths.max() and all(abs(log - each) > 2 * VOTE_SPREAD for each in logs):
            logs.append(log)
    best, *rivals = map(math.exp, logs[:3])
    return Sizing(best, ground, float(strengths.max()), tuple(rivals))


def _by_cell(values: np.ndarray, cell_px: int) -> np.ndarray:
    rows, columns = (side // cell_px for side in values.shape)
    return (
        values[: rows * cell_px, : columns * cell_px].reshape(rows, cell_px, columns, cell_px).sum((1, 3), np.float32)
    )


def _patches(darkness: np.ndarray) -> list[np.ndarray]:
    """All of a small picture. Of a large one, the places with the most long lines, which text has not."""
    if darkness.size <= PATCHES * PATCH_PX**2:
        return [network.padded(darkness, network.STRIDE_PX // 2)]
    whole, cell_px = network.padded(darkness, 0), network.STRIDE_PX
    ink = (whole[::2, ::2] > 0.2).view(np.uint8)
    lines = []
    for axis in (0, 1):
        long = ndimage.minimum_filter1d(ink, 15, axis)
        lines.append(_by_cell(long & ~ndimage.minimum_filter1d(long, 9, 1 - axis), cell_px // 2) > 8)
    reach = PATCH_PX // cell_px
    upright, level = (ndimage.uniform_filter(each.astype(np.float32), reach, mode="constant") for each in lines)
    inked = ndimage.uniform_filter((_by_cell(ink, cell_px // 2) > 4).astype(np.float32), reach, mode="constant")
    promise = np.sqrt((upright * level).clip(0)) + 0.3 * inked
    patches = []
    for _ in range(PATCHES):
        top, left = (max(int(each) - reach // 2, 0) for each in np.unravel_index(promise.argmax(), promise.shape))
        patches.append(whole[top * cell_px :, left * cell_px :][:PATCH_PX, :PATCH_PX])
        promise[max(top - reach // 2, 0) : top + 3 * reach // 2, max(left - reach // 2, 0) : left + 3 * reach // 2] = -1
    return patches
