"""A drawing to a plan: read it, then recognise it."""

from pathlib import Path

from planner.formats.drawings.reading import read_sheet
from planner.formats.files import naming
from planner.formats.imported import Imported
from planner.progress import Progress, no_progress
from planner.recognition.options import AUTOMATIC, CadOptions, check
from planner.recognition.pipeline import recognise
from planner.recognition.sheet import Sheet


def import_drawing(path: Path, options: CadOptions = AUTOMATIC, progress: Progress = no_progress) -> Imported:
    with naming(path):
        check(options)
        return interpret(read_sheet(path, progress, options.code_page), path.stem, options, progress)


def interpret(sheet: Sheet, name: str, options: CadOptions = AUTOMATIC, progress: Progress = no_progress) -> Imported:
    """Everything after reading, so that other options can be tried on the same `Sheet`."""
    found = recognise(sheet, name, options, progress)
    return Imported(found.plan, found.findings.unit.metres_per_unit, found.warnings, found.notes, found.findings)
