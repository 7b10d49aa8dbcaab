"""The new drawing's labels, with the names, kinds, needs and notes that the user gave the old one's rooms."""

import math
from collections.abc import Iterable
from typing import Any

import shapely
from msgspec.structs import replace

from planner.plan.building import Floor, Label
from planner.plan.lengths import Units
from planner.plan.rooms.edits import label_of, with_rooms_changed
from planner.plan.rooms.labelled import Room, room_at, rooms_of

MOST_SHARE = 0.5
SAME_ROOM_SHARE = 0.8
SAME_LABEL_M = 3.0
_FIELDS = ("text", "kind", "requirement", "ceiling_m", "level")


def merged_labels(old: Floor, new: Floor, units: Units) -> tuple[tuple[Label, ...], list[str]]:
    """`new` has its final walls. Also the titles of the rooms whose corrections found no room to go to."""
    imported, current = set(old.imported_labels), set(old.labels)
    own = [replace(each, printed="") for each in old.labels if each not in imported]
    dropped = [each for each in old.imported_labels if each not in current]
    renamed = {each.point_m for each in dropped} & {each.point_m for each in own}
    # Corrections to a room's own label follow the room, below. The user's other labels stay where they are.
    rooms = [room_at(old, each.point_m) for each in own]
    notes = [e for e, room in zip(own, rooms, strict=True) if not room or e.point_m not in renamed]
    notes = [
        replace(each, kind=None, requirement=None, ceiling_m=None, level=None) for each in notes if each.text.strip()
    ]
    gone = [each for each in dropped if each.point_m not in renamed or not room_at(old, each.point_m)]
    floor = replace(new, labels=(*_without_likes(new, [*gone, *notes]), *notes))

    as_imported, lost = replace(old, labels=old.imported_labels), []
    tree = shapely.STRtree([room.shape for room in rooms_of(new)])
    changes: dict[int, dict[str, Any]] = {}
    for room, before in sorted(zip(rooms_of(old), rooms_of(as_imported), strict=True), key=lambda e: e[0].area_m2):
        now, then = label_of(old, room), label_of(as_imported, before)
        corrected = {field: getattr(now, field) for field in _FIELDS if getattr(now, field) != getattr(then, field)}
        heirs = _heirs(room, rooms_of(floor), tree, now, corrected)
        for index, fields in heirs.items():
            changes.setdefault(index, {}).update(fields)
        if corrected.keys() - {field for fields in heirs.values() for field in fields}:
            lost.append(room.title(units))
    return _changed(floor, changes).labels, lost


def _without_likes(floor: Floor, others: Iterable[Label]) -> list[Label]:
    """Its labels, less one for each of the others that says the same in the same room, or close by."""
    labels = list(floor.labels)
    for other in others:
        room = room_at(floor, other.point_m)
        likes = [
            each
            for each in labels
            if _words(each) == _words(other)
            and (each.text or each.kind == other.kind)
            and (
                math.dist(each.point_m, other.point_m) < SAME_LABEL_M or (room and room is room_at(floor, each.point_m))
            )
        ]
        if likes:
            labels.remove(min(likes, key=lambda each: math.dist(each.point_m, other.point_m)))
    return labels


def _words(label: Label) -> str:
    return "".join(label.text.casefold().split())


def _heirs(
    room: Room, rooms: list[Room], tree: shapely.STRtree, now: Label, corrected: dict[str, Any]
) -> dict[int, dict[str, Any]]:
    """What each new room gets from an old one.

    Its needs go wherever its floor went, and its kind to the rooms made from it. Its name goes to the largest of those.
    """
    shared_m2 = {index: room.shape.intersection(rooms[index].shape).area for index in tree.query(room.shape).tolist()}
    made_from = [index for index, area_m2 in shared_m2.items() if area_m2 > MOST_SHARE * rooms[index].area_m2]
    holding = [index for index, area_m2 in shared_m2.items() if area_m2 > MOST_SHARE * room.area_m2]
    largest = sorted(made_from, key=lambda index: -shared_m2[index])[:1]
    reached = {"text": largest, "kind": made_from, "requirement": [*made_from, *holding]}
    reached |= {"ceiling_m": made_from, "level": made_from}
    heirs: dict[int, dict[str, Any]] = {}
    for index in largest:  # A drawing with no words says nothing against the old names.
        is_same = shared_m2[index] > SAME_ROOM_SHARE * max(room.area_m2, rooms[index].area_m2)
        if is_same and now.text and not rooms[index].name:
            heirs[index] = {"text": now.text, "kind": now.kind}
    for field, value in corrected.items():
        for index in reached[field]:
            heirs.setdefault(index, {})[field] = value
    return heirs


def _changed(floor: Floor, changes: dict[int, dict[str, Any]]) -> Floor:
    rooms = rooms_of(floor)
    by_point = {label_of(floor, rooms[index]).point_m: fields for index, fields in changes.items()}
    return with_rooms_changed(floor, [rooms[index] for index in changes], lambda e: replace(e, **by_point[e.point_m]))
