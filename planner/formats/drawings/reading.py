"""A DXF or DWG file to a `Sheet`, with an account of what was read and what was not."""

from collections import Counter
from dataclasses import replace
from pathlib import Path

from planner.formats.drawings.dxf.flattening import Census, flatten
from planner.formats.drawings.dxf.loading import Loaded, load
from planner.progress import Progress, no_progress
from planner.recognition.sheet import Sheet
from planner.wording import listing

EXPORT_ADVICE = "explode them or export plain 2D lines (EXPORTTOAUTOCAD in AutoCAD)"
DRAWN_TYPES = (
    *("LINE", "ARC", "CIRCLE", "LWPOLYLINE", "POLYLINE", "ELLIPSE", "SPLINE", "MLINE"),
    *("SOLID", "TRACE", "3DFACE", "HATCH", "MPOLYGON", "INSERT"),
)
METRES_BY_INSUNITS = {1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0, 10: 0.9144, 14: 0.1, 21: 1200 / 3937}


def read_sheet(path: Path, progress: Progress = no_progress) -> Sheet:
    """Reports progress from 0 to 0.5."""
    loaded = load(path, progress)
    document = loaded.document
    sheet, census = flatten(document, document.modelspace(), progress)
    unit = METRES_BY_INSUNITS.get(document.header.get("$INSUNITS", 0)) if loaded.has_unit else None
    return replace(sheet, header_metres_per_unit=unit, warnings=_warnings(loaded, census), notes=_notes(loaded, census))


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


def _notes(loaded: Loaded, census: Census) -> tuple[str, ...]:
    counts = census.counts + Counter(loaded.tally.annotation)
    read = {kind: count for kind, count in counts.items() if kind in DRAWN_TYPES}
    passed = {kind: count for kind, count in counts.items() if kind not in (*DRAWN_TYPES, *census.unreadable)}
    notes = [f"Read from {loaded.file_format}: {_counted(read)}."] if read else []
    if passed:
        notes.append(f"Skipped as not linework: {_counted(passed)}.")
    pages = (page for page in loaded.document.layouts if page.is_any_paperspace)
    if on_paper := sum(each.dxftype() != "VIEWPORT" for page in pages for each in page):
        notes.append(f"Skipped {on_paper:,} objects in paper space.")
    return tuple(notes)


def _counted(counts: dict[str, int]) -> str:
    return listing([f"{count:,} {kind}" for kind, count in Counter(counts).most_common()])
