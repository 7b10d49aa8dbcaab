"""Which room each cell of a map lies in, and how the rooms fare."""

from functools import lru_cache

import numpy as np
import shapely

from planner.coverage.demand import Demand
from planner.coverage.verdict import ShortRoom
from planner.plan.building import Wall
from planner.plan.document import Plan
from planner.plan.rooms.labelled import rooms_of
from planner.plan.rooms.spaces import spaces_of
from planner.propagation.scene import Grid, Indices, Mask

MIN_NAMED_M2 = 2.0  # What is smaller is a cupboard, or the edge of a room that an area grazes.


@lru_cache(16)
def room_numbers(walls: tuple[Wall, ...], grid: Grid) -> Indices:
    """[y, x]: one more than the index of each cell's room, or 0. Each edge adds or takes its number along the rows."""
    rings, room = shapely.get_rings(shapely.orient_polygons(spaces_of(walls).shapes), return_index=True)
    corners_m, ring = shapely.get_coordinates(rings, return_index=True)
    is_edge = ring[:-1] == ring[1:]
    (x0, y0), (x1, y1), number = corners_m[:-1][is_edge].T, corners_m[1:][is_edge].T, room[ring[1:][is_edge]] + 1
    first, stop = (np.searchsorted(grid.y_m, y_m) for y_m in (np.minimum(y0, y1), np.maximum(y0, y1)))
    edge = np.repeat(np.arange(len(first)), stop - first)
    row = np.arange(len(edge)) + (stop - np.cumsum(stop - first))[edge]
    x_m = x0[edge] + (grid.y_m[row] - y0[edge]) * (x1 - x0)[edge] / (y1 - y0)[edge]
    steps = np.zeros((len(grid.y_m), len(grid.x_m) + 1), np.int32)
    np.add.at(steps, (row, np.searchsorted(grid.x_m, x_m)), np.where(y1 < y0, number, -number)[edge])
    # Neighbours can overlap by a rounding error.
    return np.cumsum(steps[:, :-1], axis=1, dtype=np.int32).clip(0, len(spaces_of(walls).shapes))


def short_rooms(plan: Plan, floor: int, grid: Grid, demands: list[Demand], meets: Mask) -> tuple[ShortRoom, ...]:
    """The rooms in which less is served than the share that is asked of their floor or area."""
    storey = plan.floors[floor]
    rooms = rooms_of(storey)
    if len(rooms) < 2:
        return ()
    numbers = room_numbers(storey.walls, grid)
    counted, met, needed = np.zeros((3, len(rooms)))
    for demand in demands:
        every, failing = (
            np.bincount(numbers[cells], minlength=len(rooms) + 1)[1:] for cells in (demand.cells, demand.cells & ~meets)
        )
        counted, met = counted + every, met + every - failing
        needed = needed + every * demand.requirement.coverage_percent / 100
    short = np.flatnonzero((met < needed - 1e-9) & (counted * grid.cell_m**2 >= MIN_NAMED_M2))
    return tuple(ShortRoom(rooms[each], floor, float(100 * met[each] / counted[each])) for each in short.tolist())
