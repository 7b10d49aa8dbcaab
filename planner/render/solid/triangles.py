"""The kernel that draws triangles, the nearest in front."""

import numpy as np
from numba import f4, f8, i4, i8, u4

from planner.kernels.declaring import kernel
from planner.propagation.scene import Floats, Indices

MAPPED = 0  # As a colour: the triangle shows its floor's map.


@kernel(inline="always", error_model="numpy")
def _plane(x: Floats, y: Floats, a: float, b: float, c: float, area: float) -> tuple[float, float, float]:
    """The value at (0, 0), and its change along x and y, of what is a, b and c at the corners."""
    along_x = ((b - a) * (y[2] - y[0]) - (c - a) * (y[1] - y[0])) / area
    along_y = ((c - a) * (x[1] - x[0]) - (b - a) * (x[2] - x[0])) / area
    return a - along_x * x[0] - along_y * y[0], along_x, along_y


@kernel(error_model="numpy")
def _span(x: Floats, y: Floats, row: float, width: int) -> tuple[int, int]:
    left, right = np.inf, -np.inf
    for first in range(3):
        second = (first + 1) % 3
        low, high = (first, second) if y[first] < y[second] else (second, first)  # The same for both its triangles.
        if y[low] <= row < y[high]:
            at = x[low] + (row - y[low]) * (x[high] - x[low]) / (y[high] - y[low])
            left, right = min(left, at), max(right, at)
    return int(np.ceil(min(max(left, 0.0), width))), int(np.ceil(min(max(right, 0.0), width)))


@kernel(
    (
        f4[:, :, ::1],
        i4[::1],
        u4[::1],
        f8[::1],
        f8[:, ::1],
        u4[:, :, ::1],
        f8[:, ::1],
        i8,
        u4[:, ::1],
        f4[:, ::1],
        i4[:, ::1],
    ),
    error_model="numpy",
)
def draw_triangles(
    corners_m: Floats,
    floors: Indices,
    colours: np.ndarray,
    lifts_m: Floats,
    camera: Floats,
    maps: np.ndarray,
    to_map: Floats,
    first_row: int,
    pixels: np.ndarray,
    depths_m: Floats,
    owners: Indices,
) -> None:
    """Of [triangle, corner, 3], those whose corners run anticlockwise as seen, into some rows of a picture.

    `camera` is [column, row or depth, 4]. `to_map` gives a map's column from x and its row from y, as [2, 2].
    """
    rows, width = pixels.shape
    x, y, depth = np.empty(3), np.empty(3), np.empty(3)
    for each in range(len(corners_m)):
        for n in range(3):
            east, north, up = (
                corners_m[each, n, 0],
                corners_m[each, n, 1],
                corners_m[each, n, 2] + lifts_m[floors[each]],
            )
            x[n] = camera[0, 0] * east + camera[0, 1] * north + camera[0, 3] - 0.5
            y[n] = camera[1, 0] * east + camera[1, 1] * north + camera[1, 2] * up + camera[1, 3] - 0.5
            depth[n] = camera[2, 0] * east + camera[2, 1] * north + camera[2, 2] * up
        area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])
        top, bottom = max(min(y[0], y[1], y[2]), first_row), min(max(y[0], y[1], y[2]), first_row + rows)
        if area > -1e-9 or top >= bottom or max(x[0], x[1], x[2]) < 0 or min(x[0], x[1], x[2]) > width:
            continue
        d0, dx, dy = _plane(x, y, depth[0], depth[1], depth[2], area)
        colour, floor, own = colours[each], floors[each], corners_m[each]
        u0, ux, uy, v0, vx, vy = 0.0, 0.0, 0.0, 0.0, 0.0, 0.0
        if colour == MAPPED:
            u0, ux, uy = _plane(x, y, own[0, 0], own[1, 0], own[2, 0], area)
            v0, vx, vy = _plane(x, y, own[0, 1], own[1, 1], own[2, 1], area)
        for row in range(int(np.ceil(top)), int(np.ceil(bottom))):
            left, right = _span(x, y, float(row), width)
            for column in range(left, right):
                away_m = d0 + dx * column + dy * row
                if away_m < depths_m[row - first_row, column]:
                    if colours[each] == MAPPED:
                        u = to_map[0, 0] * (u0 + ux * column + uy * row) + to_map[0, 1]
                        v = to_map[1, 0] * (v0 + vx * column + vy * row) + to_map[1, 1]
                        colour = maps[
                            floor, min(max(int(v), 0), maps.shape[1] - 1), min(max(int(u), 0), maps.shape[2] - 1)
                        ]
                    depths_m[row - first_row, column], owners[row - first_row, column] = away_m, each
                    pixels[row - first_row, column] = colour
