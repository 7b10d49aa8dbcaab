"""Placement as a set cover: which cells each candidate site serves, as bits."""

from typing import NamedTuple

import numpy as np
from numba import i4, i8, u8
from numpy.typing import NDArray

from planner.kernels.declaring import kernel, record
from planner.propagation.scene import Indices, Mask

Words = NDArray[np.uint64]

TILE = 8  # A word holds 8 × 8 cells, so a site's cells fill few words.
FIRST, NO_SECOND, ONE_SECOND = range(3)


class Cover(NamedTuple):
    """A sparse matrix of sites by words. The words of one demand are consecutive.

    A cell is served once one site gives it its throughput and signal and, where a second signal is asked for,
    two sites give it that.
    """

    starts: Indices  # Site s has the entries from starts[s] to starts[s + 1].
    words: Indices
    bits: Words
    second_bits: Words  # Empty when no second signal is asked for.
    # [word, 3], after the kept access points: the cells that lack the first, and hear none or one of the two seconds.
    lacking: Words
    word_demand: Indices
    needed: Indices  # By demand: how many of its open cells have to be served.

    @property
    def site_count(self) -> int:
        return len(self.starts) - 1

    @property
    def open_bits(self) -> Words:
        return np.bitwise_or.reduce(self.lacking, axis=1)

    def unserved(self, sites: Indices | None = None) -> Words:
        """The cells that these sites (or all sites together) leave open."""
        return _unserved(self, np.arange(self.site_count) if sites is None else sites.astype(np.int64))

    def served(self, sites: Indices | None = None) -> Indices:
        """By demand."""
        counts = np.bitwise_count(self.open_bits & ~self.unserved(sites))
        return np.bincount(self.word_demand, counts, len(self.needed)).astype(np.int64)

    def short(self, sites: Indices) -> int:
        return int(np.maximum(self.needed - self.served(sites), 0).sum())

    def of_sites(self, sites: Indices) -> "Cover":
        sizes = np.diff(self.starts)[sites]
        starts = np.append(0, np.cumsum(sizes))
        entries = np.arange(starts[-1]) + np.repeat(self.starts[sites] - starts[:-1], sizes)
        second_bits = self.second_bits[entries] if len(self.second_bits) else self.second_bits
        return self._replace(starts=starts, words=self.words[entries], bits=self.bits[entries], second_bits=second_bits)

    def reachable(self) -> "Cover":
        """Without the cells that no layout can serve, and needing no more than is left."""
        lacking = self.lacking & ~self.unserved()[:, None]
        keep = np.bitwise_or.reduce(lacking, axis=1)[self.words]
        second_bits = self.second_bits & keep if len(self.second_bits) else self.second_bits
        needed = np.minimum(self.needed, self.served())
        return self._replace(bits=self.bits & keep, second_bits=second_bits, lacking=lacking, needed=needed)

    def of_cells(self, cells: Indices) -> "Cover":
        """The full cover of just these cells (word × 64 + bit), packed tightly."""
        first, second = (_columns(self, bits, cells) for bits in (self.bits, self.second_bits))
        lacking = (self.lacking[cells // 64] >> (cells % 64).astype(np.uint64)[:, None]) & np.uint64(1)
        site, word = np.nonzero(first | second)
        return Cover(
            np.searchsorted(site, np.arange(self.site_count + 1)),
            word.astype(np.int32),
            first[site, word],
            second[site, word] if len(self.second_bits) else self.second_bits,
            np.ascontiguousarray(_words(lacking.T.astype(bool)).T),
            np.zeros(first.shape[1], np.int32),
            np.array([len(cells)]),
        )


COVER = record(Cover, i8[::1], i4[::1], u8[::1], u8[::1], u8[:, ::1], i4[::1], i8[::1])


@kernel((COVER, i8[::1]))
def _unserved(cover: Cover, sites: Indices) -> Words:
    lacking = cover.lacking.copy()
    for site in sites:
        for entry in range(cover.starts[site], cover.starts[site + 1]):
            word = cover.words[entry]
            lacking[word, FIRST] &= ~cover.bits[entry]
            if len(cover.second_bits):
                heard, none = cover.second_bits[entry], lacking[word, NO_SECOND]
                lacking[word, ONE_SECOND] = (lacking[word, ONE_SECOND] & ~heard) | (none & heard)
                lacking[word, NO_SECOND] = none & ~heard
    return lacking[:, FIRST] | lacking[:, NO_SECOND] | lacking[:, ONE_SECOND]


@kernel((COVER, u8[::1], i8[::1]))
def _columns(cover: Cover, bits: Words, cells: Indices) -> Words:
    """[site, word]: bit i is whether the site has cell i."""
    out = np.zeros((len(cover.starts) - 1, (len(cells) + 63) // 64), np.uint64)
    row = np.zeros(len(cover.lacking), np.uint64)
    for site in range(len(out) if len(bits) else 0):
        entries = slice(cover.starts[site], cover.starts[site + 1])
        row[cover.words[entries]] = bits[entries]
        for i, cell in enumerate(cells):
            out[site, i >> 6] |= ((row[cell >> 6] >> np.uint64(cell & 63)) & np.uint64(1)) << np.uint64(i & 63)
        row[cover.words[entries]] = 0
    return out


def _words(rows: Mask) -> Words:
    padded = np.pad(rows, ((0, 0), (0, -rows.shape[1] % 64)))
    return np.ascontiguousarray(np.packbits(padded, axis=1, bitorder="little")).view("<u8")


def cell_numbers(bits: Words) -> Indices:
    return np.flatnonzero(np.unpackbits(bits.astype("<u8").view(np.uint8), bitorder="little"))


def pack(cells: Mask) -> Words:
    """[tile row, tile column]: one bit a cell."""
    packed = np.packbits(cells, axis=1)
    padded = np.zeros((-(-len(packed) // TILE) * TILE, packed.shape[1]), np.uint8)
    padded[: len(packed)] = packed
    tiles = np.ascontiguousarray(padded.reshape(-1, TILE, packed.shape[1]).transpose(0, 2, 1))
    return tiles.view(np.uint64)[..., 0]


def unpack(tiles: Words, shape: tuple[int, int]) -> Mask:
    packed = np.ascontiguousarray(tiles)[..., None].view(np.uint8).transpose(0, 2, 1).reshape(-1, tiles.shape[1])
    return np.unpackbits(packed, axis=1)[: shape[0], : shape[1]].astype(bool)
