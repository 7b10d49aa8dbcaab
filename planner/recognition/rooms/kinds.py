"""Each space's kind. To leave out a room that needs coverage is the worse mistake, so doubt makes it a room."""

import math
from dataclasses import dataclass, field

from planner.plan.building import RoomKind
from planner.recognition.rooms.borders import OUTSIDE, Border
from planner.recognition.rooms.captions import Caption

# A word in a space of another size was meant for a neighbour, or the space has leaked into one.
SIZES_M2 = {"toilet": (0, 80), "stairs": (0, 120), "shaft": (0, 30), "flight": (0, 35)}
MAX_FITTED_TOILET_M2 = 30.0
MAX_LIFT_M2 = 12.0
MAX_DUCT_M2 = 2.5
MIN_OUTDOORS_M2 = 25.0
MIN_ROOF_M2 = 100.0
ROOF_DOOR_M = 2.0  # One door, to get onto it.
MAX_PARKING_SHARE = 0.65  # Of the floor.
MIN_USUAL_M2 = 6.0  # Cupboards and cubicles often have neither door nor name.
USUAL_SHARE = 0.6  # Where this many of the rooms have doors, or names, it means something to have none.
MIN_WINDOWS_M = 1.0
SURELY_OUTDOORS, SURELY_INDOORS = 0.25, 0.95
KNOWN_SHARE = 0.3
ISLAND_SHARE = 0.8  # Of a space's border.
_WORD_KINDS: dict[str | None, RoomKind] = {
    "room": "room",
    "corridor": "corridor",
    "stairs": "stairs",
    "toilet": "toilet",
    "shaft": "shaft",
    "void": "void",
    "outdoors": "outdoors",
    "parking": "outdoors",
}


@dataclass
class Space:
    area_m2: float
    is_open: bool  # Some of its edge has no wall.
    border: Border
    middle_m: complex
    over_outdoors: bool = False  # On the floor below.
    is_grounds: bool = False  # It lies round the building, within a fence.
    indoors: float = math.nan  # How much it looks so, from 0 to 1.
    captions: list[Caption] = field(default_factory=list)
    symbol: str | None = None
    kind: RoomKind | None = None
    by_shape: bool = False  # No word or symbol speaks for its kind.

    @property
    def caption(self) -> Caption | None:
        """The one that names it. A word for an indoor room outweighs one for a place that needs no coverage."""
        named = [each for each in self.captions if each.name and self.fits(each.kind)]
        return max(named, key=lambda each: (*_standing(each), -abs(each.point_m - self.middle_m)), default=None)

    def fits(self, kind: str | None) -> bool:
        low_m2, high_m2 = SIZES_M2.get(kind or "", (0, 1e9))
        return low_m2 <= self.area_m2 <= high_m2

    def is_marked(self, kind: str) -> bool:
        return self.fits(kind) and any(each.kind == kind for each in self.captions)

    @property
    def host(self) -> int | None:
        """The space that it stands in, if it is an island with no door or window."""
        walls_m = self.border.walls
        if self.border.doors or self.border.windows or not walls_m:
            return None
        around = max(walls_m, key=lambda each: walls_m[each])
        return around if around != OUTSIDE and walls_m[around] >= ISLAND_SHARE * sum(walls_m.values()) else None


def _standing(caption: Caption) -> tuple[bool, bool, bool, bool, float]:
    worded = not caption.name[-1].isdigit() or len(caption.name) > 6
    indoors = caption.kind in ("room", "corridor")
    return caption.is_labelled, indoors, caption.kind is not None, worded, round(caption.height_m, 2)


def kind_by_word(kind: str | None) -> RoomKind | None:
    return _WORD_KINDS.get(kind)


def looks_known(spaces: list[Space]) -> bool:
    """If little of a floor looks like indoors, the network does not know its style."""
    return sum(each.area_m2 for each in spaces if each.indoors > 0.5) > KNOWN_SHARE * sum(
        each.area_m2 for each in spaces
    )


def judge(spaces: list[Space]) -> None:
    """Sets `kind` where there is a reason to."""
    for space in spaces:  # Marks of parking bays can pass for walls.
        if (host := space.host) is not None:
            spaces[host].captions += [each for each in space.captions if each.kind == "parking"]
    floor_m2 = sum(space.area_m2 for space in spaces)
    sizeable = [space for space in spaces if space.area_m2 >= MIN_USUAL_M2 and space.host is None]
    doors_usual = sum(not space.border.is_sealed for space in sizeable) >= max(USUAL_SHARE * len(sizeable), 2)
    names_usual = sum(space.caption is not None for space in sizeable) >= max(USUAL_SHARE * len(sizeable), 3)
    looks_count = looks_known(spaces)
    for space in spaces:
        caption = space.caption
        if caption and caption.kind == "parking" and space.area_m2 > MAX_PARKING_SHARE * floor_m2:
            continue
        space.kind = kind_by_word(caption.kind) if caption and caption.kind else _by_symbol(space)
        if not space.kind and not caption and space.host is None:
            space.kind = _by_shape(space, doors_usual, names_usual)
            space.by_shape = space.kind is not None
        if space.by_shape and space.kind == "outdoors" and space.indoors > SURELY_INDOORS and not space.over_outdoors:
            space.kind, space.by_shape = None, False
        looks_open = space.indoors < SURELY_OUTDOORS and space.area_m2 >= MIN_USUAL_M2 and looks_count
        if not space.kind and (looks_open or space.is_grounds):
            space.kind, space.by_shape = "outdoors", True
    for space in spaces:
        if not space.kind and (host := space.host) is not None and spaces[host].kind in ("outdoors", "void"):
            space.kind = spaces[host].kind


def _by_symbol(space: Space) -> RoomKind | None:
    if space.caption and space.caption.is_labelled:
        return None
    if space.symbol == "toilet" and space.area_m2 <= MAX_FITTED_TOILET_M2:
        return "toilet"
    if space.symbol == "lift" and space.fits("shaft"):
        return "shaft"
    if space.caption and not space.caption.is_number:
        return None
    if space.is_marked("flight") or (space.symbol == "stairs" and space.fits("stairs")):
        return "stairs"
    if space.caption:
        return None
    crossed, below = space.symbol == "cross", space.is_marked("below")
    if crossed and not below and space.area_m2 <= MAX_LIFT_M2:
        return "shaft"
    return "void" if crossed + below + space.border.is_sealed >= 2 else None


def _by_shape(space: Space, doors_usual: bool, names_usual: bool) -> RoomKind | None:
    """For a space with no name. One with its own way out, or its own daylight, is part of the building."""
    border = space.border
    if OUTSIDE in border.windows or OUTSIDE in border.doors:
        return None
    if space.area_m2 <= MAX_DUCT_M2:
        return "shaft" if doors_usual and border.is_sealed and not (space.is_open or border.windows) else None
    overlooked = doors_usual and sum(border.windows.values()) >= MIN_WINDOWS_M
    blank = doors_usual and names_usual and (OUTSIDE in border.walls or space.is_open)
    if space.over_outdoors and sum(border.doors.values()) <= ROOF_DOOR_M:
        return "outdoors"
    if border.is_sealed:
        return "outdoors" if space.area_m2 >= MIN_OUTDOORS_M2 and (overlooked or blank) else None
    is_flat_roof = (overlooked or blank) and space.area_m2 >= MIN_ROOF_M2 and sum(border.doors.values()) <= ROOF_DOOR_M
    return "outdoors" if is_flat_roof else None
