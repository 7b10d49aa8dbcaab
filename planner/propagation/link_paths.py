"""Single links, each with the list of what it crosses."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields

import numpy as np

from planner.propagation.bends import Routes
from planner.propagation.foliage import Medium
from planner.propagation.paths import Paths, Values
from planner.propagation.rays import trace
from planner.propagation.scene import (
    FLOOR,
    LEAST_SHARE,
    WINDOW,
    ZONE,
    Floats,
    Indices,
    Layer,
    Mask,
    Plane,
    Scene,
    Thicket,
    Transmitter,
)
from planner.propagation.slants import add_depths, piercings

_SPARE_M = 0.001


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
    depth_m: Floats = field(default_factory=_no_floats)  # Through a zone, whose `material` is its thicket.

    @staticmethod
    def square_on(counts: Floats, kinds: Indices) -> "Crossings":
        """From [link, material] counts, where there is no geometry."""
        link, material = (np.repeat(axis, counts[counts > 0].astype(int)) for axis in np.nonzero(counts > 0))
        return Crossings(link, kinds[material], material, np.ones(len(link)), np.ones(len(link)), np.zeros(len(link)))

    def take(self, rows: Indices | Mask | slice) -> "Crossings":
        return Crossings(*(getattr(self, column.name)[rows] for column in fields(self)))

    @staticmethod
    def together(tables: Sequence["Crossings"]) -> "Crossings":
        return Crossings(*(np.concatenate([getattr(t, column.name) for t in tables]) for column in fields(Crossings)))

    @staticmethod
    def joined(tables: Sequence["Crossings"]) -> "Crossings":
        """In the order in which each link meets them."""
        table = Crossings.together(tables)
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
    material_ids: tuple[str, ...] = ()
    media: tuple[Medium, ...] = ()
    routes: Routes | None = None
    humidity: Floats | None = None

    def wall_sum(self, by_material: Floats, max_factor: float = 1.0) -> Floats:
        table, rows = self.crossings, self.crossings.kind <= WINDOW
        return self._per_link(rows, by_material[table.material[rows]] / np.maximum(table.cosine[rows], 1 / max_factor))

    def slab_sum(self, by_material: Floats) -> Floats:
        rows = self.crossings.kind == FLOOR
        return self._per_link(rows, by_material[self.crossings.material[rows]])

    def depth_m(self, thicket: int) -> Floats:
        rows = (self.crossings.kind == ZONE) & (self.crossings.material == thicket)
        return self._per_link(rows, self.crossings.depth_m[rows])

    def least_bent_db(self, n: float, turn_db: float) -> Values:
        return self.routes.loss_db(n, turn_db, self.material_loss_db).min(axis=1) if self.routes else np.inf

    def _per_link(self, rows: Mask, weights: Floats) -> Floats:
        return np.bincount(self.crossings.link[rows], weights, len(self.range_m)).astype(np.float64)


def straight_paths(
    scene: Scene, tx: Transmitter, receivers_m: Floats, rx_height_m: Values, frequency_mhz: float, losses_db: Floats
) -> LinkPaths:
    """To [n, 3] receivers, whose z is above the lowest floor. `losses_db` is by material."""
    vectors_m = receivers_m - (tx.x_m, tx.y_m, tx.z_m)
    paths = LinkPaths(
        range_m=np.sqrt(np.einsum("ij,ij->i", vectors_m, vectors_m)),
        frequency_mhz=frequency_mhz,
        tx_height_m=tx.height_m,
        rx_height_m=rx_height_m,
        rise_m=vectors_m[:, 2],
        crossings=Crossings.together(_tables(scene, tx, vectors_m)),
        material_loss_db=losses_db,
        material_ids=scene.material_ids,
        media=tuple(thicket.medium for thicket in scene.thickets),
    )
    paths.offsets_m = (vectors_m[:, 0], vectors_m[:, 1], vectors_m[:, 2])
    return paths


def trace_links(scene: Scene, tx: Transmitter, receivers_m: Floats) -> Crossings:
    """What the straight rays to [n, 3] receivers cross, in order."""
    return Crossings.joined(_tables(scene, tx, receivers_m - (tx.x_m, tx.y_m, tx.z_m)))


def _tables(scene: Scene, tx: Transmitter, vectors_m: Floats) -> list[Crossings]:
    near = _walls_near(scene.walls_m, tx, vectors_m)
    link, wall, share, cosine = trace(scene.walls_m[near], tx.ray_origin_m, vectors_m)
    kind, material = scene.wall_kind[near[wall]], scene.wall_material[near[wall]]
    return [
        Crossings(link, kind, material, share, cosine, np.zeros(len(link))),
        *(_through_surface(e.edges_m, e.unbounded, Plane(z_m=e.z_m), e.material, tx, vectors_m) for e in scene.slabs),
        *(_through_surface(e.edges_m, False, e.plane, e.material, tx, vectors_m) for e in scene.decks),
        *(_through_thicket(index, thicket, tx, vectors_m) for index, thicket in enumerate(scene.thickets)),
    ]


def _walls_near(walls_m: Floats, tx: Transmitter, vectors_m: Floats) -> Indices:
    """Those that reach into the box round all the rays."""
    is_near = np.ones(len(walls_m), bool)
    for axis, at_m in enumerate((tx.x_m, tx.y_m)):
        first_m, second_m, ends_m = walls_m[:, axis] - at_m, walls_m[:, axis + 2] - at_m, vectors_m[:, axis]
        is_near &= np.maximum(first_m, second_m) >= ends_m.min(initial=0) - _SPARE_M
        is_near &= np.minimum(first_m, second_m) <= ends_m.max(initial=0) + _SPARE_M
    return np.flatnonzero(is_near)


def pierced(edges_m: Floats, unbounded: bool, plane: Plane, tx: Transmitter, vectors_m: Floats) -> Floats:
    """The share of each ray before it passes through a slab or a deck, or −1."""
    x_m, y_m, z_m = tx.ray_origin_m
    return piercings(edges_m - (x_m, y_m, x_m, y_m), unbounded, plane.z_at(x_m, y_m) - z_m, plane.slope, vectors_m)


def _through_surface(
    edges_m: Floats, unbounded: bool, plane: Plane, material: int, tx: Transmitter, vectors_m: Floats
) -> Crossings:
    shares = pierced(edges_m, unbounded, plane, tx, vectors_m)
    link, normal = np.flatnonzero(shares >= 0), np.array([-plane.east, -plane.north, 1])
    cosine = np.abs(vectors_m[link] @ normal) / np.linalg.norm(vectors_m[link], axis=1) / np.linalg.norm(normal)
    kinds, materials = np.full(len(link), FLOOR), np.full(len(link), material)
    return Crossings(link, kinds, materials, shares[link], np.minimum(cosine, 1), np.zeros(len(link)))


def shares_within(layers: Sequence[Layer], tx: Transmitter, vectors_m: Floats) -> tuple[Floats, Floats]:
    """The share of each ray that lies in them, and twice that times the share at its middle."""
    x_m, y_m, z_m = tx.ray_origin_m
    shares, moments = np.zeros((2, len(vectors_m)))
    for layer in layers:
        ground = layer.ground or Plane()
        span_m = (each_m + ground.z_at(x_m, y_m) - z_m for each_m in (layer.bottom_m, layer.top_m))
        add_depths(layer.edges_m - (x_m, y_m, x_m, y_m), *span_m, ground.slope, vectors_m, shares, moments)
    return shares, moments


def _through_thicket(index: int, thicket: Thicket, tx: Transmitter, vectors_m: Floats) -> Crossings:
    """One row for each link that enters it, placed at the middle of its depth."""
    shares, moments = shares_within(thicket.layers, tx, vectors_m)
    link = np.flatnonzero(shares > LEAST_SHARE)
    depth_m, middle = shares[link] * np.linalg.norm(vectors_m[link], axis=1), moments[link] / shares[link] / 2
    return Crossings(link, np.full(len(link), ZONE), np.full(len(link), index), middle, np.ones(len(link)), depth_m)
