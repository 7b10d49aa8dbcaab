"""A floor's rooms: its spaces, each with the name, kind and needs that its labels give."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from planner.plan.building import Floor, Label, Level, RoomKind, Wall
from planner.plan.lengths import Units, length_text
from planner.plan.network import Requirement
from planner.plan.rooms.kinds import ROOM_KINDS
from planner.plan.rooms.spaces import spaces_of
from planner.plan.text import one_line
from planner.plan.values import Point

MAX_CORRIDOR_WIDTH_M = 3.2
MIN_CORRIDOR_LENGTH_M = 6.0
CORRIDOR_WIDTHS = 7.0  # Half its perimeter, in widths: a rectangle five times as long as it is wide.


@dataclass(frozen=True, eq=False)
class Room:
    shape: BaseGeometry
    labels: tuple[int, ...]  # Which of the floor's. The first that has any text names it.
    name: str
    kind: RoomKind
    requirement: Requirement | None
    ceiling_m: float | None = None
    level: Level | None = None

    @property
    def needs_coverage(self) -> bool:
        return self.requirement is not None or ROOM_KINDS[self.kind].needs_coverage

    @cached_property
    def area_m2(self) -> float:
        return self.shape.area

    @cached_property
    def width_m(self) -> float:
        return 2 * self.area_m2 / self.shape.length

    @cached_property
    def middle_m(self) -> Point:
        """The point furthest from its walls, or about."""
        centre = self.shape.centroid
        roomiest = shapely.maximum_inscribed_circle(self.shape, 0.05)
        central = self.shape.contains(centre) and centre.distance(self.shape.boundary) > 0.7 * roomiest.length
        x_m, y_m = (centre if central else roomiest).coords[0]
        return round(x_m, 2), round(y_m, 2)

    def title(self, units: Units) -> str:
        """Its name, or else its kind and place."""
        if self.name:
            return self.name
        return f"{ROOM_KINDS[self.kind].name} at {', '.join(length_text(each, units, 0) for each in self.middle_m)}"


def rooms_of(floor: Floor) -> list[Room]:
    """In the order of the spaces."""
    return _rooms(floor.walls, floor.labels)


def room_at(floor: Floor, point_m: Point) -> Room | None:
    (index,) = spaces_of(floor.walls).holding(np.array([complex(*point_m)]))
    return rooms_of(floor)[index] if index >= 0 else None


def marked_rooms(floor: Floor, chosen: Callable[[Room], bool]) -> list[Room]:
    """Of those that were given a kind, needs or heights. A floor with none is spared the search for its rooms."""
    if not any(label.kind or label.requirement or label.ceiling_m or label.level for label in floor.labels):
        return []
    return [room for room in rooms_of(floor) if room.labels and chosen(room)]


def region_of(rooms: list[Room]) -> BaseGeometry:
    return shapely.union_all([room.shape for room in rooms])


@lru_cache(64)
def _rooms(walls: tuple[Wall, ...], labels: tuple[Label, ...]) -> list[Room]:
    spaces, held = spaces_of(walls), defaultdict(list)
    for number, space in enumerate(spaces.holding(np.array([complex(*each.point_m) for each in labels])).tolist()):
        held[space].append(number)
    halves_m = shapely.length(spaces.shapes) / 2
    widths_m = shapely.area(spaces.shapes) / halves_m
    long = (widths_m <= MAX_CORRIDOR_WIDTH_M) & (
        halves_m >= np.maximum(CORRIDOR_WIDTHS * widths_m, MIN_CORRIDOR_LENGTH_M)
    )
    rooms = []
    for index, shape in enumerate(spaces.shapes):
        own = [labels[number] for number in held[index]]
        kinds = {label.kind for label in own}
        kind = next((each for each in ROOM_KINDS if each in kinds), None) or ("corridor" if long[index] else "room")
        name = next((one_line(label.text) for label in own if label.text.strip()), "")
        needs = next((label.requirement for label in own if label.requirement), None)
        ceiling_m, level = (next(filter(None, (getattr(e, key) for e in own)), None) for key in ("ceiling_m", "level"))
        rooms.append(Room(shape, tuple(held[index]), name, kind, needs, ceiling_m, level))
    return rooms
