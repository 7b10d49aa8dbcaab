"""How well a layout of mesh units serves a sample of the building, given what each one's backhaul carries."""

from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from planner.coverage.cases import cases_of
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.geometry import transmitter_of
from planner.coverage.mesh import backhaul_radio
from planner.coverage.room_cells import counted_rooms
from planner.coverage.service import Service, needed_second_dbm
from planner.placement.problem import Problem
from planner.plan.network import AccessPoint, Requirement
from planner.propagation.scene import Floats
from planner.wifi.bands import Band

_GUARD_DB = 1.0  # For the cells between the sample's, and for a node that stands a little off its mark.
_AMPLE_DB = 10.0


class MeshDemand:
    """A column for each cell of the sample in each band and height that it is asked in."""

    def __init__(self, problem: Problem, units: Sequence[AccessPoint], carry_on: Callable[[float], bool]) -> None:
        self._plan, self._units = problem.plan, units
        self._needs_db = cache(self._needs_db_uncached)
        self._asked: list[tuple[Band, Requirement]] = []
        maps, kinds, cells, memberships, needed = [], [], [], [], list[float]()
        first = 0
        for kept, demand in ((floor.kept, each) for floor in problem.floors for each in floor.kept.demands):
            own, asked = first + np.arange(demand.cell_count), demand.requirement
            for case in cases_of(problem.plan, asked):
                carry_on(kept.floor / len(problem.floors))
                coverage = kept.in_case(case)
                gains_db = np.array([_gain_db(coverage, each)[demand.cells] for each in units])
                maps.append(np.where(coverage.or_excused(~demand.cells)[demand.cells], np.inf, gains_db))
                kinds.append(np.full(len(own), len(self._asked)))
                cells.append(own)
                self._asked.append((case.band, asked))
            rooms = counted_rooms(problem.plan, kept.floor, kept.grid, demand)[demand.cells] * bool(asked.room_percent)
            parts = [(own, asked.coverage_percent)]
            parts += [(own[rooms == each], asked.room_percent or 0) for each in np.unique(rooms[rooms > 0])]
            for members, percent in parts:
                memberships.append(np.column_stack([members, np.full(len(members), len(needed))]))
                needed.append(len(members) * percent / 100)
            first += len(own)
        self._gains_db, self._kind, self._cell = np.hstack(maps), np.concatenate(kinds), np.concatenate(cells)
        (self._member, self._part), self._needed = np.concatenate(memberships).T, np.array(needed)

    def _needs_db_uncached(self, unit: int, backhaul_mbps: float) -> Floats:
        """[first or second signal, kind of column]: the gain that it takes."""
        own, found = self._units[unit], np.full((2, len(self._asked)), np.inf, np.float32)
        for kind, (band, asked) in enumerate(self._asked):
            if radio := own.radio(band):
                service = Service.of(radio, own.antenna, self._plan)
                if np.isfinite(backhaul_mbps):
                    service = service.behind(backhaul_mbps, own.backhaul == "shared" and backhaul_radio(own) == radio)
                found[:, kind] = service.needed_gain_db(asked), needed_second_dbm(asked) - service.downlink_dbm
        return found

    def rank(self, chosen: list[int], backhauls_mbps: Floats) -> tuple[float, float]:
        """The least is the best: the cells that are short, and then the signal to spare."""
        needs_db = np.array([self._needs_db(*each) for each in zip(chosen, backhauls_mbps.tolist(), strict=True)])
        with np.errstate(invalid="ignore"):
            spare_db = np.fmax.reduce(self._gains_db[chosen] - needs_db[:, 0, self._kind], initial=-np.inf)
        fails = spare_db < _GUARD_DB
        if any(asked.second_signal_dbm is not None for _, asked in self._asked):
            seconds_db = needs_db[:, 1, self._kind]
            fails |= ((self._gains_db[chosen] >= seconds_db).sum(axis=0) < 2) & (seconds_db > -np.inf).all(axis=0)
        served = np.bincount(self._part, (np.bincount(self._cell, fails) == 0)[self._member])
        return float(np.maximum(self._needed - served, 0).sum()), -float(spare_db.clip(-_AMPLE_DB, _AMPLE_DB).sum())


def _gain_db(coverage: FloorCoverage, unit: AccessPoint) -> Floats:
    if not (radio := unit.radio(coverage.plan.prediction.band)):
        return coverage.filled(-np.inf)
    tx, grid, estimate = transmitter_of(coverage.plan, unit), coverage.grid, coverage.estimate
    gain_db = coverage.predictor.gain_map_db(tx, unit.antenna, grid, radio.frequency_mhz)
    return gain_db + estimate.correction_db(None, coverage.floor, grid) if estimate else gain_db
