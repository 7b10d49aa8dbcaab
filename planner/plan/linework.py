"""An imported drawing's own lines, kept to show behind the walls."""

import zlib
from typing import Annotated

import numpy as np
from msgspec import Meta

from planner.errors import InputError
from planner.plan.values import Value

MAX_LINES = 300_000
_BYTES_PER_LINE = 16


class Linework(Value, frozen=True):
    """In the drawing's coordinates, so that it follows the floor's `origin_m` and `metres_per_unit`."""

    corner: tuple[float, float]
    packed: bytes  # zlib over little-endian float32 rows of x1, y1, x2, y2, measured from the corner.
    opacity: Annotated[float, Meta(ge=0, le=1)] = 0.35

    @staticmethod
    def of(segments: np.ndarray) -> "Linework | None":
        """From [n, 4] or [n, 2, 2] segments. Past the limit, the shortest are left out."""
        rows = segments.reshape(-1, 4)
        if not len(rows):
            return None
        rows = rows[np.sort(np.argsort(-np.hypot(*(rows[:, 2:] - rows[:, :2]).T), kind="stable")[:MAX_LINES])]
        x, y = rows.reshape(-1, 2).min(axis=0).tolist()
        return Linework((x, y), zlib.compress((rows - (x, y, x, y)).astype("<f4").tobytes()))

    def segments(self) -> np.ndarray:
        """[n, 4]"""
        unpacker = zlib.decompressobj()
        try:
            data = unpacker.decompress(self.packed, MAX_LINES * _BYTES_PER_LINE + 1)
        except zlib.error:
            data = b""
        if not data or not unpacker.eof or len(data) % _BYTES_PER_LINE:
            raise InputError("the drawing's stored lines are damaged")
        rows = np.frombuffer(data, "<f4").reshape(-1, 4)
        return rows[np.isfinite(rows).all(axis=1)] + np.array(self.corner * 2)
