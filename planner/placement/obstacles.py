"""Why a requirement cannot be met, and where."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from planner.placement.problem import Problem
from planner.plan.lengths import area_text, length_text
from planner.propagation.scene import Grid, Mask

_PLACES_NAMED = 4


@dataclass(frozen=True)
class Obstacle:
    floor: int
    region: BaseGeometry
    reason: str


def obstacles(problem: Problem, unreachable: list[Mask]) -> list[Obstacle]:
    """`unreachable` holds, by demand, the cells that all the allowed sites together cannot serve."""
    found, plan, ladder = [], problem.plan, problem.service.ladder
    for demand, cells in zip(problem.demands, unreachable, strict=True):
        if demand.cell_count - np.count_nonzero(cells) >= demand.cells_needed:
            continue
        region, top = _region(cells, problem.kept[demand.floor].grid), ladder.modes[-1]
        if top and not np.isfinite(problem.service.needed_gain_db(demand.requirement)):
            reason = (
                f"the rate is beyond this radio. With this client, 802.11{top.standard} at {top.width_mhz} MHz gives "
                f"at most {ladder.throughput_mbps[-1]:.4g} Mbit/s: use a wider channel or more streams."
            )
        else:
            largest = sorted(shapely.get_parts(region), key=lambda part: -part.area)[:_PLACES_NAMED]
            places = "; ".join(dict.fromkeys(_place(problem, demand.floor, part) for part in largest))
            reason = f"{area_text(region.area, plan.units)} is out of reach from every allowed site ({places})."
        found.append(Obstacle(demand.floor, region, f"{demand.name}: {reason}"))
    return found


def _place(problem: Problem, floor: int, part: BaseGeometry) -> str:
    labels = problem.plan.floors[floor].labels
    names = [each.text for each in labels if each.text and shapely.contains_xy(part, *each.point_m)]
    middle = part.point_on_surface()
    return ", ".join(names[:3]) or "around " + ", ".join(
        length_text(m, problem.plan.units, 0) for m in (middle.x, middle.y)
    )


def _region(cells: Mask, grid: Grid) -> BaseGeometry:
    edges = np.diff(np.pad(cells, ((0, 0), (1, 1))).astype(np.int8), axis=1)
    (row, first), (_, end) = np.nonzero(edges > 0), np.nonzero(edges < 0)
    in_cells = shapely.union_all(shapely.box(first, row, end, row + 1)).simplify(0)
    return shapely.transform(in_cells, lambda points: points * grid.cell_m + (grid.west_m, grid.south_m))
