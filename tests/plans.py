"""Small plans whose answers can be worked out on paper."""

import math

from planner.plan.building import Floor, Wall
from planner.plan.document import Plan


def friis_db(distance_m, frequency_mhz=2437):
    return 20 * math.log10(4 * math.pi * distance_m * frequency_mhz * 1e6 / 299_792_458)


def ring(corners, material="heavy-wall"):
    corners = [(float(x), float(y)) for x, y in corners]
    return tuple(Wall(a, b, material) for a, b in zip(corners, corners[1:] + corners[:1], strict=True))


def rectangle(x0, y0, x1, y1):
    return (x0, y0), (x1, y0), (x1, y1), (x0, y1)


def box(width_m, depth_m, material="heavy-wall"):
    return ring(rectangle(0, 0, width_m, depth_m), material)


def one_floor(*walls, areas=(), **fields):
    return Plan(floors=(Floor(walls=tuple(walls), areas=tuple(areas)),), **fields)


def sealed_rooms(count, **fields):
    """A row of 6 m rooms with 90 dB between neighbours: each needs an access point of its own."""
    between = [
        Wall((6.0 * n + d, 0.0), (6.0 * n + d, 6.0), "lift-shaft") for n in range(1, count) for d in (-0.01, 0, 0.01)
    ]
    return one_floor(*box(6 * count, 6), *between, **fields)
