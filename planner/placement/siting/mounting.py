"""One floor's mounting rules: which of them a place breaks, and the nearest place that breaks none."""

from enum import IntEnum
from functools import cached_property

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from planner.plan.document import Plan
from planner.plan.footprint import footprint
from planner.plan.lengths import length_text
from planner.plan.levels import mounting_heights_m
from planner.plan.outlines import polygon
from planner.plan.regions import building_region, drawn_region, floor_bounds_m, wanted_region
from planner.plan.rooms.kinds import ROOM_KINDS
from planner.plan.rooms.labelled import marked_rooms, region_of, rooms_of
from planner.plan.rooms.spaces import spaces_of
from planner.propagation.scene import Floats, Indices, Mask

OFF_THE_FACE_M = 0.1  # Where the antenna of a unit on a wall is.
_FROM_A_RACK_M = 0.5  # Which the narrowest aisle still allows.
_ON_A_WALL_M = 0.3  # Any nearer than this counts as on it.
_PUSHES = 3
_ROUNDING_M = 0.012


class Rule(IntEnum):
    """A place that breaks several is known by the first."""

    NONE = 0
    NO_MOUNT = 1
    INDOORS = 2
    SERVICE_ROOMS = 3
    PLACES = 4
    RACKS = 5
    CLEARANCE = 6
    ON_WALLS = 7
    SPACING = 8

    def text(self, plan: Plan) -> str:
        rules, units = plan.mounting, plan.units
        return {
            Rule.NO_MOUNT: "not in a no-mount area",
            Rule.INDOORS: "indoors",
            Rule.SERVICE_ROOMS: "not in stairs, shafts, toilets or voids",
            Rule.PLACES: f"in {rules.places} only",
            Rule.RACKS: "clear of the racks",
            Rule.CLEARANCE: f"{length_text(rules.clearance_m, units)} clear of "
            + ("doors and windows" if plan.hardware.mount == "wall" else "walls and doorways"),
            Rule.ON_WALLS: "on a wall",
            Rule.SPACING: f"{length_text(rules.spacing_m, units)} from the next",
        }[self]


class Lines:
    """Walls or doorways, each with its thickness."""

    def __init__(self, ends_m: Floats, thickness_m: Floats) -> None:
        self.ends_m, self._half_m = ends_m.reshape(-1, 2, 2), thickness_m / 2
        self._tree = shapely.STRtree(shapely.linestrings(self.ends_m))

    def nearest(self, points_m: Floats, within_m: float) -> tuple[Floats, Floats]:
        """How far each point is from the nearest face, and the way away from it. Infinite beyond `within_m`."""
        gaps_m, ways = np.full(len(points_m), np.inf), np.zeros((len(points_m), 2))
        if not len(self.ends_m):
            return gaps_m, ways
        reach_m = within_m + self._half_m.max()
        point, line = self._tree.query(shapely.box(*(points_m - reach_m).T, *(points_m + reach_m).T))
        start_m, along_m = self.ends_m[line, 0], self.ends_m[line, 1] - self.ends_m[line, 0]
        share = ((points_m[point] - start_m) * along_m).sum(axis=1) / np.maximum(np.square(along_m).sum(axis=1), 1e-12)
        away_m = points_m[point] - start_m - share.clip(0, 1)[:, None] * along_m
        apart_m = np.hypot(*away_m.T)
        rows = np.argsort(self._half_m[line] - apart_m, kind="stable")  # The nearest is written last.
        gaps_m[point[rows]] = (apart_m - self._half_m[line])[rows]
        ways[point[rows]] = away_m[rows] / np.maximum(apart_m[rows], 1e-9)[:, None]
        return np.where(gaps_m <= within_m, gaps_m, np.inf), ways


class Mounting:
    def __init__(self, plan: Plan, index: int) -> None:
        self.plan, self.index, self.rules = plan, index, plan.mounting
        self.on_walls = plan.hardware.mount == "wall"
        floor = self._floor = plan.floors[index]
        wanted, building = wanted_region(floor, floor_bounds_m(plan, index)), footprint(floor.walls)
        self.anywhere = building.union(wanted)
        indoors = building_region(floor)
        self.is_indoor_plan = indoors.intersection(wanted).area >= wanted.area / 2
        self._regions = {Rule.NO_MOUNT: (drawn_region(floor.areas, "no-mount"), False)}
        self._regions[Rule.INDOORS] = (indoors if self.rules.indoors and self.is_indoor_plan else self.anywhere, True)
        if self.rules.avoid_service_rooms:
            self._regions[Rule.SERVICE_ROOMS] = (self._service_region(), False)
        if self.rules.places != "anywhere":
            corridors = region_of([room for room in rooms_of(floor) if room.kind == "corridor"])
            self._regions[Rule.PLACES] = (corridors, self.rules.places == "corridors")
        shapely.prepare([region for region, _ in self._regions.values()])

    def _service_region(self) -> BaseGeometry:
        """With what lies under a void of the floor above, which has no ceiling to drill."""
        barred = marked_rooms(
            self._floor, lambda r: r.kind != "outdoors" and not ROOM_KINDS[r.kind].takes_access_points
        )
        above = self.plan.floors[self.index + 1 : self.index + 1 + (not self.on_walls)]
        voids = [room for each in above for room in marked_rooms(each, lambda room: room.kind == "void")]
        return shapely.union_all(
            [
                region_of(barred + voids),
                drawn_region(self._floor.areas, "service"),
                *(drawn_region(e.areas, "slab-opening") for e in above),
            ]
        )

    @cached_property
    def allowed_region(self) -> BaseGeometry:
        """Before the clearance from walls."""
        allowed = self.anywhere
        for region, inside in self._regions.values():
            allowed = allowed.intersection(region) if inside else allowed.difference(region)
        return allowed

    def _lines(self, solid: bool | None) -> Lines:
        """What stands at the access point's height: the solid walls, the openings in them, or with None both."""
        z_m = self.plan.under_ceiling_m(self.index, self.plan.hardware.z_m)
        tall = [each for each in self._floor.walls if each.bottom_m <= z_m and (each.height_m or z_m) >= z_m]
        if solid is not None:
            tall = [part for each in tall for part in each.stretches() if (part.kind == "wall") == solid]
        doorways_m = spaces_of(self._floor.walls).doorways.view(float).reshape(-1, 4)[: 0 if solid else None]
        ends_m = np.array([(*each.start_m, *each.end_m) for each in tall]).reshape(-1, 4)
        thickness_m = np.array([each.thickness_m for each in tall] + [0.0] * len(doorways_m))
        return Lines(np.concatenate([ends_m, doorways_m]), thickness_m)

    @cached_property
    def every_line(self) -> Lines:
        return self._lines(None)

    @cached_property
    def _solid(self) -> Lines:
        return self._lines(True)

    @cached_property
    def kept_clear(self) -> Lines:
        return self._lines(False) if self.on_walls else self.every_line

    @cached_property
    def _racks(self) -> tuple[shapely.STRtree, Floats]:
        racks = [each for each in self._floor.areas if each.is_rack]
        spans_m = np.array([(each.zone.bottom_m, each.zone.height_m) for each in racks]).reshape(-1, 2)
        return shapely.STRtree([polygon(each.outline_m) for each in racks]), spans_m

    def _against_a_rack(self, points_m: Floats, z_m: Floats | None) -> Mask:
        tree, spans_m = self._racks
        point, rack = tree.query(shapely.points(points_m), "dwithin", min(self.rules.clearance_m, _FROM_A_RACK_M))
        z_m = mounting_heights_m(self.plan, self.index, points_m[point]) if z_m is None else z_m[point]
        return np.isin(np.arange(len(points_m)), point[(spans_m[rack, 0] <= z_m) & (z_m < spans_m[rack, 1])])

    def broken(self, points_m: Floats, z_m: Floats | None = None) -> Indices:
        """The first `Rule` that each breaks, but for the spacing. Without heights, at those of the plan's hardware."""
        breaks: dict[Rule, Mask] = {
            rule: shapely.contains_xy(region, *points_m.T) != inside for rule, (region, inside) in self._regions.items()
        }
        breaks[Rule.RACKS] = self._against_a_rack(points_m, z_m)
        breaks[Rule.CLEARANCE] = self.kept_clear.nearest(points_m, self.rules.clearance_m)[0] < self.rules.clearance_m
        if self.on_walls:
            gaps_m = self._solid.nearest(points_m, _ON_A_WALL_M)[0]
            breaks[Rule.ON_WALLS] = (gaps_m < 0) | (gaps_m > _ON_A_WALL_M)
        return np.select(list(breaks.values()), list(breaks))

    def nearest_allowed(self, points_m: Floats, within_m: float) -> tuple[Floats, Floats]:
        """Each point pushed clear of the walls, or onto one; those that still break a rule are left out.

        Also returns the way that each faces, away from its wall.
        """
        points_m, ways = points_m.round(2), np.zeros_like(points_m)
        for _ in range(_PUSHES):
            gaps_m, away = self.kept_clear.nearest(points_m, self.rules.clearance_m)
            push_m = np.where(np.isfinite(gaps_m), self.rules.clearance_m + _ROUNDING_M - gaps_m, 0)
            points_m = points_m + push_m[:, None] * away
            if self.on_walls:
                gaps_m, ways = self._solid.nearest(points_m, within_m)
                points_m = points_m + np.where(np.isfinite(gaps_m), OFF_THE_FACE_M - gaps_m, 0)[:, None] * ways
            points_m = points_m.round(2)
        allowed = self.broken(points_m) == Rule.NONE
        return points_m[allowed], np.degrees(np.arctan2(*ways[allowed].T)).round(1) % 360
