"""One radio's map, held only in the tiles where it may matter."""

from collections.abc import Callable

import numpy as np

from planner.coverage.live import tiles
from planner.coverage.live.tiles import SIDE
from planner.coverage.predictor import Predictor
from planner.plan.network import Antenna
from planner.propagation import shadows
from planner.propagation.scene import Floats, Grid, Indices, Mask, Transmitter


def tiling(grid: Grid) -> tuple[int, int]:
    return -(-grid.rows // SIDE), -(-grid.columns // SIDE)


class RadioTiles:
    """By tile. Where the gains are not held, `most_dbm` still bounds the signal from above."""

    def __init__(self, tx: Transmitter, antenna: Antenna, frequency_mhz: float, level_dbm: float, grid: Grid) -> None:
        self._tx, self._antenna, self.frequency_mhz, self._grid = tx, antenna, frequency_mhz, grid
        self.level_dbm, count = np.float32(level_dbm), int(np.prod(tiling(grid)))
        self.most_dbm = np.full(count, np.inf, np.float32)
        self.correction_db: Callable[[], Floats] | None = None  # The survey's, over the whole grid.
        self.is_held = np.zeros(count, bool)
        self.is_rough = False
        self.computed_at = np.zeros(count, np.int64)  # The number of the wall edit that it last saw.
        self.slots = np.full(count, -1, np.int64)
        self.gains_db = np.empty((0, SIDE, SIDE), np.float32)

    def compute(self, predictor: Predictor, wanted: Mask, keep_from_dbm: Floats, edit: int) -> None:
        """Over the box round the wanted tiles. Those that reach `keep_from_dbm` are then held."""
        grid, by_row = self._grid, wanted.reshape(tiling(self._grid))
        (top, *_, bottom), (left, *_, right) = (
            np.flatnonzero(by_row.any(axis=axis)).repeat(2).tolist() for axis in (1, 0)
        )
        cells = np.s_[top * SIDE : (bottom + 1) * SIDE, left * SIDE : (right + 1) * SIDE]
        gain_db = predictor.gain_map_db(self._tx, self._antenna, grid.part(*cells), self.frequency_mhz)
        self.is_rough |= predictor.is_rough
        if self.correction_db:
            gain_db += self.correction_db()[cells]
        numbers = (np.arange(top, bottom + 1)[:, None] * by_row.shape[1] + np.arange(left, right + 1)).ravel()
        own = np.flatnonzero(~self.is_held[numbers])
        numbers = numbers[own]
        self.most_dbm[numbers], self.computed_at[numbers] = tiles.extremes(gain_db, own, 1.0) + self.level_dbm, edit
        keep = self.most_dbm[numbers] >= keep_from_dbm[numbers]
        own, numbers = own[keep], numbers[keep]
        if len(new := numbers[self.slots[numbers] < 0]):
            self.slots[new] = len(self.gains_db) + np.arange(len(new))
            earlier, self.gains_db = self.gains_db, np.empty((len(self.gains_db) + len(new), SIDE, SIDE), np.float32)
            self.gains_db[: len(earlier)] = earlier
        tiles.store(gain_db, own, self.slots[numbers], self.gains_db)
        self.is_held[numbers] = True

    def let_go_behind(
        self, walls_m: Floats, gains_db: Floats, put_up_at: Indices, cut_dbm: Floats, dirty: Mask
    ) -> None:
        """Of walls that have changed. The first of them have gone: each can raise the signal by its `gains_db`."""
        grid, tx = self._grid, self._tx
        first_m = (
            grid.west_m + grid.cell_m / 2 - tx.x_m,
            grid.south_m + grid.cell_m / 2 - tx.y_m,
            float(grid.z_m - tx.z_m),
        )
        cast, owners = shadows.cast(walls_m, tx.ray_origin_m, first_m, float(grid.cell_m), *grid.shape)
        own = (self.most_dbm, self.is_held, self.computed_at)
        tiles.let_go_shaded(cast, owners, *grid.shape, gains_db, put_up_at, *own, cut_dbm, dirty)
