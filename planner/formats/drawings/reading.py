"""Any drawing, picture or PDF to a `Sheet`, by the file's ending."""

from dataclasses import replace
from pathlib import Path

from planner.errors import InputError
from planner.formats.drawings.suffixes import PDF_SUFFIX, PICTURE_SUFFIXES, SVG_SUFFIXES
from planner.formats.files import read_bytes
from planner.progress import Progress, no_progress
from planner.recognition.sheet import Pixels, Sheet

MAX_PICTURE_BYTES = 200_000_000


def page_count(path: Path) -> int:
    if path.suffix.lower() == PDF_SUFFIX:
        from planner.formats.drawings.pdf.pages import pdf_page_count

        return pdf_page_count(read_bytes(path))
    if path.suffix.lower() in PICTURE_SUFFIXES:
        from planner.formats.drawings.picture import picture_page_count

        return picture_page_count(read_bytes(path, MAX_PICTURE_BYTES))
    return 1


def read_pixels(path: Path, page: int) -> Pixels:
    """Only how a picture or a page looks."""
    if path.suffix.lower() == PDF_SUFFIX:
        from planner.formats.drawings.pdf.pages import PagePixels

        return PagePixels.of(read_bytes(path), page - 1)
    pixels = read_sheet(path, page=page).pixels
    assert pixels
    return pixels


def read_sheet(path: Path, progress: Progress = no_progress, code_page: str | None = None, page: int = 1) -> Sheet:
    """Pages count from 1. Each reader is slow to load, so only the one that is needed is."""
    count = page_count(path)
    if not 1 <= page <= count:
        raise InputError(f"there is no page {page}: it has {f'pages 1 to {count}' if count > 1 else 'only page 1'}")
    if path.suffix.lower() == PDF_SUFFIX:
        from planner.formats.drawings.pdf.reading import read_page

        return read_page(read_bytes(path), page - 1, progress)
    if path.suffix.lower() in SVG_SUFFIXES:
        from planner.formats.drawings.pdf.reading import read_page
        from planner.formats.drawings.svg import svg_as_pdf

        progress(0.0, "Reading the drawing")
        converted = svg_as_pdf(path)
        sheet = read_page(converted.pdf, 0, progress, "the SVG file")
        return replace(sheet, warnings=(*converted.warnings, *sheet.warnings))
    if path.suffix.lower() in PICTURE_SUFFIXES:
        from planner.formats.drawings.picture import read_picture

        progress(0.0, "Reading the picture")
        return read_picture(read_bytes(path, MAX_PICTURE_BYTES), page - 1)
    from planner.formats.drawings.dxf.reading import read_drawing

    return read_drawing(path, progress, code_page)
