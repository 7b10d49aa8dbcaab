"""Traced walls to a floor, over the picture that they came from."""

from msgspec.structs import replace

from planner.plan.building import DEFAULT_MATERIALS, Underlay, Wall, material_for_thickness
from planner.plan.values import Bounds
from planner.recognition.options import CadOptions
from planner.recognition.sheet import Pixels


def with_material(wall: Wall, options: CadOptions) -> Wall:
    usual = options.material or material_for_thickness(wall.thickness_m)
    return replace(wall, material=usual if wall.kind == "wall" else DEFAULT_MATERIALS[wall.kind])


def underlay_of(pixels: Pixels, bounds: Bounds, scale: float, is_estimate: bool) -> Underlay:
    image, size_px = pixels.picture(bounds)
    x0, y0, x1, y1 = (each * scale for each in bounds)
    return Underlay(image, ((x0 + x1) / 2, (y0 + y1) / 2), x1 - x0, y1 - y0, size_px, estimated=is_estimate)
