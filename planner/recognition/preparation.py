"""Stage: a sheet made ready to be looked at."""

from dataclasses import replace

from planner.errors import InputError
from planner.plan.regions import bounds_around_m
from planner.recognition.options import CadOptions
from planner.recognition.sheet import Sheet, within

MIN_SIDE_PX = 32


def prepare(sheet: Sheet, options: CadOptions) -> Sheet:
    """A drawing is cropped later, since its unit and the roles of its layers come from all of it."""
    if not (pixels := sheet.pixels):
        return sheet
    if options.unit or options.wall_layers or options.layer_roles or options.layer_materials or options.code_page:
        raise InputError("a unit, layers and a code page are for DXF and DWG files: give a picture or a PDF a scale")
    whole = (0.0, 0.0, pixels.size.real, pixels.size.imag)
    x0, y0, x1, y1 = window = (
        within(bounds_around_m([options.crop[:2], options.crop[2:]]), whole) if options.crop else whole
    )
    if min(x1 - x0, y1 - y0) * pixels.finest_px_per_unit < MIN_SIDE_PX:
        raise InputError(
            "the crop holds next to nothing of the picture" if options.crop else "it is too small to hold a plan"
        )
    return replace(sheet.cropped(window) if options.crop else sheet, window=window)
