"""Draw areas, as rectangles or polygons."""

import math

from msgspec.structs import replace
from PySide6.QtGui import QColor, QPainter, QPen

from planner.errors import InputError
from planner.gui.tools.snapping_tool import SnappingTool, snapped
from planner.gui.tools.tool import Pointer
from planner.plan.building import Area, AreaKind, Level, Zone
from planner.plan.item_edits import added
from planner.plan.outlines import polygon
from planner.plan.racks import seats_over
from planner.plan.values import Outline, rectangle_m
from planner.render.style import faded
from planner.render.view import View

HOW = "Drag a rectangle, or click each corner and press Enter."
_MIN_AREA_M2 = 0.01


class CoverTool(SnappingTool):
    name, icon, shortcut = "Coverage area", "mdi6.select-drag", "C"
    layer = "rooms"
    hint = f"Where coverage is wanted, in place of the building's outline. {HOW}"
    kind: AreaKind = "cover"
    zone = Zone()
    level: Level | None = None
    _dragging = False

    def move(self, pointer: Pointer) -> None:
        self.snap = snapped(self.session, pointer, () if self._dragging else self.points_m)

    def press(self, pointer: Pointer) -> None:
        if len(self.points_m) > 2 and math.dist(pointer.point_m, self.points_m[0]) <= pointer.reach_m:
            self.enter("")
            return
        self.points_m.append(self.point(pointer))
        self._dragging = len(self.points_m) == 1

    def release(self, pointer: Pointer) -> None:
        point_m, dragging, self._dragging = self.point(pointer), self._dragging, False
        if dragging and self.points_m and math.dist(point_m, self.points_m[0]) > 2 * pointer.reach_m:
            self._finish(rectangle_m(self.points_m[0], point_m))

    def double_click(self, pointer: Pointer) -> None:
        if self.points_m:
            self.enter("")

    def enter(self, typed: str) -> None:
        self._finish(tuple(self.points_m))

    def _finish(self, outline_m: Outline) -> None:
        self.cancel()
        if len(outline_m) < 3 or polygon(outline_m).area < _MIN_AREA_M2:
            raise InputError("an area needs three corners that are not in line")
        self.add(outline_m)

    def add(self, outline_m: Outline) -> None:
        session = self.session
        area = Area(self.kind, outline_m, zone=self.zone, level=self.level)
        if self.kind == "own-needs":
            area = replace(area, requirement=session.committed.requirement)
        session.edit("Draw area", *added(session.committed, session.floor_index, "areas", area))

    def paint(self, painter: QPainter, view: View) -> None:
        super().paint(painter, view)
        if self.points_m and self.snap:
            corners_m = (
                rectangle_m(self.points_m[0], self.snap.point_m)
                if self._dragging
                else (*self.points_m, self.snap.point_m)
            )
            painter.setPen(QPen(QColor(self.session.look.theme.accent), 2))
            painter.setBrush(faded(self.session.look.theme.accent, 0.15))
            painter.drawPolygon(view.polygon(corners_m))


class OwnNeedsTool(CoverTool):
    name, icon, shortcut, kind = "Area with its own needs", "mdi6.account-group-outline", "U", "own-needs"
    hint = f"A part with its own requirement or crowd. {HOW}"


class ExcludeTool(CoverTool):
    name, icon, shortcut, kind = "No coverage needed", "mdi6.wifi-off", "X", "exclude"
    hint = f"Where coverage does not count, such as a shaft. {HOW}"


class NoMountTool(CoverTool):
    name, icon, shortcut, kind = "No mounting", "mdi6.access-point-off", "K", "no-mount"
    hint = f"Where Suggest may not put an access point. {HOW}"


class SlabOpeningTool(CoverTool):
    name, icon, shortcut, kind = "Opening in the slab", "mdi6.stairs", "O", "slab-opening"
    hint = f"An atrium or stairwell in the slab that this floor stands on. {HOW}"


class TreesTool(CoverTool):
    name, icon, shortcut, kind = "Trees", "mdi6.tree-outline", "Z", "trees"
    hint = f"A stand of trees: rays lose by their depth in it. {HOW}"


class ClutterTool(CoverTool):
    name, icon, shortcut, kind = "Shelving or crowd", "mdi6.bookshelf", "Y", "clutter"
    hint = f"Rays lose so many dB a metre in it. {HOW}"
    zone = Zone(height_m=2.0)


class SeatsTool(CoverTool):
    name, icon, shortcut, kind = "Seats", "mdi6.seat-outline", "Shift+S", "seats"
    hint = f"A seated crowd, which loads the access points and absorbs. {HOW}"
    manual_page = "buildings#halls"

    def add(self, outline_m: Outline) -> None:
        session = self.session
        session.edit("Draw seats", *added(session.committed, session.floor_index, "areas", seats_over(outline_m)))


class RaisedTool(CoverTool):
    name, icon, shortcut, kind = "Raised or raked floor", "mdi6.slope-uphill", "Shift+G", "raised"
    hint = f"A stage, a gallery or a rake. {HOW}"
    level = Level(0.6)
    manual_page = "buildings#halls"
