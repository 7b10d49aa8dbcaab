"""Kernels over square tiles of cells. Tiles are numbered row by row; those at the edges are partly empty."""

from typing import Any

import numpy as np
from numba import b1, f4, f8, i2, i4, i8

from planner.coverage import cell_totals
from planner.kernels.declaring import kernel
from planner.propagation.scene import Floats, Indices, Mask
from planner.propagation.shadows import END_ROW, FIRST_ROW, interval, sides_of

SIDE = 32


@kernel(inline="always")
def _cells(tile: int, rows: int, columns: int) -> tuple[Any, Any, Any, Any]:
    """Its first row and column, and how many of each. Unsigned, or no loop over them would be vectorised."""
    across = (columns + SIDE - 1) // SIDE
    top, left = tile // across * SIDE, tile % across * SIDE
    return np.uintp(top), np.uintp(left), np.uintp(min(SIDE, rows - top)), np.uintp(min(SIDE, columns - left))


@kernel((f4[:, ::1], i8[::1], f8))
def extremes(values: Floats, tiles: Indices, sign: float) -> Floats:
    """Each tile's greatest value, or with a sign of −1 its least."""
    found, lanes, way = np.empty(len(tiles), np.float32), np.empty(SIDE, np.float32), np.float32(sign)
    for number in range(len(tiles)):
        top, left, rows, columns = _cells(tiles[number], values.shape[0], values.shape[1])
        for column in range(SIDE):
            lanes[column] = -np.inf
        for row in range(rows):
            for column in range(columns):
                lanes[column] = max(lanes[column], way * values[top + row, left + column])
        most = lanes[0]
        for column in range(SIDE):
            most = max(most, lanes[column])
        found[number] = way * most
    return found


@kernel((f4[:, ::1], i8[::1], i8[::1], f4[:, :, ::1]))
def store(values: Floats, tiles: Indices, slots: Indices, kept: Floats) -> None:
    for number in range(len(tiles)):
        top, left, rows, columns = _cells(tiles[number], values.shape[0], values.shape[1])
        slot = np.uintp(slots[number])
        for row in range(rows):
            for column in range(columns):
                kept[slot, row, column] = values[top + row, left + column]


@kernel((f4[:, ::1], i8[::1], f8), (i2[:, ::1], i8[::1], f8), (i4[:, ::1], i8[::1], f8))
def fill(values: np.ndarray, tiles: Indices, value: float) -> None:
    for tile in tiles:
        top, left, rows, columns = _cells(tile, values.shape[0], values.shape[1])
        for row in range(rows):
            for column in range(columns):
                values[top + row, left + column] = value


@kernel((f4[:, :, ::1], i8[::1], i8[::1], f4, i4, f4[:, ::1], f4[:, ::1], i4[:, ::1], f4[:, ::1]))
def fold(
    kept: Floats,
    slots: Indices,
    tiles: Indices,
    level_dbm: float,
    index: int,
    best: Floats,
    second: Floats,
    server: Indices,
    of_kind: Floats,
) -> None:
    """Take one radio into the strongest two, and into the best gain of its kind."""
    for tile in tiles:
        top, left, rows, columns = _cells(tile, best.shape[0], best.shape[1])
        slot = np.uintp(slots[tile])
        for row in range(rows):
            for column in range(columns):
                y, x = top + row, left + column
                best[y, x], second[y, x], server[y, x], of_kind[y, x] = cell_totals.add_to_cell(
                    kept[slot, row, column], level_dbm, index, best[y, x], second[y, x], server[y, x], of_kind[y, x]
                )


@kernel((f4[:, :, ::1], i8[::1], i8[::1], f4, f4, i2[:, ::1]))
def count_heard(
    kept: Floats, slots: Indices, tiles: Indices, level_dbm: float, least_dbm: float, heard: Indices
) -> None:
    for tile in tiles:
        top, left, rows, columns = _cells(tile, heard.shape[0], heard.shape[1])
        slot = np.uintp(slots[tile])
        for row in range(rows):
            for column in range(columns):
                heard[top + row, left + column] += kept[slot, row, column] + level_dbm >= least_dbm


@kernel((i2[:, ::1], i8[::1], i4[:, ::1], i2[::1], i2[:, ::1]))
def add_rivals(heard: Indices, tiles: Indices, server: Indices, shares: Indices, counts: Indices) -> None:
    """Add those `heard` on one channel, which is then cleared.

    `shares` is by server: 0 where its channel is apart, 1 where it overlaps, and 2 where it is one of the heard.
    """
    for tile in tiles:
        top, left, rows, columns = _cells(tile, server.shape[0], server.shape[1])
        for row in range(rows):
            for column in range(columns):
                y, x = top + row, left + column
                count, share = heard[y, x], shares[server[y, x]]
                counts[y, x] += (count + 1 - share) * ((count > 0) & (share > 0))
                heard[y, x] = 0


@kernel((f8[:, ::1], i8[::1], i8, i8, f8[::1], i8[::1], f4[::1], b1[::1], i8[::1], f4[::1], b1[::1]))
def let_go_shaded(
    shadows: Floats,
    walls: Indices,
    rows: int,
    columns: int,
    gains_db: Floats,
    put_up_at: Indices,
    most_dbm: Floats,
    is_held: Mask,
    computed_at: Indices,
    cut_dbm: Floats,
    dirty: Mask,
) -> None:
    """Where a wall's shadow falls, or all but falls: raise the tile's bound, and mark it if the radio counts."""
    across = (columns + SIDE - 1) // SIDE
    for s, wall in enumerate(walls):
        sides, first, stop = sides_of(shadows, s), int(shadows[s, FIRST_ROW]), min(int(shadows[s, END_ROW]), rows)
        for top in range(first // SIDE * SIDE, stop, SIDE):
            left, right = np.int32(columns), np.int32(-1)
            for row in range(np.int32(max(top, first)), np.int32(min(top + SIDE, stop))):
                start, end = interval(sides, row, columns)
                falls = (start <= end) & (start < columns) & (end > 0)
                left, right = min(left, start if falls else left), max(right, end if falls else right)
            for column in range(max(int(left) - 1, 0) // SIDE, min(int(right), columns - 1) // SIDE + 1):
                tile = top // SIDE * across + column
                if wall < len(gains_db) and computed_at[tile] >= put_up_at[wall]:
                    most_dbm[tile] += gains_db[wall]
                is_held[tile] = False
                dirty[tile] |= most_dbm[tile] >= cut_dbm[tile]
