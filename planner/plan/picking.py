"""What lies under a point, or within a box, on one floor."""

import math
from collections.abc import Collection
from functools import lru_cache

import numpy as np
import shapely

from planner.plan.building import Wall
from planner.plan.chunks import ends_and_thicknesses_m
from planner.plan.document import Plan
from planner.plan.rooms.labelled import room_at
from planner.plan.selection import Item, ItemKind, Selection
from planner.plan.values import Point

_MARKER_REACH = 1.3  # Markers and labels are larger targets than lines.


class WallIndex:
    """One floor's walls as arrays."""

    def __init__(self, walls: tuple[Wall, ...]) -> None:
        self.ends_m, thicknesses_m = ends_and_thicknesses_m(walls)
        self._along_m = self.ends_m[:, 1] - self.ends_m[:, 0]
        self._lengths_m = np.maximum(np.hypot(*self._along_m.T), 1e-12)
        self._half_thickness_m = thicknesses_m / 2

    def nearest(self, point_m: Point, reach_m: float) -> tuple[int, float] | None:
        """The wall within reach, and how far along it the point lies."""
        offset_m = point_m - self.ends_m[:, 0]
        along_m = np.clip((offset_m * self._along_m).sum(axis=1) / self._lengths_m, 0, self._lengths_m)
        away_m = np.hypot(*(offset_m - self._along_m * (along_m / self._lengths_m)[:, None]).T)
        within = np.flatnonzero(away_m <= np.maximum(reach_m, self._half_thickness_m))
        if not len(within):
            return None
        wall = int(within[away_m[within].argmin()])
        return wall, float(along_m[wall])

    def nearest_end(self, point_m: Point, reach_m: float) -> Point | None:
        ends_m = self.ends_m.reshape(-1, 2)
        away_m = np.hypot(*(ends_m - point_m).T)
        if not len(away_m) or away_m.min() > reach_m:
            return None
        x_m, y_m = ends_m[away_m.argmin()].tolist()
        return x_m, y_m


@lru_cache(8)
def wall_index(walls: tuple[Wall, ...]) -> WallIndex:
    return WallIndex(walls)


def _markers(plan: Plan, index: int) -> list[tuple[Item, Point]]:
    access_points = [
        (Item("access_points", i), (each.x_m, each.y_m))
        for i, each in enumerate(plan.access_points)
        if each.floor == index
    ]
    floor = plan.floors[index]
    kinds: tuple[ItemKind, ...] = ("labels", "cabinets", "neighbours")
    return access_points + [(Item(kind, i), e.point_m) for kind in kinds for i, e in enumerate(getattr(floor, kind))]


def item_at(plan: Plan, index: int, point_m: Point, reach_m: float, barred: Collection[ItemKind] = ()) -> Item | None:
    """Access points and labels first, then doors and windows, walls, and the outlines of areas."""
    floor, markers = plan.floors[index], [each for each in _markers(plan, index) if each[0].kind not in barred]
    near = [(item.kind == "labels", math.dist(at_m, point_m), item) for item, at_m in markers]
    if near := [each for each in near if each[1] <= _MARKER_REACH * reach_m]:
        return min(near)[2]
    if "walls" not in barred and (found := wall_index(floor.walls).nearest(point_m, reach_m)):
        wall, along_m = found
        parts = (
            i for i, each in enumerate(floor.walls[wall].openings) if abs(each.centre_m - along_m) <= each.width_m / 2
        )
        return next((Item("openings", wall, part) for part in parts), Item("walls", wall))
    point, rings = shapely.Point(point_m), [] if "areas" in barred else outlines(plan, index)
    return next((item for item, ring in rings if shapely.dwithin(ring, point, reach_m)), None)


def region_around(plan: Plan, index: int, point_m: Point) -> Item | None:
    """The smallest drawn area or room that holds the point."""
    shapes = [(item, shapely.Polygon(ring)) for item, ring in outlines(plan, index)]
    holding = [(shape.area, item) for item, shape in shapes if shapely.contains_xy(shape, *point_m)]
    if room := room_at(plan.floors[index], point_m):
        holding.append((room.shape.area, Item("rooms", 0, point_m=point_m)))
    return min(holding)[1] if holding else None


def outlines(plan: Plan, index: int) -> list[tuple[Item, shapely.LinearRing]]:
    return [(Item("areas", i), shapely.LinearRing(area.outline_m)) for i, area in enumerate(plan.floors[index].areas)]


def items_in_box(plan: Plan, index: int, corner_m: Point, opposite_m: Point) -> Selection:
    """Those wholly inside."""
    low_m, high_m = np.minimum(corner_m, opposite_m), np.maximum(corner_m, opposite_m)
    box, ends_m = shapely.box(*low_m, *high_m), wall_index(plan.floors[index].walls).ends_m
    walls = np.flatnonzero(((ends_m >= low_m) & (ends_m <= high_m)).all(axis=(1, 2)))
    shapes = [*outlines(plan, index), *((item, shapely.Point(at_m)) for item, at_m in _markers(plan, index))]
    return frozenset(
        [
            *(Item("walls", wall) for wall in walls.tolist()),
            *(item for item, shape in shapes if box.covers(shape)),
        ]
    )


def select_all(plan: Plan, index: int) -> Selection:
    walls = (Item("walls", wall) for wall in range(len(plan.floors[index].walls)))
    return frozenset([*walls, *(item for item, _ in [*outlines(plan, index), *_markers(plan, index)])])


def drawn_alike(walls: tuple[Wall, ...], chosen: Collection[Wall]) -> Selection:
    """All that were imported from the layers, pens or colours of these."""
    looks = {wall.drawn_as for wall in chosen} - {""}
    return frozenset(Item("walls", i) for i, wall in enumerate(walls) if wall.drawn_as in looks)


def items_of_material(walls: tuple[Wall, ...], material: str) -> Selection:
    whole = [Item("walls", i) for i, wall in enumerate(walls) if wall.material == material]
    parts = [
        Item("openings", i, j)
        for i, wall in enumerate(walls)
        for j, each in enumerate(wall.openings)
        if each.material == material
    ]
    return frozenset(whole + parts)
