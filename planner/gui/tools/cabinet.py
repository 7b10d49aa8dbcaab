"""Place switch cabinets."""

from planner.gui.tools.tool import Pointer, Tool
from planner.plan.building import Cabinet
from planner.plan.item_edits import added


class CabinetTool(Tool):
    name, icon, shortcut = "Add switch cabinet", "mdi6.server", "B"
    layer = "access_points"
    hint = "Click where the switches stand. Each access point is cabled to the nearest cabinet."
    manual_page = "handover#cabling"

    def press(self, pointer: Pointer) -> None:
        session, plan = self.session, self.session.committed
        taken = {each.name for floor in plan.floors for each in floor.cabinets}
        name = next(each for number in range(1, len(taken) + 2) if (each := f"Cabinet {number}") not in taken)
        session.edit("Add cabinet", *added(plan, session.floor_index, "cabinets", Cabinet(name, pointer.rounded_m)))
