"""The paths from one transmitter to every cell of a grid."""

from collections.abc import Callable
from functools import cached_property, lru_cache, partial, reduce

import numpy as np
import shapely

from planner.propagation import bends, incidence, shadows, slants, slopes
from planner.propagation.layer_depths import LayerDepths
from planner.propagation.link_paths import pierced, shares_within, straight_paths
from planner.propagation.map_cache import MapCache
from planner.propagation.paths import Paths, Values
from planner.propagation.scene import (
    LEAST_SHARE,
    UNBOUNDED_M,
    Deck,
    Floats,
    Grid,
    Indices,
    Scene,
    Slab,
    Transmitter,
    standing_edges,
)
from planner.workers import THREADS, parallel_map

_STRIP_CELLS = 100_000  # A strip's arrays stay in the cache, and its work outweighs handing it to a thread.
_RAYS = 20_000
_SAME_LEVEL_M = 0.001
_SECOND_LEGS = MapCache(384 * 2**20)  # What lies beyond a pivot is the same for every transmitter.


class Fan:
    """All the rays of one map. Its strips share what is worked out here."""

    def __init__(
        self,
        scene: Scene,
        tx: Transmitter,
        grid: Grid,
        frequency_mhz: float,
        material_loss_db: Floats,
        is_rough: bool = False,
    ) -> None:
        self.scene, self.tx, self.grid, self.is_rough = scene, tx, grid, is_rough
        self.frequency_mhz, self.material_loss_db = frequency_mhz, material_loss_db
        self.rise_m = float(grid.z_m - tx.z_m)
        east_m, north_m = grid.x_m - tx.x_m, grid.y_m - tx.y_m
        self._first_cell_m = (float(east_m[0]), float(north_m[0]), self.rise_m)
        self.east_m, self.north_m = east_m.astype(np.float32), north_m.astype(np.float32)
        between = scene.walls_between(tx.z_m, grid.z_m)
        cast, owners = self.cast(scene.walls_m[between])
        self.wall_shadows = (cast, owners + between.start)
        self.shadow_materials = scene.wall_material[self.wall_shadows[1]]
        self.level_layers = [
            [
                LayerDepths(each, tx.ray_origin_m, grid, self.rise_m, self.cast)
                for each in thicket.layers
                if not each.ground
            ]
            for thicket in scene.thickets
        ]

    @cached_property
    def first_legs(self) -> bends.FirstLegs:
        return bends.first_legs(self.scene, self.tx, self.grid.z_m, self.material_loss_db, self.is_rough)

    def cast(self, walls_m: Floats) -> tuple[Floats, Indices]:
        grid = self.grid
        return shadows.cast(walls_m, self.tx.ray_origin_m, self._first_cell_m, float(grid.cell_m), *grid.shape)

    def fill(self, quantity: Callable[[Paths], Values]) -> Floats:
        """A float32 map of any quantity of the paths, computed in strips on all cores."""
        values = np.empty(self.grid.shape, np.float32)
        strips = max(round(values.size / _STRIP_CELLS), 1)
        height = -(-self.grid.rows // strips)

        def fill_strip(first_row: int) -> None:
            rows = slice(first_row, first_row + height)
            values[rows] = quantity(GridPaths(self, rows))

        def fill_raised(part: tuple[Indices, Floats]) -> None:
            ends = (self.tx, part[1], self.grid.height_m, self.frequency_mhz)
            values.reshape(-1)[part[0]] = quantity(straight_paths(self.scene, *ends, self.material_loss_db))

        raised = _raised_cells(self.scene.decks, self.grid) if self.scene.decks else []
        if sum(len(cells) for cells, _ in raised) < values.size:
            parallel_map(fill_strip, range(0, self.grid.rows, height))
        parallel_map(fill_raised, raised)
        return values


@lru_cache(64)
def _raised_cells(decks: tuple[Deck, ...], grid: Grid) -> list[tuple[Indices, Floats]]:
    """In batches: their numbers and their receivers. Each has its own height, so each is traced by itself."""
    found: list[tuple[Indices, Floats]] = []
    for deck in decks:
        if abs(min(deck.floor_m + grid.height_m, deck.highest_m) - grid.z_m) < _SAME_LEVEL_M:
            row, column = np.nonzero(shapely.intersects_xy(deck.shape, grid.x_m[None, :], grid.y_m[:, None]))
            x_m, y_m, cells = grid.x_m[column], grid.y_m[row], row * grid.columns + column
            points_m = np.column_stack(
                [x_m, y_m, np.minimum(deck.plane.z_at(x_m, y_m) + grid.height_m, deck.highest_m)]
            )
            found += [(cells[n : n + _RAYS], points_m[n : n + _RAYS]) for n in range(0, len(cells), _RAYS)]
    return found


class GridPaths(Paths):
    def __init__(self, fan: Fan, rows: slice) -> None:
        self.fan, self.rows = fan, rows
        self.frequency_mhz, self.material_loss_db = fan.frequency_mhz, fan.material_loss_db
        self.material_ids = fan.scene.material_ids
        self.tx_height_m, self.rx_height_m, self.rise_m = fan.tx.height_m, fan.grid.height_m, fan.rise_m
        self.east_m, self.north_m = fan.east_m, fan.north_m[rows]
        self.media = tuple(thicket.medium for thicket in fan.scene.thickets)
        self.shape = (len(self.north_m), len(self.east_m))
        self.offsets_m = (self.east_m, self.north_m[:, None], self.rise_m)

    @cached_property
    def _vectors_m(self) -> Floats:
        return np.stack(np.broadcast_arrays(*self.offsets_m), axis=-1, dtype=np.float64).reshape(-1, 3)

    @cached_property
    def range_m(self) -> Floats:  # type: ignore[override]
        return slopes.ranges_m(self.east_m, self.north_m, self.fan.rise_m)

    def slopes_db(self, n1: float, n2: float | None = None, break_m: Values = 1.0) -> Floats:
        slope = (float(n1), float(n1 if n2 is None else n2), float(break_m))
        return slopes.two_slopes_db(self.east_m, self.north_m, self.fan.rise_m, *slope)

    def wall_sum(self, by_material: Floats, max_factor: float = 1.0) -> Floats:
        return self._add_walls(np.zeros(self.shape, np.float32), 0.0, by_material, max_factor)

    def with_walls_db(self, loss_db: Floats, level_db: Values, max_factor: float = 1.0) -> Floats:
        if isinstance(level_db, np.ndarray):
            loss_db += level_db
            level_db = 0.0
        return self._add_walls(loss_db, float(level_db), self.material_loss_db, max_factor)

    def _add_walls(self, sums: Floats, level: float, by_material: Floats, max_factor: float) -> Floats:
        scene, (cast, owners) = self.fan.scene, self.fan.wall_shadows
        weights = by_material[self.fan.shadow_materials]
        if max_factor == 1:
            shadows.add_flat(cast, weights, level, self.rows.start, sums)
        else:
            place = (self.east_m, self.north_m, self.range_m, self.rows.start)
            incidence.add_slanted(cast, weights, level, scene.wall_direction[owners], float(max_factor), *place, sums)
        return sums

    def slab_sum(self, by_material: Floats) -> Values:
        total: Values = 0.0
        for material, solid in self._crossed_slabs if self.fan.scene.surfaces else ():
            total = total + solid * float(by_material[material])
        return total

    def depth_m(self, thicket: int) -> Floats:
        fan, place = self.fan, (self.east_m, self.north_m, self.range_m, self.rows.start)
        parts_m = [each.depth_m(*place) for each in fan.level_layers[thicket] if each.is_met]
        if raked := [each for each in fan.scene.thickets[thicket].layers if each.ground]:
            shares = shares_within(raked, fan.tx, self._vectors_m)[0].reshape(self.shape)
            parts_m.append(self.range_m * shares.astype(np.float32))
        depth_m = reduce(np.add, parts_m) if parts_m else np.zeros(self.shape, np.float32)
        depth_m *= depth_m > LEAST_SHARE * self.range_m
        return depth_m

    def least_bent_db(self, n: float, turn_db: float) -> Values:
        fan, losses_db = self.fan, self.material_loss_db
        if not bends.on_one_floor(fan.scene, fan.tx.z_m, fan.grid.z_m):
            return np.inf
        legs = fan.first_legs
        shared = np.broadcast_to((fan.rise_m, n, turn_db), (len(legs.pivots), 3))
        numbers = np.column_stack([legs.offsets_m, legs.counts @ losses_db, shared]).astype(np.float32)
        key = (fan.scene, fan.grid, self.rows.start, self.shape, losses_db.tobytes())

        def second_leg_db(pivot: Transmitter) -> Floats:
            return GridPaths(Fan(fan.scene, pivot, fan.grid, fan.frequency_mhz, losses_db), self.rows).wall_sum(
                losses_db
            )

        def through(first: int) -> Floats:
            best_db = np.full(self.shape, 1e30, np.float32)
            for pivot, leg in zip(legs.pivots[first::THREADS], numbers[first::THREADS], strict=True):
                walls_db = _SECOND_LEGS.get((key, pivot), partial(second_leg_db, pivot))
                bends.lower_through(best_db, walls_db, self.east_m, self.north_m, leg)
            return best_db

        return np.minimum.reduce(parallel_map(through, range(THREADS)))

    @cached_property
    def _crossed_slabs(self) -> list[tuple[int, Values]]:
        start_m = self.fan.tx.ray_origin_m[2]
        low_m, high_m = sorted((start_m, start_m + self.fan.rise_m))
        slabs = [(s.material, self._solid(s)) for s in self.fan.scene.slabs if low_m < s.z_m <= high_m]
        return slabs + [(each.material, self._through(each)) for each in self.fan.scene.decks]

    def _through(self, deck: Deck) -> Values:
        shares = pierced(deck.edges_m, False, deck.plane, self.fan.tx, self._vectors_m)
        return (shares >= 0).astype(np.float32).reshape(self.shape)

    def _solid(self, slab: Slab) -> Values:
        """1 where the ray meets the slab, 0 where it passes an opening: count the edges passed first."""
        if not len(slab.edges_m):
            return float(slab.unbounded)
        before = (-UNBOUNDED_M, slab.z_m) if self.fan.rise_m > 0 else (slab.z_m, UNBOUNDED_M)
        cast, owners = self.fan.cast(standing_edges(slab.edges_m, *before))
        solid_at_start = slants.encloses(slab.edges_m, *self.fan.tx.ray_origin_m[:2]) != slab.unbounded
        changes = np.zeros(self.shape, np.float32)
        shadows.add_flat(cast, np.ones(len(owners)), float(solid_at_start), self.rows.start, changes)
        return (changes.astype(np.int32) & 1).astype(np.float32)
