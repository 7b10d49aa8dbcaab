"""Each floor slid, and if need be turned, onto the one below."""

from planner.geometry.stacking import placement_onto
from planner.plan.building import Floor
from planner.plan.floor_edits import mapped_floor, turn_and_shift


def laid_on(below: Floor, floor: Floor) -> Floor:
    by_m, turn_deg = placement_onto(below.walls, floor.walls)
    return mapped_floor(floor, turn_and_shift(turn_deg, by_m), turn_deg) if any(by_m) or turn_deg else floor


def as_drawn(floor: Floor) -> Floor:
    """Back where it lies on its sheet."""
    if not (any(floor.origin_m) or floor.turn_deg):
        return floor
    return mapped_floor(
        floor, turn_and_shift(-floor.turn_deg, turn_and_shift(-floor.turn_deg, (0, 0))(floor.origin_m)), -floor.turn_deg
    )
