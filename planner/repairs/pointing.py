"""A click on what lies under a floor, as walls on that floor."""

import cmath
import math
from functools import lru_cache

import numpy as np
from msgspec.structs import replace

from planner.geometry.lines import Segments, Strip
from planner.plan.building import Floor, Underlay, Wall, material_for_thickness
from planner.plan.linework import Linework
from planner.plan.values import Point
from planner.repairs.ink import wall_in_ink
from planner.repairs.lines import nearest_line, walls_along


@lru_cache(1)
def _lines_m(linework: Linework, scale: float, turn_deg: float, origin_m: Point) -> Segments:
    return Floor(metres_per_unit=scale, turn_deg=turn_deg, origin_m=origin_m).from_drawing(
        linework.segments().view(complex)
    )


def strips_on_lines(floor: Floor, point_m: Point, reach_m: float, alone: bool) -> list[Strip]:
    if not floor.linework:
        return []
    lines_m = _lines_m(floor.linework, floor.metres_per_unit, floor.turn_deg, floor.origin_m)
    index = nearest_line(lines_m, complex(*point_m), reach_m)
    return [] if index is None else walls_along(lines_m, index, complex(*point_m), alone)


def strips_in_picture(underlay: Underlay, ink: np.ndarray, point_m: Point, reach_m: float, alone: bool) -> list[Strip]:
    m_per_px, corner_m = underlay.width_m / ink.shape[1], complex(*underlay.point_at(0, 0))
    step_m = cmath.rect(m_per_px, -math.radians(underlay.rotation_deg))
    point_px = ((complex(*point_m) - corner_m) / step_m).conjugate() - (0.5 + 0.5j)
    found = wall_in_ink(ink, point_px, min(reach_m / m_per_px, 40), m_per_px, alone)
    if not found:
        return []
    return [Strip([corner_m + (end + 0.5 + 0.5j).conjugate() * step_m for end in found.ends], found.thickness_m)]


def as_walls(strips: list[Strip], template: Wall, by_thickness: bool) -> list[Wall]:
    """A single line takes the template's thickness."""
    walls = []
    for strip in strips:
        start_m, end_m = ((round(end.real, 4), round(end.imag, 4)) for end in strip.ends)
        thickness_m = round(strip.thickness_m, 3) or template.thickness_m
        material = material_for_thickness(thickness_m) if by_thickness else template.material
        walls.append(replace(template, start_m=start_m, end_m=end_m, thickness_m=thickness_m, material=material))
    return walls
