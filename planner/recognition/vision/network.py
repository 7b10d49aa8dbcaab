"""The network that sees plans, run in tiles. `training/` makes it."""

import json
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import cv2
import numpy as np

from planner.bundled import bundled_folder
from planner.offline import open_network

M_PER_PX = 0.038  # The size that it sees best.
STRIDE_PX = 32  # Of its coarsest level, and so of the maps about the scale.
COARSE_PX = 4
FINE_MAPS = ("centre", "body")  # The others have a cell to `COARSE_PX` pixels.
TILE_PX, MARGIN_PX = 768, 64
BLANK_LEVELS = 12  # A tile with less contrast than this holds nothing.
DARK_PAPER = 110
MIN_CONTRAST = 90


@cache
def _network() -> tuple[Any, list[str]]:
    session = open_network((bundled_folder("resources") / "walls.onnx").read_bytes())
    facts = session.get_modelmeta().custom_metadata_map
    return session, [*json.loads(facts["fine_maps"]), *json.loads(facts["coarse_maps"])]


def run(picture: np.ndarray) -> tuple[dict[str, np.ndarray], np.ndarray]:
    """Its maps by name, and the logarithms of `Apparent`'s three figures. The sides are multiples of `STRIDE_PX`."""
    session, names = _network()
    fine, coarse, scales = session.run(None, {"picture": np.ascontiguousarray(picture)})
    return dict(zip(names, (*fine, *coarse), strict=True)), scales


def levelled(picture: np.ndarray) -> np.ndarray:
    """White paper and dark ink, however faint the print, and whichever way round."""
    grey = cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY)[::2, ::2]
    is_dark, levels = np.percentile(grey[::4, ::4], 75) < DARK_PAPER, np.arange(256)
    counts = np.cumsum(np.bincount(grey.ravel(), minlength=256)[:: -1 if is_dark else 1])
    ink, paper = np.searchsorted(counts, np.array([0.002, 0.93]) * grey.size)
    table = 255 - (paper - levels) * 255 / max(paper - ink, MIN_CONTRAST)
    return cv2.LUT(picture, table.clip(0, 255).astype(np.uint8)[:: -1 if is_dark else 1].copy())


def padded(picture: np.ndarray, margin_px: int) -> np.ndarray:
    """With the colour of its own edges, to a whole number of strides."""
    ground = np.percentile(np.concatenate([picture[0], picture[-1], picture[:, 0], picture[:, -1]]), 70, axis=0)
    bottom, right = (margin_px + -(side + 2 * margin_px) % STRIDE_PX for side in picture.shape[:2])
    return cv2.copyMakeBorder(picture, margin_px, bottom, margin_px, right, cv2.BORDER_CONSTANT, None, ground.tolist())


def tiles_of(picture: np.ndarray, most_px: int, margin_px: int) -> Iterator[tuple[float, int, int, np.ndarray]]:
    """The share done, and the row, the column and the pixels, with margins, of each tile that is not blank."""
    whole = padded(picture, margin_px)
    rows, columns = (-(-side // -(-side // most_px) // STRIDE_PX) * STRIDE_PX for side in picture.shape[:2])
    corners = [(top, left) for top in range(0, picture.shape[0], rows) for left in range(0, picture.shape[1], columns)]
    for number, (top, left) in enumerate(corners):
        tile = whole[top : top + rows + 2 * margin_px, left : left + columns + 2 * margin_px]
        if max(np.ptp(tile[..., channel]) for channel in range(3)) > BLANK_LEVELS:
            yield number / len(corners), top, left, tile


def maps_of(picture: np.ndarray, watch: Callable[[float], None]) -> dict[str, np.ndarray]:
    """Shares from 0 to 255, top row first. `watch` is called with the share done."""
    cells_px = {name: 1 if name in FINE_MAPS else COARSE_PX for name in _network()[1]}
    maps = {name: np.zeros([-(-side // px) for side in picture.shape[:2]], np.uint8) for name, px in cells_px.items()}
    for done, top, left, tile in tiles_of(picture, TILE_PX, MARGIN_PX):
        watch(done)
        for name, shares in run(tile)[0].items():
            edge = MARGIN_PX // cells_px[name]
            kept = shares[edge:-edge, edge:-edge]
            target = maps[name][top // cells_px[name] :, left // cells_px[name] :][: kept.shape[0], : kept.shape[1]]
            target[:] = 255 * kept[: target.shape[0], : target.shape[1]]
    return maps
