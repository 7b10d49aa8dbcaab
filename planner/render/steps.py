"""Kernels that give each cell of a map its step of colour. A step of −1 stands for "leave it as it is"."""

import numpy as np
from numba import b1, f4, i8, u2

from planner.kernels.declaring import kernel
from planner.propagation.scene import Floats, Mask


@kernel((f4[:, ::1], f4[::1], i8, u2[:, ::1]))
def count_edges(values: Floats, edges: Floats, unknown: int, steps: np.ndarray) -> None:
    """How many edges each value reaches; `unknown` where it is not finite."""
    for row in range(len(values)):
        line, found = values[row], steps[row]
        for column in range(len(line)):
            found[column] = 0
        for edge in edges:
            for column in range(len(line)):
                found[column] += np.uint16(line[column] >= edge)
        if unknown >= 0:
            for column in range(len(line)):
                found[column] = found[column] if abs(line[column]) < np.inf else np.uint16(unknown)


@kernel((u2[:, ::1], i8, i8, b1[:, ::1], b1[:, ::1], i8, i8, i8))
def mark_steps(
    steps: np.ndarray, first: int, stop: int, meets: Mask, counts: Mask, otherwise: int, excused: int, clear: int
) -> None:
    """Steps from `first` to `stop` fall short. Mark where the verdict differs; what needs no coverage cannot fail."""
    for row in range(len(steps)):
        line, met, counted = steps[row], meets[row], counts[row]
        for column in range(len(line)):
            step = np.int32(line[column])
            fails = (step >= np.int32(first)) & (step < np.int32(stop))
            step = np.int32(otherwise) if (otherwise >= 0) & ~fails & ~met[column] & counted[column] else step
            step = np.int32(excused) if (excused >= 0) & fails & met[column] else step
            line[column] = np.int32(clear) if fails & ~counted[column] else step
