"""Open any supported file, by its ending."""

from pathlib import Path

from planner.errors import InputError
from planner.formats.cad.options import CadOptions
from planner.formats.imported import Imported
from planner.formats.project import read_project
from planner.progress import Progress, no_progress

DRAWING_SUFFIXES = (".dxf",)
PROJECT_SUFFIXES = (".json", ".plan")


def is_project(path: Path) -> bool:
    return path.suffix.lower() in PROJECT_SUFFIXES


def open_any(path: Path, options: CadOptions | None = None, progress: Progress = no_progress) -> Imported:
    if path.suffix.lower() in DRAWING_SUFFIXES:
        from planner.formats.cad.importer import import_drawing

        return import_drawing(path, options or CadOptions(), progress)
    if options and options != CadOptions():
        raise InputError(f"{path}: the unit, layer and material options are for drawings only")
    plan = read_project(path)
    return Imported(plan, plan.floors[0].metres_per_unit)
