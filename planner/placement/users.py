"""A sample of the cells that have users, and what each would ask of a radio."""

import math

import numpy as np

from planner.coverage.demand import Demand
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.service import Service
from planner.placement.covering.capacity import Crowd
from planner.placement.parts import z_order
from planner.placement.reach import Window
from planner.propagation.scene import Floats, Indices, Mask

_MAX_CELLS = 3000


class Users:
    def __init__(self, kept: list[FloorCoverage], service: Service) -> None:
        self._kept, self._service, self._free_share = kept, service, 1.0
        self._busy = [demand for floor in kept for demand in floor.demands if demand.requirement.users]
        total_mbps = sum(each.mbps_per_cell * each.cell_count for each in self._busy)
        self._cells = [
            _spread_sample(each.cells, math.ceil(_MAX_CELLS * each.mbps_per_cell * each.cell_count / total_mbps))
            for each in self._busy
        ]
        self._firsts = np.cumsum([0, *(len(row) for row, _ in self._cells)]).tolist()

    def __bool__(self) -> bool:
        return bool(self._busy)

    def leave_free(self, crowd: Crowd, share: float) -> None:
        """From now on, and in this crowd, new radios have that much less of their airtime."""
        crowd.airtime[:] *= self._free_share / (1 - share)
        self._free_share = 1 - share

    def least_radios(self) -> int:
        """The new radios that the served users need even if every one of them gets the top rate."""
        asked_mbps = sum(each.cells_needed * each.mbps_per_cell for each in self._busy)
        kept_mbps = sum(float(each.service.ladder.throughput_mbps[-1]) for each in self._kept[0].sources)
        return max(math.ceil((asked_mbps - kept_mbps) / float(self._service.ladder.throughput_mbps[-1]) - 1e-9), 0)

    def crowd(self, sites: int) -> Crowd:
        """With only the kept access points' part filled in."""
        parts = []
        for demand, cells in zip(self._busy, self._cells, strict=True):
            kept = self._kept[demand.floor]
            airtime = kept.filled(0)
            airtime[demand.cells] = kept.cell_airtime(demand) * demand.cell_count / len(cells[0])
            parts.append((kept.signal_dbm[cells], airtime[cells], kept.server[cells]))
        signal_dbm, airtime, server = (np.concatenate(each) for each in zip(*parts, strict=True))
        by_site = np.full((sites, len(server)), -np.inf, np.float32), np.zeros((sites, len(server)), np.float32)
        return Crowd(*by_site, signal_dbm, airtime, server, len(self._kept[0].plan.access_points))

    def note(self, crowd: Crowd, site: int, floor: int, window: Window, gain_db: Floats) -> None:
        for number, demand in enumerate(self._busy):
            if demand.floor == floor:
                row, column = (axis - side.start for axis, side in zip(self._cells[number], window, strict=True))
                inside = np.flatnonzero(
                    (row >= 0) & (row < gain_db.shape[0]) & (column >= 0) & (column < gain_db.shape[1])
                )
                there_db, at = gain_db[row[inside], column[inside]], (site, self._firsts[number] + inside)
                crowd.signal_dbm[at] = there_db + self._service.downlink_dbm
                crowd.airtime[at] = self._airtime(demand, there_db) * demand.cell_count / len(row)

    def _airtime(self, demand: Demand, gain_db: Floats) -> Floats:
        rate_mbps = np.maximum(
            self._service.throughput_mbps(gain_db, demand.requirement.margin_db) * self._free_share, 1e-3
        )
        return demand.mbps_per_cell * (gain_db >= self._service.needed_gain_db(demand.requirement)) / rate_mbps


def _spread_sample(cells: Mask, count: int) -> tuple[Indices, Indices]:
    row, column = np.nonzero(cells)
    order, count = np.argsort(z_order(row, column)), min(count, len(row))
    # One from each equal run, and not always the same corner of it.
    picks = (np.arange(count) + np.arange(count) * (math.sqrt(5) - 1) / 2 % 1) * len(order) / count
    return row[order[picks.astype(int)]], column[order[picks.astype(int)]]
