"""The link kernel: what single rays cross, for the inspector and for surveys."""

import math

import numpy as np
from numba import njit

from planner.propagation.scene import Floats, Indices
from planner.propagation.shadows import ray_span


@njit(cache=True, nogil=True, inline="always")
def _is_left(px: float, py: float, vx: float, vy: float) -> bool:
    return vx * py - vy * px > 0


@njit(cache=True, nogil=True, error_model="numpy")
def trace(walls_m: Floats, origins_m: Floats, vectors_m: Floats) -> tuple[Indices, Indices, Floats, Floats]:
    """For each crossing: the ray, the wall, the share of the ray before it, and cos θ from the normal."""
    found = [(0, 0, 0.0, 0.0)][:0]  # Empty, with a type that numba can infer.
    for ray in range(len(origins_m)):
        ox, oy, oz = origins_m[ray]
        vx, vy, vz = vectors_m[ray]
        for wall in range(len(walls_m)):
            ax, ay = walls_m[wall, 0] - ox, walls_m[wall, 1] - oy
            bx, by = walls_m[wall, 2] - ox, walls_m[wall, 3] - oy
            # A shared end is on one side for both of its walls, so a ray through a joint counts once.
            if _is_left(ax, ay, vx, vy) == _is_left(bx, by, vx, vy):
                continue
            across = vx * (by - ay) - vy * (bx - ax)
            share = (ax * by - ay * bx) / across
            enter, leave = ray_span(walls_m[wall, 4] - oz, walls_m[wall, 5] - oz, vz)
            if enter < share <= leave:
                scale = math.hypot(bx - ax, by - ay) * math.sqrt(vx * vx + vy * vy + vz * vz)
                found.append((ray, wall, share, min(abs(across) / scale, 1.0)))
    rays, walls = np.empty(len(found), np.int64), np.empty(len(found), np.int64)
    shares, cosines = np.empty(len(found)), np.empty(len(found))
    for row, crossing in enumerate(found):
        rays[row], walls[row], shares[row], cosines[row] = crossing
    return rays, walls, shares, cosines
