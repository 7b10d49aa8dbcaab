"""Single links, each with the list of what it crosses."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields

import numpy as np

from planner.propagation.paths import Paths, Values
from planner.propagation.rays import trace
from planner.propagation.scene import FLOOR, WINDOW, Floats, Indices, Mask, Scene, Transmitter, encloses


def _no_indices() -> Indices:
    return np.zeros(0, np.int64)


def _no_floats() -> Floats:
    return np.zeros(0)


@dataclass(frozen=True)
class Crossings:
    """A table, with one row for each thing that a link passes through."""

    link: Indices = field(default_factory=_no_indices)
    kind: Indices = field(default_factory=_no_indices)
    material: Indices = field(default_factory=_no_indices)
    share: Floats = field(default_factory=_no_floats)  # Of the link's length, from the transmitter.
    cosine: Floats = field(default_factory=_no_floats)  # Of the angle from the surface's normal.

    def take(self, rows: Indices | Mask | slice) -> "Crossings":
        return Crossings(*(getattr(self, column.name)[rows] for column in fields(self)))

    @staticmethod
    def joined(tables: Sequence["Crossings"]) -> "Crossings":
        """In the order in which each link meets them."""
        columns = (np.concatenate([getattr(t, column.name) for t in tables]) for column in fields(Crossings))
        table = Crossings(*columns)
        return table.take(np.lexsort((table.share, table.link)))


@dataclass
class LinkPaths(Paths):
    range_m: Floats
    frequency_mhz: Values
    tx_height_m: Values
    rx_height_m: Values
    rise_m: Values = 0.0
    crossings: Crossings = field(default_factory=Crossings)
    material_loss_db: Floats = field(default_factory=_no_floats)

    def wall_sum(self, by_material: Floats, max_factor: float = 1.0) -> Floats:
        table = self.crossings
        factor = 1 / np.maximum(table.cosine, 1 / max_factor)
        return self._per_link(by_material[table.material] * factor * (table.kind <= WINDOW))

    def slab_sum(self, by_material: Floats) -> Floats:
        return self._per_link(by_material[self.crossings.material] * (self.crossings.kind == FLOOR))

    def _per_link(self, weights: Floats) -> Floats:
        return np.bincount(self.crossings.link, weights, len(self.range_m)).astype(np.float64)


def trace_links(scene: Scene, tx: Transmitter, receivers_m: Floats) -> Crossings:
    """What the straight rays to [n, 3] receivers cross."""
    vectors_m = receivers_m - (tx.x_m, tx.y_m, tx.z_m)
    origin_m = np.array(tx.ray_origin_m)
    link, wall, share, cosine = trace(scene.walls_m, np.tile(origin_m, (len(vectors_m), 1)), vectors_m)
    tables = [Crossings(link, scene.wall_kind[wall], scene.wall_material[wall], share, cosine)]
    for slab in scene.slabs:
        link = np.flatnonzero((origin_m[2] < slab.z_m) != (origin_m[2] + vectors_m[:, 2] < slab.z_m))
        share = (slab.z_m - origin_m[2]) / vectors_m[link, 2]
        if len(slab.edges_m):
            points_m = origin_m[:2] + share[:, None] * vectors_m[link, :2]
            solid = np.array([encloses(slab.edges_m, x, y) != slab.unbounded for x, y in points_m], bool)
        else:
            solid = np.full(len(link), slab.unbounded)
        cosine = np.abs(vectors_m[link, 2]) / np.linalg.norm(vectors_m[link], axis=1)
        table = Crossings(link, np.full(len(link), FLOOR), np.full(len(link), slab.material), share, cosine)
        tables.append(table.take(solid))
    return Crossings.joined(tables)
