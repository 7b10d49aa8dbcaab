"""Stage: a sheet made ready to be looked at."""

from dataclasses import replace

from planner.errors import InputError
from planner.plan.regions import bounds_around_m
from planner.progress import Progress
from planner.recognition.cache import cached
from planner.recognition.ocr.texts import read_words
from planner.recognition.options import ImportOptions
from planner.recognition.photos.straightening import straightened
from planner.recognition.sheet import Sheet, within
from planner.wording import counted

MIN_SIDE_PX = 32
SCRIPTS = "Arabic, Hebrew, Korean, Thai and the Indian scripts are not read."


def prepare(sheet: Sheet, options: ImportOptions, progress: Progress) -> Sheet:
    """A drawing is cropped later, since its unit and the roles of its layers come from all of it."""
    if not sheet.pixels:
        if options.corners:
            raise InputError("corners are for photographs")
        return sheet
    if options.unit or options.wall_layers or options.layer_roles or options.layer_materials or options.code_page:
        raise InputError("a unit, layers and a code page are for DXF and DWG files: give a picture or a PDF a scale")
    progress(0.0, "Preparing the picture")
    sheet = head_on(sheet, options)
    pixels = sheet.pixels
    assert pixels
    whole = (0.0, 0.0, pixels.size.real, pixels.size.imag)
    x0, y0, x1, y1 = window = (
        within(bounds_around_m([options.crop[:2], options.crop[2:]]), whole) if options.crop else whole
    )
    if min(x1 - x0, y1 - y0) * pixels.finest_px_per_unit < MIN_SIDE_PX:
        raise InputError(
            "the crop holds next to nothing of the picture" if options.crop else "it is too small to hold a plan"
        )
    sheet = replace(sheet.cropped(window) if options.crop else sheet, window=window)
    if not options.words:
        return sheet
    words = cached(pixels, "words", window, lambda: read_words(sheet, progress))
    note = (
        f"Read {counted(len(words.texts), 'text')} from its pixels, and could not read {words.illegible:,}. {SCRIPTS}"
    )
    unread = f"Its {words.unread:,} smallest texts were not read: crop it to the plan."
    return replace(
        sheet,
        texts=(*sheet.texts, *words.texts),
        notes=(*sheet.notes, *[note] * bool(words.texts or words.illegible)),
        warnings=(*sheet.warnings, *[unread] * bool(words.unread)),
    )


def head_on(sheet: Sheet, options: ImportOptions) -> Sheet:
    """A photograph is straightened. A page with strokes or texts of its own is none, whatever else it holds."""
    if (sheet.linework or sheet.texts) and not options.corners:
        return sheet
    how = (options.corners, options.straighten)
    return cached(sheet.pixels, "photo", how, lambda: straightened(sheet, *how)) or sheet
