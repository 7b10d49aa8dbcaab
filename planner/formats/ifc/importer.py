"""An IFC model to a plan."""

from dataclasses import fields
from pathlib import Path

from shapely.errors import GEOSException

from planner.errors import InputError
from planner.formats.files import naming
from planner.formats.foreign import Tally
from planner.formats.ifc import dependency
from planner.formats.ifc.floors import build_floors
from planner.formats.ifc.model import Model
from planner.formats.ifc.reading.process import read_model
from planner.formats.ifc.reading.source import read_source
from planner.formats.ifc.reporting import notes_of, warnings_of, why_no_walls
from planner.formats.ifc.storeys import find_levels
from planner.formats.imported import Imported
from planner.plan.document import MAX_FLOORS, Plan
from planner.plan.floor_edits import as_imported
from planner.plan.regions import with_fitting_cells
from planner.plan.values import MAX_HEIGHT_M, checked
from planner.progress import Progress, no_progress
from planner.recognition.options import AUTOMATIC, ImportOptions, check, choices_of

READING_SHARE = 0.6
MIN_WALL_HEIGHT_M = 0.3
_FOR_MODELS = ("material", "outer_material", "inner_material", "linework")
_FLAGS = {"metres_per_unit": "scale", "layer_roles": "layer", "layer_materials": "layer_material"}


def import_model(path: Path, options: ImportOptions = AUTOMATIC, progress: Progress = no_progress) -> Imported:
    with naming(path):
        _check_options(options)
        progress(0.0, "Reading the model")
        source = read_source(path)  # First, so that nobody fetches 200 MB to hear that the file is cut short.
        if not dependency.is_installed():
            raise InputError(dependency.how_to_install())
        model = read_model(source.text, lambda share, step: progress(READING_SHARE * share, step))
        model.warnings[:0] = source.warnings
        return plan_of(
            model, path.stem, options, lambda k, step: progress(READING_SHARE + (1 - READING_SHARE) * k, step)
        )


def plan_of(model: Model, name: str, options: ImportOptions = AUTOMATIC, progress: Progress = no_progress) -> Imported:
    _check_walls(model)
    tally = Tally()
    levels = find_levels(model, tally)
    if len(levels.floors) > MAX_FLOORS:
        raise InputError(f"it has {len(levels.floors):,} floors, and a plan holds {MAX_FLOORS}")
    try:
        built = build_floors(model, levels.floors, options, tally, progress)
    except GEOSException as error:
        raise InputError(f"its shapes are too damaged to be cut into floors ({error})") from None
    if not any(floor.walls for floor in built.floors):
        raise InputError("the model has no walls that stand on a floor")
    floors = tuple(as_imported(floor, choices_of(options)) for floor in built.floors)
    plan = checked(with_fitting_cells(Plan(name, floors)))
    warnings, notes = warnings_of(model, levels, built, options, tally), notes_of(model, levels, built, tally)
    progress(1.0, "Imported")
    return Imported(plan, 1.0, tuple(warnings), tuple(notes))


def _check_options(options: ImportOptions) -> None:
    given = [each.name for each in fields(options) if getattr(options, each.name) != each.default]
    if flags := [f"--{_FLAGS.get(name, name).replace('_', '-')}" for name in given if name not in _FOR_MODELS]:
        raise InputError(
            "an IFC model states its own units, walls and floors",
            f"{', '.join(flags)} cannot be used on it; --material, --outer-material and --inner-material can",
        )
    check(options)


def _check_walls(model: Model) -> None:
    heights_m = sorted(each.top_m - each.bottom_m for each in model.of("wall", "panel"))
    if not heights_m:
        raise InputError(why_no_walls(model))
    if heights_m[-1] < MIN_WALL_HEIGHT_M or heights_m[len(heights_m) // 2] > MAX_HEIGHT_M:
        raise InputError(f"its walls are about {heights_m[len(heights_m) // 2]:.3g} m high, so its unit must be wrong")
