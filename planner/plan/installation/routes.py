"""How a cable runs across a floor: along and across the walls, and round the building rather than outside it."""

import math
from functools import lru_cache

import numpy as np
import shapely

from planner.plan.building import Wall
from planner.plan.footprint import footprint
from planner.plan.installation.bearings import main_direction
from planner.plan.values import Point

_Node = tuple[int, int]  # A row and a column.
_MOST_NODES, _FINEST_M = 40_000, 0.5
_HEADINGS = ((0, 1), (0, -1), (1, 0), (-1, 0))


def route_m(walls: tuple[Wall, ...], start_m: Point, end_m: Point) -> tuple[float, bool]:
    """Its length, and whether it has to leave the building."""
    lattice = _lattice(walls)
    span = (complex(*end_m) - complex(*start_m)) / lattice.direction
    straight_m, start, end = abs(span.real) + abs(span.imag), lattice.node(start_m), lattice.node(end_m)
    if start is None or end is None or math.isinf(steps := _steps_from(lattice, start)[end]):
        return straight_m, bool(lattice.inside.any())
    return straight_m + (steps - abs(end[0] - start[0]) - abs(end[1] - start[1])) * lattice.step_m, False


def route_corners_m(walls: tuple[Wall, ...], start_m: Point, end_m: Point) -> list[Point]:
    """One of the routes of that length, with few bends."""
    lattice = _lattice(walls)
    first, last = (complex(*each) / lattice.direction for each in (start_m, end_m))
    start, end, between = lattice.node(start_m), lattice.node(end_m), []
    if start and end and math.isfinite((steps := _steps_from(lattice, start))[end]):
        padded = np.pad(steps, (0, 1), constant_values=np.inf)  # An index of -1 reaches the padding too.
        bends = min((_bends(padded, end, heading) for heading in _HEADINGS), key=len)
        rows, columns = (
            {start[n]: a, end[n]: b} for n, a, b in ((0, first.imag, last.imag), (1, first.real, last.real))
        )
        for row, column in reversed(bends):  # The first and last stretches lie in line with the true ends.
            node = lattice.corner + complex(column, row) * lattice.step_m
            between.append(complex(columns.get(column, node.real), rows.get(row, node.imag)))
    corners = [first]
    for each in (*between, last):
        is_slanted = each.real != corners[-1].real and each.imag != corners[-1].imag
        corners += [*[complex(each.real, corners[-1].imag)] * is_slanted, each]
    return [(point.real, point.imag) for point in (each * lattice.direction for each in corners)]


def _bends(steps: np.ndarray, node: _Node, heading: _Node) -> list[_Node]:
    """Down the count of steps to the start, going straight on wherever that is no longer."""
    bends, has_moved = [], False
    while steps[node]:
        nearer = (e for e in (heading, *_HEADINGS) if steps[node[0] + e[0], node[1] + e[1]] < steps[node])
        if (taken := next(nearer)) != heading and has_moved:
            bends.append(node)
        node, heading, has_moved = (node[0] + taken[0], node[1] + taken[1]), taken, True
    return bends


class _Lattice:
    def __init__(self, walls: tuple[Wall, ...]) -> None:
        self.direction, self.corner, self.step_m = main_direction(walls), 0j, 1.0
        self.inside = np.zeros((0, 0), bool)
        if not (outline := footprint(walls)).is_empty:
            turned = shapely.get_coordinates(outline) @ (1, 1j) / self.direction
            self.corner, size = (
                complex(turned.real.min(), turned.imag.min()),
                (np.ptp(turned.real), np.ptp(turned.imag)),
            )
            self.step_m = max(math.sqrt(size[0] * size[1] / _MOST_NODES), _FINEST_M)
            across, up = (np.arange(0, each + self.step_m, self.step_m) for each in size)
            nodes = (self.corner + across + 1j * up[:, None]) * self.direction
            self.inside = shapely.contains_xy(outline.buffer(0.75 * self.step_m), nodes.real, nodes.imag)

    def node(self, point_m: Point) -> _Node | None:
        at = (complex(*point_m) / self.direction - self.corner) / self.step_m
        row, column = round(at.imag), round(at.real)
        is_there = 0 <= row < self.inside.shape[0] and 0 <= column < self.inside.shape[1]
        return (row, column) if is_there and self.inside[row, column] else None


_lattice = lru_cache(32)(_Lattice)


@lru_cache(128)
def _steps_from(lattice: _Lattice, start: _Node) -> np.ndarray:
    from scipy.sparse import coo_array, csgraph

    inside = lattice.inside
    numbers = np.arange(inside.size, dtype=np.int32).reshape(inside.shape)
    sideways, upwards = inside[:, :-1] & inside[:, 1:], inside[:-1] & inside[1:]
    ends = (
        np.r_[numbers[:, :-1][sideways], numbers[:-1][upwards]],
        np.r_[numbers[:, 1:][sideways], numbers[1:][upwards]],
    )
    links = coo_array((np.ones(len(ends[0])), ends), (inside.size, inside.size)).tocsr()
    return csgraph.dijkstra(links, directed=False, indices=numbers[start]).reshape(inside.shape)
