"""Edits to whole floors. Access points stay with their floor, and under its ceiling."""

import math
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

from msgspec.structs import replace

from planner.errors import InputError
from planner.plan.building import Floor, Underlay
from planner.plan.document import MAX_FLOORS, Plan
from planner.plan.edits import with_floor
from planner.plan.item_edits import ON_A_FLOOR, copied, mapped, pasted, shift
from planner.plan.picking import everything
from planner.plan.values import Point
from planner.plan.wall_edits import resized


def under_ceilings(plan: Plan) -> Plan:
    lowered = (replace(each, z_m=plan.under_ceiling_m(each.floor, each.z_m)) for each in plan.access_points)
    return replace(plan, access_points=tuple(lowered))


def _rearranged(plan: Plan, order: Sequence[int | Floor]) -> Plan:
    """`order` holds the indices of the floors that stay, and any new floors."""
    if not 1 <= len(order) <= MAX_FLOORS:
        raise InputError(f"a plan has from 1 to {MAX_FLOORS} floors")
    places = {old: new for new, old in enumerate(order) if isinstance(old, int)}
    floors = tuple(plan.floors[each] if isinstance(each, int) else each for each in order)
    access_points = tuple(
        replace(each, floor=places[each.floor]) for each in plan.access_points if each.floor in places
    )
    survey, kept = plan.survey, [n for n, source in enumerate(plan.survey.sources) if source.floor in places]
    numbers = {old: new for new, old in enumerate(kept)}
    sources = tuple(replace(survey.sources[n], floor=places[survey.sources[n].floor]) for n in kept)
    readings = tuple(
        replace(each, source=numbers[each.source], floor=places[each.floor])
        for each in survey.readings
        if each.floor in places and each.source in numbers
    )
    survey = replace(survey, sources=sources, readings=readings)
    return under_ceilings(replace(plan, floors=floors, access_points=access_points, survey=survey))


def _free_name(plan: Plan, index: int) -> str:
    taken = {floor.name for floor in plan.floors}
    return next(name for name in (f"Floor {number}" for number in count(index)) if name not in taken)


def add_floors(plan: Plan, above: int, floors: Sequence[Floor]) -> Plan:
    return _rearranged(plan, [*range(above + 1), *floors, *range(above + 1, len(plan.floors))])


def add_floor(plan: Plan, above: int) -> Plan:
    below = plan.floors[above]
    return add_floors(plan, above, [Floor(_free_name(plan, above + 1), below.height_m, below.slab_material)])


def duplicate_floor(plan: Plan, index: int) -> Plan:
    """The copy goes just above, with access points of its own."""
    result = add_floors(plan, index, [replace(plan.floors[index], name=_free_name(plan, index + 1))])
    clipping = copied(plan, index, frozenset(item for item in everything(plan, index) if item.kind == "access_points"))
    return pasted(result, index + 1, clipping, (0.0, 0.0))[0] if clipping else result


def delete_floor(plan: Plan, index: int) -> Plan:
    return _rearranged(plan, [other for other in range(len(plan.floors)) if other != index])


def swap_floors(plan: Plan, index: int, other: int) -> Plan:
    return _rearranged(plan, [{index: other, other: index}.get(each, each) for each in range(len(plan.floors))])


def _mapped_floor(plan: Plan, index: int, to: Callable[[Point], Point]) -> Plan:
    floor = plan.floors[index]
    parts = {kind: tuple(mapped(each, to) for each in getattr(floor, kind)) for kind in ON_A_FLOOR}
    underlay = floor.underlay and replace(floor.underlay, centre_m=to(floor.underlay.centre_m))

    def here(things: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(mapped(each, to) if each.floor == index else each for each in things)

    survey = replace(plan.survey, sources=here(plan.survey.sources), readings=here(plan.survey.readings))
    return with_floor(
        replace(plan, access_points=here(plan.access_points), survey=survey), index, underlay=underlay, **parts
    )


def shift_floor(plan: Plan, index: int, by_m: Point) -> Plan:
    """Slide everything on a floor. It keeps its tie to the drawing that it came from."""
    origin_m = shift((-by_m[0], -by_m[1]))(plan.floors[index].origin_m)
    return with_floor(_mapped_floor(plan, index, shift(by_m)), index, origin_m=origin_m)


def scale_floor(plan: Plan, index: int, start_m: Point, end_m: Point, true_length_m: float) -> Plan:
    """Make two points a known length apart. What was already traced keeps its place on the picture."""
    factor = true_length_m / math.dist(start_m, end_m)

    def to(point_m: Point) -> Point:
        return start_m[0] + factor * (point_m[0] - start_m[0]), start_m[1] + factor * (point_m[1] - start_m[1])

    plan = _mapped_floor(plan, index, to)
    floor = plan.floors[index]
    # Thicknesses that were read off the picture are as wrong as its scale. Those that were typed are not.
    thicker = factor if floor.underlay and floor.underlay.estimated else 1.0
    walls = tuple(resized(wall, factor, thicker) for wall in floor.walls)
    underlay = floor.underlay and scaled_underlay(floor.underlay, factor)
    x_m, y_m = to((-floor.origin_m[0], -floor.origin_m[1]))
    return with_floor(
        plan,
        index,
        walls=walls,
        underlay=underlay,
        origin_m=(-x_m, -y_m),
        metres_per_unit=floor.metres_per_unit * factor,
    )


def scaled_underlay(underlay: Underlay, factor: float) -> Underlay:
    return replace(
        underlay, width_m=underlay.width_m * factor, depth_m=underlay.depth_m * factor, scaled=True, estimated=False
    )
