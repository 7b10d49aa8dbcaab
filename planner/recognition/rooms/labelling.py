"""A floor's rooms get their labels: from a drawing's texts and symbols, or from the labels that it has."""

import cmath
import math
from dataclasses import dataclass
from functools import partial

import numpy as np
from msgspec.structs import replace

from planner.plan.building import Floor, Label
from planner.plan.rooms.edits import label_of, with_rooms_changed
from planner.plan.rooms.labelled import marked_rooms, region_of, rooms_of
from planner.plan.rooms.spaces import spaces_of
from planner.recognition.rooms.borders import borders_of
from planner.recognition.rooms.captions import Caption, captions_of, kind_of_name
from planner.recognition.rooms.kinds import Space, judge, kind_by_word
from planner.recognition.rooms.symbols import seen_symbols, symbols_in
from planner.recognition.sheet import Sheet, Text
from planner.recognition.vision.maps import ABSENT, Maps

OPEN_M = 1.5  # Of a space's edge with no wall along it.
OVER_SHARE = 0.7


@dataclass(frozen=True)
class Labelled:
    floor: Floor
    guessed_m2: list[float]  # The spaces that were taken for outdoors by their shape alone.


def label_rooms(floor: Floor, sheet: Sheet, below: Floor | None, maps: Maps = ABSENT) -> Labelled:
    placed, is_picture = floor.from_drawing, sheet.pixels is not None
    found, spaces = spaces_of(floor.walls), _spaces(floor, below)
    turn = cmath.rect(1, math.radians(floor.turn_deg))
    texts_m = [
        Text(
            text.lines,
            placed(text.point),
            text.height * floor.metres_per_unit,
            text.heading * turn if is_picture else 1,
        )
        for text in sheet.texts
    ]
    holders = found.holding(np.array([text.point for text in texts_m]))
    held = [texts_m[k] for k in np.flatnonzero(holders >= 0)]
    for index, caption in captions_of(held, holders[holders >= 0], is_picture):
        spaces[index].captions.append(caption)
    unsaid = np.array([not (space.caption and space.caption.kind) for space in spaces], bool)
    for index, symbol in (symbols_in(found, unsaid, sheet, placed) | seen_symbols(found, maps, floor)).items():
        spaces[index].symbol = symbol
    judge(spaces)
    labels = [label for space in spaces for label in _labels_of(space, is_picture)]
    guessed_m2 = [space.area_m2 for space in spaces if space.by_shape and space.kind == "outdoors"]
    return Labelled(replace(floor, labels=tuple(labels)), guessed_m2)


def _labels_of(space: Space, is_picture: bool) -> list[Label]:
    """A picture's open space keeps its other names too, which name its parts once the user divides it."""
    main, name = space.caption, space.caption.name if space.caption else ""
    others = [each for each in space.captions if each.name and each is not main and is_picture]
    point_m = main.point_m if main and others else space.middle_m
    first = Label(name, (point_m.real, point_m.imag), space.kind, printed=name * is_picture)
    rest = [Label(each.name, (each.point_m.real, each.point_m.imag), printed=each.name) for each in others]
    return [first, *rest] if main or space.kind else rest


def with_guessed_kinds(floor: Floor, below: Floor | None) -> Floor:
    """For the rooms that have no kind yet, by their names and their shape."""
    rooms, spaces = rooms_of(floor), _spaces(floor, below)
    for room, space in zip(rooms, spaces, strict=True):
        space.captions += [Caption(room.name, 0j, 0.0, kind_of_name(room.name))] if room.name else []
    judge(spaces)
    result = floor
    for room, space in zip(rooms, spaces, strict=True):
        if space.kind not in (None, room.kind) and label_of(floor, room).kind is None:
            result = with_rooms_changed(result, [room], partial(replace, kind=space.kind))
    return result


def renamed(label: Label, text: str) -> Label:
    """The kind follows the name, unless it was chosen apart from it."""
    follows = label.kind in (None, kind_by_word(kind_of_name(label.text)))
    return replace(label, text=text, kind=kind_by_word(kind_of_name(text)) if follows else label.kind)


def _spaces(floor: Floor, below: Floor | None) -> list[Space]:
    yards = region_of(marked_rooms(below, lambda room: room.kind == "outdoors") if below else [])
    return [
        Space(
            room.shape.area,
            room.shape.length - sum(border.walls.values()) > OPEN_M + room.shape.length / 20,
            border,
            complex(*room.middle_m),
            room.shape.intersection(yards).area >= OVER_SHARE * room.shape.area,
        )
        for room, border in zip(rooms_of(floor), borders_of(floor.walls, spaces_of(floor.walls)), strict=True)
    ]
