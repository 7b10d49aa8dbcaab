"""The floors of several imports, one above another."""

from msgspec import structs

from planner.plan.building import Floor
from planner.plan.document import Plan
from planner.plan.floor_edits import add_floors, rescaled_estimate, shift_floor


def stacked(below: Plan, above: Plan) -> Plan:
    """The floors of an imported drawing on top of a plan, slid and turned to lie on its top floor."""
    from planner.geometry.stacking import placement_onto
    from planner.recognition.floors.stack import shift_onto_cores

    above = _at_scale_of(below.floors[-1], above)
    first, taken = len(below.floors), {floor.name for floor in below.floors}
    by_m, turn_deg = placement_onto(below.floors[-1].walls, above.floors[0].walls)
    prefix = "" if len(above.floors) == 1 else "{}, "
    floors = [
        structs.replace(f, name=prefix.format(f.name) + above.name) if f.name in taken else f for f in above.floors
    ]
    plan = add_floors(below, first - 1, floors)
    for index in range(first, len(plan.floors)) if any(by_m) or turn_deg else ():
        plan = shift_floor(plan, index, by_m, turn_deg)
    by_m = shift_onto_cores(plan.floors[first - 1], plan.floors[first])
    for index in range(first, len(plan.floors)) if any(by_m) else ():
        plan = shift_floor(plan, index, by_m)
    return plan


def _at_scale_of(below: Floor, above: Plan) -> Plan:
    """Two estimates of one scale differ. The one that lays the most wall on the floor below replaces the upper one."""
    from planner.geometry.lines import ends_of
    from planner.geometry.stacking import best_enlargement

    floor = above.floors[0]
    if not (floor.underlay and floor.underlay.estimated and floor.walls and below.walls):
        return above
    factor = best_enlargement(ends_of(below.walls), ends_of(floor.walls), below.metres_per_unit / floor.metres_per_unit)
    for index in range(len(above.floors)) if factor != 1 else ():
        above = rescaled_estimate(above, index, (0.0, 0.0), factor)
    return above
