"""What each kind of room asks of a design."""

from typing import NamedTuple

from planner.plan.building import RoomKind


class KindFacts(NamedTuple):
    name: str
    needs_coverage: bool
    takes_access_points: bool


# Where a room's labels disagree, as after a wall is deleted, the first here wins: it asks for the most.
ROOM_KINDS: dict[RoomKind, KindFacts] = {
    "room": KindFacts("Room", True, True),
    "corridor": KindFacts("Corridor", True, True),
    "stairs": KindFacts("Stairs", True, False),
    "toilet": KindFacts("Toilet", True, False),
    "outdoors": KindFacts("Outdoors", False, False),
    "shaft": KindFacts("Lift or shaft", False, False),
    "void": KindFacts("Void", False, False),
}
