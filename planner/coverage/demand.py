"""The cells in which a requirement counts."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from planner.plan.building import Floor
from planner.plan.document import Plan
from planner.plan.network import Requirement
from planner.plan.regions import floor_bounds_m, wanted_region
from planner.plan.values import Bounds
from planner.propagation.scene import Grid, Mask


@dataclass(frozen=True, eq=False)
class Demand:
    """A part of one floor with one requirement. Each is judged by itself."""

    name: str
    floor: int
    requirement: Requirement
    cells: Mask
    area_m2: float

    @property
    def cell_count(self) -> int:
        return int(np.count_nonzero(self.cells))

    @property
    def cells_needed(self) -> int:
        return math.ceil(self.cell_count * self.requirement.coverage_percent / 100 - 1e-9)


def cells_in(region: BaseGeometry, grid: Grid) -> Mask:
    shapely.prepare(region)
    return shapely.intersects_xy(region, grid.x_m[None, :], grid.y_m[:, None])


def floor_demands(plan: Plan, index: int, grid: Grid) -> list[Demand]:
    """None on a floor with nothing to cover."""
    floor = plan.floors[index]
    cells, region = wanted_cells(floor, floor_bounds_m(plan, index), grid)
    return [Demand(floor.name, index, plan.requirement, cells, region.area)] if cells.any() else []


@lru_cache(32)
def wanted_cells(floor: Floor, bounds_m: Bounds, grid: Grid) -> tuple[Mask, BaseGeometry]:
    region = wanted_region(floor, bounds_m)
    return cells_in(region, grid), region
