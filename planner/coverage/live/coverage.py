"""The coverage of the floor on show, from fields that outlast the edit."""

from collections import OrderedDict
from functools import cached_property

from planner.coverage.airtime import Airtime, airtime_of, floor_load
from planner.coverage.cases import Case
from planner.coverage.estimate.cache import correcting_estimate
from planner.coverage.floor_coverage import FloorCoverage, floor_loads
from planner.coverage.live.field import MAX_BYTES, Field, TooLarge
from planner.coverage.signals import Signals
from planner.plan.building import Wall
from planner.plan.document import Plan
from planner.plan.edits import with_floor
from planner.propagation.scene import Grid, Indices
from planner.wifi.bands import Band

_FIELDS_KEPT = 6


class LiveFloors:
    """For one thread at a time."""

    def __init__(self) -> None:
        self._fields: OrderedDict[tuple[int, Band, float], Field] = OrderedDict()
        self._too_large: tuple[object, ...] = ()

    def coverage(
        self, plan: Plan, floor: int, grid: Grid, outlined_by: tuple[Wall, ...] | None = None, is_rough: bool = False
    ) -> FloorCoverage:
        """Finding a building's outline, its rooms and the survey's estimate is slow, so earlier walls may stand in."""
        outlined = plan if outlined_by is None else with_floor(plan, floor, walls=outlined_by)
        key, size = (floor, plan.prediction.band, grid.height_m), (grid, len(plan.access_points), plan.prediction)
        if size == self._too_large:
            return FloorCoverage(plan, floor, grid, outlined)
        field = self._fields.pop(key, None) or Field()
        while len(self._fields) >= _FIELDS_KEPT or sum(e.held_bytes for e in self._fields.values()) > MAX_BYTES / 3:
            self._fields.popitem(last=False)
        try:
            signals = field.update(plan, floor, grid, correcting_estimate(outlined), is_rough)
        except TooLarge:
            self._too_large = size
            del field
            return self.coverage(plan, floor, grid, outlined_by)
        self._fields[key] = field
        return _LiveCoverage(plan, floor, grid, outlined, signals, field.rivals, self, is_rough)


class _LiveCoverage(FloorCoverage):
    def __init__(
        self,
        plan: Plan,
        floor: int,
        grid: Grid,
        outlined: Plan,
        signals: Signals,
        rivals: dict[float, Indices],
        floors: LiveFloors,
        is_rough: bool,
    ) -> None:
        super().__init__(plan, floor, grid, outlined, signals)
        self._rivals, self._floors, self.is_rough = rivals, floors, is_rough

    def rivals(self, least_dbm: float, step: int = 1) -> Indices:
        return self._rivals[least_dbm][::step, ::step] if least_dbm in self._rivals else super().rivals(least_dbm, step)

    def in_case(self, case: Case) -> FloorCoverage:
        return self._floors.coverage(*self._place_in(case), self.outlined.floors[self.floor].walls, self.is_rough)

    @cached_property
    def airtime(self) -> Airtime:
        others = (each for each in range(len(self.plan.floors)) if each != self.floor)
        return airtime_of(self.plan, [floor_load(self), *floor_loads(self.plan, others)])
