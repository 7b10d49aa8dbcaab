"""Edits to whatever is selected: change, move, delete, copy and paste."""

import math
from collections.abc import Callable
from typing import Any

from msgspec.structs import replace

from planner.plan.building import Area, Cabinet, Doubt, Floor, Label, Level, Neighbour, Wall
from planner.plan.document import Plan
from planner.plan.edits import free_names, with_floor
from planner.plan.free_channels import with_new_radios_on_free_channels
from planner.plan.materials import Material
from planner.plan.network import AccessPoint
from planner.plan.selection import Item, ItemKind, Selection, positions
from planner.plan.survey import Reading, Scan
from planner.plan.values import Point, Value
from planner.plan.wall_edits import add_walls, move_ends, with_opening

ON_A_FLOOR: tuple[ItemKind, ...] = ("walls", "areas", "labels", "cabinets", "neighbours")
WHOLE_ITEMS: tuple[ItemKind, ...] = (*ON_A_FLOOR, "access_points")


class Clipping(Value, frozen=True):
    """What the clipboard holds."""

    floor: Floor
    access_points: tuple[AccessPoint, ...]
    materials: tuple[Material, ...]

    @property
    def corner_m(self) -> Point:
        points_m = [point for kind in ON_A_FLOOR for item in getattr(self.floor, kind) for point in points_of(item)]
        x_m, y_m = zip(*points_m, *((each.x_m, each.y_m) for each in self.access_points), strict=True)
        return min(x_m), min(y_m)


def all_of(plan: Plan, floor: int, kind: ItemKind) -> tuple[Any, ...]:
    return plan.access_points if kind == "access_points" else getattr(plan.floors[floor], kind)


def with_all(plan: Plan, floor: int, kind: ItemKind, values: tuple[Any, ...]) -> Plan:
    return replace(plan, access_points=values) if kind == "access_points" else with_floor(plan, floor, **{kind: values})


def selected(plan: Plan, floor: int, selection: Selection, kind: ItemKind) -> list[Any]:
    items = sorted(item for item in selection if item.kind == kind)
    if kind == "openings":
        return [plan.floors[floor].walls[item.position].openings[item.part] for item in items]
    values = all_of(plan, floor, kind)
    return [values[item.position] for item in items]


def changed(plan: Plan, floor: int, selection: Selection, kind: ItemKind, change: Callable[[Any], Any]) -> Plan:
    if kind == "openings":
        walls = plan.floors[floor].walls
        for item in sorted(item for item in selection if item.kind == kind):
            walls = with_opening(walls, item.position, change(walls[item.position].openings[item.part]), item.part)
        return with_floor(plan, floor, walls=walls)
    chosen = positions(selection, kind)
    if not chosen:
        return plan
    return with_all(
        plan,
        floor,
        kind,
        tuple(change(each) if i in chosen else each for i, each in enumerate(all_of(plan, floor, kind))),
    )


def added(plan: Plan, floor: int, kind: ItemKind, value: Any) -> tuple[Plan, Selection]:
    values = all_of(plan, floor, kind)
    return with_all(plan, floor, kind, (*values, value)), frozenset({Item(kind, len(values))})


def points_of(item: Wall | Area | Label | Cabinet | Neighbour) -> tuple[Point, ...]:
    if isinstance(item, Wall):
        return item.start_m, item.end_m
    return (item.point_m,) if isinstance(item, Label | Cabinet | Neighbour) else item.outline_m


def map_points(item: Any, to: Callable[[Point], Point]) -> Any:
    """The same thing with each of its points sent elsewhere."""
    if isinstance(item, Wall):
        return replace(item, start_m=to(item.start_m), end_m=to(item.end_m))
    if isinstance(item, AccessPoint | Reading | Scan):
        x_m, y_m = to((item.x_m, item.y_m))
        return replace(item, x_m=x_m, y_m=y_m)
    if isinstance(item, Doubt):
        walls, outlines_m = (
            tuple(map_points(e, to) for e in item.walls),
            tuple(tuple(map(to, e)) for e in item.outlines_m),
        )
        return replace(item, point_m=to(item.point_m), walls=walls, outlines_m=outlines_m)
    if isinstance(item, Label | Area) and item.level:
        item = replace(item, level=_turned(item.level, points_of(item)[0], to))
    if isinstance(item, Label | Cabinet | Neighbour):
        return replace(item, point_m=to(item.point_m))
    return replace(item, outline_m=tuple(map(to, item.outline_m)))


def _turned(level: Level, at_m: Point, to: Callable[[Point], Point]) -> Level:
    (x0, y0), (x1, y1) = to(at_m), to((at_m[0], at_m[1] + 100))
    return replace(level, rises_deg=round(level.rises_deg + math.degrees(math.atan2(x1 - x0, y1 - y0)), 4) % 360)


def shift(by_m: Point) -> Callable[[Point], Point]:
    return lambda point_m: (round(point_m[0] + by_m[0], 9), round(point_m[1] + by_m[1], 9))


def moved(plan: Plan, floor: int, selection: Selection, by_m: Point) -> Plan:
    """Joined walls stretch to follow. Locked access points stay."""
    to = shift(by_m)
    if ends_m := [point for wall in selected(plan, floor, selection, "walls") for point in points_of(wall)]:
        plan = with_floor(
            plan, floor, walls=move_ends(plan.floors[floor].walls, {end_m: to(end_m) for end_m in ends_m})
        )
    for kind in WHOLE_ITEMS[1:]:
        plan = changed(
            plan,
            floor,
            selection,
            kind,
            lambda each: each if getattr(each, "locked", False) else map_points(each, to),
        )
    return plan


def deleted(plan: Plan, floor: int, selection: Selection) -> Plan:
    if hosts := positions(selection, "openings"):
        walls = list(plan.floors[floor].walls)
        for host in hosts:
            kept = (each for i, each in enumerate(walls[host].openings) if Item("openings", host, i) not in selection)
            walls[host] = replace(walls[host], openings=tuple(kept))
        plan = with_floor(plan, floor, walls=tuple(walls))
    for kind in WHOLE_ITEMS:
        if gone := positions(selection, kind):
            plan = with_all(
                plan,
                floor,
                kind,
                tuple(each for i, each in enumerate(all_of(plan, floor, kind)) if i not in gone),
            )
    return plan


def copied(plan: Plan, floor: int, selection: Selection) -> Clipping | None:
    parts: dict[str, Any] = {kind: tuple(selected(plan, floor, selection, kind)) for kind in WHOLE_ITEMS}
    if not any(parts.values()):
        return None
    access_points, part = parts.pop("access_points"), Floor(**parts)
    used = part.wall_material_ids() | part.level_material_ids()
    return Clipping(part, access_points, tuple(each for each in plan.materials if each.id in used))


def pasted(plan: Plan, floor: int, clipping: Clipping, by_m: Point) -> tuple[Plan, Selection]:
    before, to, known = plan, shift(by_m), plan.all_materials()
    plan = replace(plan, materials=(*plan.materials, *(each for each in clipping.materials if each.id not in known)))
    for kind in ON_A_FLOOR:
        old, new = all_of(plan, floor, kind), [map_points(each, to) for each in getattr(clipping.floor, kind)]
        plan = with_all(plan, floor, kind, add_walls(old, new) if kind == "walls" else (*old, *new))
    copies = (
        replace(
            map_points(each, to),
            name=name,
            floor=floor,
            z_m=plan.under_ceiling_m(floor, each.z_m),
            locked=False,
            photo=None,
            id="",
        )
        for each, name in zip(clipping.access_points, free_names(plan), strict=False)
    )
    plan = with_new_radios_on_free_channels(plan, replace(plan, access_points=(*plan.access_points, *copies)))
    spans = {kind: range(len(all_of(before, floor, kind)), len(all_of(plan, floor, kind))) for kind in WHOLE_ITEMS}
    return plan, frozenset(Item(kind, position) for kind, span in spans.items() for position in span)
