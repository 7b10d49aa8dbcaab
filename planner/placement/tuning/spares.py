"""What each radio of a band has to spare, on a coarse grid: enough to ask whether any place would miss it."""

from collections.abc import Iterator

import numpy as np

from planner.coverage.cases import Case
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.geometry import floor_grid
from planner.coverage.nearby import AudibleCoverage
from planner.coverage.service import needed_second_dbm
from planner.plan.document import Plan
from planner.propagation.scene import Floats, Mask
from planner.wifi.channels import CARRIER_SENSE_DBM

CELLS_PER_FLOOR = 8000
_MAX_VALUES = 30_000_000
_GUARD_DB = 3.0  # What a place keeps, of what it had to spare: for the cells between these, and for the tolerance.


class Spares:
    def __init__(self, plan: Plan) -> None:
        count, floors = len(plan.access_points), len(plan.floors)
        most_cells = max(min(CELLS_PER_FLOOR, _MAX_VALUES // (count * floors)), 100)
        firsts, seconds = [], []
        for coverage, cells in _at_each_height(plan, most_cells):
            second_dbm = coverage.by_requirement(needed_second_dbm)
            asked = cells & np.isfinite(second_dbm)
            firsts.append(np.full((count, cells.sum()), -np.inf, np.float32))
            seconds.append(np.full((count, asked.sum()), -np.inf, np.float32))
            needs_db = {each: coverage.by_requirement(each.needed_gain_db)[cells] for each in coverage.best_gain_db}
            for source, gain_db in coverage.gains():
                firsts[-1][source.index] = gain_db[cells] - needs_db[source.service]
                seconds[-1][source.index] = gain_db[asked] + source.service.downlink_dbm - second_dbm[asked]
        self._by_rank = {1: np.hstack(firsts), 2: np.hstack(seconds)}  # [access point, cell]
        self._ample = {rank: (each >= _GUARD_DB).sum(axis=0) for rank, each in self._by_rank.items()}  # By cell.

    def can_lose(self, index: int, drop_db: float) -> bool:
        """Whether no place is the worse for it. An infinite drop switches the radio off."""
        for rank, spares_db in self._by_rank.items():
            own = spares_db[index]
            is_at_risk = (own >= 0) & (own - drop_db < _GUARD_DB) & (self._ample[rank] - (own >= _GUARD_DB) < rank)
            there_db = spares_db[:, is_at_risk]
            before_db = _nth_best_db(there_db, rank)
            there_db[index] -= drop_db
            if np.any((before_db >= 0) & (_nth_best_db(there_db, rank) < np.minimum(before_db, _GUARD_DB))):
                return False
        return True

    def lose(self, index: int, drop_db: float) -> None:
        for rank, spares_db in self._by_rank.items():
            self._ample[rank] -= spares_db[index] >= _GUARD_DB
            spares_db[index] -= drop_db
            self._ample[rank] += spares_db[index] >= _GUARD_DB


def _at_each_height(plan: Plan, most_cells: int) -> Iterator[tuple[FloorCoverage, Mask]]:
    """With the cells that count there."""
    for floor in range(len(plan.floors)):
        usual = AudibleCoverage(plan, floor, floor_grid(plan, floor).coarsened(most_cells), CARRIER_SENSE_DBM)
        yield usual, usual.wanted
        for z_m in sorted({z_m for each in usual.demands for z_m in each.requirement.heights_m}):
            other = usual.in_case(case := Case(plan.prediction.band, z_m))
            yield other, usual.wanted & ~other.or_excused(~usual.asks_for(case))


def _nth_best_db(spares_db: Floats, rank: int) -> Floats:
    if rank > len(spares_db):
        return np.full(spares_db.shape[1], -np.inf)
    return spares_db.max(axis=0) if rank == 1 else np.partition(spares_db, -rank, axis=0)[-rank]
