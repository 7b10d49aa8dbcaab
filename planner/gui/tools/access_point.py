"""Place access points, with the map following the mouse until the button is let go."""

from planner.gui.tools.tool import Pointer, Tool
from planner.plan.document import Plan
from planner.plan.edits import add_access_points
from planner.plan.selection import Item


class AccessPointTool(Tool):
    name, icon, shortcut = "Access point", "mdi6.access-point-plus", "A"
    hint = "Click to add an access point. Hold the button to try places with the map following."
    _held = False

    def _placed(self, pointer: Pointer) -> Plan:
        x_m, y_m = pointer.point_m
        return add_access_points(
            self.session.committed, [(self.session.floor_index, (round(x_m, 2), round(y_m, 2)))]
        )

    def press(self, pointer: Pointer) -> None:
        self._held = True
        self.move(pointer)

    def move(self, pointer: Pointer) -> None:
        if self._held:
            self.session.preview(self._placed(pointer))

    def release(self, pointer: Pointer) -> None:
        if self._held:
            self._held, plan = False, self._placed(pointer)
            self.session.edit(
                "Add access point", plan, frozenset({Item("access_points", len(plan.access_points) - 1)})
            )

    def cancel(self) -> bool:
        held, self._held = self._held, False
        if held:
            self.session.preview(None)
        return held
