"""The map kernel: draw each wall's shadow instead of testing each cell.

The cells whose ray crosses a wall lie between the rays through its ends and beyond it. That region is
convex, so on each row it is one interval, bounded by at most four lines. Coordinates are relative to the
transmitter. There is no fast-math in `cast`: two walls that share an end must get the very same line.
"""

import math
from typing import Any

import numpy as np
from numba import f4, f8, i8

from planner.kernels.declaring import XYZ, kernel
from planner.propagation.scene import Floats, Indices

# A shadow is a row of floats: three left and three right bounds (column = offset + slope × row), then these.
_LEFT, _RIGHT, FIRST_ROW, END_ROW, NORMAL_X, NORMAL_Y, _WIDTH = 0, 6, 12, 13, 14, 15, 16
_Lines = tuple[float, ...]
_FAR = 1e300
_FIXED_POINT = 2.0**24  # Integer prefix sums do not drift.
_BLOCK_CELLS = 110_000  # Rows are drawn in blocks that stay in the cache.


@kernel(inline="always")
def _bound(shadow: Floats, a: float, b: float, c: float, x0: float, y0: float, cell: float) -> None:
    """Keep the half-plane a·x + b·y ≥ c."""
    if abs(a) < 1e-30:
        a = 1e-30 if b > 0 else -1e-30  # A level line becomes very nearly level; its opposite gets the same.
    slot = _LEFT if a > 0 else _RIGHT
    while abs(shadow[slot]) != _FAR:
        slot += 2
    shadow[slot] = ((c - b * y0) / a - x0) / cell
    shadow[slot + 1] = -b / a


@kernel(inline="always", error_model="numpy")
def _clip_rows(shadow: Floats, columns: int, rows: int) -> bool:
    """Find the rows on which every left bound is left of every right bound, with one to spare."""
    first, last = 0.0, rows - 1.0
    for left in range(_LEFT, _LEFT + 8, 2):
        left_offset, left_slope = (shadow[left], shadow[left + 1]) if left < _LEFT + 6 else (0.0, 0.0)
        if left_offset == -_FAR:
            continue
        for right in range(_RIGHT, _RIGHT + 8, 2):
            offset, slope = (shadow[right], shadow[right + 1]) if right < _RIGHT + 6 else (columns * 1.0, 0.0)
            if offset == _FAR:
                continue
            gap, widening = offset - left_offset, slope - left_slope
            if widening > 0:
                first = max(first, -gap / widening - 1)
            elif widening < 0:
                last = min(last, -gap / widening + 1)
            elif gap < 0:
                return False
    if first > last:
        return False
    shadow[FIRST_ROW], shadow[END_ROW] = math.floor(first), math.floor(last) + 1
    return True


@kernel((f8, f8, f8), inline="always")
def ray_span(bottom_m: float, top_m: float, rise_m: float) -> tuple[float, float]:
    """The share of a ray, from 0 to 1, that runs between two heights relative to its start."""
    if rise_m == 0:
        return (0.0, 1.0) if bottom_m <= 0 < top_m else (1.0, 0.0)
    low, high = bottom_m / rise_m, top_m / rise_m
    return max(min(low, high), 0.0), min(max(low, high), 1.0)


@kernel((f8[:, ::1], XYZ, XYZ, f8, i8, i8), error_model="numpy")
def cast(
    walls_m: Floats,
    origin_m: tuple[float, float, float],
    first_cell_m: tuple[float, float, float],
    cell_m: float,
    rows: int,
    columns: int,
) -> tuple[Floats, Indices]:
    """The shadows that fall on a grid, and the wall that throws each. `first_cell_m` is relative."""
    x0, y0, rise_m = first_cell_m
    shadows = np.empty((len(walls_m), _WIDTH))
    owners = np.empty(len(walls_m), np.int64)
    count = 0
    west, east = min(x0, 0.0) - cell_m, max(x0 + columns * cell_m, cell_m)  # No ray leaves this box.
    south, north = min(y0, 0.0) - cell_m, max(y0 + rows * cell_m, cell_m)
    for wall in range(len(walls_m)):
        ax, ay = walls_m[wall, 0] - origin_m[0], walls_m[wall, 1] - origin_m[1]
        bx, by = walls_m[wall, 2] - origin_m[0], walls_m[wall, 3] - origin_m[1]
        if max(ax, bx) < west or min(ax, bx) > east or max(ay, by) < south or min(ay, by) > north:
            continue
        enter, leave = ray_span(walls_m[wall, 4] - origin_m[2], walls_m[wall, 5] - origin_m[2], rise_m)
        if enter >= leave:
            continue
        turn = ax * by - ay * bx
        if turn == 0:  # No length, or seen edge on.
            continue
        if turn < 0:
            ax, ay, bx, by = bx, by, ax, ay
        length = math.sqrt((bx - ax) ** 2 + (by - ay) ** 2)
        nx, ny, away = (by - ay) / length, (ax - bx) / length, abs(turn) / length
        shadow = shadows[count]
        for slot in range(0, 6, 2):
            shadow[_LEFT + slot], shadow[_LEFT + slot + 1] = -_FAR, 0.0
            shadow[_RIGHT + slot], shadow[_RIGHT + slot + 1] = _FAR, 0.0
        _bound(shadow, -ay, ax, 0.0, x0, y0, cell_m)
        _bound(shadow, by, -bx, 0.0, x0, y0, cell_m)
        # A ray to v meets the wall's plane at t = away / (v·n), so a range of t is two more half-planes.
        _bound(shadow, nx, ny, away / leave, x0, y0, cell_m)
        if enter > 0:
            _bound(shadow, -nx, -ny, -away / enter, x0, y0, cell_m)
        if _clip_rows(shadow, columns, rows):
            shadow[NORMAL_X], shadow[NORMAL_Y] = nx, ny
            owners[count] = wall
            count += 1
    return shadows[:count], owners[:count]


@kernel(inline="always")
def sides_of(shadows: Floats, s: int) -> tuple[_Lines, _Lines]:
    """A shadow's left and right bounds, read once, so that a loop over its rows can be vectorised."""
    a = shadows
    return (a[s, 0], a[s, 1], a[s, 2], a[s, 3], a[s, 4], a[s, 5]), (
        a[s, 6],
        a[s, 7],
        a[s, 8],
        a[s, 9],
        a[s, 10],
        a[s, 11],
    )


@kernel(inline="always")
def interval(sides: tuple[_Lines, _Lines], row: Any, columns: int) -> tuple[Any, Any]:
    """Half-open, so a cell on a shared edge belongs to exactly one shadow. If empty, it may end before it starts."""
    (a, b), y, width = sides, np.float64(np.int32(row)), np.float64(columns)
    left = max(max(max(0.0, a[0] + a[1] * y), a[2] + a[3] * y), a[4] + a[5] * y)
    right = min(min(min(width, b[0] + b[1] * y), b[2] + b[3] * y), b[4] + b[5] * y)
    return np.int32(np.ceil(min(left, width))), np.int32(np.ceil(max(right, 0.0)))


@kernel((f8[:, ::1], f8[::1], f8, i8, f4[:, ::1]), error_model="numpy")
def add_flat(shadows: Floats, weights: Floats, level: float, first_row: int, out: Floats) -> None:
    """Add to each cell a level and the weights of the shadows on it. Unsigned indices spare numba a test."""
    rows, columns = out.shape
    block, stride = max(min(_BLOCK_CELLS // columns, rows), 1), np.uintp(columns + 1)
    steps = np.zeros(block * (columns + 1), np.int64)
    starts, ends = np.empty(block, np.uint32), np.empty(block, np.uint32)
    for top in range(first_row, first_row + rows, block):
        bottom = min(top + block, first_row + rows)
        for s in range(len(shadows)):
            first = max(top, int(shadows[s, FIRST_ROW]))
            count = min(bottom, int(shadows[s, END_ROW])) - first
            if count <= 0:
                continue
            sides, weight = sides_of(shadows, s), np.int64(weights[s] * _FIXED_POINT)
            for i in range(np.int32(count)):  # Apart from the scatter below, this loop vectorises.
                start, end = interval(sides, np.int32(first) + i, columns)
                starts[np.uintp(i)], ends[np.uintp(i)] = start, max(start, end)
            base = np.uintp(first - top) * stride
            for j in range(np.uintp(count)):
                steps[base + starts[j]] += weight
                steps[base + ends[j]] -= weight
                base += stride
        for row in range(top, bottom):
            base, y, total = np.uintp(row - top) * stride, np.uintp(row - first_row), np.int64(level * _FIXED_POINT)
            for column in range(np.uintp(columns)):
                total += steps[base + column]
                steps[base + column] = total
            for column in range(np.uintp(columns)):
                out[y, column] += np.float32(steps[base + column]) * np.float32(1 / _FIXED_POINT)
                steps[base + column] = 0


@kernel(
    (f8[:, ::1], f8[::1], f8, f8, f4[::1], f4[::1], i8, f4[:, ::1]),
    (f8[:, ::1], f8[::1], f8, f8, f4[::1], f4[::1], i8, f8[:, ::1]),
    error_model="numpy",
)
def add_shares(
    shadows: Floats, away_m: Floats, enter: float, leave: float, x_m: Floats, y_m: Floats, first_row: int, out: Floats
) -> None:
    """Add the share of each ray that lies past each edge, within (enter, leave); subtract it where away_m < 0."""
    rows, columns = out.shape
    for s in range(len(shadows)):
        sign, away, nx, ny = np.sign(away_m[s]), abs(away_m[s]), shadows[s, NORMAL_X], shadows[s, NORMAL_Y]
        first, last = int(shadows[s, FIRST_ROW]) - first_row, int(shadows[s, END_ROW]) - first_row
        for row in range(max(first, 0), min(last, rows)):
            a, b = interval(sides_of(shadows, s), row + first_row, columns)
            shares, xs, across = out[row, a:b], x_m[a:b], ny * y_m[row]
            for i in range(len(shares)):
                shares[i] += sign * (leave - min(max(away / max(nx * xs[i] + across, away), enter), leave))
