"""Pick and drag access points."""

import math

from PySide6.QtCore import Qt

from planner.gui.tools.tool import Pointer, Tool
from planner.plan.edits import with_access_point
from planner.plan.selection import NOTHING, Item


class SelectTool(Tool):
    name, icon, shortcut = "Select", "mdi6.cursor-default-outline", "V"
    hint = "Drag an access point to move it. The wheel zooms and the right button pans."
    cursor = Qt.CursorShape.ArrowCursor
    _held: int | None = None

    def press(self, pointer: Pointer) -> None:
        here = [
            (i, each)
            for i, each in enumerate(self.session.plan.access_points)
            if each.floor == self.session.floor_index
        ]
        near = (
            i for i, each in here if math.dist((each.x_m, each.y_m), pointer.point_m) < 1.3 * pointer.reach_m
        )
        self._held = next(near, None)
        self.session.select(NOTHING if self._held is None else frozenset({Item("access_points", self._held)}))

    def move(self, pointer: Pointer) -> None:
        if self._held is not None:
            x_m, y_m = (round(value, 2) for value in pointer.point_m)
            self.session.preview(with_access_point(self.session.committed, self._held, x_m=x_m, y_m=y_m))

    def release(self, pointer: Pointer) -> None:
        if self._held is not None:
            self._held = None
            self.session.edit("Move", self.session.plan)
