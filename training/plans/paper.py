"""A picture that is drawn on in metres, with the true maps beside it, and the shapes that are drawn on it."""

import cmath
import math
from collections.abc import Sequence
from itertools import pairwise

import cv2
import numpy as np

from training.plans import colours
from training.plans.colours import WHITE, Colour, grey
from training.plans.dice import Dice

Points = Sequence[complex] | np.ndarray

FINE_MAPS = ("centre", "body")
COARSE_MAPS = ("door", "window", "stairs", "indoors", "border", "toilet", "lift", "lettering")
OVERSAMPLING = 2
MAX_BEND_STEPS = 24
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
    """It has one draughtsman's pens: a heavy one for what is cut, and a light one for the rest.

    Curved and angled wings are straight ones drawn on bent paper.
    """

    def __init__(self, dice: Dice, side_px: int, m_per_px: float, bent_chance: float) -> None:
        self.side_px, self.px_per_m = side_px * OVERSAMPLING, OVERSAMPLING / m_per_px
        self.span_m, self.m_per_px = side_px * m_per_px, m_per_px
        self._radius_m, self._kink = 0.0, (0.0, 0.0)
        if dice.chance(bent_chance / 2):
            self._radius_m = max(self.span_m * dice.spread(0.8, 4), 9)
        elif dice.chance(bent_chance / 2):
            self._kink = (dice.uniform(-0.3, 0.3) * self.span_m, dice.uniform(-0.7, 0.7))
        self._is_bent = bool(self._radius_m or self._kink[1])
        is_turned = dice.chance(0.5 if self._is_bent else 0.13)
        turn_rad = dice.uniform(0, math.tau) if is_turned else dice.one_of(0, 0, dice.gauss(0, 0.015))
        stretch = dice.spread(0.8, 1.25) if dice.chance(0.12) else 1.0
        east = cmath.rect(self.px_per_m * stretch, turn_rad)
        north = cmath.rect(self.px_per_m / stretch, turn_rad + dice.gauss(0, 0.2) * dice.chance(0.06)) * 1j
        self._axes = np.array([[east.real, east.imag], [north.real, north.imag]]) * 2**_SHIFT
        self.reach_m = self.span_m * (0.78 if is_turned or self._is_bent else 0.62)
        self.white = WHITE if dice.chance(0.9) else dice.one_of(grey(dice.randint(190, 250)), colours.pale(dice))
        self.image = self._filled(self.white)
        self.truth = {name: self.mask() for name in (*FINE_MAPS, *COARSE_MAPS)}
        self.heavy_px = dice.one_of(1, 1, 1, 1, 2, 2, 2, 3, 4) if m_per_px < 0.055 else dice.one_of(1, 1, 1, 2)
        self.light_px = dice.one_of(1, 1, max(1, self.heavy_px - 1), min(self.heavy_px, 2))
        self.ink = grey(dice.one_of(0, 0, 0, dice.randint(0, 140))) if dice.chance(0.92) else colours.deep(dice)
        self.faint = dice.one_of(self.ink, self.ink, colours.mixed(self.ink, WHITE, dice.uniform(0, 0.72)))
        self.has_layer_colours = False

    def next_layer(self, dice: Dice) -> None:
        """In CAD each kind of thing has a colour of its own."""
        if self.has_layer_colours:
            self.ink = self.faint = dice.choice(colours.CAD_PENS)

    def anywhere(self, dice: Dice) -> complex:
        return complex(dice.uniform(-0.5, 0.5), dice.uniform(-0.5, 0.5)) * self.span_m

    def mask(self) -> np.ndarray:
        return np.zeros((self.side_px, self.side_px), np.uint8)

    def _filled(self, colour: Colour) -> np.ndarray:
        return cv2.rectangle(np.empty((self.side_px, self.side_px, 3), np.uint8), (0, 0), (9999, 9999), colour, -1)

    def to_px(self, point: complex) -> complex:
        return complex(*self._fixed([point])[0].tolist()) / 2**_SHIFT

    def _fixed(self, points: Points, closed: bool = False) -> np.ndarray:
        points = np.asarray(points, complex)
        if self._is_bent and points.size:
            points = self._bent(points, closed)
        pairs = np.ascontiguousarray(points)[..., None].view(float)
        return (pairs @ self._axes + (self.side_px - 1) / 2 * 2**_SHIFT).astype(np.int32)

    def _bent(self, points: np.ndarray, closed: bool) -> np.ndarray:
        ring = np.concatenate([points, points[..., :1]], axis=-1) if closed else points
        steps = np.diff(ring)
        if (count := min(int(np.abs(steps).max(initial=0) * 25 / self.span_m) + 1, MAX_BEND_STEPS)) > 1:
            between = ring[..., :-1, None] + steps[..., None] * np.arange(count) / count
            points = np.concatenate([between.reshape(*ring.shape[:-1], -1), ring[..., -1:]], axis=-1)
        if radius_m := self._radius_m:
            turns = np.exp(1j * (points.real / radius_m).clip(-3, 3))
            return 1j * (radius_m - turns * np.maximum(radius_m - points.imag, 0.05 * radius_m))
        return points + 1j * self._kink[1] * np.maximum(points.real - self._kink[0], 0)

    def lines(
        self,
        rows: Points,
        colour: Colour | None = None,
        width_px: int = 0,
        closed: bool = False,
        on: np.ndarray | None = None,
    ) -> None:
        """One chain of points, or an array of them."""
        if (fixed := self._fixed(rows, closed)).size:
            chains = list(fixed) if fixed.ndim == 3 else [fixed]
            target = self.image if on is None else on
            cv2.polylines(target, chains, closed, colour or self.faint, width_px or self.light_px, cv2.LINE_8, _SHIFT)

    def fill(self, outline: Points, colour: Colour, on: np.ndarray | None = None) -> None:
        cv2.fillPoly(self.image if on is None else on, [self._fixed(outline, True)], colour, cv2.LINE_8, _SHIFT)

    def mark(self, name: str, outline: Points) -> None:
        self.fill(outline, WHITE, self.truth[name])

    def shape(self, outline: Points, fill: Colour | None = None) -> None:
        if fill is not None:
            self.fill(outline, fill)
        self.lines(outline, closed=True)

    def dashes(
        self, points: Points, dash_m: float, dotted: bool = False, width_px: int = 0, colour: Colour | None = None
    ) -> None:
        for start, end in pairwise(points):
            heading, length_m = (end - start) / (abs(end - start) or 1), abs(end - start)
            along_m = np.arange(0, length_m, 1.5 * dash_m)[:, None]
            for span in ((0, 1), (1.2, 1.3))[: 1 + dotted]:
                self.lines(start + heading * np.minimum(along_m + np.array(span) * dash_m, length_m), colour, width_px)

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
        specks = (dice.arrays().integers(0, 256, (side_px, side_px), np.uint8) < 256 * share) * np.uint8(255)
        return cv2.resize(specks, (self.side_px, self.side_px), interpolation=cv2.INTER_NEAREST)

    def paint(self, mask: np.ndarray, colour: Colour, opacity: float = 1.0) -> None:
        layer = self._filled(colour)
        cv2.copyTo(
            cv2.addWeighted(layer, opacity, self.image, 1 - opacity, 0) if opacity < 1 else layer, mask, self.image
        )

    def glaze(self, outline: Points, colour: Colour, opacity: float) -> None:
        mask = self.mask()
        self.fill(outline, WHITE, mask)
        self.paint(mask, colour, opacity)
