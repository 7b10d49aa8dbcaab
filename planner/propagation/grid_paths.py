"""The paths from one transmitter to every cell of a grid."""

from collections.abc import Callable
from functools import cached_property, partial

import numpy as np

from planner.propagation import bends, shadows, slopes
from planner.propagation.map_cache import MapCache
from planner.propagation.paths import Paths, Values
from planner.propagation.scene import (
    LEAST_SHARE,
    UNBOUNDED_M,
    Floats,
    Grid,
    Indices,
    Scene,
    Slab,
    Transmitter,
    encloses,
    standing_edges,
)
from planner.workers import THREADS, parallel_map

_STRIP_CELLS = 100_000  # A strip's arrays stay in the cache, and its work outweighs handing it to a thread.
_SECOND_LEGS = MapCache(384 * 2**20)  # What lies beyond a pivot is the same for every transmitter.


class Fan:
    """All the rays of one map. Its strips share what is worked out here."""

    def __init__(
        self, scene: Scene, tx: Transmitter, grid: Grid, frequency_mhz: float, material_loss_db: Floats
    ) -> None:
        self.scene, self.tx, self.grid = scene, tx, grid
        self.frequency_mhz, self.material_loss_db = frequency_mhz, material_loss_db
        self.rise_m = float(grid.z_m - tx.z_m)
        east_m, north_m = grid.x_m - tx.x_m, grid.y_m - tx.y_m
        self._first_cell_m = (float(east_m[0]), float(north_m[0]), self.rise_m)
        self.east_m, self.north_m = east_m.astype(np.float32), north_m.astype(np.float32)
        self.wall_shadows = self.cast(scene.walls_m)
        self.shadow_materials = scene.wall_material[self.wall_shadows[1]]

    def cast(self, walls_m: Floats) -> tuple[Floats, Indices]:
        grid = self.grid
        return shadows.cast(walls_m, self.tx.ray_origin_m, self._first_cell_m, float(grid.cell_m), *grid.shape)

    def fill(self, quantity: Callable[["GridPaths"], Values]) -> Floats:
        """A float32 map of any quantity of the paths, computed in strips on all cores."""
        values = np.empty(self.grid.shape, np.float32)
        strips = max(round(values.size / _STRIP_CELLS), 1)
        height = -(-self.grid.rows // strips)

        def fill_strip(first_row: int) -> None:
            rows = slice(first_row, first_row + height)
            values[rows] = quantity(GridPaths(self, rows))

        parallel_map(fill_strip, range(0, self.grid.rows, height))
        return values


class GridPaths(Paths):
    def __init__(self, fan: Fan, rows: slice) -> None:
        self.fan, self.rows = fan, rows
        self.frequency_mhz, self.material_loss_db = fan.frequency_mhz, fan.material_loss_db
        self.material_ids = fan.scene.material_ids
        self.tx_height_m, self.rx_height_m, self.rise_m = fan.tx.height_m, fan.grid.height_m, fan.rise_m
        self.east_m, self.north_m = fan.east_m, fan.north_m[rows]
        self.media = tuple(thicket.medium for thicket in fan.scene.thickets)
        self.shape = (len(self.north_m), len(self.east_m))

    @cached_property
    def range_m(self) -> Floats:  # type: ignore[override]
        return slopes.ranges_m(self.east_m, self.north_m, self.fan.rise_m)

    def slopes_db(self, n1: float, n2: float | None = None, break_m: Values = 1.0) -> Floats:
        slope = (float(n1), float(n1 if n2 is None else n2), float(break_m))
        return slopes.two_slopes_db(self.east_m, self.north_m, self.fan.rise_m, *slope)

    def wall_sum(self, by_material: Floats, max_factor: float = 1.0) -> Floats:
        return self._add_walls(np.zeros(self.shape, np.float32), 0.0, by_material, max_factor)

    def with_walls_db(self, loss_db: Floats, level_db: Values, max_factor: float = 1.0) -> Floats:
        if isinstance(level_db, np.ndarray) or max_factor != 1:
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
            shadows.add_slanted(cast, weights, scene.wall_direction[owners], float(max_factor), *place, sums)
        return sums

    def slab_sum(self, by_material: Floats) -> Values:
        total: Values = 0.0
        for material, solid in self._crossed_slabs if self.fan.scene.slabs else ():
            total = total + solid * float(by_material[material])
        return total

    def depth_m(self, thicket: int) -> Floats:
        fan, shares = self.fan, np.zeros(self.shape)
        x_m, y_m, z_m = fan.tx.ray_origin_m
        for layer in fan.scene.thickets[thicket].layers:
            enter, leave = shadows.ray_span(layer.bottom_m - z_m, layer.top_m - z_m, fan.rise_m)
            if enter < leave:
                cast, owners = fan.cast(layer.walls_m)
                shares += (leave - enter) * encloses(layer.edges_m, x_m, y_m)
                away_m = layer.seen_from(x_m, y_m)[owners]
                shadows.add_shares(cast, away_m, enter, leave, self.east_m, self.north_m, self.rows.start, shares)
        return (self.range_m * np.where(shares > LEAST_SHARE, shares, 0)).astype(np.float32)

    def least_bent_db(self, n: float, turn_db: float) -> Values:
        fan, losses_db = self.fan, self.material_loss_db
        if not bends.on_one_floor(fan.scene, fan.tx.z_m, fan.grid.z_m):
            return np.inf
        legs = bends.first_legs(fan.scene, fan.tx, fan.grid.z_m, losses_db)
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
        return [(s.material, self._solid(s)) for s in self.fan.scene.slabs if low_m < s.z_m <= high_m]

    def _solid(self, slab: Slab) -> Values:
        """1 where the ray meets the slab, 0 where it passes an opening: count the edges passed first."""
        if not len(slab.edges_m):
            return float(slab.unbounded)
        before = (-UNBOUNDED_M, slab.z_m) if self.fan.rise_m > 0 else (slab.z_m, UNBOUNDED_M)
        cast, owners = self.fan.cast(standing_edges(slab.edges_m, *before))
        solid_at_start = encloses(slab.edges_m, *self.fan.tx.ray_origin_m[:2]) != slab.unbounded
        changes = np.zeros(self.shape, np.float32)
        shadows.add_flat(cast, np.ones(len(owners)), float(solid_at_start), self.rows.start, changes)
        return (changes.astype(np.int32) & 1).astype(np.float32)
