"""From a plan to its set cover: one kernel call for each site and floor."""

import math
from dataclasses import dataclass, replace

import numpy as np

from planner.coverage.demand import Demand
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.geometry import floor_grid, transmitter
from planner.coverage.predictor import Predictor
from planner.coverage.service import Service
from planner.placement.cover import TILE, Cover, Words, pack
from planner.placement.sites import Mounting
from planner.plan.document import Plan
from planner.plan.edits import planned_radio
from planner.progress import Progress
from planner.propagation.link_paths import Crossings, LinkPaths
from planner.propagation.scene import FLOOR, Floats, Grid, Indices
from planner.workers import parallel_map

_SITES_PER_FLOOR = 2000
_MAX_SITES = 7500
_MAX_SEARCH_CELLS = 400_000  # On one floor. Larger floors are searched on a coarser grid.
_SITES_PER_REPORT = 128

Window = tuple[slice, slice]


@dataclass(frozen=True, eq=False)
class _Tiles:
    """Where one demand's cells lie among the cover's words."""

    demand: Demand
    open_bits: Words  # [tile row, tile column]
    word: Indices
    needed_gain_db: float


class Problem:
    """`plan` holds only the access points that are kept."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.predictor, self.radio = plan, Predictor.of(plan), planned_radio(plan)
        self.service = Service.of(self.radio, plan.client)
        self.kept = [FloorCoverage(plan, index, _search_grid(plan, index)) for index in range(len(plan.floors))]
        self.mountings = [Mounting(plan, index) for index in range(len(plan.floors))]
        self.demands = [demand for floor in self.kept for demand in floor.demands]
        about = min(_SITES_PER_FLOOR, _MAX_SITES // len(plan.floors))
        sites_m = [mounting.candidate_sites_m(about) for mounting in self.mountings]
        self.sites_m = np.concatenate(sites_m)
        self.site_floor = np.repeat(np.arange(len(sites_m)), [len(each) for each in sites_m])
        self._tiles = self._number_tiles()
        self._reach_m: dict[tuple[int, int], float] = {}

    def gain_db(self, site_floor: int, point_m: Floats, floor: int) -> tuple[Window, Floats] | None:
        """The hardware's gain in the part of a floor that it might serve."""
        grid, hardware = self.kept[floor].grid, self.plan.hardware
        window = _window(grid, point_m, self._reach_on(site_floor, floor))
        rows, columns = window
        if rows.start >= rows.stop or columns.start >= columns.stop:
            return None
        part = replace(
            grid,
            west_m=grid.west_m + columns.start * grid.cell_m,
            south_m=grid.south_m + rows.start * grid.cell_m,
            columns=columns.stop - columns.start,
            rows=rows.stop - rows.start,
        )
        tx = transmitter(self.plan, site_floor, (*point_m, hardware.z_m), hardware.antenna.azimuth_deg)
        return window, self.predictor.gain_map_db(tx, hardware.antenna, part, self.radio.frequency_mhz)

    def cover(self, progress: Progress) -> Cover:
        rows: list[tuple[Indices, Words]] = []
        for first in range(0, len(self.sites_m), _SITES_PER_REPORT):
            progress(first / len(self.sites_m), f"Trying {len(self.sites_m):,} sites")
            rows += parallel_map(self._row, range(first, min(first + _SITES_PER_REPORT, len(self.sites_m))))
        open_bits = [tiles.open_bits[tiles.open_bits != 0] for tiles in self._tiles]
        already = [np.count_nonzero(self.kept[d.floor].meets & d.cells) for d in self.demands]
        return Cover(
            starts=np.cumsum([0, *(len(words) for words, _ in rows)]),
            words=np.concatenate([words for words, _ in rows]),
            bits=np.concatenate([bits for _, bits in rows]),
            open_bits=np.concatenate(open_bits),
            word_demand=np.repeat(np.arange(len(open_bits), dtype=np.int32), [len(each) for each in open_bits]),
            needed=np.maximum(np.array([d.cells_needed for d in self.demands]) - already, 0),
        )

    def _row(self, site: int) -> tuple[Indices, Words]:
        words, bits = [np.zeros(0, np.int32)], [np.zeros(0, np.uint64)]
        for floor in range(len(self.kept)):
            on_floor = [tiles for tiles in self._tiles if tiles.demand.floor == floor]
            reached = on_floor and self.gain_db(int(self.site_floor[site]), self.sites_m[site], floor)
            if not reached:
                continue
            window, gain_db = reached
            part = tuple(slice(side.start // TILE, -(-side.stop // TILE)) for side in window)
            for tiles in on_floor:
                served = pack(gain_db >= tiles.needed_gain_db) & tiles.open_bits[part]
                any_served = served != 0
                words.append(tiles.word[part][any_served])
                bits.append(served[any_served])
        return np.concatenate(words), np.concatenate(bits)

    def _number_tiles(self) -> list[_Tiles]:
        numbered, first = [], 0
        for demand in self.demands:
            open_bits = pack(demand.cells & ~self.kept[demand.floor].meets)
            word = (first + np.cumsum(open_bits != 0) - 1).astype(np.int32).reshape(open_bits.shape)
            numbered.append(_Tiles(demand, open_bits, word, self.service.needed_gain_db(demand.requirement)))
            first += int(np.count_nonzero(open_bits))
        return numbered

    def _reach_on(self, site_floor: int, floor: int) -> float:
        """How far the hardware could serve on a floor with no walls in the way, only the whole slabs."""
        if (site_floor, floor) not in self._reach_m:
            tx, grid = (
                transmitter(self.plan, site_floor, (0, 0, self.plan.hardware.z_m)),
                self.kept[floor].grid,
            )
            between = self.predictor.scene.slabs[min(site_floor, floor) : max(site_floor, floor)]
            materials = [slab.material for slab in between if slab.unbounded and not len(slab.edges_m)]
            across_m = np.geomspace(0.01, 1e5, 1000)
            link = np.repeat(np.arange(len(across_m)), len(materials))
            ones = np.ones(len(link))
            slabs = Crossings(link, np.full(len(link), FLOOR), np.resize(materials, len(link)).astype(int), ones, ones)
            frequency_mhz, rise_m = self.radio.frequency_mhz, grid.z_m - tx.z_m
            losses_db = self.predictor.material_loss_db(frequency_mhz)
            paths = LinkPaths(
                np.hypot(across_m, rise_m),
                frequency_mhz,
                tx.height_m,
                grid.height_m,
                rise_m,
                slabs,
                losses_db,
            )
            needs_db = [tiles.needed_gain_db for tiles in self._tiles if tiles.demand.floor == floor]
            served = self.predictor.loss_db(paths) <= -min(needs_db, default=math.inf)
            self._reach_m[site_floor, floor] = 1.1 * float(across_m[served].max(initial=0))
        return self._reach_m[site_floor, floor]


def _search_grid(plan: Plan, floor: int) -> Grid:
    grid = floor_grid(plan, floor)
    coarser = math.ceil(math.sqrt(grid.rows * grid.columns / _MAX_SEARCH_CELLS))
    return grid if coarser == 1 else Grid.over(grid.bounds_m, grid.cell_m * coarser, grid.z_m, grid.height_m)


def _window(grid: Grid, point_m: Floats, reach_m: float) -> Window:
    """The whole tiles within reach of a point."""

    def side(offset_m: float, cells: int) -> slice:
        first = max(math.floor((offset_m - reach_m) / grid.cell_m / TILE), 0) * TILE
        return slice(
            first,
            min(math.ceil((offset_m + reach_m) / grid.cell_m / TILE) * TILE, cells) if reach_m else first,
        )

    return side(point_m[1] - grid.south_m, grid.rows), side(point_m[0] - grid.west_m, grid.columns)
