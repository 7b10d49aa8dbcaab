"""Traced walls to a floor, over the picture that they came from."""

from msgspec.structs import replace

from planner.geometry.lines import Strip, ends_of, lengths
from planner.plan.building import DEFAULT_MATERIALS, Underlay, Wall, material_for_thickness, sized_brick
from planner.plan.values import MAX_NAME_LENGTH, Bounds
from planner.recognition.floors.finishes import SINGLE_LINE_THICKNESS_M, layers_of, material_of_name
from planner.recognition.floors.looks import colours_of
from planner.recognition.sheet import Pixels, Sheet, Visible
from planner.recognition.words.names import role_of_name

MAX_PENS = 24


def finished_tracing(walls: list[Wall], sheet: Sheet, visible: Visible, scale: float, chosen: str | None) -> list[Wall]:
    """Each learns what it is drawn as, and takes the chosen material, or its PDF layer's, or one for its thickness."""
    if not walls:
        return []
    strips = [Strip(ends, wall.thickness_m) for ends, wall in zip(ends_of(walls).tolist(), walls, strict=True)]
    busiest = sorted(sheet.linework, key=lambda each: -lengths(sheet.linework[each].segments).sum())[:MAX_PENS]
    pens = layers_of(strips, sheet, busiest, scale)
    in_units = [Strip([end / scale for end in each.ends], each.thickness_m / scale) for each in strips]
    finished = []
    for wall, pen, colour in zip(walls, pens, colours_of(in_units, visible, sheet.window), strict=True):
        thickness_m = wall.thickness_m or SINGLE_LINE_THICKNESS_M
        by_layer = material_of_name(pen, "wall") if pen and role_of_name(pen) == "wall" else None
        usual = chosen or (sized_brick(thickness_m) if by_layer == "brick" else by_layer)
        material = usual or material_for_thickness(thickness_m) if wall.kind == "wall" else DEFAULT_MATERIALS[wall.kind]
        drawn_as = pen or (f"{colour} walls" if wall.thickness_m else f"single {colour} lines")
        finished.append(replace(wall, material=material, thickness_m=thickness_m, drawn_as=drawn_as[:MAX_NAME_LENGTH]))
    return finished


def underlay_of(pixels: Pixels, bounds: Bounds, scale: float, is_estimate: bool) -> Underlay:
    image, size_px = pixels.picture(bounds)
    x0, y0, x1, y1 = (each * scale for each in bounds)
    return Underlay(image, ((x0 + x1) / 2, (y0 + y1) / 2), x1 - x0, y1 - y0, size_px, estimated=is_estimate)
