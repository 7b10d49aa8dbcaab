"""The stages that every sheet goes through. Each takes a value and returns another, which a `watch` may look at."""

from planner.plan.document import Plan
from planner.plan.floor_edits import as_imported
from planner.plan.regions import with_fitting_cells
from planner.progress import Progress, no_progress, part_of
from planner.recognition.assembly import build_floors
from planner.recognition.finders.from_layers import FromLayers
from planner.recognition.finders.from_pixels import FromPixels
from planner.recognition.finders.protocol import WallFinder
from planner.recognition.findings import Recognised, Watch, unwatched
from planner.recognition.options import AUTOMATIC, ImportOptions, check, choices_of
from planner.recognition.parts.choice import chosen_parts
from planner.recognition.parts.storeys import lay_out
from planner.recognition.preparation import prepare
from planner.recognition.report import write_report
from planner.recognition.scale.choice import find_scale
from planner.recognition.sheet import Sheet
from planner.recognition.vision.views import look_at


def recognise(
    sheet: Sheet,
    name: str,
    options: ImportOptions = AUTOMATIC,
    progress: Progress = no_progress,
    watch: Watch = unwatched,
) -> Recognised:
    """The floors that a sheet shows, and what there is to say about them."""
    check(options)
    sheet = prepare(sheet, options, part_of(progress, 0.3, 0.5))
    watch("sheet", sheet)
    scale = find_scale(sheet, options, part_of(progress, 0.5, 0.55))
    maps = look_at(sheet, scale, part_of(progress, 0.55, 0.7))
    watch("maps", maps)
    finder: WallFinder = (FromPixels if sheet.pixels else FromLayers)(sheet, scale, maps, options, watch)
    layout = lay_out(finder.candidates, part_of(progress, 0.7, 0.75))
    watch("parts", layout)
    storeys = build_floors(finder, layout, chosen_parts(layout, options), options, part_of(progress, 0.75, 1), watch)
    findings, floors, warnings, notes = write_report(sheet, finder, layout, storeys, options, progress)
    floors = tuple(as_imported(floor, choices_of(options)) for floor in floors)
    progress(1.0, "Imported")
    return Recognised(with_fitting_cells(Plan(name=name, floors=floors)), warnings, notes, findings)
