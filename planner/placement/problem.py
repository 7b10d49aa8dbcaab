"""From a plan to its set cover: one kernel call for each site, floor, required band and height."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product

import numpy as np
from msgspec.structs import replace

from planner.coverage.cases import Case, cases_of, too_low
from planner.coverage.demand import NO_AREA
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.geometry import at_height, floor_grid
from planner.coverage.service import Service, needed_second_dbm
from planner.errors import InputError
from planner.placement.covering.capacity import Crowd
from planner.placement.covering.cover import TILE, Cover, Words, pack
from planner.placement.parts import FloorParts, Part
from planner.placement.reach import Reach, Window, served_windows
from planner.placement.siting.candidates import Candidates
from planner.placement.siting.sites import Sites
from planner.placement.users import Users
from planner.plan.document import Plan
from planner.plan.edits import planned_radio, with_prediction
from planner.plan.legality import channel_choices
from planner.plan.levels import raised_parts
from planner.plan.network import Requirement
from planner.propagation.models import find_model
from planner.propagation.scene import Floats, Indices, Mask
from planner.workers import parallel_map

SITES_PER_FLOOR = 2000
_MAX_SITES = 6000
_MAX_SEARCH_CELLS = 400_000  # On one floor. Larger floors are searched on a coarser grid.
_MAX_CELLS_WITH_RACKS, _MAX_RAISED_CELLS = 40_000, 10_000  # Their maps cost more, and they also get half the sites.
_COSTLY_THINNING = 3  # Of the places tried round each chosen site, and of the sites that are tried again.
_BENT_PATH_THINNING = 4  # Its maps cost far more, so it gets fewer sites and cells.
_COARSE_ALLOWANCE = (
    0.004,
    0.04,
)  # Of a floor's cells and a room's: a coarse grid's coverage is off by about this much.
_MAPS_PER_REPORT = 64
_COMFORTABLE_DB = 20.0
_COMFORT_STEP = 3

# For 2 and 4 offsets, the cells of a tile whose turn each is.
_TURNS = {
    n: [pack((np.arange(TILE) + n // 2 * np.arange(TILE)[:, None]) % n == k)[0, 0] for k in range(n)] for n in (2, 4)
}

_Row = tuple[Indices, Words, Words]
_NO_ROW: _Row = (np.zeros(0, np.int32), np.zeros(0, np.uint64), np.zeros(0, np.uint64))
_NOWHERE = (np.s_[0:0, 0:0], np.zeros((0, 0), np.float32))


@dataclass(frozen=True, eq=False)
class Table:
    """What each of some sites would serve."""

    sites: Sites
    cover: Cover
    crowd: Crowd | None
    comfort_db: Floats  # By site: what it has to spare, summed over its floor. Only with offsets.
    tried: Mask  # The others, which time did not reach, serve nothing.


class _InCase:
    """The plan's hardware in one required band and height, and by floor and word the gains that it needs."""

    def __init__(self, plan: Plan, case: Case, floors: list[FloorParts]) -> None:
        in_band = with_prediction(plan, band=case.band)
        radio = planned_radio(in_band)
        # Channels come afterwards, so plan for the highest, which loses the most.
        self.radio = replace(radio, channel=max(channel_choices(plan, radio), default=radio.channel))
        self.service = Service.of(self.radio, plan.hardware.antenna, plan)
        self.first_db, self.second_db, least_db = [], [], []
        for floor in floors:
            needs_db = {demand: self._needs_db(demand.requirement) for demand in floor.kept.demands}
            needs_db = {d: n for d, n in needs_db.items() if case in cases_of(plan, d.requirement)}
            by_part = [needs_db.get(each.demand, (-math.inf, -math.inf)) for each in floor.parts]
            self.first_db.append(floor.by_word([first for first, _ in by_part]))
            self.second_db.append(floor.by_word([second for _, second in by_part]))
            least_db.append(min((n for each in needs_db.values() for n in each if n > -math.inf), default=math.inf))
        self.least_db = least_db
        grids = [at_height(plan, number, each.kept.grid, case.z_m) for number, each in enumerate(floors)]
        self.reach = Reach(in_band, self.radio.frequency_mhz, grids, least_db)
        self.excused: list[Words] = []  # By floor and word: the cells in which this case is not asked.
        for number, (floor, grid, first_db) in enumerate(zip(floors, grids, self.first_db, strict=True)):
            low = too_low(plan, number, grid)
            low_bits = (
                np.uint64(0)
                if low is None
                else floor.reached(np.s_[0:, 0:], low.astype(np.float32), np.ones_like(first_db))
            )
            self.excused.append(np.where(first_db == -np.inf, ~np.uint64(0), low_bits))

    def _needs_db(self, requirement: Requirement) -> tuple[float, float]:
        """The gain that serves a cell, and the gain that counts as a second signal."""
        return self.service.needed_gain_db(requirement), needed_second_dbm(requirement) - self.service.downlink_dbm


class Problem:
    """`plan` holds only the access points that are kept."""

    def __init__(self, plan: Plan, most_cells: float = math.inf, most_sites: int = _MAX_SITES) -> None:
        self.plan, floors = plan, range(len(plan.floors))
        slower = _BENT_PATH_THINNING if find_model(plan.prediction.model).bends else 1
        has_racks = any(each.is_rack for floor in plan.floors for each in floor.areas)
        is_raised = any(map(raised_parts, plan.floors))
        is_costly = has_racks or is_raised
        self.thinning = _COSTLY_THINNING if is_costly else 1
        most_cells = min(
            most_cells,
            _MAX_SEARCH_CELLS // slower**2,
            _MAX_RAISED_CELLS if is_raised else _MAX_CELLS_WITH_RACKS if has_racks else math.inf,
        )
        grids = [floor_grid(plan, floor).coarsened(int(most_cells)) for floor in floors]
        self.is_coarse = any(grid != floor_grid(plan, floor) for floor, grid in enumerate(grids))
        self.floors = [FloorParts(FloorCoverage(plan, floor, grid)) for floor, grid in enumerate(grids)]
        self.parts: list[Part] = [part for floor in self.floors for part in floor.parts]
        if not self.parts:
            raise InputError(NO_AREA)
        self.is_room = np.array([each.room is not None for each in self.parts])
        about = min(SITES_PER_FLOOR // (1 + is_costly), most_sites // len(floors)) // slower
        self.candidates = [Candidates(plan, floor, about) for floor in floors]
        cases = [*cases_of(plan, plan.requirement)[:1], *sorted({c for e in self.floors for c in e.kept.other_cases})]
        self.cases = [_InCase(plan, case, self.floors) for case in cases]
        self.radio, self.service, self.reach = self.cases[0].radio, self.cases[0].service, self.cases[0].reach
        self.users = Users([each.kept for each in self.floors], self.service)
        self._first_word = np.cumsum([0, *(len(each.lacking) for each in self.floors)]).tolist()
        self._first_part = np.cumsum([0, *(len(each.parts) for each in self.floors)]).tolist()
        self._has_second = any(each.demand.requirement.second_signal_dbm is not None for each in self.parts)
        self._lacking = np.concatenate([each.lacking for each in self.floors])
        self._word_part = np.concatenate(
            [each.word_part + first for each, first in zip(self.floors, self._first_part, strict=False)]
        ).astype(np.int32)
        open_cells = np.bitwise_count(np.bitwise_or.reduce(self._lacking, axis=1))
        self.cell_counts = np.array([each.cell_count for each in self.parts])
        self.open_cells = np.bincount(self._word_part, open_cells, len(self.parts)).astype(np.int64)
        self._already = self.cell_counts - self.open_cells
        self.needed = np.maximum(np.array([each.cells_needed for each in self.parts]) - self._already, 0)

    @property
    def allowance(self) -> Indices:
        """By part, the further cells to serve so that a layout from a coarse grid also holds on the real one."""
        return np.ceil(np.take(_COARSE_ALLOWANCE, self.is_room) * self.cell_counts).astype(np.int64) * self.is_coarse

    def table(self, sites: Sites, carry_on: Callable[[float], bool], offsets_m: Floats | None = None) -> Table:
        """With [site, k, 2] offsets, a site serves of a room only what it would from every one of them. On a floor,
        where one's loss is another's gain, the cells take turns among the offsets, which gives the average."""
        wants_comfort = offsets_m is not None
        offsets_m = np.zeros((len(sites), 1, 2)) if offsets_m is None else offsets_m
        crowd, comfort_db = self.users.crowd(len(sites)) if self.users else None, np.zeros(len(sites))
        rows, tried = [_NO_ROW] * len(sites), np.zeros(len(sites), bool)
        order = np.random.default_rng(0).permutation(len(sites)).tolist()  # So that any first part is spread out.

        def row(site: int) -> _Row:
            return self._row(sites, site, offsets_m[site], crowd, comfort_db if wants_comfort else None)

        size = _MAPS_PER_REPORT // offsets_m.shape[1]
        for first in range(0, len(order), size):
            if not carry_on(first / len(order)):
                break
            batch = order[first : first + size]
            tried[batch] = True
            for site, found in zip(batch, parallel_map(row, batch), strict=True):
                rows[site] = found
        words, bits, second_bits = (np.concatenate(part) for part in zip(_NO_ROW, *rows, strict=True))
        starts = np.cumsum([0, *(len(each[0]) for each in rows)])
        cover = Cover(starts, words, bits, second_bits, self._lacking, self._word_part, self.needed)
        return Table(sites, cover, crowd, comfort_db, tried)

    def _row(self, sites: Sites, site: int, offsets_m: Floats, crowd: Crowd | None, comfort_db: Floats | None) -> _Row:
        """A cell counts where this one site serves it in every band and at every height that it needs."""
        own, layers = int(sites.floor[site]), 1 + self._has_second
        bits: dict[int, Words] = {}
        served: dict[int, Window] = {}  # In the first case. What the others give elsewhere counts for nothing.
        for turn, case in product(range(len(offsets_m)), self.cases):
            gains = case.reach.gains(sites, site, offsets_m[turn], None if case is self.cases[0] else served)
            if case is self.cases[0] and len(self.cases) > 1:
                served = served_windows(gains, case.least_db)
            is_first = not turn and case is self.cases[0]
            for floor in list(gains if is_first else bits):
                parts, needs_db = self.floors[floor], (case.first_db[floor], case.second_db[floor])[:layers]
                window, gain_db = gains.get(floor, _NOWHERE)
                reached = np.array([parts.reached(window, gain_db, each) for each in needs_db])
                if case is not self.cases[0]:
                    reached |= case.excused[floor]
                if len(offsets_m) > 1:
                    reached |= parts.averaged & ~_TURNS[len(offsets_m)][turn]
                bits[floor] = reached if is_first else bits[floor] & reached
                if crowd and is_first:
                    self.users.note(crowd, site, floor, window, gain_db)
                if floor == own and is_first and comfort_db is not None:
                    spare_db = gain_db[::_COMFORT_STEP, ::_COMFORT_STEP] - case.least_db[floor]
                    wanted = parts.kept.wanted[window][::_COMFORT_STEP, ::_COMFORT_STEP]
                    comfort_db[site] += spare_db[wanted].clip(0, _COMFORTABLE_DB).sum()
        found = [_NO_ROW]
        for floor, each in bits.items():
            words = np.flatnonzero(each[0] | each[-1]).astype(np.int32)
            found.append(
                (words + self._first_word[floor], each[0, words], each[-1, words[: len(words) * self._has_second]])
            )
        words, first, second = (np.concatenate(each) for each in zip(*found, strict=True))
        return words, first, second

    def coverage_percent(self, served: Indices) -> float:
        areas_m2 = [each.demand.area_m2 * (each.room is None) for each in self.parts]
        return round(100 * float(np.average((served + self._already) / self.cell_counts, weights=areas_m2)), 9)

    def cells_of(self, bits: Words, part: int) -> Mask:
        floor = self.parts[part].demand.floor
        own = bits[self._first_word[floor] : self._first_word[floor + 1]]
        return self.floors[floor].cells_of(own, part - self._first_part[floor])
