"""One page of a PDF to a `Sheet`: its paths, its texts, and how it looks."""

from planner.errors import InputError
from planner.formats.drawings.pdf.pages import PagePixels, opened
from planner.formats.drawings.pdf.paths import PathReader
from planner.formats.drawings.pdf.texts import page_texts
from planner.progress import Progress
from planner.recognition.sheet import Sheet

READ_SHARE = 0.3


def read_page(data: bytes, number: int, progress: Progress) -> Sheet:
    """Pages count from 0."""
    with opened(data) as document:
        page = document[number]
        if min(page.get_size()) < 1:
            raise InputError("the page has no size")
        reader = PathReader(page, lambda share: progress(READ_SHARE * share, "Reading the page"))
        linework, texts = reader.linework(), page_texts(page)
        pixels = PagePixels(data, number, complex(*page.get_size()))
    note = (
        f"Read from page {number + 1} of the PDF: {reader.counts['path']:,} paths in {len(linework):,} layers or pens, "
        f"{len(texts):,} texts and {reader.counts['picture']:,} pictures."
    )
    return Sheet(linework, texts=texts, pixels=pixels, on_paper=True, notes=(note,))
