"""Each floor slid, and if need be turned, onto the one below."""

import numpy as np

from planner.geometry.lines import ends_of
from planner.geometry.stacking import placement_onto, shift_by_cores
from planner.plan.building import Floor
from planner.plan.floor_edits import mapped_floor, turn_and_shift
from planner.plan.outlines import polygon
from planner.plan.rooms.labelled import marked_rooms
from planner.plan.values import Point

MIN_CORE_M2 = 2.6


def align_with_below(below: Floor, floor: Floor) -> Floor:
    by_m, turn_deg = placement_onto(below.walls, floor.walls)
    return mapped_floor(floor, turn_and_shift(turn_deg, by_m), turn_deg) if any(by_m) or turn_deg else floor


def shift_onto_cores(below: Floor, floor: Floor) -> Point:
    """Once both have their rooms' kinds, and lie on each other by their walls."""
    return shift_by_cores(ends_of(below.walls), ends_of(floor.walls), _cores(below), _cores(floor))


def _cores(floor: Floor) -> np.ndarray:
    """The middles of its stairs and lifts. Ducts are too many, and too alike."""
    rooms = marked_rooms(floor, lambda room: room.kind in ("stairs", "shaft") and room.area_m2 >= MIN_CORE_M2)
    areas = (polygon(each.outline_m) for each in floor.areas if each.kind == "service" and each.name != "Toilet")
    return np.array([complex(*each.centroid.coords[0]) for each in (*(room.shape for room in rooms), *areas)], complex)


def as_drawn(floor: Floor) -> Floor:
    """Back where it lies on its sheet."""
    if not (any(floor.origin_m) or floor.turn_deg):
        return floor
    return mapped_floor(
        floor, turn_and_shift(-floor.turn_deg, turn_and_shift(-floor.turn_deg, (0, 0))(floor.origin_m)), -floor.turn_deg
    )
