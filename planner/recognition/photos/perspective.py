"""The camera's tilt, from lines that are square to each other on the sheet. Points are pixels, y upwards."""

import cv2
import numpy as np
from scipy.optimize import least_squares
from scipy.spatial.transform import Rotation

from planner.geometry.lines import Segments, directions, lengths, xy
from planner.recognition.photos.light import reduced

SIDE_PX = 1400
MIN_LINE_SHARE = 0.02  # Of the longer side.
MIN_LINES, MAX_LINES = 12, 400
USUAL_FOCAL = 0.85  # A phone's, in longer sides.
SQUARE_RAD = 0.012
MAX_TILT_RAD = 1.05
MIN_FITTING_SHARE = 0.5
GAINS = {True: 0.08, False: 0.35}  # Of the lines that the tilt must put square, in a photograph and in a clean picture.


def transformed(homography: np.ndarray, points: np.ndarray) -> np.ndarray:
    x, y, w = np.moveaxis(np.stack([points.real, points.imag, np.ones(points.shape)], axis=-1) @ homography.T, -1, 0)
    return (x + 1j * y) / w


def straight_lines(
    picture: np.ndarray, side_px: int = SIDE_PX, least_share: float = MIN_LINE_SHARE, count: int = MAX_LINES
) -> Segments:
    """The longest, less those along the picture's own edges."""
    small = cv2.cvtColor(reduced(picture, side_px), cv2.COLOR_RGB2GRAY)
    found = cv2.createLineSegmentDetector().detect(small)[0]
    lines = np.empty((0, 2), complex) if found is None else found.reshape(-1, 4).astype(float).view(complex)
    inward = np.minimum.reduce([lines.real, lines.imag, small.shape[1] - lines.real, small.shape[0] - lines.imag])
    lines = lines[(lengths(lines) > least_share * max(small.shape)) & (inward.max(axis=1) > 3)]
    lines = lines[np.argsort(-lengths(lines))[:count]] + 0.5 + 0.5j
    return lines.conj() * picture.shape[1] / small.shape[1] + 1j * picture.shape[0]


def _head_on(camera: np.ndarray, size: complex) -> np.ndarray:
    """From the picture to the sheet, for a camera's pitch, yaw, roll, and the logarithm of its focal length's ratio."""
    focal = USUAL_FOCAL * max(size.real, size.imag) * np.exp(camera[3])
    to_rays = np.array([[1, 0, -size.real / 2], [0, 1, -size.imag / 2], [0, 0, focal]])
    return Rotation.from_euler("xyz", camera[:3]).as_matrix() @ to_rays


def _askew_rad(camera: np.ndarray, lines: Segments, size: complex) -> np.ndarray:
    return np.angle(directions(transformed(_head_on(camera, size), lines)) ** 4) / 4


def _fitted(lines: Segments, size: complex, is_tilted: bool) -> tuple[float, np.ndarray]:
    """The share of the lines' length that comes out square, and the camera that does it."""
    weights = lengths(lines) / lengths(lines).sum()
    roll_rad, free = -np.angle(directions(lines) ** 4 @ weights) / 4, np.array([is_tilted, is_tilted, 1, is_tilted])

    def errors(camera: np.ndarray, slack_rad: float) -> np.ndarray:
        robust = np.sqrt(weights * np.log1p((_askew_rad(camera * free, lines, size) / slack_rad) ** 2))
        return np.append(robust, camera * [0.03, 0.03, 0, 0.08])

    fits = []
    for pitch_rad, yaw_rad in ((0, 0), (0.4, 0), (-0.4, 0), (0, 0.4), (0, -0.4))[: 5 if is_tilted else 1]:
        camera = np.array([pitch_rad, yaw_rad, roll_rad, 0])
        for slack_rad in (0.1, SQUARE_RAD):
            camera = least_squares(errors, camera, args=(slack_rad,), max_nfev=30).x * free
        fits.append((float((np.abs(_askew_rad(camera, lines, size)) < SQUARE_RAD) @ weights), camera))
    return max(fits, key=lambda each: round(each[0] - 0.02 * np.abs(each[1][:2]).sum(), 3))


def find_corners(lines: Segments, size: complex, is_photograph: bool) -> np.ndarray | None:
    """Of a rectangle on the sheet round its lines, anticlockwise from the bottom left. None if it is seen head-on."""
    if len(lines) < MIN_LINES or (level := _fitted(lines, size, False)[0]) > 1 - GAINS[is_photograph]:
        return None
    share, camera = _fitted(lines, size, True)
    if share < max(MIN_FITTING_SHARE, level + GAINS[is_photograph]) or np.hypot(*camera[:2]) > MAX_TILT_RAD:
        return None
    ends = transformed(_head_on(camera, size), lines[np.abs(_askew_rad(camera, lines, size)) < SQUARE_RAD]).ravel()
    (x0, x1), (y0, y1) = (np.percentile(each, [2, 98]) for each in (ends.real, ends.imag))
    return transformed(
        np.linalg.inv(_head_on(camera, size)), np.array([x0, x1, x1, x0]) + 1j * np.array([y0, y0, y1, y1])
    )


def squaring(corners: np.ndarray, size: complex) -> np.ndarray:
    """Makes a rectangle of the corners, of the shape that a camera would have seen so, and of the same area."""
    sides = np.stack([corners, np.roll(corners, -1)], axis=1)

    def errors(camera: np.ndarray) -> np.ndarray:
        return np.append(_askew_rad(camera, sides, size), 0.004 * camera[3])

    start = np.array([0, 0, -np.angle((directions(sides) ** 4).sum()) / 4, 0])
    spans = lengths(transformed(_head_on(least_squares(errors, start).x, size), sides))
    area = abs((corners.conj() * np.roll(corners, -1)).imag.sum()) / 2
    width = np.sqrt(area * spans[::2].sum() / spans[1::2].sum())
    rectangle = np.array([0, width, width + 1j * area / width, 1j * area / width])
    return cv2.getPerspectiveTransform(xy(corners).astype(np.float32), xy(rectangle).astype(np.float32))
