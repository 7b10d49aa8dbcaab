"""Coverage from the radios nearby, for questions that the thousands of others on a campus cannot change."""

import math
from collections import defaultdict

import numpy as np

from planner.coverage.cases import Case
from planner.coverage.criteria import criteria_of
from planner.coverage.estimate.cache import correcting_estimate
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.geometry import floor_grid, transmitter_of
from planner.coverage.service import Source, sources_of
from planner.coverage.signals import Signals
from planner.coverage.verdict import Verdict
from planner.plan.document import Plan
from planner.propagation.models import find_model
from planner.propagation.scene import Grid

_SPACINGS_AROUND = 2.5


class AudibleCoverage(FloorCoverage):
    """Takes the radios floor by floor, upwards and downwards, until none of a whole floor's reaches `least_dbm`."""

    def __init__(self, plan: Plan, floor: int, grid: Grid, least_dbm: float) -> None:
        by_floor: defaultdict[int, list[Source]] = defaultdict(list)
        for source in sources_of(plan):
            by_floor[source.access_point.floor].append(source)
        signals = Signals.silent(grid, dict.fromkeys(e.service for own in by_floor.values() for e in own))
        super().__init__(plan, floor, grid, signals=signals)
        self._least_dbm, taken = least_dbm, by_floor[floor].copy()
        for further in (range(floor + 1, len(plan.floors)), reversed(range(floor))):
            for sources in filter(None, (by_floor[each] for each in further)):
                taken += sources
                if max(gain_db.max() + each.service.downlink_dbm for each, gain_db in self.gains(sources)) < least_dbm:
                    break
        self.sources = sorted(taken, key=lambda each: each.index)
        for source, gain_db in self.gains():
            signals.take(source, gain_db)

    def in_case(self, case: Case) -> FloorCoverage:
        return AudibleCoverage(*self._place_in(case), self._least_dbm)


class _UnderstatedCoverage(FloorCoverage):
    """Each of the floor's own radios counts only round itself, so no signal is stronger than the true one."""

    def __init__(self, plan: Plan, floor: int, grid: Grid) -> None:
        signals = Signals.silent(grid, dict.fromkeys(each.service for each in sources_of(plan)))
        super().__init__(plan, floor, grid, signals=signals)
        own = [each for each in self.sources if each.access_point.floor == floor]
        cells_around = math.ceil(_SPACINGS_AROUND * math.sqrt(grid.rows * grid.columns / max(len(own), 1)))
        for source in own:
            tx = transmitter_of(plan, source.access_point)
            rows = _around((tx.y_m - grid.south_m) / grid.cell_m, cells_around, grid.rows)
            columns = _around((tx.x_m - grid.west_m) / grid.cell_m, cells_around, grid.columns)
            ends = (tx, source.access_point.antenna, grid.part(rows, columns), source.radio.frequency_mhz)
            signals.take_part(source, self.predictor.gain_map_db(*ends), np.s_[rows, columns])

    def in_case(self, case: Case) -> FloorCoverage:
        return _UnderstatedCoverage(*self._place_in(case))


def _around(middle: float, either_side: int, count: int) -> slice:
    nearest = min(max(int(middle), 0), count - 1)
    return slice(max(nearest - either_side, 0), nearest + either_side + 1)


def shortfalls_of(plan: Plan) -> Verdict:
    """Whatever falls short has the figures of `plan_verdict`. Those of the rest may be too low.

    Where more radios can only help, a floor that its nearest ones serve needs no others computed.
    """
    asked = {name for each in plan.requirements() for name in criteria_of(each)}
    more_can_harm = bool(asked & {"co-channel", "capacity"} or correcting_estimate(plan))
    # Bent paths are quick only where maps share a grid.
    needs_all = more_can_harm or find_model(plan.prediction.model).bends

    def on_floor(floor: int) -> Verdict:
        found = None if needs_all else _UnderstatedCoverage(plan, floor, floor_grid(plan, floor)).shares_and_rooms
        return FloorCoverage(plan, floor).shares_and_rooms if found is None or found.cells_short else found

    return Verdict.joined([on_floor(floor) for floor in range(len(plan.floors))])
