"""A grey picture that is drawn on in metres, and the shapes that are drawn on it."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise

import cv2
import numpy as np

from training.plans.dice import Dice

Points = Sequence[complex] | np.ndarray

OVERSAMPLING = 2
WHITE = 255
_ARC_STEPS = np.linspace(0, 1, 16)
_SHIFT = 3  # OpenCV's bits of a pixel.


def box(corner: complex, size: complex) -> np.ndarray:
    return corner + np.array([0, size.real, size, 1j * size.imag])


def arc(centre: complex, radius_m: float, start_rad: float = 0.0, sweep_rad: float = math.tau) -> np.ndarray:
    return centre + radius_m * np.exp(1j * (start_rad + sweep_rad * _ARC_STEPS))


def oval(corner: complex, size: complex) -> np.ndarray:
    circle = arc(0.5 + 0.5j, 0.5)
    return corner + circle.real * size.real + 1j * circle.imag * size.imag


def band(start: complex, end: complex, width_m: float, beyond_m: float = 0.0) -> np.ndarray:
    heading = (end - start) / abs(end - start)
    side, start, end = 0.5j * width_m * heading, start - beyond_m * heading, end + beyond_m * heading
    return np.array([start + side, end + side, end - side, start - side])


class Paper:
    """It has one draughtsman's pens: a heavy one for what is cut, and a light one for the rest."""

    def __init__(self, dice: Dice, side_px: int, m_per_px: float) -> None:
        self.side_px, self.px_per_m = side_px * OVERSAMPLING, OVERSAMPLING / m_per_px
        self.span_m = side_px * m_per_px
        turn_rad = dice.uniform(0, math.tau) if dice.chance(0.16) else dice.one_of(0, dice.gauss(0, 0.01))
        stretch = dice.spread(0.8, 1.25) if dice.chance(0.15) else 1.0
        east = cmath.rect(self.px_per_m * stretch, turn_rad)
        north = cmath.rect(self.px_per_m / stretch, turn_rad + dice.gauss(0, 0.2) * dice.chance(0.06)) * 1j
        self._axes = np.array([[east.real, east.imag], [north.real, north.imag]]) * 2**_SHIFT
        self.is_turned = abs(turn_rad) > 0.1
        self.white = WHITE if dice.chance(0.88) else dice.randint(185, 250)
        self.image = self.mask() + np.uint8(self.white)
        self.heavy_px, self.ink = dice.one_of(1, 1, 2, 2, 2, 3, 3, 4), dice.one_of(0, 0, 0, dice.randint(0, 130))
        self.light_px = dice.one_of(1, max(1, self.heavy_px - 1), min(self.heavy_px, 3))
        self.faint = dice.one_of(self.ink, self.ink, dice.randint(self.ink, 190))

    def mask(self) -> np.ndarray:
        return np.zeros((self.side_px, self.side_px), np.uint8)

    def to_px(self, point: complex) -> complex:
        return complex(*self._fixed([point])[0].tolist()) / 2**_SHIFT

    def _fixed(self, points: Points) -> np.ndarray:
        pairs = np.ascontiguousarray(points, complex)[..., None].view(float)
        return (pairs @ self._axes + (self.side_px - 1) / 2 * 2**_SHIFT).astype(np.int32)

    def lines(
        self,
        rows: Points,
        grey: int | None = None,
        width_px: int = 0,
        closed: bool = False,
        on: np.ndarray | None = None,
    ) -> None:
        """One chain of points, or an array of them."""
        if (fixed := self._fixed(rows)).size:
            chains = list(fixed) if fixed.ndim == 3 else [fixed]
            target, grey = self.image if on is None else on, self.faint if grey is None else grey
            cv2.polylines(target, chains, closed, grey, width_px or self.light_px, cv2.LINE_8, _SHIFT)

    def fill(self, outline: Points, grey: int, on: np.ndarray | None = None) -> None:
        cv2.fillPoly(self.image if on is None else on, [self._fixed(outline)], grey, cv2.LINE_8, _SHIFT)

    def shape(self, outline: Points, fill: int | None = None) -> None:
        if fill is not None:
            self.fill(outline, fill)
        self.lines(outline, closed=True)

    def dashes(self, points: Points, dash_m: float, dotted: bool = False, width_px: int = 0) -> None:
        for start, end in pairwise(points):
            heading, length_m = (end - start) / (abs(end - start) or 1), abs(end - start)
            along_m = np.arange(0, length_m, 1.5 * dash_m)[:, None]
            for span in ((0, 1), (1.2, 1.3))[: 1 + dotted]:
                self.lines(start + heading * np.minimum(along_m + np.array(span) * dash_m, length_m), width_px=width_px)

    def hatching(self, dice: Dice, pitch_m: float, angles_rad: Sequence[float], width_px: int) -> np.ndarray:
        """A mask of parallel lines over the whole picture."""
        mask, reach_m = self.mask(), self.span_m
        across_m = np.arange(-reach_m, reach_m, max(pitch_m, (width_px + 1.5) / self.px_per_m)) + dice.uniform(0, 0.1)
        for angle_rad in angles_rad:
            rows = (np.array([-reach_m, reach_m]) + 1j * across_m[:, None]) * cmath.rect(1, angle_rad)
            self.lines(rows, WHITE, width_px, on=mask)
        return mask

    def stipple(self, dice: Dice, share: float) -> np.ndarray:
        side_px = self.side_px // dice.one_of(1, 2, 2)
        specks = (dice.arrays().integers(0, 256, (side_px, side_px), np.uint8) < 256 * share) * np.uint8(WHITE)
        return cv2.resize(specks, self.image.shape, interpolation=cv2.INTER_NEAREST)

    def paint(self, mask: np.ndarray, grey: int) -> None:
        cv2.copyTo(np.full_like(self.image, grey), mask, self.image)
