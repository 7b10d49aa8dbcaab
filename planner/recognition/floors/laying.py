"""Each floor slid onto the one below."""

from msgspec import structs

from planner.plan.building import Floor
from planner.plan.item_edits import mapped
from planner.plan.values import Point
from planner.recognition.geometry.stacking import offset_onto


def laid_on(below: Floor, floor: Floor) -> Floor:
    east_m, north_m = offset_onto(below.walls, floor.walls)

    def slid(point_m: Point) -> Point:
        return point_m[0] + east_m, point_m[1] + north_m

    walls = tuple(mapped(wall, slid) for wall in floor.walls)
    underlay = floor.underlay and structs.replace(floor.underlay, centre_m=slid(floor.underlay.centre_m))
    return structs.replace(floor, walls=walls, underlay=underlay, origin_m=(0.0 - east_m, 0.0 - north_m))
