"""The map kernel for losses that grow with the angle at which a ray meets a wall."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import f4, f8, i8, types
from numba.extending import intrinsic

from planner.kernels.declaring import kernel
from planner.propagation.scene import Floats, Indices
from planner.propagation.shadows import END_ROW, FIRST_ROW, NORMAL_X, NORMAL_Y, add_flat, interval, sides_of

_MIN_PARALLEL_WALLS = 24  # From here one prefix sum for a direction beats filling each interval.
_LANES = 16
_BLOCK_ROWS = 32  # Their sums stay in the cache while every shadow is drawn on them.


@kernel(fastmath=True, error_model="numpy")
def _add_scaled(
    out: Floats, sums: Floats, range_m: Floats, x_m: Floats, nx: float, b: float, cap: float, level: float
) -> None:
    """`sums` is left clear."""
    for i in range(len(out)):
        out[i] += level + sums[i] * min(range_m[i] / max(abs(nx * x_m[i] + b), np.float32(1e-9)), cap)
        sums[i] = 0


@intrinsic
def _add_lanes(context: Any, rows: Any, x_m: Any, at: Any, cells: Any, numbers: Any) -> Any:
    """For _LANES cells from `column`, where start ≤ cell < end: sums += weight / max(nx·x + b, least).

    `rows` is (sums, least), `at` is where the row begins in them, `cells` is (column, start, end), and `numbers` is
    (weight, nx, b). Most intervals are too short for the loops that LLVM vectorises by itself.
    """

    def emit(target: Any, builder: Any, signature: Any, arguments: Any) -> None:
        def lanes_at(array: Any, offset: Any) -> Any:
            data = target.make_array(x_m)(target, builder, array).data
            return builder.bitcast(builder.gep(data, [offset]), ir.VectorType(ir.FloatType(), _LANES).as_pointer())

        def repeated(value: Any) -> Any:
            unset, zero = ir.Constant(ir.VectorType(value.type, _LANES), ir.Undefined), ir.IntType(32)(0)
            everywhere = ir.Constant(ir.VectorType(ir.IntType(32), _LANES), None)
            return builder.shuffle_vector(builder.insert_element(unset, value, zero), unset, everywhere)

        (sums, least), (column, start, end), (weight, nx, b) = (
            [builder.extract_value(arguments[place], each) for each in range(count)]
            for place, count in ((0, 2), (3, 3), (4, 3))
        )
        wide_column = builder.sext(column, ir.IntType(64))
        offset = builder.add(arguments[2], wide_column)
        x, floor = (builder.load(lanes_at(*e), align=4) for e in ((arguments[1], wide_column), (least, offset)))
        across = builder.fadd(builder.fmul(repeated(nx), x), repeated(b))
        share = builder.fdiv(repeated(weight), builder.select(builder.fcmp_ordered(">", across, floor), across, floor))
        lane_numbers = ir.Constant(ir.VectorType(ir.IntType(32), _LANES), list(range(_LANES)))
        cell = builder.add(repeated(column), lane_numbers)
        within = builder.and_(
            builder.icmp_signed(">=", cell, repeated(start)), builder.icmp_signed("<", cell, repeated(end))
        )
        added, place = builder.select(within, share, ir.Constant(share.type, None)), lanes_at(sums, offset)
        builder.store(builder.fadd(builder.load(place, align=4), added), place, align=4)

    return types.void(rows, x_m, types.int64, types.UniTuple(types.int32, 3), types.UniTuple(types.float32, 3)), emit


@kernel(error_model="numpy")
def _add_singly(
    shadows: Floats,
    weights: Floats,
    level: float,
    cap: float,
    x_m: Floats,
    y_m: Floats,
    range_m: Floats,
    first_row: int,
    out: Floats,
) -> None:
    """min(|v| / v·n, cap) is |v| / max(v·n, |v| / cap), so the length is applied once, to the sum."""
    rows, columns = out.shape
    stride = -(-columns // _LANES) * _LANES
    sums, least = np.zeros(_BLOCK_ROWS * stride, np.float32), np.ones(_BLOCK_ROWS * stride, np.float32)
    padded_m, per_cap = np.zeros(stride, np.float32), np.float32(1 / cap)
    starts, ends = np.empty(_BLOCK_ROWS, np.int32), np.empty(_BLOCK_ROWS, np.int32)
    for column in range(columns):
        padded_m[column] = x_m[column]
    for top in range(0, rows, _BLOCK_ROWS):
        bottom = min(top + _BLOCK_ROWS, rows)
        for row in range(top, bottom):
            base, y = np.uintp((row - top) * stride), np.uintp(row)
            for x in range(np.uintp(columns)):
                least[base + x] = max(range_m[y, x] * per_cap, np.float32(1e-9))
        for s in range(len(shadows)):
            first = max(top, int(shadows[s, FIRST_ROW]) - first_row)
            count = min(bottom, int(shadows[s, END_ROW]) - first_row) - first
            if count <= 0:
                continue
            sides, weight = sides_of(shadows, s), np.float32(weights[s])
            nx, ny = np.float32(shadows[s, NORMAL_X]), np.float32(shadows[s, NORMAL_Y])
            for i in range(np.int32(count)):
                starts[np.uintp(i)], ends[np.uintp(i)] = interval(sides, np.int32(first + first_row) + i, columns)
            for j in range(np.uintp(count)):
                start, end, numbers = starts[j], ends[j], (weight, nx, ny * y_m[np.uintp(first) + j])
                for column in range(start & -_LANES, end, _LANES):
                    at = (first - top + np.int64(j)) * stride
                    _add_lanes((sums, least), padded_m, at, (np.int32(column), start, end), numbers)
        for row in range(top, bottom):
            base, y = np.uintp((row - top) * stride), np.uintp(row)
            for x in range(np.uintp(columns)):
                out[y, x] += sums[base + x] * range_m[y, x] + np.float32(level)
                sums[base + x] = 0


@kernel((f8[:, ::1], f8[::1], f8, i8[::1], f8, f4[::1], f4[::1], f4[:, ::1], i8, f4[:, ::1]))
def add_slanted(
    shadows: Floats,
    weights: Floats,
    level: float,
    directions: Indices,
    max_factor: float,
    x_m: Floats,
    y_m: Floats,
    range_m: Floats,
    first_row: int,
    out: Floats,
) -> None:
    """Add to each cell a level and the sum of weight × min(1 / cos θ, max_factor), with cos θ = |v·n| / |v|.

    Parallel walls share the factor, so each common direction costs one flat sum and one pass.
    """
    cap, sizes = np.float32(max_factor), np.bincount(directions)
    common = np.nonzero(sizes >= _MIN_PARALLEL_WALLS)[0]
    sums = np.zeros((len(out) * (len(common) > 0), out.shape[1]), np.float32)
    for direction in common:
        members = np.nonzero(directions == direction)[0]
        add_flat(shadows[members], weights[members], 0.0, first_row, sums)
        nx, ny = np.float32(shadows[members[0], NORMAL_X]), shadows[members[0], NORMAL_Y]
        for row in range(len(out)):
            _add_scaled(out[row], sums[row], range_m[row], x_m, nx, np.float32(ny * y_m[row]), cap, np.float32(level))
        level = 0.0
    rest = np.nonzero(sizes[directions] < _MIN_PARALLEL_WALLS)[0]
    if not len(common):
        _add_singly(shadows, weights, level, max_factor, x_m, y_m, range_m, first_row, out)
    elif len(rest):
        _add_singly(shadows[rest], weights[rest], level, max_factor, x_m, y_m, range_m, first_row, out)
