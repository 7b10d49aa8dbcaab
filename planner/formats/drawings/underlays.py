"""Pictures that lie under a plan: one to trace over, and the walls found in one that is there already."""

from pathlib import Path

from msgspec.structs import replace

from planner.formats.drawings.reading import read_pixels
from planner.formats.files import naming
from planner.plan.building import GROUND_KINDS, IMPORTED_PARTS, Floor, Underlay
from planner.plan.document import Plan
from planner.plan.edits import with_floor
from planner.plan.floor_edits import scale_floor, scaled_underlay
from planner.plan.item_edits import map_points
from planner.plan.rooms.labelled import room_at
from planner.plan.values import Bounds, Point
from planner.recognition.sheet import Pixels

_FOUND_KINDS = (*GROUND_KINDS, "service")


def read_underlay(path: Path, page: int, within_m: Bounds) -> Underlay:
    with naming(path):
        return unscaled_underlay(read_pixels(path, page), within_m)


def unscaled_underlay(pixels: Pixels, within_m: Bounds) -> Underlay:
    """Fitted into the bounds until the user gives it a scale."""
    image, (width_px, height_px) = pixels.picture((0, 0, pixels.size.real, pixels.size.imag))
    west_m, south_m, east_m, north_m = within_m
    m_per_px = min((east_m - west_m) / width_px, (north_m - south_m) / height_px)
    centre_m = ((west_m + east_m) / 2, (south_m + north_m) / 2)
    return Underlay(image, centre_m, m_per_px * width_px, m_per_px * height_px, (width_px, height_px), scaled=False)


def in_metres(picture: Underlay, metres_per_unit: float) -> Underlay:
    """From drawing coordinates."""
    x, y = picture.centre_m
    return replace(scaled_underlay(picture, metres_per_unit), centre_m=(x * metres_per_unit, y * metres_per_unit))


def plan_to_trace(name: str, picture: Underlay, metres_per_unit: float, is_scaled: bool) -> Plan:
    underlay = replace(in_metres(picture, metres_per_unit), scaled=is_scaled)
    return Plan(name, (Floor(underlay=underlay, metres_per_unit=metres_per_unit),))


def with_found_walls(plan: Plan, index: int, found: Floor, size_px: complex) -> Plan:
    """In place of the floor's own. `found` came from its picture, which takes the scale that was used for that."""
    underlay = plan.floors[index].underlay
    assert underlay and found.underlay
    size_m = size_px * found.metres_per_unit
    if abs(size_m.real / underlay.width_m - 1) > 1e-9:
        plan = scale_floor(plan, index, underlay.point_at(0, 1), underlay.point_at(1, 1), size_m.real)
    floor = plan.floors[index]
    assert floor.underlay
    placed = replace(floor.underlay, scaled=True, estimated=found.underlay.estimated)

    def onto(point_m: Point) -> Point:
        return placed.point_at(point_m[0] / size_m.real, 1 - point_m[1] / size_m.imag)

    parts = {name: tuple(map_points(each, onto) for each in getattr(found, name)) for name in IMPORTED_PARTS}
    walled = replace(floor, walls=parts["walls"])
    fresh = tuple(each for each in parts["labels"] if (room := room_at(walled, each.point_m)) and not room.labels)
    return with_floor(
        plan,
        index,
        walls=parts["walls"],
        areas=(*(each for each in floor.areas if each.kind not in _FOUND_KINDS), *parts["areas"]),
        labels=(*floor.labels, *fresh),
        doubts=parts["doubts"],
        underlay=placed,
        import_choices=found.import_choices,
        **{f"imported_{name}": each for name, each in (parts | {"labels": fresh}).items()},
    )
