"""A floor's rooms get their labels: from a drawing's texts and symbols, or from the labels that it has."""

import cmath
import math
from dataclasses import dataclass
from functools import partial
from itertools import compress

import numpy as np
import shapely
from msgspec.structs import replace

from planner.geometry.lines import ends_of, shapes
from planner.plan.building import Floor, Label
from planner.plan.footprint import footprint
from planner.plan.regions import building_region
from planner.plan.rooms.edits import label_of, with_rooms_changed
from planner.plan.rooms.labelled import marked_rooms, region_of, rooms_of
from planner.plan.rooms.spaces import Spaces, spaces_of
from planner.recognition.rooms.borders import Border, borders_of
from planner.recognition.rooms.captions import Caption, captions_of, kind_of_name
from planner.recognition.rooms.indoors import Ground, indoor_shares, signs_of_rooms, wings_and_yards
from planner.recognition.rooms.kinds import Space, judge, kind_by_word, looks_known
from planner.recognition.rooms.leaders import led_inside
from planner.recognition.rooms.services import service_areas
from planner.recognition.rooms.symbols import seen_symbols, symbols_in
from planner.recognition.sheet import Sheet, Text
from planner.recognition.vision.maps import Maps

OPEN_M = 1.5  # Of a space's edge with no wall along it.
OVER_SHARE = 0.7
ON_EDGE_M = 0.3


@dataclass(frozen=True)
class Labelled:
    floor: Floor
    guessed: list[shapely.Geometry]  # The spaces that were taken for outdoors by their shape or their look alone.


def label_rooms(floor: Floor, sheet: Sheet, below: Floor | None, maps: Maps, foreign: shapely.Geometry) -> Labelled:
    """With the areas that add to the building, or bar access points. `foreign` is what other drawings cover."""
    placed, is_picture = floor.from_drawing, sheet.pixels is not None
    found, spaces = spaces_of(floor.walls), _spaces(floor, below)
    turn = cmath.rect(1, math.radians(floor.turn_deg))
    texts_m = [
        Text(
            text.lines,
            placed(text.point),
            text.height * floor.metres_per_unit,
            text.heading * turn if is_picture else 1,
            text.width * floor.metres_per_unit,
        )
        for text in sheet.texts
    ]
    texts_m = led_inside(texts_m, sheet, floor, found)
    holders = found.holding(np.array([text.point for text in texts_m]))
    held = [texts_m[k] for k in np.flatnonzero(holders >= 0)]
    for index, caption in captions_of(held, holders[holders >= 0], is_picture):
        spaces[index].captions.append(caption)
    unsaid = np.array([not (space.caption and space.caption.kind) for space in spaces], bool)
    for index, symbol in (symbols_in(found, unsaid, sheet, placed) | seen_symbols(found, maps, floor)).items():
        spaces[index].symbol = symbol
    if is_picture and (grounds := _grounds(floor, found)) is not None:
        spaces[grounds].is_grounds = True
    ground = Ground.of(floor, maps)
    signs = signs_of_rooms(ground, sheet)
    indoors = indoor_shares(ground, signs)
    for space, share in zip(spaces, ground.means_in(indoors, found.shapes), strict=True):
        space.indoors = share
    judge(spaces)
    labels = [label for space in spaces for label in _labels_of(space, is_picture)]
    rooms, is_known = rooms_of(floor), looks_known(spaces)
    open_parts = region_of(
        [
            room
            for room, space in zip(rooms, spaces, strict=True)
            if space.is_open and space.kind != "outdoors" and is_known
        ]
    )
    floor = replace(
        floor, labels=tuple(labels), areas=tuple(wings_and_yards(ground, indoors, signs, foreign, open_parts))
    )
    building = building_region(floor)
    loose = [
        text
        for text, holder in zip(texts_m, holders, strict=True)
        if holder < 0 and shapely.contains_xy(building, text.point.real, text.point.imag)
    ]
    wings = Space(
        building.area,
        True,
        Border(),
        0j,
        captions=[each for _, each in captions_of(loose, np.zeros(len(loose), int), is_picture)],
    )
    labels += [
        Label(each.name, (each.point_m.real, each.point_m.imag), printed=each.name * is_picture)
        for each in wings.captions
        if each.name
    ]
    services = service_areas(ground, sheet, [*(room.shape for room in rooms), building], [*spaces, wings], building)
    guessed = [
        room.shape for room, space in zip(rooms, spaces, strict=True) if space.by_shape and space.kind == "outdoors"
    ]
    return Labelled(replace(floor, labels=tuple(labels), areas=(*floor.areas, *services)), guessed)


def _grounds(floor: Floor, found: Spaces) -> int | None:
    """The space, if any, that a fence or the sheet's frame closes round the building: single lines with no door."""
    if len(found.shapes) < 3:
        return None
    edge = footprint(floor.walls).boundary.buffer(ON_EDGE_M)
    index = int(shapely.length(shapely.intersection(shapely.boundary(found.shapes), edge)).argmax())
    others = np.delete(found.shapes, index)
    around_m2 = shapely.area(shapely.intersection(others, found.shapes[index].convex_hull)).sum()
    outer = list(compress(floor.walls, shapely.covers(edge, shapes(ends_of(floor.walls)))))
    fenced = [wall.length_m * (wall.drawn_as.startswith("single") and wall.kind == "wall") for wall in outer]
    is_fence = sum(fenced) > OVER_SHARE * sum(wall.length_m for wall in outer)
    own_m = found.shapes[index].boundary.intersection(edge).length
    is_around = around_m2 > 0.9 * shapely.area(others).sum() and own_m > OVER_SHARE * edge.length / 2
    return index if is_fence and is_around else None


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
