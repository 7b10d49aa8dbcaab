"""Kernels that gather whole maps: radios' into one, and one's cells by room."""

from numba import b1, f4, i4, i8

from planner.kernels.declaring import kernel, read_only
from planner.propagation.scene import Floats, Indices, Mask


@kernel()
def add_to_cell(
    gain_db: float, level_dbm: float, index: int, best: float, second: float, server: int, of_kind: float
) -> tuple[float, float, int, float]:
    """One cell's last four, once another radio is counted."""
    signal_dbm = gain_db + level_dbm
    server = index if signal_dbm > best else server
    return max(best, signal_dbm), max(second, min(best, signal_dbm)), server, max(of_kind, gain_db)


@kernel(
    (f4[::1], f4, i4, f4[::1], f4[::1], i4[::1], f4[::1]),
    (read_only(f4[::1]), f4, i4, f4[::1], f4[::1], i4[::1], f4[::1]),
)
def add_radio(
    gain_db: Floats, level_dbm: float, index: int, best: Floats, second: Floats, server: Indices, of_kind: Floats
) -> None:
    for cell in range(len(gain_db)):
        best[cell], second[cell], server[cell], of_kind[cell] = add_to_cell(
            gain_db[cell], level_dbm, index, best[cell], second[cell], server[cell], of_kind[cell]
        )


@kernel((read_only(f4[:, ::1]), f4, f4, i8, i4[:, ::1], b1[::1], i8, i4[:, ::1]))
def count_rival(
    gain_db: Floats,
    level_dbm: float,
    least_dbm: float,
    index: int,
    server: Indices,
    clashes: Mask,
    step: int,
    counts: Indices,
) -> None:
    """In every `step`th row and column."""
    for row in range(counts.shape[0]):
        gains, servers = gain_db[row * step], server[row * step]
        for column in range(counts.shape[1]):
            if gains[column * step] + level_dbm >= least_dbm and servers[column * step] != index:
                counts[row, column] += clashes[servers[column * step]]


@kernel((i4[:, ::1], b1[:, ::1], b1[:, ::1], i8[::1], i8[::1]))
def count_by_room(rooms: Indices, counts: Mask, meets: Mask, every: Indices, failing: Indices) -> None:
    """Add up, by room number, the cells that count and those of them that fail."""
    for row in range(rooms.shape[0]):
        room, cells, short = rooms[row, 0], 0, 0
        for column in range(rooms.shape[1]):
            if rooms[row, column] != room:
                every[room] += cells
                failing[room] += short
                room, cells, short = rooms[row, column], 0, 0
            cells += counts[row, column]
            short += counts[row, column] & ~meets[row, column]
        every[room] += cells
        failing[room] += short
