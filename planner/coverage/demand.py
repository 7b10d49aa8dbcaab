"""The cells in which a requirement counts."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from planner.plan.building import Area, Floor
from planner.plan.document import Plan
from planner.plan.network import Requirement
from planner.plan.regions import floor_bounds_m, polygon, wanted_region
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

    @cached_property
    def cell_count(self) -> int:
        return int(np.count_nonzero(self.cells))

    @property
    def cells_needed(self) -> int:
        return math.ceil(self.cell_count * self.requirement.coverage_percent / 100 - 1e-9)

    @property
    def mbps_per_cell(self) -> float:
        return self.requirement.users * self.requirement.user_mbps / self.cell_count


def cells_in(region: BaseGeometry, grid: Grid) -> Mask:
    shapely.prepare(region)
    return shapely.intersects_xy(region, grid.x_m[None, :], grid.y_m[:, None])


def floor_demands(plan: Plan, index: int, grid: Grid) -> list[Demand]:
    """The areas with needs of their own, then the rest of the floor. None that has no cells."""
    floor = plan.floors[index]
    parts = _parts(floor, floor_bounds_m(plan, index), grid)
    return [
        Demand(area.name or f"An area on {floor.name}", index, area.requirement, *part)
        if area
        else Demand(floor.name, index, plan.requirement, *part)
        for area, *part in parts
    ]


def requirement_at(plan: Plan, index: int, point_m: Point) -> Requirement:
    holding = (
        area for area in _own_needs(plan.floors[index]) if shapely.contains_xy(polygon(area.outline_m), *point_m)
    )
    return next((area.requirement for area in holding), plan.requirement)


def _own_needs(floor: Floor) -> list[Area]:
    """Where they overlap, the one drawn last wins."""
    return [area for area in reversed(floor.areas) if area.kind == "own-needs"]


@lru_cache(32)
def _parts(floor: Floor, bounds_m: Bounds, grid: Grid) -> list[tuple[Area | None, Any, Any]]:
    """Each with its cells and its size."""
    cells, region = wanted_cells(floor, bounds_m, grid)
    parts: list[tuple[Area | None, Any, Any]] = []
    for area in _own_needs(floor):
        shape = polygon(area.outline_m)
        inside = cells & cells_in(shape, grid)
        parts.append((area, inside, region.intersection(shape).area))
        cells, region = cells & ~inside, region.difference(shape)
    return [part for part in [*parts, (None, cells, region.area)] if part[1].any() and part[2]]


@lru_cache(32)
def wanted_cells(floor: Floor, bounds_m: Bounds, grid: Grid) -> tuple[Mask, BaseGeometry]:
    region = wanted_region(floor, bounds_m)
    return cells_in(region, grid), region
