"""What all the access points together give one floor."""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property, lru_cache, partial, reduce
from typing import Any

import numpy as np
from shapely.geometry.base import BaseGeometry

from planner.coverage.airtime import Airtime, FloorLoad, airtime_of, floor_load
from planner.coverage.cases import Case, cases_of, too_low
from planner.coverage.cell_totals import count_rival
from planner.coverage.criteria import criteria_of
from planner.coverage.demand import Demand, cells_in, floor_demands, wanted_cells
from planner.coverage.estimate.cache import corrected_predictor, correcting_estimate
from planner.coverage.geometry import at_height, floor_grid, transmitter_of
from planner.coverage.room_cells import short_rooms
from planner.coverage.service import Service, Source, needed_second_dbm, sources_of
from planner.coverage.signals import Signals, clash_table
from planner.coverage.verdict import CriterionShare, Share, Verdict, summed
from planner.plan.document import Plan
from planner.plan.edits import planned_radio, with_prediction
from planner.plan.network import Requirement
from planner.plan.regions import floor_bounds_m
from planner.propagation.map_cache import MAPS
from planner.propagation.scene import Floats, Grid, Indices, Mask
from planner.wifi.channels import CARRIER_SENSE_DBM, Span, share_within
from planner.workers import parallel_map

_CLEAR_OF_WALLS_M = 0.02  # A cell on a wall may count as behind it.
_CROWDING_CELLS = 5000
_CELLS_AT_ONCE = 16_000_000  # Maps are folded in batches, so memory does not grow with the access points.


class FloorCoverage:
    """Arrays are [y, x] over the floor's bounding box. Where no radio is heard, signals are −inf."""

    is_rough = False  # Only in the window, while something is moved under a model whose paths bend.

    def __init__(
        self,
        plan: Plan,
        floor: int,
        grid: Grid | None = None,
        outlined: Plan | None = None,
        signals: Signals | None = None,
    ) -> None:
        """`outlined` gives the areas, the rooms and the survey's estimate, if the plan's own are too slow to find."""
        self.plan, self.floor, self.outlined = plan, floor, outlined or plan
        self.grid = grid or floor_grid(plan, floor)
        self.estimate = correcting_estimate(self.outlined)
        self.predictor = corrected_predictor(plan, self.estimate)
        self.sources = sources_of(plan)
        if signals is None:
            signals = Signals.silent(self.grid, dict.fromkeys(each.service for each in self.sources))
            for source, gain_db in self.gains():
                signals.take(source, gain_db)
        self.signal_dbm, self.second_dbm = signals.signal_dbm, signals.second_dbm
        self.server, self.best_gain_db = signals.server, signals.best_gain_db

    def filled(self, value: float) -> Floats:
        return np.full(self.grid.shape, value, np.float32)

    def of_server(self, value: Callable[[Source], float]) -> Floats:
        """A value of each cell's strongest radio."""
        values = np.full(len(self.plan.access_points) + 1, np.nan, np.float32)
        for source in self.sources:
            values[source.index] = value(source)
        return values[self.server]

    def share_of_channel(self, span: Span) -> Floats:
        """How much of a signal in this span falls on each cell's server's channel."""
        return self.of_server(lambda source: share_within(span, source.span_mhz))

    def by_requirement(self, value: Callable[[Requirement], float]) -> Floats:
        """A value of the requirement that holds in each cell. A view, where it is the same everywhere."""
        values = np.broadcast_to(np.float32(value(self.plan.requirement)), self.grid.shape)
        for demand in self.demands:
            if demand.requirement != self.plan.requirement:
                values = np.where(demand.cells, np.float32(value(demand.requirement)), values)
        return values

    def gain_db(self, source: Source) -> Floats:
        access_point = source.access_point
        ends = (
            transmitter_of(self.plan, access_point),
            access_point.antenna,
            self.grid,
            source.radio.frequency_mhz,
        )
        gain_db = MAPS.get((self.predictor, *ends), lambda: self.predictor.gain_map_db(*ends))
        return gain_db + self.estimate.correction_db(source, self.floor, self.grid) if self.estimate else gain_db

    def gains(self, among: list[Source] | None = None) -> Iterator[tuple[Source, Floats]]:
        sources = self.sources if among is None else among
        size = max(_CELLS_AT_ONCE // (self.grid.rows * self.grid.columns), 1)
        for first in range(0, len(sources), size):
            batch = sources[first : first + size]
            yield from zip(batch, parallel_map(self.gain_db, batch), strict=True)

    @cached_property
    def demands(self) -> list[Demand]:
        return floor_demands(self.outlined, self.floor, self.grid)

    @cached_property
    def wanted(self) -> Mask:
        return np.logical_or.reduce([np.zeros(self.grid.shape, bool), *(each.cells for each in self.demands)])

    @property
    def region(self) -> BaseGeometry:
        """Where coverage counts."""
        return wanted_cells(self.outlined.floors[self.floor], floor_bounds_m(self.outlined, self.floor), self.grid)[1]

    @property
    def frequency_mhz(self) -> float:
        """One that stands for the band, for quoting materials' losses."""
        return (self.sources[0].radio if self.sources else planned_radio(self.plan)).frequency_mhz

    def throughput_mbps(self, cells: Any = ..., phy_rate: bool = False) -> Floats:
        """The best that any radio gives one client, after the fade margin: everywhere, or in the given cells."""
        best_mbps, margin_db = np.zeros_like(self.signal_dbm[cells]), self._margin_db[cells]
        for service, gain_db in self.best_gain_db.items():
            best_mbps = np.maximum(best_mbps, service.throughput_mbps(gain_db[cells], margin_db, phy_rate))
        return best_mbps

    @cached_property
    def _margin_db(self) -> Floats:
        return self.by_requirement(lambda requirement: requirement.margin_db)

    @cached_property
    def first_spare_db(self) -> Floats:
        """How far each cell is above the throughput and signal that it needs. Negative where it fails."""
        spare_db = self.filled(-np.inf)
        for service, gain_db in self.best_gain_db.items():
            np.maximum(spare_db, gain_db - self.by_requirement(service.needed_gain_db), out=spare_db)
        return spare_db

    @cached_property
    def spare_db(self) -> Floats:
        """The same, with the second signal where that is asked for."""
        if all(demand.requirement.second_signal_dbm is None for demand in self.demands):
            return self.first_spare_db
        with np.errstate(invalid="ignore"):  # −inf less −inf, where none is heard and none is asked for.
            return np.fmin(self.first_spare_db, self.second_dbm - self.by_requirement(needed_second_dbm))

    def cell_airtime(self, demand: Demand) -> Floats:
        """The share of its server's time that each of a demand's cells takes. Users out of reach take none."""
        rate_mbps = self.throughput_mbps(demand.cells)
        return demand.mbps_per_cell * (self.first_spare_db[demand.cells] >= 0) / np.maximum(rate_mbps, 1e-3)

    @cached_property
    def airtime(self) -> Airtime:
        """With the users on all floors."""
        return plan_airtime(self.plan)

    @cached_property
    def overloaded(self) -> Mask:
        """The cells with users whose strongest radio has more to send than it has time for."""
        cells = np.zeros(self.grid.shape, bool)
        for demand in self.demands:
            if demand.requirement.users and self.sources and self._too_low is None:  # Users are at the usual height.
                cells[demand.cells] = self.airtime.total[self.server[demand.cells]] > 1
        return cells

    def rivals(self, least_dbm: float, step: int = 1) -> Indices:
        """How many other radios are heard on the server's channel: in every `step`th row and column."""
        counts = np.zeros(self.server[::step, ::step].shape, np.int32)
        clashes = clash_table(self.sources, len(self.plan.access_points))
        for source, gain_db in self.gains():
            if clashes[source.span_mhz].sum() > 1:
                heard = (gain_db, np.float32(source.service.downlink_dbm), np.float32(least_dbm))
                count_rival(*heard, source.index, self.server, clashes[source.span_mhz], step, counts)
        return counts

    @cached_property
    def required_rivals(self) -> Indices:
        """At the level that the requirement counts them from."""
        limited = [each for each in self.demands if each.requirement.max_co_channel is not None]
        usual_dbm = self.plan.requirement.co_channel_dbm
        if limited and self.plan.requirement.max_co_channel is None:
            usual_dbm = limited[0].requirement.co_channel_dbm
        counts = self.rivals(usual_dbm)
        for demand in (each for each in limited if each.requirement.co_channel_dbm != usual_dbm):
            counts = np.where(demand.cells, self.rivals(demand.requirement.co_channel_dbm), counts)
        return counts

    @cached_property
    def _too_low(self) -> Mask | None:
        return too_low(self.outlined, self.floor, self.grid)

    def or_excused(self, cells: Mask) -> Mask:
        return cells if self._too_low is None else cells | self._too_low

    def holds(self, criterion: str) -> Mask:
        """Where one criterion holds in this band and at this height, or is not asked."""
        return self.or_excused(self._holds(criterion))

    def _holds(self, criterion: str) -> Mask:
        if criterion == "capacity":
            return ~self.overloaded
        if criterion == "second":
            return self.second_dbm >= self.by_requirement(needed_second_dbm)
        if criterion == "co-channel":
            most = self.by_requirement(lambda each: np.inf if each.max_co_channel is None else each.max_co_channel)
            return self.required_rivals <= most
        return self._reaches(lambda service: partial(_gain_for_db, service, criterion))

    def _reaches(self, needed_gain_db: Callable[[Service], Callable[[Requirement], float]]) -> Mask:
        found = [gain_db >= self.by_requirement(needed_gain_db(each)) for each, gain_db in self.best_gain_db.items()]
        return reduce(np.logical_or, found) if found else np.zeros(self.grid.shape, bool)

    @cached_property
    def meets_in_band(self) -> Mask:
        meets = self._reaches(lambda service: service.needed_gain_db)
        asked = {name for each in self.demands for name in criteria_of(each.requirement)}
        for criterion in asked & {"second", "co-channel", "capacity"}:
            meets &= self.holds(criterion)
        return self.or_excused(meets)

    def _place_in(self, case: Case) -> tuple[Plan, int, Grid]:
        plan = with_prediction(self.plan, band=case.band)
        return plan, self.floor, at_height(plan, self.floor, self.grid, case.z_m)

    def in_case(self, case: Case) -> "FloorCoverage":
        return FloorCoverage(*self._place_in(case), with_prediction(self.outlined, band=case.band))

    @cached_property
    def other_cases(self) -> dict[Case, "FloorCoverage"]:
        """The other bands and heights in which some requirement of this floor has to hold too."""
        cases = {case for each in self.demands for case in cases_of(self.plan, each.requirement)[1:]}
        return {case: self.in_case(case) for case in sorted(cases)}

    def asks_for(self, case: Case) -> Mask:
        return self.by_requirement(lambda each: case in cases_of(self.plan, each)) > 0

    @cached_property
    def meets(self) -> Mask:
        meets = self.meets_in_band
        for case, other in self.other_cases.items():
            meets = meets & (other.meets_in_band | ~self.asks_for(case))
        return meets

    def worst_signal_dbm(self) -> Floats:
        """At any of the heights that are asked for."""
        worst_dbm = self.signal_dbm
        for case, other in self.other_cases.items():
            if case.band == self.plan.prediction.band:
                is_spared = other.or_excused(~self.asks_for(case))
                worst_dbm = np.where(is_spared, worst_dbm, np.minimum(worst_dbm, other.signal_dbm))
        return worst_dbm

    def criteria(self, demand: Demand) -> Iterator[tuple[str, str, "FloorCoverage"]]:
        """Each one's name, its text, and the coverage in the band and at the height that decides it."""
        cases = cases_of(self.plan, demand.requirement)
        for case in cases:
            for name, text in criteria_of(demand.requirement).items():
                if name != "capacity" or case.z_m == cases[0].z_m:
                    yield name, text + case.text(self.plan, cases), self.other_cases.get(case, self)

    @cached_property
    def shares_and_rooms(self) -> Verdict:
        """The part of the verdict that decides whether it is met."""
        shares = tuple(Share.of(each, int(np.count_nonzero(self.meets & each.cells))) for each in self.demands)
        if not self.sources:
            return Verdict(shares)
        return Verdict(shares, short_rooms(self.outlined, self.floor, self.grid, self.demands, self.meets))

    @cached_property
    def verdict(self) -> Verdict:
        if not self.sources:
            return self.shares_and_rooms
        criteria = (
            CriterionShare(text, each.area_m2, each.area_m2 * _share(coverage.holds(name), each))
            for each in self.demands
            for name, text, coverage in self.criteria(each)
        )
        return replace(self.shares_and_rooms, criteria=summed(criteria), crowded_m2=self._crowded_m2())

    def _crowded_m2(self) -> float:
        """It is only a warning, so a sample of the cells will do."""
        step = math.ceil(math.sqrt(self.signal_dbm.size / _CROWDING_CELLS))
        cells = np.s_[::step, ::step]
        shared_mbps = self.throughput_mbps(cells) / (1 + self.rivals(CARRIER_SENSE_DBM, step))
        wanted_mbps, wanted = self.by_requirement(lambda each: each.throughput_mbps)[cells], self.wanted[cells]
        crowded = np.count_nonzero(wanted & self.meets[cells] & (shared_mbps < wanted_mbps))
        return sum(each.area_m2 for each in self.demands) * int(crowded) / max(int(wanted.sum()), 1)

    def weakest_dbm(self, region: BaseGeometry) -> float | None:
        """None where there is no radio, or no cell clear of the region's edge."""
        signals_dbm = self.signal_dbm[cells_in(region.buffer(-_CLEAR_OF_WALLS_M), self.grid)]
        return float(signals_dbm.min()) if self.sources and signals_dbm.size else None


def _gain_for_db(service: Service, criterion: str, requirement: Requirement) -> float:
    return service.needed_gains_db(requirement).get(criterion, -np.inf)


def _share(cells: Mask, demand: Demand) -> float:
    return int(np.count_nonzero(cells & demand.cells)) / demand.cell_count


def plan_verdict(plan: Plan) -> Verdict:
    """The ordinary coverage call: every figure that is reported for a plan comes from here."""
    return Verdict.joined([FloorCoverage(plan, floor).verdict for floor in range(len(plan.floors))])


def floor_loads(plan: Plan, floors: Iterable[int]) -> list[FloorLoad]:
    """Of those that have users."""
    busy = (n for n in floors if any(e.requirement.users for e in floor_demands(plan, n, floor_grid(plan, n))))
    return [floor_load(FloorCoverage(plan, floor)) for floor in busy]


@lru_cache(4)
def plan_airtime(plan: Plan) -> Airtime:
    return airtime_of(plan, floor_loads(plan, range(len(plan.floors))))
