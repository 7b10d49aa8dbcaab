"""Stairs, lifts and toilets that stand in a larger space, and so cannot be a room's kind."""

import shapely

from planner.plan.building import Area
from planner.plan.touch_up.painting import areas_of
from planner.recognition.rooms.indoors import Ground
from planner.recognition.rooms.kinds import Space

SEEN = {"stairs": "Stairs", "lift": "Lift", "toilet": "Toilet"}
WORDS = {"stairs": "Stairs", "flight": "Stairs", "shaft": "Lift", "toilet": "Toilet"}
SEEN_SHARE = 0.5
MIN_SEEN_M2, MAX_SEEN_M2 = 1.5, 150.0
MARGIN_M = 0.4
WORD_M = 1.5


def service_areas(
    ground: Ground, shapes: list[shapely.Geometry], spaces: list[Space], building: shapely.Geometry
) -> list[Area]:
    """Round what the network sees of them, and round their names."""
    barred = shapely.union_all(
        [shape for shape, space in zip(shapes, spaces, strict=True) if space.kind not in (None, "room", "corridor")]
    )
    found = [
        (name, shapely.convex_hull(each).buffer(MARGIN_M, join_style="mitre", mitre_limit=1.5).simplify(MARGIN_M / 2))
        for key, name in SEEN.items()
        for each in shapely.get_parts(ground.region_of(ground.shares(key) > SEEN_SHARE))
        if MIN_SEEN_M2 <= each.area <= MAX_SEEN_M2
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
    areas = []
    for name, shape in found:
        if shape.intersection(building).difference(barred).area > shape.area / 2:
            areas += areas_of(shape, "service", name)
            barred = barred.union(shape)
    return areas
