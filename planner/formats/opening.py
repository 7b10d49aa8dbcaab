"""Open any supported file, by its ending; and several as the floors of one plan."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from planner.errors import InputError
from planner.formats.archives import Archive
from planner.formats.drawings.suffixes import DRAWING_SUFFIXES
from planner.formats.ekahau.importer import import_ekahau
from planner.formats.ifc.reading.source import models_in
from planner.formats.imported import Imported
from planner.formats.oddities import oddities
from planner.formats.openintent.reader import import_openintent
from planner.formats.project import read_project
from planner.formats.stacking import stacked
from planner.formats.tables.reading import TABLE_SUFFIXES
from planner.formats.tables.walls import read_wall_table
from planner.formats.unknown import check_may_be_project
from planner.progress import Progress, no_progress
from planner.recognition.options import ImportOptions

PROJECT_SUFFIXES = (".json", ".plan")
MODEL_SUFFIXES = (".ifc", ".ifczip", ".ifcxml")  # The last only to be told what to export instead.
PLANNER_SUFFIXES = (".esx", ".zip")
_OTHER_READERS = {".esx": import_ekahau, ".zip": import_openintent} | dict.fromkeys(TABLE_SUFFIXES, read_wall_table)


def is_project(path: Path) -> bool:
    return path.suffix.lower() in PROJECT_SUFFIXES


def is_drawing(path: Path) -> bool:
    return path.suffix.lower() in DRAWING_SUFFIXES


def is_model(path: Path) -> bool:
    """An IFC model. A plain .zip may hold one, or be OpenIntent."""
    if path.suffix.lower() != ".zip":
        return path.suffix.lower() in MODEL_SUFFIXES
    try:
        archive = Archive(path)
    except InputError:
        return False
    return bool(models_in(archive)) and not any(name.lower().endswith(".json") for name in archive.names)


def gives_floors(path: Path) -> bool:
    """Whether it holds a building and nothing else, so that it can go on top of another plan."""
    return is_drawing(path) or is_model(path)


def open_any(path: Path, options: ImportOptions | None = None, progress: Progress = no_progress) -> Imported:
    if is_drawing(path):
        from planner.formats.drawings.importer import import_drawing

        return import_drawing(path, options or ImportOptions(), progress)
    if is_model(path):
        from planner.formats.ifc.importer import import_model

        return import_model(path, options or ImportOptions(), progress)
    if options and options != ImportOptions():
        raise InputError(f"{path}: the unit, layer and material options are for drawings only")
    if reader := _OTHER_READERS.get(path.suffix.lower()):
        read = reader(path)
    else:
        check_may_be_project(path, is_project(path))
        plan = read_project(path)
        read = Imported(plan, plan.floors[0].metres_per_unit)
    return replace(read, warnings=(*oddities(read.plan), *read.warnings))


def open_as_floors(paths: Sequence[Path], options: ImportOptions, progress: Progress = no_progress) -> Imported:
    """Lowest first. The first may be a project; the rest are drawings or models."""
    for path in paths[1:]:
        if not gives_floors(path):
            raise InputError(f"{path}: only drawings and IFC models can be added as floors")
    result = open_any(paths[0], options if gives_floors(paths[0]) or len(paths) == 1 else None, progress)
    for path in paths[1:]:
        result = with_floors_of(result, open_any(path, options, progress), path)
    return result


def with_floors_of(below: Imported, more: Imported, path: Path) -> Imported:
    """`more` came from `path`, which its warnings and notes then name."""
    warnings, notes = ([f"{path.name}: {line}" for line in lines] for lines in (more.warnings, more.notes))
    plan = stacked(below.plan, more.plan)
    return replace(below, plan=plan, warnings=(*below.warnings, *warnings), notes=(*below.notes, *notes))
