"""The straight wall that a stroke of a picture's ink belongs to."""

import numpy as np
from scipy import ndimage

from planner.geometry.lines import Strip
from planner.repairs.lines import MAX_PAIR_M

INKED = 0.35
HEADINGS = 360
GAP_PX = 3  # A scan's lines are broken.
MIN_LENGTH_M = 0.3
MAX_STEPS = 3000
ALONG_SHARE = 0.6
MAX_STROKE_M = 0.07  # A wider stroke is a solid wall.


def wall_in_ink(
    ink: np.ndarray, point_px: complex, reach_px: float, m_per_px: float, alone: bool = False
) -> Strip | None:
    """`ink` is [row, column], from 0 to 255. Points are column + i × row, and so are the ends that come back."""

    def inked(points: np.ndarray) -> np.ndarray:
        return ndimage.map_coordinates(ink, [points.imag, points.real], np.float32, order=1) > 255 * INKED

    offsets = np.arange(-int(reach_px) - 1, int(reach_px) + 2)
    around = (point_px + offsets[:, None] + 1j * offsets).ravel()
    if not inked(around).any():
        return None
    start = complex(min(around[inked(around)], key=lambda each: abs(each - point_px)))
    across = np.arange(-round(MAX_PAIR_M / m_per_px) - 1, round(MAX_PAIR_M / m_per_px) + 2)
    headings, steps = np.exp(1j * np.pi * np.arange(HEADINGS) / HEADINGS), np.arange(min(max(ink.shape), MAX_STEPS))
    for _ in range(2):  # The first try starts on the stroke's edge, and the second in its middle.
        reaches = [_run_px(inked(start + way * headings[:, None] * steps)) for way in (-1, 1)]
        longest = np.flatnonzero(reaches[0] + reaches[1] >= (reaches[0] + reaches[1]).max() - GAP_PX)
        best = int(np.abs(headings**2 - (headings[longest] ** 2).mean()).argmin())
        heading, along = headings[best], np.arange(-reaches[0][best], reaches[1][best] + 1)
        shares = inked(start + heading * (along[:, None] + 1j * across)).mean(axis=0)
        bands = [across[each] for (each,) in ndimage.find_objects(ndimage.label(shares >= ALONG_SHARE)[0])]
        if not bands or len(along) * m_per_px < MIN_LENGTH_M:
            return None
        own, *others = sorted(bands, key=lambda band: np.abs(band).min())
        origin, start = start, start + 1j * heading * own.mean()
    is_hollow = bool(others) and not alone and len(own) * m_per_px <= MAX_STROKE_M
    low, high = sorted((own.mean(), others[0].mean())) if is_hollow else (own[0] - 0.5, own[-1] + 0.5)
    ends = origin + heading * (along[[0, -1]] + 0.5j * (low + high))
    return Strip(
        ends.tolist(), float(high - low) * m_per_px if is_hollow or len(own) * m_per_px > MAX_STROKE_M else 0.0
    )


def _run_px(inked: np.ndarray) -> np.ndarray:
    """For each row, how far its ink goes from the start."""
    closed = ndimage.maximum_filter1d(inked.view(np.uint8), GAP_PX, axis=1)
    return np.logical_and.accumulate(closed, axis=1).sum(axis=1) - GAP_PX // 2 - 1
