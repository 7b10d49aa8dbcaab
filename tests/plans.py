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


# Distance in metres and mean loss in dB, from Souza and Lins, tables II to V.
SOUZA_LINS_SITES = {
    site: list(zip(distances_m, losses_db, strict=True))
    for site, distances_m, losses_db in (
        ("outdoor-1", (1, *range(15, 121, 15)), (37.33, 52.54, 60.44, 71.41, 78.75, 76.07, 79.23, 83.3, 84.51)),
        ("outdoor-2", (1, 10, 20, 30, 40), (36.89, 60.58, 73.74, 80.03, 79.6)),
        ("indoor-1-line-1", (1, 2.6, 4.3, 6.3, 8.3, 10.3), (37.76, 42.51, 50.5, 56.66, 59.78, 63.86)),
        ("indoor-2", (1, 3, 6, 9, 12, 15), (33.48, 47.01, 58.49, 72.31, 84.21, 87.91)),
    )
}
