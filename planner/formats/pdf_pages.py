"""A PDF's pages as pixels."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from planner.errors import InputError
from planner.formats.files import naming, read_bytes

_pdfium_lock = threading.Lock()  # PDFium is not thread-safe.


@contextmanager
def _document(path: Path) -> Iterator[Any]:
    import pypdfium2

    with naming(path), _pdfium_lock:
        try:
            with pypdfium2.PdfDocument(read_bytes(path)) as document:
                yield document
        except pypdfium2.PdfiumError as error:
            cause = "it needs a password" if "password" in str(error).lower() else "it is damaged, or not a PDF"
            raise InputError(cause) from None


def page_count(path: Path) -> int:
    with _document(path) as document:
        return len(document)


def render_page(path: Path, page: int, longest_side_px: int) -> NDArray[np.uint8]:
    """[row, column, RGB]. Pages count from 0."""
    with _document(path) as document:
        sheet = document[page]
        bitmap = sheet.render(scale=longest_side_px / max(sheet.get_size()), rev_byteorder=True)
        return np.array(bitmap.to_numpy()[..., :3])
