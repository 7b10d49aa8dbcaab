"""A DXF or DWG file to a `Sheet`, with an account of what was read and what was not."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np

from planner.formats.drawings.code_pages import CODE_PAGES, code_page_named, find_garbled, likeliest_code_page
from planner.formats.drawings.dxf.flattening import MAX_TEXTS, Census, flatten, in_drawing_order
from planner.formats.drawings.dxf.loading import Loaded, load
from planner.geometry.swings import chorded_arcs
from planner.progress import Progress
from planner.recognition.sheet import Sheet
from planner.recognition.words.names import role_of_source
from planner.wording import listing

MIN_PLAN_LINES = 4
EXPORT_ADVICE = "explode them or export plain 2D lines (EXPORTTOAUTOCAD in AutoCAD)"
DRAWN_TYPES = (
    *("LINE", "ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "ELLIPSE", "SPLINE", "MLINE"),
    *("SOLID", "TRACE", "3DFACE", "HATCH", "MPOLYGON", "INSERT", "WIPEOUT"),
)
METRES_BY_INSUNITS = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0, 10: 0.9144, 14: 0.1, 21: 1200 / 3937}


def read_drawing(path: Path, progress: Progress, code_page: str | None) -> Sheet:
    """Reports progress from 0 to 0.5."""
    if code_page:
        return _read(path, progress, code_page_named(code_page))
    sheet = _read(path, progress, None)
    if not (names := find_garbled([*sheet.layers, *(text.words for text in sheet.texts)])):
        return sheet
    if page := likeliest_code_page(names):
        sheet = _read(path, progress, page)
        warning = f"The names were read as {CODE_PAGES[page]} ({page}), not in the code page that the file states."
    else:
        warning = f"Names such as “{names[0][:30]}” look garbled: choose the drawing's code page."
    return replace(sheet, warnings=(*sheet.warnings, warning))


def _read(path: Path, progress: Progress, code_page: str | None) -> Sheet:
    loaded = load(path, progress, code_page)
    document = loaded.document
    sheet, census = flatten(document, in_drawing_order(document.modelspace()), progress)
    layouts = (page for page in document.layouts if page.is_any_paperspace)
    pages = {page.name: [each for each in in_drawing_order(page) if each.dxftype() != "VIEWPORT"] for page in layouts}
    warnings = losses = _warnings(loaded, census)
    if not _wall_line_count(sheet):
        drawn = {name: flatten(document, entities, progress) for name, entities in pages.items()}
        if plans := [name for name, (page, _) in drawn.items() if _outranks(page, sheet, bool(warnings))]:
            name = max(plans, key=lambda each: (_wall_line_count(drawn[each][0]), len(drawn[each][0].all_segments())))
            sheet, census = replace(drawn[name][0], on_paper=True), drawn[name][1]
            losses = tuple(dict.fromkeys([*losses, *_warnings(loaded, census)]))
            warnings = (*losses, _paper_warning(name, plans))
            del pages[name]
    unit = METRES_BY_INSUNITS.get(document.header.get("$INSUNITS", 0)) if loaded.has_unit else None
    warnings += (f"Only the first {MAX_TEXTS:,} texts were read.",) * (len(sheet.texts) >= MAX_TEXTS)
    notes = _notes(loaded, census, sum(map(len, pages.values())))
    linework = {  # Drawings that were converted from a PDF or exploded have no arcs left.
        source: replace(each, arcs=np.concatenate([each.arcs, chorded_arcs(each.segments, each.arcs)]))
        for source, each in sheet.linework.items()
    }
    return replace(sheet, linework=linework, header_metres_per_unit=unit, warnings=warnings, losses=losses, notes=notes)


def _wall_line_count(sheet: Sheet) -> int:
    return sum(len(part.segments) for source, part in sheet.linework.items() if role_of_source(source) == "wall")


def _outranks(page: Sheet, model: Sheet, model_is_partial: bool) -> bool:
    """A layout is mostly a title block. It is the plan only if it names walls, or the model space is all but empty."""
    in_model = len(model.all_segments())
    is_empty = in_model < MIN_PLAN_LINES and not model_is_partial
    return (len(page.all_segments()) if is_empty else _wall_line_count(page)) > in_model


def _paper_warning(name: str, plans: list[str]) -> str:
    others = [each for each in plans if each != name]
    warning = (
        f"The model space holds no plan, so the layout “{name}” was read. Paper may be to a scale: check a length."
    )
    return warning + f" Layouts not read: {listing(others)}." * bool(others)


def _warnings(loaded: Loaded, census: Census) -> tuple[str, ...]:
    found = loaded.tally.warnings()
    if census.unreadable:
        counts = _counted(census.unreadable)
        found.append(f"Proxy, 3D or damaged objects cannot be read ({counts}); if they are walls, {EXPORT_ADVICE}.")
    if census.missing_blocks:
        names = listing(sorted(census.missing_blocks))
        found.append(f"Blocks or external references are not in the file ({names}); bind them and save again.")
    if census.looping_blocks:
        found.append(f"Blocks that hold themselves were read once ({listing(sorted(census.looping_blocks))}).")
    if loaded.repaired:
        found.append("The file is damaged and was repaired; parts may be missing.")
    return tuple(found)


def _notes(loaded: Loaded, census: Census, on_paper: int) -> tuple[str, ...]:
    counts = census.counts + Counter(loaded.tally.annotation)
    read = {kind: count for kind, count in counts.items() if kind in DRAWN_TYPES}
    passed = {kind: count for kind, count in counts.items() if kind not in (*DRAWN_TYPES, *census.unreadable)}
    notes = [f"Read from {loaded.file_format}: {_counted(read)}."] if read else []
    if passed:
        notes.append(f"Skipped as not linework: {_counted(passed)}.")
    if census.masked_count:
        notes.append(f"Lines and texts that wipeouts or white fills hide, wholly or in part: {census.masked_count:,}.")
    if on_paper:
        notes.append(f"Skipped {on_paper:,} objects in paper space.")
    return tuple(notes)


def _counted(counts: dict[str, int]) -> str:
    return listing([f"{count:,} {kind}" for kind, count in Counter(counts).most_common()])
