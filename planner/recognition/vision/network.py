"""The wall network, run in tiles. `training/` makes it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from planner.bundled import bundled_folder

STRIDE_PX = 32  # Of its coarsest level, and so of the scale's map.
COARSE_PX = 4
TILE_PX = 896
MARGIN_PX = 64
BLANK = 0.08  # A tile with less contrast than this holds nothing.


@dataclass(frozen=True)
class TileMaps:
    """Shares from 0 to 1, top row first."""

    fine: np.ndarray  # [centre line or body, row, column]
    coarse: np.ndarray  # [door, window or stairs, row, column], at a cell to `COARSE_PX` pixels.


@cache
def _session() -> Any:
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")  # The window needs the cores too.
    options.log_severity_level = 3
    model = (bundled_folder("resources") / "walls.onnx").read_bytes()
    return onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])


def run(darkness: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The fine maps, the coarse ones, and log(metres a pixel). The sides are multiples of `STRIDE_PX`."""
    fine, coarse, log_m_per_px = _session().run(
        None, {"darkness": np.ascontiguousarray(darkness[None, None], np.float32)}
    )
    return fine[0], coarse[0], log_m_per_px[0, 0]


def padded(darkness: np.ndarray, margin_px: int) -> np.ndarray:
    return np.pad(darkness, [(margin_px, margin_px + -side % STRIDE_PX) for side in darkness.shape])


def maps_of(darkness: np.ndarray, watch: Callable[[float], None]) -> TileMaps:
    """`watch` is called with the share done."""
    (rows, columns), whole = darkness.shape, padded(darkness, MARGIN_PX)
    inner = [side - 2 * MARGIN_PX for side in whole.shape]
    fine, coarse = np.zeros((2, *inner), np.float16), np.zeros((3, *(side // COARSE_PX for side in inner)), np.float16)
    corners = [(top, left) for top in range(0, inner[0], TILE_PX) for left in range(0, inner[1], TILE_PX)]
    for number, (top, left) in enumerate(corners):
        watch(number / len(corners))
        tile = whole[top : top + TILE_PX + 2 * MARGIN_PX, left : left + TILE_PX + 2 * MARGIN_PX].astype(np.float32)
        if np.ptp(tile) > BLANK:
            for target, found, cell_px in zip((fine, coarse), run(tile), (1, COARSE_PX), strict=False):
                edge = MARGIN_PX // cell_px
                kept = found[:, edge:-edge, edge:-edge]
                target[:, top // cell_px :, left // cell_px :][:, : kept.shape[1], : kept.shape[2]] = kept
    return TileMaps(fine[:, :rows, :columns], coarse[:, : -(-rows // COARSE_PX), : -(-columns // COARSE_PX)])
