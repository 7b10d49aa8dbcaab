"""The floors of several imports, one above another."""

from msgspec import structs

from planner.plan.document import Plan
from planner.plan.floor_edits import add_floors, shift_floor


def stacked(below: Plan, above: Plan) -> Plan:
    """The floors of an imported drawing on top of a plan, slid and turned to lie on its top floor."""
    from planner.geometry.stacking import placement_onto

    first, taken = len(below.floors), {floor.name for floor in below.floors}
    by_m, turn_deg = placement_onto(below.floors[-1].walls, above.floors[0].walls)
    prefix = "" if len(above.floors) == 1 else "{}, "
    floors = [
        structs.replace(f, name=prefix.format(f.name) + above.name) if f.name in taken else f for f in above.floors
    ]
    plan = add_floors(below, first - 1, floors)
    for index in range(first, len(plan.floors)) if any(by_m) or turn_deg else ():
        plan = shift_floor(plan, index, by_m, turn_deg)
    return plan
