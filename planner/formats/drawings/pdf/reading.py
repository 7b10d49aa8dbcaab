"""One page of a PDF to a `Sheet`: the paths and texts that a viewer shows, and how it looks."""

from collections import defaultdict
from collections.abc import Iterable

import numpy as np

from planner.errors import InputError
from planner.formats.drawings.pdf.coordinates import page_placing
from planner.formats.drawings.pdf.pages import PagePixels, opened_page
from planner.formats.drawings.pdf.paths import Paint, PathReader, TooIntricate
from planner.formats.drawings.pdf.texts import MAX_LETTERS, page_texts, shown_letters
from planner.formats.drawings.pdf.visibility import Appearance, layers_that_are_off
from planner.progress import Progress
from planner.recognition.sheet import Sheet, Source, Strokes
from planner.wording import counted, listing

READ_SHARE = 0.3
_STEP = "Reading the page"


def read_page(data: bytes, number: int, progress: Progress, called: str = "") -> Sheet:
    """Pages count from 0. The notes speak of it as `called`, if that is given."""
    pixels = PagePixels.of(data, number)
    if min(pixels.size.real, pixels.size.imag) < 1:
        raise InputError("the page has no size")

    def watch() -> None:
        progress(READ_SHARE, _STEP)

    with opened_page(data, number) as page:
        placing = page_placing(page, pixels.points_per_unit)
        reader = PathReader(page, lambda share: progress(READ_SHARE * share, _STEP))
        warnings = []
        try:
            painted = reader.strokes(placing, pixels.size)
            off = layers_that_are_off(page, reader.items_by_layer, watch)
        except TooIntricate as error:
            painted, off = {}, set()
            warnings.append(f"The page holds {error}, so it was read as a picture, which is less exact.")
        painted = {paint: each for paint, each in painted.items() if paint.source.layer not in off}
        appearance, text_page = Appearance(page, pixels.points_per_unit, watch), page.get_textpage()
        linework = _shown_linework(painted, appearance)
        (shown, hidden_letters), letters = shown_letters(text_page, placing, appearance), text_page.count_chars()
        texts = page_texts(text_page, shown, placing)
        warnings += [f"Only the first {MAX_LETTERS:,} of its {letters:,} letters were read."] * (letters > MAX_LETTERS)
    notes = [
        f"Read from {called or f'page {number + 1} of the PDF'}: {reader.counts['path']:,} paths in {len(linework):,} "
        f"layers or pens, {len(texts):,} texts and {reader.counts['picture']:,} pictures."
    ]
    hidden = [
        *[f"{counted(len(off), 'layer')} ({listing(sorted(off))})"] * bool(off),
        *["white or covered lines"] * (_length(linework.values()) < 0.9995 * _length(painted.values())),
        *[counted(hidden_letters, "letter")] * bool(hidden_letters),
    ]
    notes += [f"Left out, as no viewer shows them: {'; '.join(hidden)}."] * bool(hidden)
    return Sheet(linework, texts=texts, pixels=pixels, on_paper=True, warnings=tuple(warnings), notes=tuple(notes))


def _shown_linework(painted: dict[Paint, Strokes], appearance: Appearance) -> dict[Source, Strokes]:
    parts = defaultdict(list)
    for paint, strokes in painted.items():
        parts[paint.source].append(appearance.shown_strokes(strokes, paint.colour, paint.is_dashed))
    joined = {source: Strokes.joined(each) for source, each in parts.items()}
    return {source: each for source, each in joined.items() if len(each.segments)}


def _length(parts: Iterable[Strokes]) -> float:
    return sum(float(np.abs(np.diff(each.segments)).sum()) for each in parts)
