"""A room from one click: filled out to the lines or the change of tint round it, and walled where it has no walls."""

from itertools import pairwise

import cv2
import numpy as np
import shapely
from msgspec.structs import replace
from scipy import ndimage

from planner.errors import InputError
from planner.geometry.lines import Segments, directions, ends_of, lengths, near_lists, points_of, xy
from planner.plan.building import Floor, Wall
from planner.plan.touch_up.painting import painted
from planner.plan.values import Bounds, Point
from planner.plan.wall_edits import add_walls
from planner.recognition.sheet import Visible

SIDE_PX = 900
REACHES_M = (13.0, 40.0, 120.0)  # A wider view is taken only if the room runs out of the narrower one.
GAPS_M = (1.25, 2.2, 3.6)  # The same for the doorways that are closed.
SAME_TINT = 16  # Of 255.
TINT_M = 0.5  # Round the click.
LOOSE_M = 2.5  # A mark that touches nothing, and is shorter than this, is lettering or furniture.
LEAK_RATIO = 2.5  # A fill so much larger than with the next wider gap closed has run through a doorway.
STRAIGHT_M = 0.18
NOTCH_M = 0.45
BULGE_M = 0.52  # Half of what bulges through a doorway.
SQUARE_SINE = 0.2
SWING_M = 1.8  # A shorter slant in a square room is a door's swing.
SNAP_M = 0.5
HALF_WALL_M = 0.06


def with_room_at(floor: Floor, backdrop: Visible, point_m: Point, template: Wall) -> Floor:
    corners = _corners(_room_around(floor, backdrop, point_m), ends_of(floor.walls))
    outline = shapely.Polygon(xy(corners)).buffer(0)
    ends_m = [(x_m, y_m) for x_m, y_m in xy(corners).round(9).tolist()]
    sides = (replace(template, start_m=a, end_m=b) for a, b in zip(ends_m, [*ends_m[1:], ends_m[0]], strict=True))
    result = painted(replace(floor, walls=add_walls(floor.walls, sides)), outline, is_indoors=True)
    if result == floor:
        raise InputError("that room has its walls already")
    return result


def _room_around(floor: Floor, backdrop: Visible, point_m: Point) -> shapely.Geometry:
    for reach_m in REACHES_M:
        bounds, m_per_px = (*np.subtract(point_m, reach_m), *np.add(point_m, reach_m)), 2 * reach_m / SIDE_PX
        free = _free(floor, backdrop, bounds, m_per_px)
        clear_m = cv2.distanceTransform(free.view(np.uint8), cv2.DIST_L2, 5) * m_per_px
        rooms = [room for gap_m in GAPS_M if (room := _flooded(free, clear_m, gap_m, m_per_px)) is not None]
        if rooms:
            room = next((a for a, b in pairwise(rooms) if a.sum() < LEAK_RATIO * b.sum()), rooms[-1])
            edge = max(cv2.findContours(room.view(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0], key=len)
            shape = shapely.Polygon((edge[:, 0] + 0.5) * (m_per_px, -m_per_px) + (bounds[0], bounds[3])).buffer(0)
            shape = max(shapely.get_parts(shape.buffer(-BULGE_M, join_style="mitre")), key=shapely.area)
            shape = shape.buffer(BULGE_M + NOTCH_M, join_style="mitre").buffer(
                HALF_WALL_M - NOTCH_M, join_style="mitre"
            )
            return max(shapely.get_parts(shape), key=shapely.area)
    raise InputError("no lines or tint close a room round that point: click nearer to its middle, or draw it")


def _free(floor: Floor, backdrop: Visible, bounds: Bounds, m_per_px: float) -> np.ndarray:
    """The pixels of the tint at the middle, with the loose marks among them, less the floor's walls."""
    picture, middle, near = backdrop.colours(bounds, (SIDE_PX, SIDE_PX)), SIDE_PX // 2, round(TINT_M / m_per_px) + 1
    tint = np.median(picture[middle - near : middle + near, middle - near : middle + near], axis=(0, 1))
    marked = (np.abs(picture - tint).max(axis=2) > SAME_TINT).astype(np.uint8)
    ends_px = (ends_of(floor.walls) - complex(bounds[0], bounds[3])).conj() / m_per_px
    cv2.polylines(marked, list(xy(ends_px).clip(-1e6, 1e6).astype(np.int32)), False, (1,), 2)
    _, labels, boxes, _ = cv2.connectedComponentsWithStats(marked)
    return (marked == 0) | (boxes[:, 2:4].max(axis=1) * m_per_px < LOOSE_M)[labels]


def _flooded(free: np.ndarray, clear_m: np.ndarray, gap_m: float, m_per_px: float) -> np.ndarray | None:
    """Where a disc of that width can roll from the middle, with the corners. None if it rolls out of view."""
    labels, seed = ndimage.label(clear_m > gap_m / 2)[0], np.zeros_like(free)
    seed[SIDE_PX // 2, SIDE_PX // 2], steps = True, round(0.75 * gap_m / m_per_px) + 1
    near = ndimage.binary_dilation(seed, np.ones((3, 3)), steps, free | seed) & (labels > 0)
    if not near.any():
        return None
    core = labels == np.bincount(labels[near]).argmax()
    if core[[0, -1]].any() or core[:, [0, -1]].any():
        return None
    return ndimage.binary_dilation(core, np.ones((3, 3)), round(0.58 * gap_m / m_per_px) + 1, free)


def _corners(shape: shapely.Geometry, walls: Segments) -> np.ndarray:
    """Its sides are squared, and those along a wall move onto that wall. Steps and doorways between them go."""
    ring = points_of(shape.exterior.simplify(STRAIGHT_M))
    sides = np.stack([ring[:-1], ring[1:]], axis=1)
    grid = np.exp(0.25j * np.angle(directions(sides) ** 4 @ lengths(sides) ** 2))
    is_square = abs(directions(sides) ** 4 @ lengths(sides)) > lengths(sides).sum() / 3
    lines: list[tuple[complex, complex, np.ndarray]] = []  # A point, a heading, and the side that they came from.
    for side, near in zip(sides, near_lists(sides.mean(axis=1), walls, SNAP_M), strict=True):
        point, heading, length_m = side.mean(), directions(side[None])[0], abs(side[1] - side[0])
        square = grid * 1j ** round(np.angle(heading / grid) / np.pi * 2)
        heading = square if abs((heading / square).imag) < SQUARE_SINE else heading
        along = walls[near][np.abs((directions(walls[near]) / heading).imag) < SQUARE_SINE]
        if len(along):
            point, way = (
                along[(k := np.abs(((along[:, 0] - point) / directions(along)).imag).argmin()), 0],
                directions(along)[k],
            )
            heading = way * np.sign((way / heading).real)
        is_swing = heading != square and not len(along) and length_m < SWING_M and is_square
        if (length_m > 2 * NOTCH_M and not is_swing) or len(sides) <= 4:
            lines.append((point, heading, side))
    corners = []
    for (point, heading, side), (other, way, following) in zip(lines, [*lines[1:], *lines[:1]], strict=True):
        if abs(sine := (heading / way).imag) > SQUARE_SINE:
            corners.append(point + heading * ((other - point) / way).imag / sine)
        else:
            turn = (side[1] + following[0]) / 2
            corners += [at + each * ((turn - at) / each).real for at, each in ((point, heading), (other, way))]
    if len(corners) < 3:
        raise InputError("that space is too narrow to be a room")
    return points_of(shapely.Polygon(xy(np.array(corners))).simplify(0.015).exterior)[:-1]
