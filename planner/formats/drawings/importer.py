"""A drawing, picture or PDF to a plan: read it, then recognise it."""

from contextlib import suppress
from dataclasses import replace
from functools import reduce
from pathlib import Path

from msgspec import structs

from planner.errors import InputError
from planner.formats.drawings.reading import page_count, read_sheet
from planner.formats.files import naming
from planner.formats.imported import Imported
from planner.formats.stacking import stacked
from planner.progress import Progress, no_progress
from planner.recognition.findings import NoWalls
from planner.recognition.options import AUTOMATIC, ImportOptions, check
from planner.recognition.pipeline import recognise
from planner.recognition.sheet import Sheet
from planner.recognition.words.titles import title_of
from planner.wording import listing

MAX_PAGES = 40  # Without a choice of one.


def import_drawing(path: Path, options: ImportOptions = AUTOMATIC, progress: Progress = no_progress) -> Imported:
    with naming(path):
        check(options)
        if options.page is None and (count := page_count(path)) > 1:
            return _every_page(path, count, options, progress)
        sheet = read_sheet(path, progress, options.code_page, 1 if options.page is None else options.page)
        return interpret(sheet, path.stem, options, progress)


def _every_page(path: Path, count: int, options: ImportOptions, progress: Progress) -> Imported:
    """In the order of the levels that their titles name, if they all do; else in that of the pages."""
    if count > MAX_PAGES or options.parts:
        raise InputError(f"it has {count:,} pages: choose one")
    found: dict[int, Imported] = {}
    for page in range(1, count + 1):

        def report(share: float, step: str, page: int = page) -> None:
            progress((page - 1 + share) / count, f"{step} (page {page} of {count})")

        with suppress(NoWalls):
            found[page] = interpret(read_sheet(path, report, page=page), f"Page {page}", options, report)
    found = {page: each for page, each in found.items() if each.findings and each.findings.is_plan} or found
    skipped = [str(page) for page in range(1, count + 1) if page not in found]
    if not found:
        raise InputError(f"no floor plan was found on any of its {count} pages")
    levels = {page: _level(each) for page, each in found.items()}
    titled = len({*levels.values()} - {None}) == len(found)
    first, *others = (found[page] for page in sorted(found, key=lambda page: (levels[page] or 0) if titled else page))
    warnings = [f"Page {page}: {line}" for page, each in found.items() for line in each.warnings]
    warnings += [f"No floor plan was found on page {listing(skipped)}."] * bool(skipped)
    if others and not titled:
        warnings.append(f"{len(found)} pages became floors in their order. If some show the same floor, choose a page.")
    notes = [f"Page {page}: {line}" for page, each in found.items() for line in each.notes]
    plan = structs.replace(reduce(stacked, (each.plan for each in others), first.plan), name=path.stem)
    return replace(first, plan=plan, warnings=tuple(warnings), notes=tuple(notes))


def _level(imported: Imported) -> float | None:
    names = (part.name for part in (imported.findings.parts if imported.findings else ()) if part.floor == 0)
    return next((title.level for title in map(title_of, names) if title), None)


def interpret(
    sheet: Sheet, name: str, options: ImportOptions = AUTOMATIC, progress: Progress = no_progress
) -> Imported:
    """Everything after reading, so that other options can be tried on the same `Sheet`."""
    found = recognise(sheet, name, options, progress)
    return Imported(found.plan, found.findings.unit.metres_per_unit, found.warnings, found.notes, found.findings)
