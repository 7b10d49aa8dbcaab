"""The distance term of a whole map in one pass. A logarithm a cell costs more than the walls do."""

import math
from typing import Any

import numpy as np
from numba import f4, f8, types
from numba.extending import intrinsic

from planner.kernels.declaring import kernel
from planner.propagation.scene import Floats

_MANTISSA_BITS = 23
_ROOT_HALF_BITS = 0x3F3504F3  # √½ as a float32


@intrinsic
def _bits(typing_context: Any, value: Any) -> Any:
    def reinterpret(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.bitcast(arguments[0], context.get_value_type(signature.return_type))

    return (types.int32(value) if value == types.float32 else types.float32(value)), reinterpret


@kernel(fastmath=True, error_model="numpy", inline="always")
def fast_log(value: Any) -> Any:
    """ln to float32 precision, without a library call, so that LLVM vectorises the loop around it."""
    bits = _bits(value)
    octave = np.int32(np.int32(bits - _ROOT_HALF_BITS) >> _MANTISSA_BITS)
    mantissa = _bits(np.int32(bits - (octave << _MANTISSA_BITS)))  # From √½ to √2.
    s = (mantissa - np.float32(1)) / (mantissa + np.float32(1))
    s2 = s * s
    series = np.float32(2) + s2 * (np.float32(2 / 3) + s2 * (np.float32(2 / 5) + s2 * np.float32(2 / 7)))
    return s * series + np.float32(octave) * np.float32(math.log(2))


@kernel((f4[::1], f4[::1], f8, f8, f8, f8), fastmath=True, error_model="numpy")
def two_slopes_db(east_m: Floats, north_m: Floats, rise_m: float, n1: float, n2: float, break_m: float) -> Floats:
    """10 n1 log d up to the break and slope n2 beyond, with d held at 1 m or more."""
    out = np.empty((len(north_m), len(east_m)), np.float32)
    far, extra = np.float32(5 * n2 / math.log(10)), np.float32(5 * (n1 - n2) / math.log(10))
    at_break = np.float32(2 * math.log(break_m))
    for row in range(len(north_m)):
        line, across = out[row], np.float32(north_m[row] ** 2 + rise_m**2)
        for column in range(len(east_m)):
            level = fast_log(max(east_m[column] * east_m[column] + across, np.float32(1)))
            line[column] = far * level + extra * min(level, at_break)
    return out


@kernel((f4[::1], f4[::1], f8), fastmath=True)
def ranges_m(east_m: Floats, north_m: Floats, rise_m: float) -> Floats:
    out = np.empty((len(north_m), len(east_m)), np.float32)
    for row in range(len(north_m)):
        line, across = out[row], np.float32(north_m[row] ** 2 + rise_m**2)
        for column in range(len(east_m)):
            line[column] = np.sqrt(east_m[column] * east_m[column] + across)
    return out
