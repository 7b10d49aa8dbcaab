"""A PDF's pages, and how they look."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from PIL import Image

from planner.errors import InputError
from planner.formats.drawings.pdf.guarded_load import check_loadable
from planner.formats.drawings.picture import PicturePixels, as_file
from planner.plan.values import Bounds

PICTURE_SIDE_PX = 4500
SHARPER = 2.0  # Thin lines are drawn a pixel wide, so a page is drawn larger and then reduced.
MAX_DRAWN_PIXELS = 40_000_000
KEPT_SIDE_PX = 3600  # The whole page is drawn once at this size, for all the small views of it.

_pdfium_lock = threading.Lock()  # PDFium is not thread-safe.


@contextmanager
def opened(data: bytes) -> Iterator[Any]:
    import pypdfium2

    with _pdfium_lock:
        try:
            with pypdfium2.PdfDocument(data) as document:
                yield document
        except pypdfium2.PdfiumError as error:
            is_locked = any(word in str(error).lower() for word in ("password", "security"))
            cause = "it is encrypted: save a copy with no password" if is_locked else "it is damaged, or not a PDF"
            raise InputError(cause) from None


@contextmanager
def opened_page(data: bytes, number: int) -> Iterator[Any]:
    check_loadable(data, number)
    with opened(data) as document:
        yield document[number]


def pdf_page_count(data: bytes) -> int:
    with opened(data) as document:
        return len(document)


@dataclass(eq=False)
class PagePixels:
    """In points, from the bottom left of the page as shown."""

    data: bytes
    page: int
    size: complex
    points_per_unit: float  # Of the page's own units.
    finest_px_per_unit: float = 20.0
    _kept: dict[Bounds, Image.Image] = field(default_factory=dict)

    @staticmethod
    def of(data: bytes, page: int) -> "PagePixels":
        from planner.formats.drawings.pdf.coordinates import page_size, user_unit

        with opened_page(data, page) as loaded:
            points_per_unit = user_unit(data, loaded.pdf, page)
            return PagePixels(data, page, page_size(loaded, points_per_unit), points_per_unit)

    def _drawn(self, bounds: Bounds, px_per_unit: float) -> Image.Image:
        x0, y0, x1, y1 = bounds
        px_per_unit = min(px_per_unit, (MAX_DRAWN_PIXELS / (x1 - x0) / (y1 - y0)) ** 0.5)
        margins = [each / self.points_per_unit for each in (x0, y0, self.size.real - x1, self.size.imag - y1)]
        with opened_page(self.data, self.page) as page:
            bitmap = page.render(px_per_unit * self.points_per_unit, crop=margins, rev_byteorder=True)
            return bitmap.to_pil().convert("RGB")

    def colours(self, bounds: Bounds, size_px: tuple[int, int]) -> np.ndarray:
        longest = max(bounds[2] - bounds[0], bounds[3] - bounds[1])
        if max(size_px) > KEPT_SIDE_PX / 1.4:
            drawn = self._drawn(bounds, SHARPER * max(size_px) / longest)
        elif (kept := self._kept.get(bounds)) is not None:
            drawn = kept
        else:
            drawn = self._drawn(bounds, KEPT_SIDE_PX / longest)
            self._kept = {bounds: drawn}
        return np.asarray(drawn.resize(size_px, Image.Resampling.BICUBIC, reducing_gap=2))

    def redrawn(self, colours: np.ndarray, size: complex) -> PicturePixels:
        return PicturePixels.redrawn(colours, size)

    def picture(self, bounds: Bounds) -> tuple[bytes, tuple[int, int]]:
        """A part of the page is as sharp as it would be in a picture of the whole."""
        drawn = self._drawn(bounds, PICTURE_SIDE_PX / max(self.size.real, self.size.imag))
        return as_file(drawn), drawn.size
