"""The parts of a floor that are each judged by themselves, with their cells as the cover's words."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numba import f4, i8, u8

from planner.coverage.cases import cases_of
from planner.coverage.demand import Demand, cells_needed
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.room_cells import counted_rooms
from planner.coverage.service import needed_second_dbm
from planner.kernels.declaring import kernel
from planner.placement.covering.cover import TILE, Words, pack, unpack
from planner.plan.rooms.labelled import Room, rooms_of
from planner.propagation.scene import Floats, Indices, Mask

_AVERAGED_UP_TO_PERCENT = 99.5  # A higher share leaves no room for gains to make up for losses.


@dataclass(frozen=True, eq=False)
class Part:
    """A demand, or one of its rooms where every room is asked for."""

    demand: Demand
    room: Room | None
    cell_count: int

    @property
    def percent(self) -> float:
        return (self.room and self.demand.requirement.room_percent) or self.demand.requirement.coverage_percent

    @property
    def cells_needed(self) -> int:
        return int(cells_needed(self.cell_count, self.percent))


class FloorParts:
    """A word is the cells of one part in one tile. Only those that the kept access points leave open are listed."""

    def __init__(self, kept: FloorCoverage) -> None:
        self.kept, self.parts = kept, list[Part]()
        self._tiles = (-(-kept.grid.rows // TILE), -(-kept.grid.columns // TILE))
        found: list[tuple[Indices, Indices, Words]] = [
            (np.zeros(0, np.int64), np.zeros(0, np.int64), np.zeros((0, 3), np.uint64))
        ]
        for demand in kept.demands:
            lacks = np.stack([pack(each).ravel() for each in _lacks(kept, demand)], axis=1)
            found.append(self._words(demand, demand.cells.astype(np.int32), [None], lacks))
            if demand.requirement.room_percent:
                numbers = counted_rooms(kept.plan, kept.floor, kept.grid, demand)
                found.append(self._words(demand, numbers, rooms_of(kept.plan.floors[kept.floor]), lacks))
        self.word_part, self._tile, self.lacking = (np.concatenate(each) for each in zip(*found, strict=True))
        self._open = np.bitwise_or.reduce(self.lacking, axis=1)
        is_averaged = np.array([not each.room and each.percent <= _AVERAGED_UP_TO_PERCENT for each in self.parts], bool)
        self.averaged = np.where(is_averaged[self.word_part], ~np.uint64(0), np.uint64(0))
        self._row, self._column = np.divmod(self._tile, self._tiles[1])

    def _words(
        self, demand: Demand, numbers: Indices, rooms: list[Room] | list[None], lacks: Words
    ) -> tuple[Indices, Indices, Words]:
        """Adds a part for each number but 0. Returns each word's part, its tile, and what it lacks."""
        row, column = np.nonzero(numbers)
        present, part, counts = np.unique(numbers[row, column], return_inverse=True, return_counts=True)
        keys = part << 40 | z_order(*np.indices(self._tiles))[row // TILE, column // TILE]
        _, first, word = np.unique(keys, return_index=True, return_inverse=True)
        masks = np.zeros(len(first), np.uint64)
        np.add.at(masks, word, np.uint64(1) << (row % TILE * TILE + TILE - 1 - column % TILE).astype(np.uint64))
        tile = row[first] // TILE * self._tiles[1] + column[first] // TILE
        lacking, part = lacks[tile] & masks[:, None], part[first] + len(self.parts)
        self.parts += [Part(demand, rooms[n - 1], c) for n, c in zip(present.tolist(), counts.tolist(), strict=True)]
        is_open = lacking.any(axis=1)
        return part[is_open], tile[is_open], lacking[is_open]

    def by_word(self, by_part: list[float]) -> Floats:
        return np.array(by_part, np.float32)[self.word_part]

    def reached(self, window: tuple[slice, slice], gain_db: Floats, needs_db: Floats) -> Words:
        """By word, the open cells in which a window's gain is at least the word's need."""
        return _reached(
            gain_db, self._row - window[0].start // TILE, self._column - window[1].start // TILE, self._open, needs_db
        )

    def cells_of(self, bits: Words, part: int) -> Mask:
        tiles, own = np.zeros(self._tiles, np.uint64), self.word_part == part
        tiles.flat[self._tile[own]] = bits[own]
        return unpack(tiles, self.kept.grid.shape)


def _lacks(kept: FloorCoverage, demand: Demand) -> tuple[Mask, Mask, Mask]:
    """Where the first signal is lacking, and where none or one of the two seconds is heard, in any band or height."""
    cases = [kept, *(kept.other_cases[each] for each in cases_of(kept.plan, demand.requirement)[1:])]
    second_dbm = needed_second_dbm(demand.requirement)

    def anywhere(lacks: Callable[[FloorCoverage], Mask]) -> Mask:
        return np.any([~each.or_excused(~lacks(each)) for each in cases], axis=0)

    no_second = anywhere(lambda each: each.signal_dbm < second_dbm)
    one_second = anywhere(lambda each: each.second_dbm < second_dbm) & ~no_second
    return anywhere(lambda each: each.first_spare_db < 0), no_second, one_second


@kernel((f4[:, ::1], i8[::1], i8[::1], u8[::1], f4[::1]))
def _reached(gain_db: Floats, rows: Indices, columns: Indices, open_bits: Words, needs_db: Floats) -> Words:
    """A tile that several parts share is compared once."""
    shape = (-(-gain_db.shape[0] // TILE), -(-gain_db.shape[1] // TILE))
    tiles, compared_db = np.zeros(shape, np.uint64), np.full(shape, np.nan, np.float32)
    bits = np.zeros(len(rows), np.uint64)
    for word in range(len(rows)):
        row, column, need_db = rows[word], columns[word], needs_db[word]
        if 0 <= row < shape[0] and 0 <= column < shape[1]:
            if compared_db[row, column] != need_db:
                tile = np.uint64(0)
                for y in range(min(TILE, gain_db.shape[0] - row * TILE)):
                    for x in range(min(TILE, gain_db.shape[1] - column * TILE)):
                        passes = gain_db[row * TILE + y, column * TILE + x] >= need_db
                        tile |= np.uint64(passes) << np.uint64(y * TILE + TILE - 1 - x)
                tiles[row, column], compared_db[row, column] = tile, need_db
            bits[word] = tiles[row, column] & open_bits[word]
    return bits


def z_order(row: Indices, column: Indices) -> Indices:
    """Keys in whose order any run of cells is a compact patch."""
    return np.bitwise_or.reduce([(row >> bit & 1) << 2 * bit + 1 | (column >> bit & 1) << 2 * bit for bit in range(20)])
