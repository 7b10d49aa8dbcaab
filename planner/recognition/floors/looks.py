"""What each traced wall is drawn in, so that all that are drawn alike can be judged together."""

import colorsys

import numpy as np
from scipy import ndimage

from planner.geometry.lines import Strip, centre_lines, directions
from planner.plan.values import Bounds
from planner.recognition.sheet import Visible, size_px

MOST_PIXELS = 9_000_000
ALONG = np.linspace(0.1, 0.9, 9)
ACROSS = np.linspace(-1, 1, 13)
BEYOND_PX = 3.5
MIN_CHROMA = 0.17
HUES_DEG = {"red": 0, "orange": 28, "yellow": 55, "green": 125, "cyan": 180, "blue": 220, "purple": 280, "pink": 325}


def colours_of(strips: list[Strip], visible: Visible, bounds: Bounds) -> list[str]:
    """The name of the colour that stands out most across each. The strips are in the units of the bounds."""
    x0, y0, x1, y1 = bounds
    px_per_unit = min(visible.finest_px_per_unit, (MOST_PIXELS / (x1 - x0) / (y1 - y0)) ** 0.5)
    picture = visible.colours(bounds, size_px(bounds, px_per_unit))
    lines = (centre_lines(strips) - complex(x0, y1)).conj() * px_per_unit - (0.5 + 0.5j)
    reach_px = np.array([each.thickness_m for each in strips]) / 2 * px_per_unit + BEYOND_PX
    points = (lines[:, :1] + ALONG * np.diff(lines))[..., None] + (1j * directions(lines) * reach_px)[
        :, None, None
    ] * ACROSS
    seen = np.stack(
        [ndimage.map_coordinates(picture[..., k], [points.imag, points.real], float, 0, "nearest") for k in range(3)],
        -1,
    )
    contrast = np.abs(seen - seen[:, :, [0, -1]].mean(axis=2, keepdims=True)).sum(axis=3)
    strongest = np.take_along_axis(seen, contrast.argmax(axis=2)[..., None, None], axis=2)[:, :, 0]
    return [_name_of(*each) for each in (np.median(strongest, axis=1) / 255).tolist()]


def _name_of(red: float, green: float, blue: float) -> str:
    hue, saturation, value = colorsys.rgb_to_hsv(red, green, blue)
    if saturation * value < MIN_CHROMA:
        return "black" if value < 0.55 else "grey" if value < 0.93 else "white"
    return min(HUES_DEG, key=lambda name: abs((360 * hue - HUES_DEG[name] + 180) % 360 - 180))
