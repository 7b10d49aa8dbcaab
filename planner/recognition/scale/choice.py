"""The scale of any sheet, from whatever it offers."""

from dataclasses import replace

from planner.errors import InputError
from planner.progress import Progress
from planner.recognition.cache import cached
from planner.recognition.findings import Scale
from planner.recognition.layers.roles import wall_candidates
from planner.recognition.options import ImportOptions
from planner.recognition.scale.pages import page_scale
from planner.recognition.scale.units import given_unit, infer_unit
from planner.recognition.sheet import Sheet
from planner.recognition.vision.apparent_size import find_size

ABSURD_RATIO = 30.0


def find_scale(sheet: Sheet, options: ImportOptions, progress: Progress) -> Scale:
    progress(0.0, "Finding the scale")
    if not (pixels := sheet.pixels):
        walls = sheet.of(wall_candidates(sheet, options.wall_layers) or list(sheet.linework))
        return given_unit(options) or infer_unit(sheet, walls.segments)
    window = sheet.window
    apparent = cached(pixels, "size", window, lambda: find_size(pixels, window, progress))
    scale = given_unit(options) or cached(pixels, "scale", (window, sheet.texts), lambda: page_scale(sheet, apparent))
    if not 1 / ABSURD_RATIO < scale.finding.metres_per_unit / apparent.metres_per_unit < ABSURD_RATIO:
        width_m, usual_m = (pixels.size.real * each.metres_per_unit for each in (scale.finding, apparent))
        raise InputError(
            f"at that scale it is {width_m:,.6g} m wide, but it looks about {usual_m:,.0f} m: check the length"
        )
    return replace(scale, apparent=apparent)
