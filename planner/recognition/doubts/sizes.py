"""Whether the scale can be right, by the size that it gives to doors, corridors and rooms."""

import numpy as np

from planner.plan.building import Doubt, Floor
from planner.plan.rooms.labelled import rooms_of
from planner.recognition.doubts.builders import about_floor
from planner.recognition.findings import Scale

MIN_COUNT = 5
DOOR_M = (0.5, 2.2)  # The middle one's width.
LARGER_ROOM_M2 = (5.0, 2000.0)  # That of the room which a quarter of them exceed.
NAMED_ROOM_M2 = 4.0
CORRIDOR_M = 0.75  # The widest.


def scale_doubts(floor: Floor, scale: Scale) -> list[Doubt]:
    """An unsure scale is in doubt on every floor, since it is set floor by floor."""
    sizes = impossible_sizes(floor)
    reasons = [f"At this scale {sizes}, which cannot be right."] if sizes else []
    reasons += [] if scale.finding.sure else [scale.warning or "The unit is unsure."]
    return [about_floor("scale", floor, " ".join(reasons))] if reasons and floor.walls else []


def impossible_sizes(floor: Floor) -> str:
    rooms = rooms_of(floor)
    doors_m = [each.length_m for wall in floor.walls for each in wall.stretches() if each.kind == "door"]
    areas_m2 = [room.area_m2 for room in rooms]
    named_m2 = [room.area_m2 for room in rooms if room.name and room.kind == "room"]
    corridors_m = [room.width_m for room in rooms if room.kind == "corridor"]
    if len(doors_m) >= MIN_COUNT and not DOOR_M[0] <= np.median(doors_m) <= DOOR_M[1]:
        return f"its doors are {np.median(doors_m):,.1f} m wide"
    if len(named_m2) >= MIN_COUNT and np.median(named_m2) < NAMED_ROOM_M2:
        return f"half of its named rooms are under {np.median(named_m2):.1f} m²"
    if (
        len(rooms) >= MIN_COUNT
        and not LARGER_ROOM_M2[0] <= (larger_m2 := np.percentile(areas_m2, 75)) <= LARGER_ROOM_M2[1]
    ):
        return f"its larger rooms measure {larger_m2:,.1f} m²"
    return (
        f"its corridors are {max(corridors_m):.1f} m wide"
        if len(corridors_m) > 1 and max(corridors_m) < CORRIDOR_M
        else ""
    )
