"""Placement as a set cover: which cells each candidate site serves, as bits."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from planner.propagation.scene import Indices, Mask

Words = NDArray[np.uint64]

TILE = 8  # A word holds 8 × 8 cells, so a site's cells fill few words.


class Cover(NamedTuple):
    """A sparse matrix of sites by words. The words of one demand are consecutive."""

    starts: Indices  # Site s has the entries from starts[s] to starts[s + 1].
    words: Indices
    bits: Words
    open_bits: Words  # By word: the cells that the kept access points leave unserved.
    word_demand: Indices
    needed: Indices  # By demand: how many of its open cells have to be served.

    @property
    def site_count(self) -> int:
        return len(self.starts) - 1

    def served(self, sites: Indices | None = None) -> Indices:
        """By demand, the open cells that these sites (or all sites) serve."""
        union = np.zeros_like(self.open_bits)
        for site in range(self.site_count) if sites is None else sites:
            entries = slice(self.starts[site], self.starts[site + 1])
            union[self.words[entries]] |= self.bits[entries]
        return self.by_demand(union)

    def by_demand(self, bits: Words) -> Indices:
        return np.bincount(self.word_demand, np.bitwise_count(bits), len(self.needed)).astype(np.int64)

    def short(self, sites: Indices) -> int:
        return int(np.maximum(self.needed - self.served(sites), 0).sum())


def pack(cells: Mask) -> Words:
    """[tile row, tile column]: one bit a cell."""
    packed = np.packbits(cells, axis=1)
    padded = np.zeros((-(-len(packed) // TILE) * TILE, packed.shape[1]), np.uint8)
    padded[: len(packed)] = packed
    return np.ascontiguousarray(padded.reshape(-1, TILE, packed.shape[1]).transpose(0, 2, 1)).view(np.uint64)[..., 0]
