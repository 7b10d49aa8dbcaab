"""Name rooms."""

from planner.gui.tools.tool import Pointer, Tool
from planner.plan.building import Label
from planner.plan.item_edits import added


class LabelTool(Tool):
    name, icon, shortcut = "Room name", "mdi6.format-text", "T"
    layer = "labels"
    hint = "Click to put a name on the plan, then type it in the Details tab."
    manual_page = "rooms"

    def press(self, pointer: Pointer) -> None:
        session = self.session
        session.edit(
            "Add name",
            *added(session.committed, session.floor_index, "labels", Label("Room", pointer.rounded_m)),
        )
