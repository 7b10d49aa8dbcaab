"""A photograph as the sheet would look from straight above, in an even light."""

from dataclasses import replace

import cv2
import numpy as np
import shapely

from planner.errors import InputError
from planner.geometry.lines import points_of, xy
from planner.recognition.options import Corners
from planner.recognition.photos.light import evenly_lit, is_unevenly_lit
from planner.recognition.photos.perspective import SIDE_PX, find_corners, squaring, straight_lines, transformed
from planner.recognition.sheet import Photo, Sheet, bounds_of, size_px, within

MOST_PIXELS = 16_000_000
MARGINS = {True: 0.06, False: 0.6}  # Kept round the user's corners, and round those that were found, as shares.


def straightened(sheet: Sheet, corners: Corners | None, finds_corners: bool) -> Sheet | None:
    """None if it is evenly lit and seen head-on."""
    assert sheet.pixels
    pixels, size = sheet.pixels, sheet.pixels.size
    whole = (0.0, 0.0, size.real, size.imag)
    small = pixels.colours(whole, size_px(whole, min(1, SIDE_PX / max(whole))))
    is_photograph, quad = is_unevenly_lit(small), _in_order(corners) if corners else None
    if quad is None and finds_corners:
        lines = straight_lines(evenly_lit(small) if is_photograph else small) * size.real / small.shape[1]
        quad = find_corners(lines, size, is_photograph)
    if quad is None and not is_photograph:
        return None
    sharpness = min(pixels.finest_px_per_unit, (MOST_PIXELS / size.real / size.imag) ** 0.5)
    picture = pixels.colours(whole, size_px(whole, sharpness))
    picture = evenly_lit(picture) if is_photograph else picture
    if quad is None:
        return replace(sheet, pixels=pixels.redrawn(picture, size), photo=Photo(is_photograph))
    homography, new_size = _framed(squaring(quad, size), quad, size, MARGINS[bool(corners)])
    new_px = size_px(
        (0, 0, new_size.real, new_size.imag), min(sharpness, (MOST_PIXELS / new_size.real / new_size.imag) ** 0.5)
    )
    matrix = _to_array(new_size, new_px) @ homography @ np.linalg.inv(_to_array(size, picture.shape[1::-1]))
    paper = np.median(picture[::8, ::8], axis=(0, 1)).tolist()
    picture = cv2.warpPerspective(picture, matrix, new_px, flags=cv2.INTER_CUBIC, borderValue=paper)
    photo = Photo(is_photograph, tuple(map(tuple, xy(quad).tolist())), tuple(map(tuple, homography.tolist())))
    note = "The perspective was taken out of the photograph. If the walls are not square, move its corners."
    return Sheet(
        {}, pixels=pixels.redrawn(picture, new_size), photo=photo, warnings=sheet.warnings, notes=(*sheet.notes, note)
    )


def _in_order(corners: Corners) -> np.ndarray:
    """Anticlockwise from the bottom left."""
    points = np.array(corners, float) @ np.array([1, 1j])
    points = points[np.argsort(np.angle(points - points.mean()))]
    sides = np.roll(points, -1) - points
    if np.abs(sides).min() < 16 or np.angle(np.roll(sides, -1) / sides).min() < 0.2:
        raise InputError("those corners are not a rectangle's, however it is seen: give four that lie well apart")
    return np.roll(points, -int(np.abs(np.angle(sides)).argmin()))


def _framed(homography: np.ndarray, quad: np.ndarray, size: complex, margin: float) -> tuple[np.ndarray, complex]:
    """Slid so that what is kept of the picture starts at the origin; and the size of that."""
    homography = homography / (homography[2] @ [quad.mean().real, quad.mean().imag, 1])
    nearest_depth = min(homography[2] @ [each.real, each.imag, 1] for each in quad) / 3
    edge = points_of(shapely.box(0, 0, size.real, size.imag).exterior.segmentize(abs(size) / 50))
    seen = transformed(
        homography, edge[xy(edge) @ homography[2, :2] + homography[2, 2] > nearest_depth]
    )  # Short of the horizon.
    x0, y0, x1, y1 = bounds_of(transformed(homography, quad))
    reach = margin * max(x1 - x0, y1 - y0)
    x0, y0, x1, y1 = within(bounds_of(seen), (x0 - reach, y0 - reach, x1 + reach, y1 + reach))
    if min(x1 - x0, y1 - y0) < 32:
        raise InputError("those corners hold next to nothing of the picture")
    return np.array([[1, 0, -x0], [0, 1, -y0], [0, 0, 1]]) @ homography, complex(round(x1 - x0), round(y1 - y0))


def _to_array(size: complex, shape_px: tuple[int, ...]) -> np.ndarray:
    """From a sheet's coordinates to columns and rows."""
    across, down = shape_px[0] / size.real, shape_px[1] / size.imag
    return np.array([[across, 0, -0.5], [0, -down, shape_px[1] - 0.5], [0, 0, 1]])
