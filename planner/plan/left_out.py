"""What the area to cover leaves out, and what an edit takes from it. Either can turn a verdict green."""

from dataclasses import dataclass
from itertools import compress

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from planner.plan.building import Floor
from planner.plan.document import Plan
from planner.plan.lengths import area_text
from planner.plan.outlines import polygon
from planner.plan.regions import building_region, floor_bounds_m, racks_region, wanted_region
from planner.plan.rooms.kinds import ROOM_KINDS
from planner.plan.rooms.labelled import marked_rooms, rooms_of
from planner.plan.text import one_line
from planner.wording import listing

_NOTICED_M2 = 0.5


@dataclass(frozen=True)
class LeftOut:
    floor: int
    name: str
    reason: str
    area_m2: float


@dataclass(frozen=True)
class AreaToCover:
    plan: Plan
    regions: tuple[BaseGeometry, ...]  # By floor.

    @staticmethod
    def of(plan: Plan) -> "AreaToCover":
        return AreaToCover(plan, tuple(wanted_region(e, floor_bounds_m(plan, n)) for n, e in enumerate(plan.floors)))

    @property
    def area_m2(self) -> float:
        return sum(each.area for each in self.regions)

    def differs_from(self, other: "AreaToCover") -> bool:
        return abs(self.area_m2 - other.area_m2) >= _NOTICED_M2

    def left_out(self) -> list[LeftOut]:
        """The parts of the building that no verdict judges, the largest first."""
        found = []
        for index, (floor, wanted) in enumerate(zip(self.plan.floors, self.regions, strict=True)):
            rest = building_region(floor).difference(wanted)
            for name, reason, shape in _reasons(floor):
                if rest.intersects(shape):
                    found.append(LeftOut(index, name, reason, rest.intersection(shape).area))
                    rest = rest.difference(shape)
            found.append(LeftOut(index, "The rest of the floor", "Outside the drawn areas to cover", rest.area))
        return sorted((each for each in found if each.area_m2 >= _NOTICED_M2), key=lambda each: -each.area_m2)


def _reasons(floor: Floor) -> list[tuple[str, str, BaseGeometry]]:
    def names(shape: BaseGeometry) -> str:
        """All of them, since a room that has been merged with a shaft still has its own."""
        texts = (one_line(each.text) for each in compress(floor.labels, shapely.contains_xy(shape, places_m)))
        return listing(list(dict.fromkeys(filter(None, texts))), 3) or "No name"

    places_m = np.reshape([each.point_m for each in floor.labels], (-1, 2))
    rooms = marked_rooms(floor, lambda room: not room.needs_coverage)
    excluded = [(each.name, polygon(each.outline_m)) for each in floor.areas if each.kind == "exclude"]
    return [
        *((name or names(shape), "Drawn as left out", shape) for name, shape in excluded),
        *((names(each.shape), ROOM_KINDS[each.kind].name, each.shape) for each in rooms),
        ("Racks", "Nobody can stand there", racks_region(floor.areas)),
    ]


@dataclass(frozen=True)
class Shrinking:
    sentence: str
    floor: int | None  # Where most was lost. None if a whole floor went.
    lost: BaseGeometry


def shrinking(before: AreaToCover, after: AreaToCover) -> Shrinking | None:
    if after.area_m2 > before.area_m2 or not after.differs_from(before):
        return None
    sizes = (area_text(each.area_m2, after.plan.units) for each in (before, after))
    said = "The area to cover has shrunk from {} to {}.".format(*sizes)
    if len(before.regions) != len(after.regions):
        return Shrinking(said, None, shapely.Polygon())
    index = max(range(len(after.regions)), key=lambda n: before.regions[n].area - after.regions[n].area)
    floor, lost = before.plan.floors[index], before.regions[index].difference(after.regions[index])
    shapely.prepare(lost)
    rooms = [each for each in rooms_of(floor) if lost.intersects(each.shape)]
    gone = [each.title(after.plan.units) for each in rooms if lost.intersection(each.shape).area > each.area_m2 / 2]
    return Shrinking(said + f" No longer counted: {listing(gone, 3)}." * bool(gone), index, lost)
