"""A page's texts, a line each. PDFs set letters one by one, so lines are found by where the letters lie."""

import cmath
import ctypes
from typing import Any

import numpy as np
import pypdfium2.raw as pdfium

from planner.formats.drawings.pdf.coordinates import Placing
from planner.formats.drawings.pdf.visibility import Appearance
from planner.recognition.sheet import Text

MAX_LETTERS = 200_000
CAPITAL_SHARE = 0.62  # Of a font's line height.
MAX_GAP, WORD_GAP, MAX_RISE = 0.7, 0.14, 0.45  # In line heights.


def shown_letters(letters: Any, placing: Placing, appearance: Appearance) -> tuple[list[int], int]:
    """The indices of those that a viewer shows, and the number of the others. `letters` is the page's text page."""
    items: dict[int | None, tuple[Any, list[int]]] = {}
    for index in range(min(letters.count_chars(), MAX_LETTERS)):
        code = pdfium.FPDFText_GetUnicode(letters, index)
        is_letter = code <= 0x10FFFF and chr(code).isprintable() and not chr(code).isspace()
        if is_letter and (item := pdfium.FPDFText_GetTextObject(letters, index)):
            items.setdefault(ctypes.cast(item, ctypes.c_void_p).value, (item, []))[1].append(index)
    if not items:
        return [], 0
    boxes = [np.array([letters.get_charbox(each, loose=True) for each in indices]) for _, indices in items.values()]
    corners = np.array([(complex(*box[:, :2].min(axis=0)), complex(*box[:, 2:].max(axis=0))) for box in boxes])
    is_shown = appearance.shown_texts([item for item, _ in items.values()], placing.of(corners))
    shown = sorted(
        index for (_, indices), each in zip(items.values(), is_shown, strict=True) if each for index in indices
    )
    return shown, sum(map(len, boxes)) - len(shown)


def page_texts(letters: Any, indices: list[int], placing: Placing) -> tuple[Text, ...]:
    box, points_per_unit = pdfium.FS_RECTF(), abs(placing.x_axis)
    lines: list[list[Any]] = []  # Each has its words, start, end, height and heading.
    for index in indices:
        code = pdfium.FPDFText_GetUnicode(letters, index)
        pdfium.FPDFText_GetLooseCharBox(letters, index, ctypes.byref(box))
        along = cmath.rect(1, -pdfium.FPDFText_GetCharAngle(letters, index))
        diagonal = complex(box.right - box.left, box.top - box.bottom)
        size = diagonal * points_per_unit
        width, height = (size.real, size.imag) if abs(along.real) > abs(along.imag) else (size.imag, size.real)
        middle = placing.of(complex(box.left, box.bottom) + diagonal / 2)
        heading = (placing.of(along) - placing.origin) / points_per_unit
        start, end = middle - heading * width / 2, middle + heading * width / 2
        if height <= 0:
            continue
        step = (start - lines[-1][2]) / heading / height if lines and abs(lines[-1][4] - heading) < 0.05 else 9j
        if -MAX_GAP < step.real < MAX_GAP and abs(step.imag) < MAX_RISE:
            lines[-1][0] += " " * (step.real > WORD_GAP) + chr(code)
            lines[-1][2] = end
        else:
            lines.append([chr(code), start, end, height, heading])
    return tuple(
        Text(words, (start + end) / 2, CAPITAL_SHARE * height, heading, abs(end - start))
        for words, start, end, height, heading in lines
    )
