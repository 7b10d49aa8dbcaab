"""A page's texts, a line each. PDFs set letters one by one, so lines are found by where the letters lie."""

import cmath
import ctypes
from typing import Any

import pypdfium2.raw as pdfium

from planner.formats.drawings.pdf.paths import page_placing
from planner.recognition.sheet import Text

MAX_LETTERS = 200_000
CAPITAL_SHARE = 0.62  # Of a font's line height.
MAX_GAP, WORD_GAP, MAX_RISE = 0.7, 0.14, 0.45  # In line heights.


def page_texts(page: Any, letters: Any) -> tuple[Text, ...]:
    """`letters` is the page's text page."""
    placing, box = page_placing(page), pdfium.FS_RECTF()
    lines: list[list[Any]] = []  # Each has its words, start, end, height and heading.
    for index in range(min(letters.count_chars(), MAX_LETTERS)):
        code = pdfium.FPDFText_GetUnicode(letters, index)
        if code > 0x10FFFF or not chr(code).isprintable() or chr(code).isspace():
            continue
        pdfium.FPDFText_GetLooseCharBox(letters, index, ctypes.byref(box))
        along = cmath.rect(1, -pdfium.FPDFText_GetCharAngle(letters, index))
        size = complex(box.right - box.left, box.top - box.bottom)
        width, height = (size.real, size.imag) if abs(along.real) > abs(along.imag) else (size.imag, size.real)
        middle, heading = placing.of(complex(box.left, box.bottom) + size / 2), placing.of(along) - placing.origin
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
