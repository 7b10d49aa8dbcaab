"""Raised and raked floors, and rooms' own ceilings. A height is always taken from the floor at that very place."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from planner.plan.building import RAISED_KINDS, Floor, Level
from planner.plan.document import Plan
from planner.plan.outlines import polygon
from planner.plan.rooms.labelled import marked_rooms
from planner.propagation.scene import Floats, Plane


class Raised(NamedTuple):
    shape: BaseGeometry
    plane: Plane  # Above the rest of the floor.
    material: str


@lru_cache(64)
def raised_parts(floor: Floor) -> tuple[Raised, ...]:
    """They do not overlap: a drawn area lies over a room's own floor, and over those drawn before it."""
    has_rooms = any(each.level for each in floor.labels)
    shaped = [(each.shape, each.level) for each in marked_rooms(floor, lambda room: True)] if has_rooms else []
    shaped += [(polygon(each.outline_m), each.level) for each in floor.areas if each.kind in RAISED_KINDS]
    parts, covered = [], shapely.Polygon()
    for shape, level in reversed(shaped):
        if level and not (visible := shape.difference(covered)).is_empty:
            shapely.prepare(visible)
            parts += [Raised(visible, _plane(shape, level), level.material)] * bool(level.front_m or level.back_m)
            covered = covered.union(shape)
    return tuple(parts)


def _plane(shape: BaseGeometry, level: Level) -> Plane:
    way = np.array([math.sin(math.radians(level.rises_deg)), math.cos(math.radians(level.rises_deg))])
    corners_m = shapely.get_coordinates(shape)
    along_m = (corners_m - corners_m[0]) @ way
    rise_m = 0.0 if level.back_m is None else level.back_m - level.front_m
    (x_m, y_m), (east, north) = corners_m[along_m.argmin()].tolist(), (way * rise_m / np.ptp(along_m)).tolist()
    return Plane(x_m, y_m, level.front_m, east, north)


def ground_m(floor: Floor, x_m: Any, y_m: Any) -> Any:
    """How far the floor is raised at a point, or at each of an array of them."""
    found_m = np.zeros(np.broadcast(x_m, y_m).shape)
    for part in raised_parts(floor):
        found_m = np.where(shapely.intersects_xy(part.shape, x_m, y_m), part.plane.z_at(x_m, y_m), found_m)
    return found_m


def headroom_m(plan: Plan, index: int, x_m: Any, y_m: Any) -> Any:
    """From the floor to a room's own ceiling, or with drop poles to the floor's. NaN where neither is known."""
    floor = plan.floors[index]
    found_m = np.full(np.broadcast(x_m, y_m).shape, np.nan if plan.mounting.pole_m is None else floor.height_m)
    if any(each.ceiling_m for each in floor.labels):
        for room in marked_rooms(floor, lambda room: room.ceiling_m is not None):
            found_m = np.where(shapely.intersects_xy(room.shape, x_m, y_m), room.ceiling_m or 0.0, found_m)
    return np.minimum(found_m, plan.ceiling_m(index)) - ground_m(floor, x_m, y_m)


def mounting_heights_m(plan: Plan, index: int, points_m: Floats) -> Floats:
    """The hardware's own height. Under a known ceiling, as near to that as the longest drop pole allows."""
    room_m, z_m = headroom_m(plan, index, *points_m.T), plan.hardware.z_m
    lowest_m = room_m - (plan.mounting.pole_m or 0.0) if plan.hardware.mount == "ceiling" else 0.0
    most_m = np.fmin(room_m, plan.ceiling_m(index) - ground_m(plan.floors[index], *points_m.T))
    found_m = np.minimum(np.fmax(lowest_m, z_m), most_m).clip(0)
    return np.where(found_m == plan.under_ceiling_m(index, z_m), found_m, np.floor(100 * found_m + 1e-6) / 100)
