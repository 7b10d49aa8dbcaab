"""One page of a PDF to a `Sheet`: its paths, its texts, and how it looks."""

from planner.errors import InputError
from planner.formats.drawings.pdf.pages import PagePixels, opened_page
from planner.formats.drawings.pdf.paths import PathReader, TooIntricate
from planner.formats.drawings.pdf.texts import MAX_LETTERS, page_texts
from planner.progress import Progress
from planner.recognition.sheet import Sheet

READ_SHARE = 0.3


def read_page(data: bytes, number: int, progress: Progress) -> Sheet:
    """Pages count from 0."""
    with opened_page(data, number) as page:
        if min(page.get_size()) < 1:
            raise InputError("the page has no size")
        reader = PathReader(page, lambda share: progress(READ_SHARE * share, "Reading the page"))
        warnings = []
        try:
            linework = reader.linework()
        except TooIntricate as error:
            linework, warnings = {}, [f"The page holds {error}, so it was read as a picture, which is less exact."]
        text_page = page.get_textpage()
        texts, letters = page_texts(page, text_page), text_page.count_chars()
        warnings += [f"Only the first {MAX_LETTERS:,} of its {letters:,} letters were read."] * (letters > MAX_LETTERS)
        pixels = PagePixels(data, number, complex(*page.get_size()))
    note = (
        f"Read from page {number + 1} of the PDF: {reader.counts['path']:,} paths in {len(linework):,} layers or pens, "
        f"{len(texts):,} texts and {reader.counts['picture']:,} pictures."
    )
    return Sheet(linework, texts=texts, pixels=pixels, on_paper=True, warnings=tuple(warnings), notes=(note,))
