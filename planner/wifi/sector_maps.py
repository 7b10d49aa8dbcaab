"""A sector antenna's pattern over a whole map in one pass. Two library arctangents a cell cost more than the walls."""

import math
from typing import Any

import numpy as np
from numba import f4, f8

from planner.kernels.declaring import kernel
from planner.wifi.antennas import DB_AT_BEAMWIDTH, SECTOR_BACK_DB, Floats

# Abramowitz and Stegun, 4.4.49: arctan x / x in powers of x², the highest first, to within 2e-8 up to x = 1.
_SERIES = tuple(
    np.float32(each)
    for each in (
        *(0.0028662257, -0.0161657367, 0.0429096138, -0.0752896400),
        *(0.1065626393, -0.1420889944, 0.1999355085, -0.3333314528, 1.0),
    )
)


@kernel(fastmath=True, error_model="numpy", inline="always")
def _off_axis_rad(aside: Any, ahead: Any) -> Any:
    y, x = abs(aside), abs(ahead)
    ratio = min(x, y) / max(max(x, y), np.float32(1e-20))
    s, c = ratio * ratio, _SERIES
    high = (((c[0] * s + c[1]) * s + c[2]) * s + c[3]) * s + c[4]
    angle = ratio * ((((high * s + c[5]) * s + c[6]) * s + c[7]) * s + c[8])
    angle = np.float32(math.pi / 2) - angle if y > x else angle
    return np.float32(math.pi) - angle if ahead < 0 else angle


@kernel((f4[::1], f4[::1], f8, f8, f8, f8), fastmath=True, error_model="numpy")
def sector_map_db(
    east_m: Floats, north_m: Floats, rise_m: float, azimuth_deg: float, tilt_deg: float, beamwidth_deg: float
) -> Floats:
    """What `sector_db` gives, for the float32 axes of a grid."""
    out = np.empty((len(north_m), len(east_m)), np.float32)
    sine, cosine = np.float32(math.sin(math.radians(azimuth_deg))), np.float32(math.cos(math.radians(azimuth_deg)))
    dip, level = np.float32(math.sin(math.radians(tilt_deg))), np.float32(math.cos(math.radians(tilt_deg)))
    per_rad2, up_m = np.float32(DB_AT_BEAMWIDTH / math.radians(beamwidth_deg) ** 2), np.float32(rise_m)
    for row in range(len(north_m)):
        line, y_m = out[row], north_m[row]
        for column in range(len(east_m)):
            out_m, right_m = east_m[column] * sine + y_m * cosine, east_m[column] * cosine - y_m * sine
            ahead_m = out_m * level - up_m * dip
            around = _off_axis_rad(right_m, ahead_m)
            below = _off_axis_rad(out_m * dip + up_m * level, np.sqrt(ahead_m * ahead_m + right_m * right_m))
            line[column] = -min(per_rad2 * (around * around + below * below), np.float32(SECTOR_BACK_DB))
    return out
