"""The light that fell on a sheet, and the sheet without it."""

import cv2
import numpy as np

SIDE_PX = 400
INK_PX = 15  # At that size, what is narrower is ink, and what is wider is shade.
FLAT_LEVELS = 1
MIN_FLAT_SHARE = 0.55
TONES = 4
MAX_GAIN = 3.5


def reduced(picture: np.ndarray, side_px: int) -> np.ndarray:
    share = min(1.0, side_px / max(picture.shape))
    size_px = [max(1, round(side * share)) for side in picture.shape[1::-1]]
    return cv2.resize(picture, size_px, interpolation=cv2.INTER_AREA)


def _paper(picture: np.ndarray) -> np.ndarray:
    return cv2.morphologyEx(reduced(picture, SIDE_PX).max(axis=2), cv2.MORPH_CLOSE, np.ones((INK_PX, INK_PX), np.uint8))


def flat_share(grey: np.ndarray, tones: int, levels: int) -> float:
    """Of the pixels that lie within some levels of the few commonest tones."""
    counts, total = np.bincount(grey.ravel(), minlength=256), 0
    for _ in range(tones):
        tone = int(np.convolve(counts, np.ones(2 * levels + 1), "same").argmax())
        near = slice(max(tone - levels, 0), tone + levels + 1)
        total += int(counts[near].sum())
        counts[near] = 0
    return total / grey.size


def is_unevenly_lit(picture: np.ndarray) -> bool:
    """What a program drew has a few even tones under its lines."""
    return flat_share(_paper(picture), TONES, FLAT_LEVELS) < MIN_FLAT_SHARE


def evenly_lit(picture: np.ndarray) -> np.ndarray:
    """The paper becomes white."""
    paper, small = _paper(picture), reduced(picture, SIDE_PX)
    bright = np.percentile(paper, 90)
    cast = np.median(small[paper >= bright], axis=0) + 1
    light = cv2.GaussianBlur(np.maximum(paper, max(bright / MAX_GAIN, 1)).astype(np.float32), (0, 0), 1.5)
    under = (light[..., None] * np.maximum(cast / cast.max(), 0.6)).clip(1, 255).astype(np.uint8)
    return cv2.divide(picture, cv2.resize(under, picture.shape[1::-1]), scale=262)
