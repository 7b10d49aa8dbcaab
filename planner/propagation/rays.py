"""The link kernel: what single rays cross, for the inspector and for surveys."""

import math

import numpy as np
from numba import f8, i8

from planner.kernels.declaring import XYZ, kernel
from planner.propagation.scene import Floats, Indices
from planner.propagation.shadows import ray_span


@kernel(inline="always")
def _is_left(px: float, py: float, vx: float, vy: float) -> bool:
    return vx * py - vy * px > 0


@kernel(error_model="numpy")
def _meeting(
    walls_m: Floats, wall: int, origin_m: tuple[float, float, float], vx: float, vy: float, vz: float
) -> float:
    """The share of the ray before it crosses the wall, or 0 if it does not."""
    ax, ay = walls_m[wall, 0] - origin_m[0], walls_m[wall, 1] - origin_m[1]
    bx, by = walls_m[wall, 2] - origin_m[0], walls_m[wall, 3] - origin_m[1]
    # A shared end is on one side for both of its walls, so a ray through a joint counts once.
    if _is_left(ax, ay, vx, vy) == _is_left(bx, by, vx, vy):
        return 0.0
    share = (ax * by - ay * bx) / (vx * (by - ay) - vy * (bx - ax))
    enter, leave = ray_span(walls_m[wall, 4] - origin_m[2], walls_m[wall, 5] - origin_m[2], vz)
    return share if enter < share <= leave else 0.0


@kernel((f8[:, ::1], i8[::1], i8, XYZ, f8[:, ::1]))
def material_counts(
    walls_m: Floats, materials: Indices, kinds: int, origin_m: tuple[float, float, float], vectors_m: Floats
) -> Floats:
    """[ray, material]: how many walls of each material each ray crosses."""
    counts = np.zeros((len(vectors_m), kinds))
    for ray in range(len(vectors_m)):
        vx, vy, vz = vectors_m[ray]
        for wall in range(len(walls_m)):
            if _meeting(walls_m, wall, origin_m, vx, vy, vz):
                counts[ray, materials[wall]] += 1
    return counts


@kernel((f8[:, ::1], XYZ, f8[:, ::1]), error_model="numpy")
def trace(
    walls_m: Floats, origin_m: tuple[float, float, float], vectors_m: Floats
) -> tuple[Indices, Indices, Floats, Floats]:
    """For each crossing: the ray, the wall, the share of the ray before it, and cos θ from the normal."""
    found = [(0, 0, 0.0, 0.0)][:0]  # Empty, with a type that numba can infer.
    for ray in range(len(vectors_m)):
        vx, vy, vz = vectors_m[ray]
        for wall in range(len(walls_m)):
            share = _meeting(walls_m, wall, origin_m, vx, vy, vz)
            if share:
                dx, dy = walls_m[wall, 2] - walls_m[wall, 0], walls_m[wall, 3] - walls_m[wall, 1]
                scale = math.hypot(dx, dy) * math.sqrt(vx * vx + vy * vy + vz * vz)
                found.append((ray, wall, share, min(abs(vx * dy - vy * dx) / scale, 1.0)))
    rays, walls = np.empty(len(found), np.int64), np.empty(len(found), np.int64)
    shares, cosines = np.empty(len(found)), np.empty(len(found))
    for row, crossing in enumerate(found):
        rays[row], walls[row], shares[row], cosines[row] = crossing
    return rays, walls, shares, cosines
