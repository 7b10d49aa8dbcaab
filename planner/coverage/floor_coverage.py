"""What all the access points together give one floor."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numba import njit
from shapely.geometry.base import BaseGeometry

from planner.coverage.demand import Demand, floor_demands, wanted_cells
from planner.coverage.geometry import floor_grid, transmitter_of
from planner.coverage.map_cache import MAPS
from planner.coverage.predictor import Predictor
from planner.coverage.service import Service
from planner.coverage.verdict import Share, Verdict
from planner.plan.document import Plan
from planner.plan.edits import planned_radio
from planner.plan.network import AccessPoint, Radio
from planner.plan.regions import floor_bounds_m
from planner.propagation.scene import Floats, Grid, Indices, Mask
from planner.workers import parallel_map

_CELLS_AT_ONCE = 16_000_000  # Maps are folded in batches, so memory does not grow with the access points.


@dataclass(frozen=True)
class Source:
    """One radio in the plan's band."""

    index: int  # Of its access point.
    access_point: AccessPoint
    radio: Radio
    service: Service


def sources_of(plan: Plan) -> list[Source]:
    radios = ((index, each, each.radio(plan.prediction.band)) for index, each in enumerate(plan.access_points))
    return [Source(index, each, radio, Service.of(radio, plan.client)) for index, each, radio in radios if radio]


@njit(cache=True, nogil=True)
def _fold(gain_db: Floats, level_dbm: float, index: int, best: Floats, server: Indices, of_kind: Floats) -> None:
    for cell in range(len(gain_db)):
        signal_dbm = gain_db[cell] + level_dbm
        server[cell] = index if signal_dbm > best[cell] else server[cell]
        best[cell] = max(best[cell], signal_dbm)
        of_kind[cell] = max(of_kind[cell], gain_db[cell])


class FloorCoverage:
    """Arrays are [y, x] over the floor's bounding box. Where no radio is heard, signals are −inf."""

    def __init__(self, plan: Plan, floor: int, grid: Grid | None = None) -> None:
        self.plan, self.floor = plan, floor
        self.grid = grid or floor_grid(plan, floor)
        self.predictor = Predictor.of(plan)
        self.sources = sources_of(plan)
        self.signal_dbm = self.filled(-np.inf)
        self.server = np.full(self.grid.shape, -1, np.int32)  # The strongest access point's index.
        # Radios that serve alike differ only in gain, so each kind keeps just its best.
        self.best_gain_db = {source.service: self.filled(-np.inf) for source in self.sources}
        for source, gain_db in self.gains():
            totals = (self.signal_dbm, self.server, self.best_gain_db[source.service])
            level_dbm = np.float32(source.service.downlink_dbm)
            _fold(gain_db.ravel(), level_dbm, np.int32(source.index), *(total.ravel() for total in totals))

    def filled(self, value: float) -> Floats:
        return np.full(self.grid.shape, value, np.float32)

    def gain_db(self, source: Source) -> Floats:
        access_point = source.access_point
        ends = (
            transmitter_of(self.plan, access_point),
            access_point.antenna,
            self.grid,
            source.radio.frequency_mhz,
        )
        return MAPS.get((self.predictor, *ends), lambda: self.predictor.gain_map_db(*ends))

    def gains(self) -> Iterator[tuple[Source, Floats]]:
        size = max(_CELLS_AT_ONCE // self.signal_dbm.size, 1)
        for first in range(0, len(self.sources), size):
            batch = self.sources[first : first + size]
            yield from zip(batch, parallel_map(self.gain_db, batch), strict=True)

    @cached_property
    def demands(self) -> list[Demand]:
        return floor_demands(self.plan, self.floor, self.grid)

    @property
    def region(self) -> BaseGeometry:
        """Where coverage counts."""
        return wanted_cells(self.plan.floors[self.floor], floor_bounds_m(self.plan, self.floor), self.grid)[1]

    @property
    def frequency_mhz(self) -> float:
        """One that stands for the band, for quoting materials' losses."""
        return (self.sources[0].radio if self.sources else planned_radio(self.plan)).frequency_mhz

    def throughput_mbps(self, cells: Any = ...) -> Floats:
        """The best that any radio gives, after the fade margin: everywhere, or in the given cells."""
        best_mbps = np.zeros_like(self.signal_dbm[cells])
        for service, gain_db in self.best_gain_db.items():
            rung = service.ladder.rung(gain_db[cells] + (service.downlink_dbm - self.plan.requirement.margin_db))
            best_mbps = np.maximum(best_mbps, service.ladder.throughput_mbps[rung])
        return best_mbps

    @cached_property
    def spare_db(self) -> Floats:
        """How far each cell is above the requirement, margin included. Negative where it fails."""
        spare_db = self.filled(-np.inf)
        for service, gain_db in self.best_gain_db.items():
            np.maximum(spare_db, gain_db - service.needed_gain_db(self.plan.requirement), out=spare_db)
        return spare_db

    @cached_property
    def meets(self) -> Mask:
        return self.spare_db >= 0

    @cached_property
    def verdict(self) -> Verdict:
        met = (int(np.count_nonzero(self.meets & demand.cells)) for demand in self.demands)
        return Verdict(tuple(map(Share.of, self.demands, met)))


def plan_verdict(plan: Plan) -> Verdict:
    """The ordinary coverage call: every figure that is reported for a plan comes from here."""
    floors = (FloorCoverage(plan, floor).verdict for floor in range(len(plan.floors)))
    return Verdict(tuple(share for verdict in floors for share in verdict.shares))
