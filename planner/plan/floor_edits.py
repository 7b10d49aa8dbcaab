"""Edits to whole floors. The access points of every option stay with their floor, and under its ceiling."""

import cmath
import math
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

from msgspec.structs import replace

from planner.errors import InputError
from planner.plan.building import IMPORTED_PARTS, Floor, ImportChoices, Underlay
from planner.plan.document import MAX_FLOORS, Plan
from planner.plan.edits import with_floor
from planner.plan.item_edits import ON_A_FLOOR, copied, map_points, pasted, shift
from planner.plan.network import AccessPoint
from planner.plan.options.switching import reaching_every_option
from planner.plan.picking import select_all
from planner.plan.values import Point
from planner.plan.wall_edits import resized


@reaching_every_option
def under_ceilings(plan: Plan) -> Plan:
    lowered = (replace(each, z_m=plan.under_ceiling_m(each.floor, each.z_m)) for each in plan.access_points)
    return replace(plan, access_points=tuple(lowered))


@reaching_every_option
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
    scans = tuple(replace(each, floor=places[each.floor]) for each in survey.scans if each.floor in places)
    survey = replace(survey, sources=sources, readings=readings, scans=scans)
    return under_ceilings(replace(plan, floors=floors, access_points=access_points, survey=survey))


def free_floor_name(plan: Plan, index: int) -> str:
    taken = {floor.name for floor in plan.floors}
    return next(name for name in (f"Floor {number}" for number in count(index)) if name not in taken)


def add_floors(plan: Plan, above: int, floors: Sequence[Floor]) -> Plan:
    return _rearranged(plan, [*range(above + 1), *floors, *range(above + 1, len(plan.floors))])


def add_floor(plan: Plan, above: int) -> Plan:
    below = plan.floors[above]
    return add_floors(plan, above, [Floor(free_floor_name(plan, above + 1), below.height_m, below.slab_material)])


@reaching_every_option
def duplicate_floor(plan: Plan, index: int) -> Plan:
    """The copy goes just above, with access points of its own."""
    result = add_floors(plan, index, [replace(plan.floors[index], name=free_floor_name(plan, index + 1))])
    clipping = copied(plan, index, frozenset(item for item in select_all(plan, index) if item.kind == "access_points"))
    return pasted(result, index + 1, clipping, (0.0, 0.0))[0] if clipping else result


def delete_floor(plan: Plan, index: int) -> Plan:
    return _rearranged(plan, [other for other in range(len(plan.floors)) if other != index])


def swap_floors(plan: Plan, index: int, other: int) -> Plan:
    return _rearranged(plan, [{index: other, other: index}.get(each, each) for each in range(len(plan.floors))])


def as_imported(floor: Floor, choices: ImportChoices) -> Floor:
    """With a record of what it holds now, against which the user's corrections will show."""
    record = {f"imported_{each}": getattr(floor, each) for each in IMPORTED_PARTS}
    return replace(floor, import_choices=choices, **record)


def mapped_floor(floor: Floor, to: Callable[[Point], Point], turn_deg: float = 0.0) -> Floor:
    """Everything on it sent elsewhere, by a map that turns it that far. It keeps its tie to its drawing."""
    parts: dict[str, Any] = {
        kind: tuple(map_points(each, to) for each in getattr(floor, kind))
        for kind in (*ON_A_FLOOR, "doubts", *(f"imported_{each}" for each in IMPORTED_PARTS))
    }
    if underlay := floor.underlay:
        rotation_deg = math.remainder(underlay.rotation_deg - turn_deg, 360) if turn_deg else underlay.rotation_deg
        parts["underlay"] = replace(underlay, centre_m=to(underlay.centre_m), rotation_deg=rotation_deg)
    if sheet := floor.ekahau_sheet:
        parts["ekahau_sheet"] = replace(sheet, bottom_m=(to(sheet.bottom_m[0]), to(sheet.bottom_m[1])))
    x_m, y_m = to((-floor.origin_m[0], -floor.origin_m[1]))
    return replace(
        floor, origin_m=(0.0 - x_m, 0.0 - y_m), turn_deg=math.remainder(floor.turn_deg + turn_deg, 360), **parts
    )


@reaching_every_option
def _mapped_floor(plan: Plan, index: int, to: Callable[[Point], Point], turn_deg: float = 0.0) -> Plan:
    def here(things: tuple[Any, ...]) -> tuple[Any, ...]:
        return tuple(_aimed(map_points(each, to), turn_deg) if each.floor == index else each for each in things)

    survey = plan.survey
    survey = replace(survey, sources=here(survey.sources), readings=here(survey.readings), scans=here(survey.scans))
    floors = (*plan.floors[:index], mapped_floor(plan.floors[index], to, turn_deg), *plan.floors[index + 1 :])
    return replace(plan, floors=floors, access_points=here(plan.access_points), survey=survey)


def _aimed(thing: Any, turn_deg: float) -> Any:
    if not (turn_deg and isinstance(thing, AccessPoint)):
        return thing
    return replace(
        thing, antenna=replace(thing.antenna, azimuth_deg=round(thing.antenna.azimuth_deg - turn_deg, 6) % 360)
    )


def turn_and_shift(turn_deg: float, by_m: Point) -> Callable[[Point], Point]:
    """Anticlockwise about the origin, and then the shift."""
    turn, slid = cmath.rect(1, math.radians(turn_deg)), shift(by_m)

    def to(point_m: Point) -> Point:
        turned_m = complex(*point_m) * turn
        return slid((turned_m.real, turned_m.imag))

    return to


def shift_floor(plan: Plan, index: int, by_m: Point, turn_deg: float = 0.0) -> Plan:
    return _mapped_floor(plan, index, turn_and_shift(turn_deg, by_m), turn_deg)


def turn_floor(plan: Plan, index: int, about_m: Point, turn_deg: float) -> Plan:
    x_m, y_m = turn_and_shift(turn_deg, (0.0, 0.0))(about_m)
    return shift_floor(plan, index, (about_m[0] - x_m, about_m[1] - y_m), turn_deg)


def scale_floor(plan: Plan, index: int, start_m: Point, end_m: Point, true_length_m: float) -> Plan:
    """Make two points a known length apart. What was already traced keeps its place on the picture."""
    factor = true_length_m / math.dist(start_m, end_m)

    def to(point_m: Point) -> Point:
        return start_m[0] + factor * (point_m[0] - start_m[0]), start_m[1] + factor * (point_m[1] - start_m[1])

    plan = _mapped_floor(plan, index, to)
    floor = plan.floors[index]
    # Thicknesses that were read off the picture are as wrong as its scale. Those that were typed are not.
    thicker = factor if floor.underlay and floor.underlay.estimated else 1.0
    walls, imported = (
        tuple(resized(wall, factor, thicker) for wall in each) for each in (floor.walls, floor.imported_walls)
    )
    underlay = floor.underlay and scaled_underlay(floor.underlay, factor)
    doubts, imported_doubts = (
        tuple(
            replace(each, walls=tuple(resized(wall, factor, thicker) for wall in each.walls))
            for each in these
            if each.kind != "scale"
        )
        for these in (floor.doubts, floor.imported_doubts)
    )
    parts = {"walls": walls, "imported_walls": imported, "doubts": doubts, "imported_doubts": imported_doubts}
    return with_floor(plan, index, underlay=underlay, metres_per_unit=floor.metres_per_unit * factor, **parts)


def rescaled_estimate(plan: Plan, index: int, about_m: Point, factor: float) -> Plan:
    """A floor whose scale is only an estimate gets a better one, which is still in doubt."""
    result = scale_floor(plan, index, about_m, (about_m[0] + 1, about_m[1]), factor)
    floor = result.floors[index]
    assert floor.underlay
    asked = (
        replace(each, point_m=floor.underlay.centre_m) for each in plan.floors[index].doubts if each.kind == "scale"
    )
    return with_floor(result, index, underlay=replace(floor.underlay, estimated=True), doubts=(*asked, *floor.doubts))


def scaled_underlay(underlay: Underlay, factor: float) -> Underlay:
    return replace(
        underlay, width_m=underlay.width_m * factor, depth_m=underlay.depth_m * factor, scaled=True, estimated=False
    )
