"""Draw a path to walk with a client."""

import math

from PySide6.QtGui import QColor, QPainter, QPen

from planner.errors import InputError
from planner.gui.dialogs.along_a_line import RoamingDialog
from planner.gui.tools.snapping_tool import SnappingTool
from planner.gui.tools.tool import Pointer
from planner.plan.snapping import snap
from planner.plan.values import Point
from planner.render.view import View


class PathTool(SnappingTool):
    name, icon, shortcut = "Walk a route", "mdi6.walk", "Shift+W"
    hint = "Click along the way that somebody walks, and press Enter, to see where their device roams."
    _walked_m: tuple[Point, ...] = ()
    manual_page = "views#walking-a-route"

    def move(self, pointer: Pointer) -> None:
        self.snap = snap(pointer.rounded_m, 0.0, ())  # Nobody walks on a wall.

    def press(self, pointer: Pointer) -> None:
        if not self.points_m or math.dist(pointer.point_m, self.points_m[-1]) > pointer.reach_m / 3:
            self.points_m.append(self.point(pointer))

    def double_click(self, pointer: Pointer) -> None:
        self.enter("")

    def enter(self, typed: str) -> None:
        if len(self.points_m) < 2:
            raise InputError("a route needs two points or more")
        self._walked_m, self.points_m = tuple(self.points_m), []
        RoamingDialog(self.window, self.session, list(self._walked_m)).show()

    def paint(self, painter: QPainter, view: View) -> None:
        painter.setPen(QPen(QColor(self.session.look.theme.accent), 2.5))
        in_hand_m = [*self.points_m, self.snap.point_m] if self.points_m and self.snap else []
        painter.drawPolyline(view.polygon(in_hand_m or self._walked_m))
