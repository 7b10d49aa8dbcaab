"""The choices that a user can make in place of the importer. Light enough for `--help`."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, get_args

from planner.errors import InputError

if TYPE_CHECKING:
    from planner.plan.building import ImportChoices

LayerRole = Literal["wall", "door", "window", "opening", "column", "rack", "ignore"]
"""An "opening" layer holds both doors and windows."""

Corners = tuple[tuple[float, ...], ...]
"""Four points, x and y, of a picture as its file has it, which are those of a rectangle on the sheet."""

UNITS: dict[str, float] = {"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254, "ft": 0.3048}
"""Metres per drawing unit."""

SCALE_RANGE = (1e-6, 1e3)  # Metres per drawing unit.

_SPELLINGS = {
    "mm": ("millimetre", "millimetres", "millimeter", "millimeters"),
    "cm": ("centimetre", "centimetres", "centimeter", "centimeters"),
    "m": ("metre", "metres", "meter", "meters"),
    "in": ("inch", "inches", '"'),
    "ft": ("foot", "feet", "'"),
}


@dataclass(frozen=True)
class ImportOptions:
    """What is left out is worked out from the drawing."""

    unit: str | None = None
    wall_layers: tuple[str, ...] = ()
    material: str | None = None
    metres_per_unit: float | None = None  # A measured scale. It wins over `unit`.
    layer_roles: tuple[tuple[str, LayerRole], ...] = ()  # These layers get these roles; the rest are worked out.
    layer_materials: tuple[tuple[str, str], ...] = ()  # These win over `material`.
    crop: tuple[float, float, float, float] | None = None  # x0, y0, x1, y1 in drawing coordinates.
    parts: tuple[int, ...] = ()  # Which of the sheet's drawings become floors, lowest first. They count from 0.
    whole_sheet: bool = False  # Everything on one floor, as drawn.
    linework: bool = True  # Keep the original lines behind the walls.
    outer_material: str | None = None  # These two win over the other materials.
    inner_material: str | None = None
    page: int | None = None  # For the reader, from 1. Without it every page is read.
    code_page: str | None = None  # For the reader, in place of the one that the file states.
    words: bool = True  # Read those in a picture.
    straighten: bool = True  # Look for a photograph's perspective, unless `corners` give it.
    corners: Corners | None = None


AUTOMATIC = ImportOptions()


def choices_of(options: ImportOptions) -> "ImportChoices":
    from planner.plan.building import ImportChoices

    return ImportChoices(**{field: getattr(options, field) for field in ImportChoices.__struct_fields__})


def unit_named(spelling: str) -> str:
    """The key of `UNITS` that a spelling such as "Feet" stands for."""
    word = spelling.strip().lower()
    for unit, others in _SPELLINGS.items():
        if word == unit or word in others:
            return unit
    raise InputError(f"unknown unit {spelling!r}: choose from {', '.join(UNITS)}")


def check(options: ImportOptions) -> None:
    """Refuses what is wrong for any drawing."""
    from planner.plan.materials import library

    if options.unit is not None:
        unit_named(options.unit)
    low, high = SCALE_RANGE
    if options.metres_per_unit is not None and not low <= options.metres_per_unit <= high:
        raise InputError(f"the scale must be from {low:f} to {high:g} metres a unit, not {options.metres_per_unit:g}")
    for material in (
        options.material,
        options.outer_material,
        options.inner_material,
        *(material for _, material in options.layer_materials),
    ):
        if material is not None and material not in library():
            raise InputError(f"unknown material {material!r}: choose from {', '.join(library())}")
    for _, role in options.layer_roles:
        if role not in get_args(LayerRole):
            raise InputError(f"unknown layer role {role!r}: choose from {', '.join(get_args(LayerRole))}")
    if (crop := options.crop) is not None:
        if len(crop) != 4 or not all(map(math.isfinite, crop)):
            raise InputError("a crop is four finite numbers: x0, y0, x1, y1")
        if crop[0] == crop[2] or crop[1] == crop[3]:
            raise InputError("the crop is empty: its corners must differ in both x and y")
    if options.corners and [sum(abs(each) < 1e7 for each in point) for point in options.corners] != [2] * 4:
        raise InputError("corners are four points, each of two finite numbers")
    if len(set(options.parts)) < len(options.parts):
        raise InputError("a part can become only one floor")
    if options.parts and options.whole_sheet:
        raise InputError("choose either parts or the whole sheet, not both")
