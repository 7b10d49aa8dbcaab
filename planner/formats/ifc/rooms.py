"""A model's spaces as labels in the rooms that the walls make; and kinds for the rooms that have no space."""

from collections import Counter

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from planner.formats.foreign import Tally
from planner.formats.ifc.model import Element
from planner.formats.ifc.overhead import Overhead
from planner.plan.building import Label, RoomKind, Wall
from planner.plan.rooms.spaces import HEAD_HEIGHT_M, spaces_of
from planner.plan.text import one_line
from planner.recognition.rooms.captions import kind_of_name
from planner.recognition.rooms.kinds import kind_by_word

MAX_NAME_CHARACTERS = 500
MOST = 0.8
MAX_DUCT_M2 = 2.0
SAMPLES_A_SIDE = 6

Outlines = dict[Element, BaseGeometry]


def kind_of_space(space: Element) -> RoomKind | None:
    kind = kind_by_word(kind_of_name(space.name or space.number))
    # Some exporters call every space external that has an outer wall, so a name such as "Office" wins.
    return kind or ("outdoors" if space.is_external else None)


def without_zones(outlines: Outlines, tally: Tally) -> Outlines:
    """A space that holds several others is a flat, a department or a gross area."""
    shapes = np.array(list(outlines.values()), object)
    outer, inner = shapely.STRtree(shapes).query(shapes, "intersects")
    holds = shapely.area(shapely.intersection(shapes[outer], shapes[inner])) > MOST * shapely.area(shapes[inner])
    holds &= shapely.area(shapes[inner]) < MOST * shapely.area(shapes[outer])
    held_m2 = np.bincount(outer[holds], shapely.area(shapes[inner[holds]]), len(shapes))
    is_zone = (np.bincount(outer[holds], minlength=len(shapes)) > 1) & (held_m2 > shapely.area(shapes) / 2)
    tally.skipped["spaces that only group others"] += int(is_zone.sum())
    return {space: shape for (space, shape), zone in zip(outlines.items(), is_zone, strict=True) if not zone}


def space_labels(outlines: Outlines, walls: tuple[Wall, ...], tally: Tally) -> list[Label]:
    """The largest first, since the first label names a room that several spaces share."""
    rooms = spaces_of(walls).shapes
    tree, placed, parts = shapely.STRtree(rooms), [], []
    for space, outline in sorted(outlines.items(), key=lambda each: -round(each[1].area, 2)):
        shares = {int(index): outline.intersection(rooms[index]) for index in tree.query(outline, "intersects")}
        room = max(
            (k for k in shares if shares[k].area > outline.area / 10), key=lambda k: shares[k].area, default=None
        )
        parts += [(index, space) for index, part in shares.items() if part.area > rooms[index].area / 2]
        placed.append((space, room, outline if room is None else shares[room]))
    names, sharing = Counter(space.name for space in outlines), Counter(room for _, room, _ in placed)
    labels = []
    for space, room, part in placed:
        kind = kind_of_space(space)
        if room is None:
            tally.assumed["Spaces that no walls enclose are labels only"] += kind != "outdoors"
        elif kind not in (None, "room", "corridor") and part.area < rooms[room].area / 2:
            kind = None  # Open stairs must not make a whole hall a staircase.
        elif kind is None and sharing[room] > 1:
            kind = "room"
        numbered = names[space.name] > 1 and space.number not in space.name
        text = f"{space.number} {space.name}" if numbered or not space.name else space.name
        labels.append(Label(one_line(text)[:MAX_NAME_CHARACTERS], _middle_m(part), kind))
    for index, space in dict(parts).items():  # The cubicles of a toilet are toilets too.
        if not sharing[index] and (kind := kind_of_space(space)) not in (None, "room"):
            labels.append(Label("", _middle_m(rooms[index]), kind))
    return labels


def other_labels(
    walls: tuple[Wall, ...], spaces: BaseGeometry, openings: BaseGeometry, overhead: Overhead, z_m: float
) -> list[Label]:
    """A room with no space is outdoors under the sky, a void with no slab, and a shaft if it is tiny."""
    rooms, labels = spaces_of(walls).shapes, []
    sheltered = [_sheltered_share(room, overhead, z_m) for room in rooms]
    parts = shapely.get_parts(spaces)
    within, part = shapely.STRtree(parts).query(rooms, "intersects")
    taken_m2 = np.bincount(within, shapely.area(shapely.intersection(rooms[within], parts[part])), len(rooms))
    is_taken = (taken_m2 > shapely.area(rooms) / 10).tolist()
    # A model with no roof, or half of one, tells nothing about the sky.
    telling = [share for share, taken in zip(sheltered, is_taken, strict=True) if taken] or sheltered
    is_roofed = bool(telling) and sum(share > MOST for share in telling) >= len(telling) / 2
    for room, share, taken in zip(rooms, sheltered, is_taken, strict=True):
        kind: RoomKind | None = None
        if taken:
            continue
        if room.area <= MAX_DUCT_M2 and not spaces.is_empty:
            kind = "shaft"
        elif is_roofed and share < 1 - MOST:
            kind = "outdoors"
        elif openings.intersection(room).area > MOST * room.buffer(-0.15).area > 0:
            kind = "void"
        labels += [Label("", _middle_m(room), kind)] if kind else []
    return labels


def _sheltered_share(room: BaseGeometry, overhead: Overhead, z_m: float) -> float:
    west_m, south_m, east_m, north_m = room.bounds
    shares = (np.arange(SAMPLES_A_SIDE) + 0.5) / SAMPLES_A_SIDE
    points = (west_m + shares * (east_m - west_m) + 1j * (south_m + shares[:, None] * (north_m - south_m))).ravel()
    points = np.append(
        points[shapely.contains_xy(room, points.real, points.imag)],
        room.point_on_surface().coords[0] @ np.array([1, 1j]),
    )
    return float(overhead.is_sheltered(points, z_m + HEAD_HEIGHT_M).mean())


def _middle_m(shape: BaseGeometry) -> tuple[float, float]:
    part = max(shapely.get_parts(shape), key=lambda each: each.area)
    roomiest, centre = shapely.maximum_inscribed_circle(part, 0.05), part.centroid
    is_central = part.contains(centre) and centre.distance(part.boundary) > 0.7 * roomiest.length
    x_m, y_m = (centre if is_central else roomiest).coords[0]
    return round(x_m, 2), round(y_m, 2)
