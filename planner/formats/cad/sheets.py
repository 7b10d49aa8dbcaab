"""The separate drawings on one sheet."""

from dataclasses import dataclass

from planner.formats.cad.drawing import Drawing, bounds_of
from planner.formats.cad.layers import Roles
from planner.plan.values import Bounds


@dataclass(frozen=True)
class Part:
    name: str
    bounds: Bounds
    is_floor_plan: bool


def whole(drawing: Drawing, roles: Roles) -> Part:
    return Part("Whole sheet", bounds_of(drawing.of(roles.walls or drawing.linework).segments), True)
