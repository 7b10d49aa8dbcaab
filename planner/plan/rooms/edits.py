"""Edits to rooms, which are edits to their labels."""

from collections.abc import Callable, Iterable

from msgspec.structs import replace

from planner.plan.building import Floor, Label
from planner.plan.rooms.labelled import Room, room_at
from planner.plan.selection import Selection


def selected_rooms(floor: Floor, selection: Selection) -> list[Room]:
    """Those that were clicked, and those whose labels were."""
    items = sorted(item for item in selection if item.kind in ("rooms", "labels"))
    points_m = (item.point_m if item.kind == "rooms" else floor.labels[item.position].point_m for item in items)
    return list(dict.fromkeys(filter(None, (room_at(floor, point_m) for point_m in points_m))))


def label_of(floor: Floor, room: Room) -> Label:
    """All that its labels say, as one. The point is its first label's, or its middle."""
    own = [floor.labels[number] for number in room.labels]
    kind = room.kind if any(label.kind for label in own) else None
    return Label(
        room.name, own[0].point_m if own else room.middle_m, kind, room.requirement, "", room.ceiling_m, room.level
    )


def with_rooms_changed(floor: Floor, rooms: Iterable[Room], change: Callable[[Label], Label]) -> Floor:
    """A room with no label gets one. One with several keeps their texts, but for the one that names it."""
    labels = list(floor.labels)
    for room in rooms:
        before = label_of(floor, room)
        after = change(before)
        if not room.labels and after != before:
            labels.append(after)
        naming = [number for number in room.labels if labels[number].text.strip()] or room.labels
        for number in room.labels:
            text = after.text if number == naming[0] and after.text != before.text else labels[number].text
            labels[number] = replace(after, text=text, point_m=labels[number].point_m, printed=labels[number].printed)
    return replace(floor, labels=tuple(labels))
