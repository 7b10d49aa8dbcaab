"""The heights that can be typed. Files and programs may give more, which the design check then reports."""

import numpy as np
import shapely

from planner.errors import InputError
from planner.plan.building import Label
from planner.plan.document import Plan
from planner.plan.footprint import footprint
from planner.plan.lengths import length_text
from planner.plan.levels import headroom_m
from planner.plan.network import AccessPoint
from planner.plan.regions import building_region

TALLEST_M = 50.0  # Of a hall or a mast.
_NO_ROOM = Label("", (0.0, 0.0))


def check_typed_height(plan: Plan, owner: object, z_m: float) -> None:
    """For an access point, or for what may stand on any floor, such as the hardware or the client."""
    if isinstance(owner, AccessPoint) and np.isfinite(room_m := headroom_m(plan, owner.floor, owner.x_m, owner.y_m)):
        if z_m > room_m + 1e-6:
            raise InputError(f"the ceiling is only {length_text(float(room_m), plan.units)} above the floor here")
        return
    if isinstance(owner, AccessPoint):
        floors = [plan.floors[owner.floor]]
        is_indoors = shapely.intersects_xy(building_region(floors[0]), owner.x_m, owner.y_m)
    else:
        floors = list(plan.floors)
        is_indoors = all(
            not footprint(each.walls).is_empty and all(area.kind in ("indoors", "service") for area in each.areas)
            for each in floors
        )
    if is_indoors and z_m > (
        ceiling_m := max(e.ceiling_m or f.height_m for f in floors for e in (_NO_ROOM, *f.labels))
    ):
        raise InputError(
            f"the floor is only {length_text(ceiling_m, plan.units)} high: raise it in the Floor tab first"
        )
    if z_m > TALLEST_M:
        raise InputError(f"a height is at most {length_text(TALLEST_M, plan.units, 0)}")
