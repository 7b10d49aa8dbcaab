"""Losses that saturate: W + W³/K² = S, so that past the knee K each further obstacle counts less."""

import math

import numpy as np
from numba import f4, f8

from planner.kernels.declaring import kernel
from planner.propagation.scene import Floats


@kernel((f4[::1], f8, f4[::1]), fastmath=True, error_model="numpy")
def _add_roots(sums_db: Floats, knee_db: float, loss_db: Floats) -> None:
    """u + u³ = x for a map's float32 cells: a close guess and two of Halley's steps, all of which vectorise."""
    one, three, knee, per_knee = np.float32(1), np.float32(3), np.float32(knee_db), np.float32(1 / knee_db)
    for cell in range(len(sums_db)):
        x = sums_db[cell] * per_knee
        root = np.sqrt(one + x)
        u = x / (root * np.sqrt(np.sqrt(root)))
        for _ in range(2):
            excess, slope = u + u * u * u - x, one + three * u * u
            u -= excess * slope / (slope * slope - three * u * excess)
        loss_db[cell] += u * knee


def add_saturated(loss_db: Floats, sums_db: Floats, knee_db: float) -> None:
    if sums_db.dtype == np.float32:
        _add_roots(sums_db.reshape(-1), knee_db, loss_db.reshape(-1))
    else:
        scale_db = 2 * knee_db / math.sqrt(3)
        loss_db += scale_db * np.sinh(np.arcsinh(3 * sums_db / scale_db) / 3)
