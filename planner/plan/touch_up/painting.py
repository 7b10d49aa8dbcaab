"""Paint ground into the building, or out of it, whatever the walls enclose."""

from functools import partial

import shapely
from msgspec.structs import replace

from planner.plan.building import Area, AreaKind, Floor
from planner.plan.regions import building_region
from planner.plan.rooms.edits import with_rooms_changed
from planner.plan.rooms.labelled import marked_rooms

WHOLE_SHARE = 0.8
MIN_CHANGE_M2 = 0.25


def painted(floor: Floor, region: shapely.Geometry, is_indoors: bool) -> Floor:
    """A shaft, void or yard that is painted in becomes a room."""
    if is_indoors:
        spared = marked_rooms(floor, lambda room: not room.needs_coverage)
        whole = [room for room in spared if room.shape.intersection(region).area >= WHOLE_SHARE * room.area_m2]
        floor = with_rooms_changed(floor, whole, partial(replace, kind="room"))
    within_m2 = building_region(floor).intersection(region).area
    if (region.area - within_m2 if is_indoors else within_m2) < MIN_CHANGE_M2:
        return floor
    return replace(floor, areas=(*floor.areas, *areas_of(region, "indoors" if is_indoors else "outdoors")))


def areas_of(region: shapely.Geometry, kind: AreaKind, name: str = "") -> list[Area]:
    """An outline has no holes, so a region with one is cut in two through it."""
    areas = []
    for part in (each for each in shapely.get_parts(region) if each.area):
        if part.interiors:
            (x0, y0, x1, y1), x_m = part.bounds, shapely.Polygon(part.interiors[0]).point_on_surface().x
            halves = shapely.intersection(part, [shapely.box(x0, y0, x_m, y1), shapely.box(x_m, y0, x1, y1)])
            areas += [area for half in halves for area in areas_of(half, kind, name)]
        else:
            areas.append(Area(kind, tuple((round(x, 3), round(y, 3)) for x, y in part.exterior.coords[:-1]), name))
    return areas
