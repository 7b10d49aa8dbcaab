"""Stairs, lifts and toilets that stand in a larger space, and so cannot be a room's kind."""

import numpy as np
import shapely
from shapely import affinity

from planner.geometry.clusters import clusters, members
from planner.geometry.lines import directions, ends_of, lengths, xy
from planner.geometry.lines import shapes as shapes_of
from planner.plan.building import Area, Floor
from planner.plan.touch_up.painting import areas_of
from planner.recognition.rooms.captions import kind_of_name
from planner.recognition.rooms.indoors import Ground
from planner.recognition.rooms.kinds import Space
from planner.recognition.sheet import Sheet
from planner.recognition.words.names import short_name

SEEN = {"stairs": "Stairs", "lift": "Lift", "toilet": "Toilet"}
WORDS = {"stairs": "Stairs", "flight": "Stairs", "shaft": "Lift", "toilet": "Toilet"}
SEEN_SHARE = 0.5
MIN_SEEN_M2, MAX_SEEN_M2 = 1.5, 150.0
NAMED_M2 = 60.0
MARGIN_M = 0.4
WORD_M = 1.5
APART_M = 0.9


def service_areas(
    ground: Ground, sheet: Sheet, shapes: list[shapely.Geometry], spaces: list[Space], building: shapely.Geometry
) -> list[Area]:
    """Round what the network sees of them, their names, and what their layers and blocks draw."""
    barred = shapely.union_all(
        [shape for shape, space in zip(shapes, spaces, strict=True) if space.kind not in (None, "room", "corridor")]
    )
    # Pictograms of people mark meeting rooms too, and a small room's name settles what it is.
    named = shapely.union_all(
        [shape for shape, space in zip(shapes, spaces, strict=True) if space.kind == "room" and shape.area < NAMED_M2]
    )
    found = [
        (name, _widened(each, ground.floor))
        for key, name in SEEN.items()
        for each in shapely.get_parts(ground.region_of(ground.shares(key) > SEEN_SHARE))
        if MIN_SEEN_M2 <= each.area <= MAX_SEEN_M2
        and (key == "stairs" or each.intersection(named).area < each.area / 2)
    ]
    found += [
        (
            WORDS[each.kind],
            shapely.Point(each.point_m.real, each.point_m.imag).buffer(WORD_M, cap_style="square").intersection(shape),
        )
        for shape, space in zip(shapes, spaces, strict=True)
        for each in space.captions
        if each.kind in WORDS
    ]
    found += _drawn_on_named_layers(ground.floor, sheet)
    areas = []
    for name, shape in found:
        if shape.intersection(building).difference(barred).area > shape.area / 2:
            areas += areas_of(shape, "service", name)
            barred = barred.union(shape)
    return areas


def _drawn_on_named_layers(floor: Floor, sheet: Sheet) -> list[tuple[str, shapely.Geometry]]:
    kinds = {
        each: kind_of_name(short_name(each.block)) or kind_of_name(short_name(each.layer)) for each in sheet.linework
    }
    found = []
    for kind in ("stairs", "shaft", "toilet"):
        lines = floor.from_drawing(
            sheet.of([each for each in kinds if kinds[each] == kind and not each.hidden]).segments
        )
        for group in members(clusters(lines, APART_M)) if len(lines) else ():
            hull = shapely.convex_hull(shapely.multipoints(xy(lines[group].ravel())))
            if MIN_SEEN_M2 <= hull.area <= MAX_SEEN_M2:
                found.append((WORDS[kind], _widened(hull, floor)))
    return found


def _widened(shape: shapely.Geometry, floor: Floor) -> shapely.Geometry:
    """A rectangle that is square to the walls near it."""
    walls = ends_of(floor.walls)
    weights = lengths(walls) / (1 + shapely.distance(shape, shapes_of(walls))) ** 2
    turn_deg = np.angle(directions(walls) ** 4 @ weights, deg=True) / 4
    box = affinity.rotate(shape, -turn_deg, (0, 0)).envelope.buffer(MARGIN_M, join_style="mitre")
    return affinity.rotate(box, turn_deg, (0, 0))
