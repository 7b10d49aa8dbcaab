"""A map's cells as pixels, with the steps of colour meeting along sharp, smooth lines at any zoom."""

import numpy as np
from numba import f4, f8, u2, u4

from planner.kernels.declaring import kernel
from planner.propagation.scene import Floats


@kernel((u2[:, ::1], f4[:, ::1], f4[::1], u4[::1], f8[::1], f8[::1], u4[:, ::1]))
def fill_pixels(
    steps: np.ndarray,
    values: Floats,
    edges: Floats,
    colours: np.ndarray,
    rows: Floats,
    columns: Floats,
    out: np.ndarray,
) -> None:
    """`rows` and `columns` give each pixel's place among the cells' centres."""
    last_row, last_column = steps.shape[0] - 1, steps.shape[1] - 1
    lefts = np.empty(len(columns), np.int32)
    stops = np.empty(len(columns), np.int32)  # Where the run of pixels between the same four cells ends.
    for x in range(len(columns) - 1, -1, -1):
        lefts[x] = min(max(int(columns[x]), 0), last_column)
        stops[x] = stops[x + 1] if x + 1 < len(columns) and lefts[x + 1] == lefts[x] else x + 1
    for y in range(len(rows)):
        low = min(max(int(rows[y]), 0), last_row)
        high, up = min(low + 1, last_row), min(max(rows[y] - low, 0.0), 1.0)
        start = 0
        while start < len(columns):
            left, stop = lefts[start], stops[start]
            right = min(left + 1, last_column)
            a, b, c, d = steps[low, left], steps[low, right], steps[high, left], steps[high, right]
            least, most = min(a, b, c, d), max(a, b, c, d)
            for x in range(start, stop):
                step = a
                if least != most:
                    across = min(max(columns[x] - left, 0.0), 1.0)
                    wa, wb, wc, wd = (1 - up) * (1 - across), (1 - up) * across, up * (1 - across), up * across
                    if most == least + 1 and most <= len(edges):
                        value = wa * values[low, left] + wb * values[low, right]
                        value += wc * values[high, left] + wd * values[high, right]
                        step = most if value >= edges[least] else least
                    else:  # A jump, as at a wall: the nearer side wins, with no colours in between.
                        best = 0.0
                        for each in (a, b, c, d):
                            weight = wa * (a == each) + wb * (b == each) + wc * (c == each) + wd * (d == each)
                            if weight > best:
                                step, best = each, weight
                out[y, x] = colours[step]
            start = stop
