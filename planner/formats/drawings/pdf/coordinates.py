"""From a PDF's own coordinates to points from the bottom left of the page as shown."""

import io
import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pypdfium2
import pypdfium2.raw as pdfium

_MOST_POINTS_PER_UNIT = 75_000  # Acrobat's limit.


@dataclass(frozen=True)
class Placing:
    """Where the axes and the origin of some coordinates lie."""

    x_axis: complex
    y_axis: complex
    origin: complex

    def of(self, points: Any) -> Any:
        return points.real * self.x_axis + points.imag * self.y_axis + self.origin

    def within(self, item: Any) -> "Placing":
        matrix = pdfium.FS_MATRIX()
        pdfium.FPDFPageObj_GetMatrix(item, matrix)
        origin = self.of(complex(matrix.e, matrix.f))
        x_axis, y_axis = (
            self.of(each) - self.origin for each in (complex(matrix.a, matrix.b), complex(matrix.c, matrix.d))
        )
        return Placing(x_axis, y_axis, origin)


def user_unit(data: bytes, document: Any, number: int) -> float:
    """Points in one of the page's units. PDFium ignores the key, but writes it out plainly in a copy of the page."""
    if b"/UserUnit" not in data and b"/ObjStm" not in data:
        return 1.0
    with pypdfium2.PdfDocument.new() as copy:
        copy.import_pages(document, [number])
        copy.save(saved := io.BytesIO())
    if not (stated := re.search(rb"/UserUnit\s+\+?(\d*\.?\d+)(\s+\d+\s+R)?", saved.getvalue())):
        return 1.0
    if stated[2]:
        stated = re.search(rb"(?<!\d)%s 0 obj\s+\+?(\d*\.?\d+)" % stated[1], saved.getvalue())
    return float(stated[1]) if stated and 0 < float(stated[1]) <= _MOST_POINTS_PER_UNIT else 1.0


def page_size(page: Any, points_per_unit: float) -> complex:
    return complex(*page.get_size()) * points_per_unit


def page_placing(page: Any, points_per_unit: float) -> Placing:
    """Cropped, and turned clockwise."""
    x0, y0, x1, y1 = page.get_bbox()
    turn = (-1j) ** (page.get_rotation() // 90) * points_per_unit
    corners = np.array([complex(x0, y0), complex(x1, y1)]) * turn
    return Placing(turn, 1j * turn, -complex(corners.real.min(), corners.imag.min()))
