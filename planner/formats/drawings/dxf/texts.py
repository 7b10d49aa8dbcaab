"""Where the middle of a text lies. There are no fonts to measure it with, so its size is an estimate."""

import cmath
import math
import unicodedata
from typing import Any

from planner.recognition.sheet import Text

LETTER_WIDTH = 0.75  # In heights.
LINE_PITCH = 5 / 3
LEFT, RIGHT, STRETCHED = 0, 2, (3, 5)  # A one-line text's alignments. The others centre it.


def placed_text(entity: Any, words: str) -> Text:
    dxf, lines = entity.dxf, words.splitlines()
    letters = max(sum(1 + (unicodedata.east_asian_width(each) == "W") / 2 for each in line) for line in lines)
    if entity.dxftype() == "MTEXT":
        height, (row, column) = abs(dxf.char_height), divmod(dxf.attachment_point - 1, 3)
        size = complex(letters * LETTER_WIDTH, 1 + (len(lines) - 1) * LINE_PITCH) * height
        to_middle = complex((1 - column) * size.real, (row - 1) * size.imag) / 2
        return Text(words, _point(dxf.insert) + to_middle * cmath.rect(1, math.radians(entity.get_rotation())), height)
    height, anchor = abs(dxf.height), _point(dxf.insert)
    if (dxf.halign or dxf.valign) and dxf.hasattr("align_point"):
        anchor = (anchor + _point(dxf.align_point)) / 2 if dxf.halign in STRETCHED else _point(dxf.align_point)
    across = {LEFT: 1, RIGHT: -1}.get(dxf.halign, 0) * letters * LETTER_WIDTH * dxf.width
    up = {2: 0, 3: -1}.get(dxf.valign, 1)
    middle = anchor + complex(across, up) * height / 2 * cmath.rect(1, math.radians(dxf.rotation))
    return Text(words, _point(entity.ocs().to_wcs((middle.real, middle.imag, dxf.insert.z))), height)


def _point(vertex: Any) -> complex:
    return complex(vertex.x, vertex.y)
