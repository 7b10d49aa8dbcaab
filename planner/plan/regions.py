"""A floor's extent, and the regions that its walls and drawn areas mark out."""

from collections.abc import Callable, Iterable
from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from planner.plan.building import GROUND_KINDS, ZONE_KINDS, Area, AreaKind, Floor
from planner.plan.chunks import ends_and_thicknesses_m
from planner.plan.document import Plan
from planner.plan.edits import with_prediction
from planner.plan.footprint import footprint
from planner.plan.outlines import polygon
from planner.plan.rooms.labelled import Room, marked_rooms, region_of
from planner.plan.values import Bounds, Point
from planner.wording import listing

_EMPTY_BOUNDS_M = (0.0, 0.0, 30.0, 20.0)
_AROUND_ACCESS_POINTS_M = 15.0
_NEVER_FAR_M = 50.0
_HAIR_M = 0.001
_MIN_SIDE_M = 0.5
_SMALL_SIDE_M, _FINE_CELL_M = 25.0, 0.1


def drawn_region(areas: Iterable[Area], kind: AreaKind) -> BaseGeometry:
    return shapely.union_all([polygon(area.outline_m) for area in areas if area.kind == kind])


def ring_edges_m(region: BaseGeometry) -> np.ndarray:
    """[n, 4]: every edge of a region's outlines and holes."""
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(region))]
    return np.concatenate([np.zeros((0, 4)), *(np.hstack([ring[:-1], ring[1:]]) for ring in rings)])


@lru_cache(256)
def drawn_bounds_m(floor: Floor) -> Bounds | None:
    x_m, y_m = ends_and_thicknesses_m(floor.walls)[0].reshape(-1, 2).T
    points_m = [(float(pick(x_m)), float(pick(y_m))) for pick in (np.min, np.max) if floor.walls]
    points_m += [
        point for area in floor.areas if area.kind in ("cover", "indoors", *ZONE_KINDS) for point in area.outline_m
    ]
    if not points_m and floor.underlay:
        points_m = floor.underlay.corners_m
    return bounds_around_m(points_m) if points_m else None


def far_off(plan: Plan) -> list[int]:
    """The access points that lie farther from all that is drawn than it is wide: most often a slip of unit."""
    boxes_m = [box for floor in plan.floors if (box := drawn_bounds_m(floor))]
    points_m = [corner for box in boxes_m for corner in (box[:2], box[2:])]
    points_m += [corner for floor in plan.floors if floor.underlay for corner in floor.underlay.corners_m]
    if not points_m:
        return []
    west_m, south_m, east_m, north_m = bounds_around_m(points_m)
    reach_m = max(east_m - west_m, north_m - south_m, _NEVER_FAR_M)
    return [
        index
        for index, each in enumerate(plan.access_points)
        if max(west_m - each.x_m, each.x_m - east_m, south_m - each.y_m, each.y_m - north_m) > reach_m
    ]


def far_off_warnings(plan: Plan) -> list[str]:
    strays = [plan.access_points[index] for index in far_off(plan)]
    places = listing([f"{each.name} at {each.x_m:,.0f}, {each.y_m:,.0f} m" for each in strays], 5)
    return [f"Far off the plan, perhaps in another unit: {places}."] * bool(strays)


def visible_bounds_m(plan: Plan, index: int) -> Bounds:
    """The map, with whatever of the floor lies outside it but is not far off."""
    floor, bounds_m, strays = plan.floor(index), floor_bounds_m(plan, index), set(far_off(plan))
    points_m = [bounds_m[:2], bounds_m[2:]]
    points_m += [(e.x_m, e.y_m) for n, e in enumerate(plan.access_points) if e.floor == index and n not in strays]
    points_m += [point_m for area in floor.areas for point_m in area.outline_m]
    points_m += [each.point_m for each in floor.cabinets] + [each.point_m for each in floor.neighbours]
    return bounds_around_m(points_m + (floor.underlay.corners_m if floor.underlay and floor.underlay.opacity else []))


def bounds_around_m(points_m: Iterable[Point]) -> Bounds:
    x_m, y_m = zip(*points_m, strict=True)
    return min(x_m), min(y_m), max(x_m), max(y_m)


def floor_bounds_m(plan: Plan, index: int) -> Bounds:
    """What a map spans. A bare floor borrows from the nearest drawn one, and a lone wall gets room."""
    plan.floor(index)
    nearest_first = sorted(range(len(plan.floors)), key=lambda other: abs(other - index))
    bounds_m = next(filter(None, (drawn_bounds_m(plan.floors[other]) for other in nearest_first)), None)
    if bounds_m is None:
        return _bounds_around_access_points_m(plan)
    west_m, south_m, east_m, north_m = bounds_m
    width_m, depth_m = east_m - west_m, north_m - south_m
    room_m = max(width_m, depth_m, 2.0) / 2
    pad_x_m, pad_y_m = room_m * (width_m < _MIN_SIDE_M), room_m * (depth_m < _MIN_SIDE_M)
    return west_m - pad_x_m, south_m - pad_y_m, east_m + pad_x_m, north_m + pad_y_m


def _bounds_around_access_points_m(plan: Plan) -> Bounds:
    points = shapely.MultiPoint(
        [(each.x_m, each.y_m) for each in plan.access_points] + [(each.x_m, each.y_m) for each in plan.survey.scans]
    )
    if points.is_empty or shapely.box(*_EMPTY_BOUNDS_M).covers(points):
        return _EMPTY_BOUNDS_M
    return points.buffer(_AROUND_ACCESS_POINTS_M, cap_style="square").bounds


def wanted_region(floor: Floor, bounds_m: Bounds) -> BaseGeometry:
    """Where coverage counts: the drawn areas, else the building or the walls' box less the rooms that need none."""
    region = drawn_region(floor.areas, "cover")
    if region.is_empty and (floor.walls or any(area.kind in (*ZONE_KINDS, "indoors") for area in floor.areas)):
        region = footprint(floor.walls)
        if region.is_empty and not any(area.kind == "indoors" for area in floor.areas):
            region = shapely.box(*bounds_m)
        region = _less_rooms(floor, region, lambda room: room.kind == "outdoors" and not room.needs_coverage)
        region = _less_rooms(floor, _painted(floor, region), lambda r: r.kind != "outdoors" and not r.needs_coverage)
    return region.difference(drawn_region(floor.areas, "exclude")).difference(racks_region(floor.areas))


@lru_cache(16)
def racks_region(areas: tuple[Area, ...]) -> BaseGeometry:
    """Where nobody can stand."""
    return shapely.union_all(
        [shapely.Polygon(), *(polygon(e.outline_m) for e in areas if e.is_rack and not e.zone.bottom_m)]
    )


def building_region(floor: Floor) -> BaseGeometry:
    """What is indoors: what the walls enclose, less its yards, with what is painted in or out."""
    yards = region_of(marked_rooms(floor, lambda room: room.kind == "outdoors"))
    return _painted(floor, footprint(floor.walls).difference(yards))


def _painted(floor: Floor, region: BaseGeometry) -> BaseGeometry:
    for area in (each for each in floor.areas if each.kind in GROUND_KINDS):
        patch = polygon(area.outline_m).buffer(_HAIR_M, join_style="mitre")
        region = region.union(patch) if area.kind == "indoors" else region.difference(patch)
    return region


def _less_rooms(floor: Floor, region: BaseGeometry, chosen: Callable[[Room], bool]) -> BaseGeometry:
    if not (spared := marked_rooms(floor, chosen)):
        return region
    spare = region_of(spared).buffer(_HAIR_M, join_style="mitre")  # Or a hairline would be left along the outer walls.
    return region.difference(spare.difference(drawn_region(floor.areas, "own-needs")))


def with_fitting_cells(plan: Plan) -> Plan:
    """A house gets finer cells than an office block, or its maps would look blurred."""
    boxes_m = (floor_bounds_m(plan, index) for index in range(len(plan.floors)))
    small = (
        max(max(east_m - west_m, north_m - south_m) for west_m, south_m, east_m, north_m in boxes_m) <= _SMALL_SIDE_M
    )
    return with_prediction(plan, cell_m=_FINE_CELL_M) if small else plan
