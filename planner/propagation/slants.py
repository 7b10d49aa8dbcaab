"""Kernels for what single rays meet of flat things that need not be level: slabs, raked floors, and zones on those.

Coordinates are relative to the transmitter. `slope` is the rise for each metre east and north.
"""

import numpy as np
from numba import b1, f8

from planner.kernels.declaring import XY, kernel
from planner.propagation.scene import Floats
from planner.propagation.shadows import ray_span


@kernel((f8[:, ::1], f8, f8), inline="always")
def encloses(edges_m: Floats, x_m: float, y_m: float) -> bool:
    """The even-odd rule."""
    inside = False
    for edge in range(len(edges_m)):
        x1, y1, x2, y2 = edges_m[edge, 0] - x_m, edges_m[edge, 1] - y_m, edges_m[edge, 2] - x_m, edges_m[edge, 3] - y_m
        inside ^= ((y1 > 0) != (y2 > 0)) & ((x1 * y2 - x2 * y1 > 0) == (y2 > y1))
    return inside


@kernel((f8[:, ::1], b1, f8, XY, f8[:, ::1]), error_model="numpy")
def piercings(edges_m: Floats, unbounded: bool, z_m: float, slope: tuple[float, float], vectors_m: Floats) -> Floats:
    """The share of each ray before it passes through a solid part of the surface, or −1 if it does not."""
    shares = np.full(len(vectors_m), -1.0)
    for ray in range(len(vectors_m)):
        vx, vy = vectors_m[ray, 0], vectors_m[ray, 1]
        rise_m = vectors_m[ray, 2] - slope[0] * vx - slope[1] * vy
        if (z_m > 0) != (rise_m < z_m) and encloses(edges_m, vx * z_m / rise_m, vy * z_m / rise_m) != unbounded:
            shares[ray] = z_m / rise_m
    return shares


@kernel((f8[:, ::1], f8, f8, XY, f8[:, ::1], f8[::1], f8[::1]), error_model="numpy")
def add_depths(
    edges_m: Floats,
    bottom_m: float,
    top_m: float,
    slope: tuple[float, float],
    vectors_m: Floats,
    shares: Floats,
    moments: Floats,
) -> None:
    """Add the share of each ray that lies within a layer, and twice that times the share at its middle."""
    starts_inside = encloses(edges_m, 0.0, 0.0)
    for ray in range(len(vectors_m)):
        vx, vy = vectors_m[ray, 0], vectors_m[ray, 1]
        enter, leave = ray_span(bottom_m, top_m, vectors_m[ray, 2] - slope[0] * vx - slope[1] * vy)
        if enter >= leave:
            continue
        share, moment = starts_inside * (leave - enter), starts_inside * (leave * leave - enter * enter)
        for edge in range(len(edges_m)):
            ax, ay, bx, by = edges_m[edge, 0], edges_m[edge, 1], edges_m[edge, 2], edges_m[edge, 3]
            if (vx * ay - vy * ax > 0) != (vx * by - vy * bx > 0):
                turn = ax * by - ay * bx
                at = turn / (vx * (by - ay) - vy * (bx - ax))
                if 0 < at < leave:
                    at, sign = max(at, enter), -np.sign(turn)
                    share, moment = share + sign * (leave - at), moment + sign * (leave * leave - at * at)
        shares[ray] += share
        moments[ray] += moment
