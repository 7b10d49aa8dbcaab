"""The cells in which a requirement counts."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from planner.plan.building import Floor, Seats
from planner.plan.document import Plan
from planner.plan.lengths import Units
from planner.plan.network import Requirement
from planner.plan.outlines import polygon
from planner.plan.regions import floor_bounds_m, wanted_region
from planner.plan.rooms.labelled import marked_rooms
from planner.plan.values import Bounds, Point
from planner.propagation.scene import Grid, Mask

NO_AREA = "there is no area to cover: draw walls or a coverage area"


@dataclass(frozen=True, eq=False)
class Demand:
    """A part of one floor with one requirement. Each is judged by itself."""

    name: str
    floor: int
    requirement: Requirement
    cells: Mask
    area_m2: float
    is_seated: bool = False

    @cached_property
    def cell_count(self) -> int:
        return int(np.count_nonzero(self.cells))

    @property
    def cells_needed(self) -> int:
        return int(cells_needed(self.cell_count, self.requirement.coverage_percent))

    @property
    def mbps_per_cell(self) -> float:
        return self.requirement.users * self.requirement.user_mbps / self.cell_count


def cells_needed(cells: Any, percent: float) -> Any:
    """For a count, or an array of them."""
    return np.ceil(cells * percent / 100 - 1e-9).astype(np.int64)


def cells_in(region: BaseGeometry, grid: Grid) -> Mask:
    shapely.prepare(region)
    return shapely.intersects_xy(region, grid.x_m[None, :], grid.y_m[:, None])


class _OwnNeeds(NamedTuple):
    name: str
    asked: Requirement | Seats
    shape: BaseGeometry

    def requirement(self, plan: Plan) -> Requirement:
        return self.asked.needs(plan.requirement) if isinstance(self.asked, Seats) else self.asked


def floor_demands(plan: Plan, index: int, grid: Grid) -> list[Demand]:
    """The areas and rooms with needs of their own, then the rest of the floor. None that has no cells."""
    floor = plan.floors[index]
    return [
        Demand(own.name, index, own.requirement(plan), cells, area_m2, isinstance(own.asked, Seats))
        if own
        else Demand(floor.name, index, plan.requirement, cells, area_m2)
        for own, cells, area_m2 in _parts(floor, floor_bounds_m(plan, index), grid, plan.units)
    ]


def requirement_at(plan: Plan, index: int, point_m: Point) -> Requirement:
    holding = (own for own in _own_needs(plan.floors[index], plan.units) if shapely.contains_xy(own.shape, *point_m))
    return next((own.requirement(plan) for own in holding), plan.requirement)


def _own_needs(floor: Floor, units: Units) -> list[_OwnNeeds]:
    """Where they overlap, a drawn area wins over a room, and the one drawn last over the others."""
    areas = [area for area in reversed(floor.areas) if area.kind in ("own-needs", "seats")]
    rooms = marked_rooms(floor, lambda room: room.requirement is not None)
    return [
        *(
            _OwnNeeds(each.name or f"Seats on {floor.name}", each.seats, polygon(each.outline_m))
            if each.kind == "seats"
            else _OwnNeeds(each.name or f"An area on {floor.name}", each.requirement, polygon(each.outline_m))
            for each in areas
        ),
        *(_OwnNeeds(room.title(units), room.requirement, room.shape) for room in rooms if room.requirement),
    ]


@lru_cache(32)
def _parts(floor: Floor, bounds_m: Bounds, grid: Grid, units: Units) -> list[tuple[_OwnNeeds | None, Any, Any]]:
    """Each with its cells and its size."""
    cells, region = wanted_cells(floor, bounds_m, grid)
    parts: list[tuple[_OwnNeeds | None, Any, Any]] = []
    for own in _own_needs(floor, units):
        inside = cells & cells_in(own.shape, grid)
        parts.append((own, inside, region.intersection(own.shape).area))
        cells, region = cells & ~inside, region.difference(own.shape)
    return [part for part in [*parts, (None, cells, region.area)] if part[1].any() and part[2]]


@lru_cache(32)
def wanted_cells(floor: Floor, bounds_m: Bounds, grid: Grid) -> tuple[Mask, BaseGeometry]:
    region = wanted_region(floor, bounds_m)
    return cells_in(region, grid), region
