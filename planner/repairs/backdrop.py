"""The picture or the drawing under a floor, to be looked at in the floor's own metres."""

import cmath
import math
from dataclasses import dataclass

import cv2
import numpy as np

from planner.errors import InputError
from planner.plan.building import Floor, Underlay
from planner.plan.values import Bounds
from planner.recognition.sheet import Strokes, Visible
from planner.recognition.vision.plots import Plot


@dataclass(eq=False)
class PlacedPicture:
    underlay: Underlay
    picture: np.ndarray  # [row, column, red green or blue]
    finest_px_per_unit: float

    def colours(self, bounds: Bounds, size_px: tuple[int, int]) -> np.ndarray:
        (x0, y0, x1, y1), underlay = bounds, self.underlay
        step_m = complex((x1 - x0) / size_px[0], (y1 - y0) / size_px[1])
        share = min(1.0, 1.5 / step_m.real / self.finest_px_per_unit)
        picture = cv2.resize(self.picture, None, fx=share, fy=share, interpolation=cv2.INTER_AREA)
        across, down = picture.shape[1] / underlay.width_m, picture.shape[0] / underlay.depth_m
        first_m = complex(x0, y1) + step_m.conjugate() / 2 - complex(*underlay.point_at(0, 0))
        steps = np.array([step_m.real, -1j * step_m.imag, first_m]) * cmath.rect(1, math.radians(underlay.rotation_deg))
        matrix = np.array([steps.real * across, -steps.imag * down]) - [0, 0, 0.5]
        paper = np.median(picture[::8, ::8], axis=(0, 1)).tolist()
        return cv2.warpAffine(
            picture, matrix, size_px, flags=cv2.WARP_INVERSE_MAP | cv2.INTER_LINEAR, borderValue=paper
        )


def strokes_under(floor: Floor) -> Strokes:
    lines = floor.from_drawing(floor.linework.segments().view(complex)) if floor.linework else np.empty((0, 2), complex)
    return Strokes(lines, np.zeros(len(lines)), np.empty((0, 3), complex))


def backdrop_of(floor: Floor, picture: np.ndarray | None) -> Visible:
    """`picture` is its underlay, decoded."""
    if floor.underlay and picture is not None:
        return PlacedPicture(floor.underlay, picture, picture.shape[1] / floor.underlay.width_m)
    if not floor.linework:
        raise InputError("this floor has no drawing or picture under it")
    return Plot(strokes_under(floor))
