"""Where the lines of text lie in a picture."""

import cmath
import math
from dataclasses import dataclass
from functools import cache
from importlib.metadata import distribution
from typing import Any

import cv2
import numpy as np

from planner.offline import open_network
from planner.progress import Progress
from planner.recognition.vision.network import tiles_of

TILE_PX, MARGIN_PX = 768, 32
EDGE, SURE = 0.3, 0.5
GROWTH = 1.6  # The network marks each line's core, smaller by this times its area over its perimeter.
LEVEL_RAD = math.radians(4)


@dataclass(frozen=True)
class Box:
    """In pixels, as column + i × row."""

    middle: complex
    heading: complex  # Along its longer side: rightwards, or else up.
    size: complex  # Along and across.


def published_model(name: str) -> bytes:
    return distribution("rapidocr").locate_file(f"rapidocr/models/PP-OCRv6_{name}_small.onnx").read_bytes()  # type: ignore[attr-defined]


@cache
def _detector() -> Any:
    return open_network(published_model("det"))


def network_input(pictures: np.ndarray) -> np.ndarray:
    """From [picture, row, column, red green or blue]."""
    return pictures[..., ::-1].transpose(0, 3, 1, 2) / np.float32(127.5) - 1


def find_boxes(picture: np.ndarray, progress: Progress) -> list[Box]:
    shares = np.zeros(picture.shape[:2], np.float32)
    for done, top, left, tile in tiles_of(picture, TILE_PX, MARGIN_PX):
        progress(done, "Looking for words")
        found = _detector().run(None, {"x": network_input(tile[None])})[0][
            0, 0, MARGIN_PX:-MARGIN_PX, MARGIN_PX:-MARGIN_PX
        ]
        target = shares[top : top + found.shape[0], left : left + found.shape[1]]
        target[:] = found[: target.shape[0], : target.shape[1]]
    boxes = []
    for outline in cv2.findContours((shares > EDGE).view(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]:
        x, y, columns, rows = cv2.boundingRect(outline)
        own = shares[y : y + rows, x : x + columns]
        if min(columns, rows) > 2 and own[own > EDGE].mean() > SURE:
            boxes.append(_box_round(outline))
    return boxes


def _box_round(outline: np.ndarray) -> Box:
    _, (first, second), degrees = cv2.minAreaRect(outline)
    turn_rad = math.radians(degrees + 90 * (first < second))
    askew_rad = (turn_rad + math.pi / 4) % (math.pi / 2) - math.pi / 4
    if abs(askew_rad) * max(first, second) < max(LEVEL_RAD * min(first, second), 2) or max(first, second) < 1.5 * min(
        first, second
    ):
        turn_rad -= askew_rad
    heading = cmath.rect(1, turn_rad)
    heading = -heading if (heading * cmath.rect(1, 0.3)).real < 0 else heading
    local = (outline[:, 0] @ np.array([1, 1j])) / heading
    low, high = complex(local.real.min(), local.imag.min()), complex(local.real.max(), local.imag.max())
    size = high - low + 1 + 1j
    grown = GROWTH * size.real * size.imag / (size.real + size.imag)
    return Box((low + high) / 2 * heading, heading, size + grown * (1 + 1j))
