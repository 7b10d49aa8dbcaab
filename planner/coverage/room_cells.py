"""Which room each cell of a map lies in, and how the rooms fare."""

from functools import lru_cache

import numpy as np
import shapely

from planner.coverage.cell_totals import count_by_room
from planner.coverage.demand import Demand, cells_needed
from planner.coverage.verdict import ShortRoom
from planner.plan.building import Wall
from planner.plan.document import Plan
from planner.plan.rooms.kinds import ROOM_KINDS
from planner.plan.rooms.labelled import Room, rooms_of
from planner.plan.rooms.spaces import spaces_of
from planner.propagation.scene import Grid, Indices, Mask

MIN_NAMED_M2 = 2.0  # What is smaller is a cupboard, or the edge of a room that an area grazes.
MIN_BINDING_M2 = 5.0  # Nobody would buy an access point for a smaller room.
MIN_BINDING_WIDTH_M = 1.0  # As twice the area over the perimeter. What is narrower is a duct.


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


def counted_rooms(plan: Plan, floor: int, grid: Grid, demand: Demand) -> Indices:
    """[y, x]: the room numbers within a demand, but only of the rooms that are judged by themselves."""
    storey = plan.floors[floor]
    numbers = room_numbers(storey.walls, grid) * demand.cells
    return numbers * _counts(rooms_of(storey), np.bincount(numbers.ravel()), grid, demand)[numbers]


def _counts(rooms: list[Room], cells: Indices, grid: Grid, demand: Demand) -> Mask:
    """By room number. Where every room is asked for, those that may not have an access point are spared."""
    counts = cells * grid.cell_m**2 >= MIN_NAMED_M2
    counts[0] = False
    if demand.requirement.room_percent:
        counts[1:] &= np.array([_can_bind(each) for each in rooms[: len(cells) - 1]], bool)
    return counts & (len(rooms) > 1)


def _can_bind(room: Room) -> bool:
    is_roomy = room.area_m2 >= MIN_BINDING_M2 and room.width_m >= MIN_BINDING_WIDTH_M
    return is_roomy and ROOM_KINDS[room.kind].takes_access_points


def short_rooms(plan: Plan, floor: int, grid: Grid, demands: list[Demand], meets: Mask) -> tuple[ShortRoom, ...]:
    """The rooms in which less is served than the share that is asked of every room, or else of their floor or area."""
    storey, found = plan.floors[floor], {}
    rooms = rooms_of(storey)
    for demand in demands if len(rooms) > 1 else ():
        every, failing = np.zeros((2, len(rooms) + 1), np.int64)
        count_by_room(room_numbers(storey.walls, grid), demand.cells, meets, every, failing)
        binding = bool(demand.requirement.room_percent)
        needed = cells_needed(every, demand.requirement.room_percent or demand.requirement.coverage_percent)
        short = needed - (every - failing)
        numbers = np.flatnonzero((short > 0) & _counts(rooms, every, grid, demand))
        percents, missing = 100 - 100 * failing[numbers] / every[numbers], short[numbers] * binding
        for number, percent, cells in zip(numbers.tolist(), percents.tolist(), missing.tolist(), strict=True):
            if binding or number not in found:
                found[number] = ShortRoom(rooms[number - 1], floor, percent, cells)
    return tuple(found.values())
