"""Traced walls to a floor, over the picture that they came from."""

from msgspec.structs import replace

from planner.geometry.lines import Strip, ends_of
from planner.plan.building import DEFAULT_MATERIALS, Underlay, Wall, material_for_thickness, sized_brick
from planner.plan.values import Bounds
from planner.recognition.floors.finishes import drawn_in, material_of_name
from planner.recognition.sheet import Pixels, Sheet
from planner.recognition.words.names import role_of_source


def with_materials(walls: list[Wall], sheet: Sheet, scale: float, chosen: str | None) -> list[Wall]:
    """The user's choice, or else what the name of a PDF's layer says, or else by thickness."""
    sources = [each for each in sheet.linework if role_of_source(each) == "wall"]
    named = {each.layer: material for each in sources if (material := material_of_name(each.layer, "wall"))}
    strips = [Strip(ends, wall.thickness_m) for ends, wall in zip(ends_of(walls).tolist(), walls, strict=True)]
    drawn = drawn_in(strips, sheet, sources, scale, named) if named and walls else [None] * len(walls)

    def material_of(wall: Wall, by_layer: str | None) -> str:
        by_layer = sized_brick(wall.thickness_m) if by_layer == "brick" else by_layer
        usual = chosen or by_layer or material_for_thickness(wall.thickness_m)
        return usual if wall.kind == "wall" else DEFAULT_MATERIALS[wall.kind]

    return [replace(wall, material=material_of(wall, each)) for wall, each in zip(walls, drawn, strict=True)]


def underlay_of(pixels: Pixels, bounds: Bounds, scale: float, is_estimate: bool) -> Underlay:
    image, size_px = pixels.picture(bounds)
    x0, y0, x1, y1 = (each * scale for each in bounds)
    return Underlay(image, ((x0 + x1) / 2, (y0 + y1) / 2), x1 - x0, y1 - y0, size_px, estimated=is_estimate)
