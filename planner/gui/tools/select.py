"""Pick by click or box; drag things, corners, and doors along their walls."""

import math
from collections.abc import Callable
from contextlib import suppress

from msgspec.structs import replace
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPen

from planner.errors import InputError
from planner.gui.tools.snapping_tool import snapped
from planner.gui.tools.tool import DraggingTool, Pointer
from planner.plan import item_edits, picking
from planner.plan.document import Plan
from planner.plan.edits import with_floor
from planner.plan.selection import NOTHING, Item, Selection
from planner.plan.values import Point
from planner.plan.wall_edits import JOINED_M, move_ends, with_opening
from planner.render.overlays import handles_m
from planner.render.style import faded
from planner.render.view import View

_ADDING = Qt.KeyboardModifier.ShiftModifier | Qt.KeyboardModifier.ControlModifier
_ARROWS = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, 1),
    Qt.Key.Key_Down: (0, -1),
}
_NUDGE_M, _LONG_NUDGE_M = 0.1, 1.0

Drag = Callable[[Pointer], Plan]


class SelectTool(DraggingTool):
    name, icon, shortcut = "Select", "mdi6.cursor-default-outline", "V"
    hint = "Click or drag a box to select (Shift adds); drag to move. The wheel zooms; the right button pans."
    cursor = Qt.CursorShape.ArrowCursor
    step_name = "Move"
    _drag: Drag | None = None
    _box_end_m: Point | None = None
    _moved = False

    def _item(self, pointer: Pointer) -> Item | None:
        session = self.session
        return picking.item_at(session.plan, session.floor_index, pointer.point_m, pointer.reach_m, session.barred)

    def press(self, pointer: Pointer) -> None:
        super().press(pointer)
        session, item = self.session, self._item(pointer)
        self._moved, self._box_end_m, self._drag = False, None, None
        handles = handles_m(session.plan, session.floor_index, session.selection)
        corner_m = min(handles, key=lambda each: math.dist(each, pointer.point_m), default=None)
        if item and pointer.modifiers & _ADDING:
            self.start = None
            session.select(session.selection ^ {item})
        elif corner_m and math.dist(corner_m, pointer.point_m) <= pointer.reach_m:
            self._drag = self._corner_drag(corner_m)
        elif item:
            session.select(session.selection if item in session.selection else frozenset({item}))
            alone = len(session.selection) == 1
            self._drag = (
                self._opening_drag(item, pointer)
                if item.kind == "openings" and alone
                else self._whole_drag(item, pointer)
            )

    def move(self, pointer: Pointer) -> None:
        if not self.start:
            return
        self._moved = self._moved or math.hypot(*pointer.offset_m(self.start)) > pointer.reach_m / 3
        if self._moved and self._drag:
            with suppress(InputError):  # Something is in the way: it stays where it last fitted.
                super().move(pointer)
        elif self._moved:
            self._box_end_m = pointer.point_m

    def dragged(self, start: Pointer, pointer: Pointer) -> Plan:
        assert self._drag
        return self._drag(pointer)

    def release(self, pointer: Pointer) -> None:
        self.move(pointer)
        session, start, box_end_m, self._box_end_m = self.session, self.start, self._box_end_m, None
        super().release(pointer)
        if not start or (self._moved and self._drag):
            return
        kept = session.selection if start.modifiers & _ADDING else NOTHING
        if box_end_m:
            session.select(kept | picking.items_in_box(session.plan, session.floor_index, start.point_m, box_end_m))
        else:
            session.select(kept | self._clicked(pointer))

    def _clicked(self, pointer: Pointer) -> Selection:
        item = self._item(pointer) or picking.region_around(
            self.session.plan, self.session.floor_index, pointer.point_m
        )
        return frozenset({item}) if item else NOTHING

    def right_click(self, pointer: Pointer) -> bool:
        if self._item(pointer) not in self.session.selection:
            self.session.select(self._clicked(pointer))
        return self.cancel()

    def _corner_drag(self, corner_m: Point) -> Drag:
        session = self.session
        plan, index, selection, walls = (
            session.committed,
            session.floor_index,
            session.selection,
            session.floor.walls,
        )
        held = [
            wall
            for wall in item_edits.selected(plan, index, selection, "walls")
            if corner_m in (wall.start_m, wall.end_m)
        ]
        joined = [
            wall
            for wall in walls
            if min(math.dist(corner_m, end_m) for end_m in (wall.start_m, wall.end_m)) <= JOINED_M
        ]
        still = tuple(wall for wall in walls if wall not in joined) if held else walls
        far_ends_m = [
            max((wall.start_m, wall.end_m), key=lambda end_m: math.dist(end_m, corner_m)) for wall in [*joined, *held]
        ]

        def drag(pointer: Pointer) -> Plan:
            to_m = snapped(session, pointer, far_ends_m if held else (), still).point_m
            if held:
                return with_floor(plan, index, walls=move_ends(walls, {corner_m: to_m}))
            return item_edits.changed(
                plan,
                index,
                selection,
                "areas",
                lambda area: item_edits.map_points(area, lambda at_m: to_m if at_m == corner_m else at_m),
            )

        return drag

    def _opening_drag(self, item: Item, start: Pointer) -> Drag:
        plan, index, walls = self.session.committed, self.session.floor_index, self.session.floor.walls
        wall = walls[item.position]
        opening = wall.openings[item.part]

        def drag(pointer: Pointer) -> Plan:
            east_m, north_m = pointer.offset_m(start)
            slid_m = (east_m * (wall.end_m[0] - wall.start_m[0]) + north_m * (wall.end_m[1] - wall.start_m[1])) / max(
                wall.length_m, 1e-9
            )
            slid = replace(opening, centre_m=round(opening.centre_m + slid_m, 2))
            return with_floor(plan, index, walls=with_opening(walls, item.position, slid, item.part))

        return drag

    def _whole_drag(self, item: Item, start: Pointer) -> Drag:
        session = self.session
        plan, index, selection = session.committed, session.floor_index, session.selection
        if item.kind == "access_points" and plan.access_points[item.position].locked:
            session.said.emit("This access point is locked: unlock it in the Details tab to move it.")

        def drag(pointer: Pointer) -> Plan:
            by_m = pointer.offset_m(start)
            if item.kind == "walls":  # The wall's start snaps as if drawn from where it was.
                from_m = plan.floors[index].walls[item.position].start_m
                loose = Pointer(item_edits.shift(by_m)(from_m), pointer.m_per_px, pointer.modifiers)
                to_m = snapped(session, loose, [from_m], walls=()).point_m
                by_m = (to_m[0] - from_m[0], to_m[1] - from_m[1])
            return item_edits.moved(plan, index, selection, by_m)

        return drag

    def wants(self, event: QKeyEvent) -> bool:
        return event.key() in _ARROWS and bool(self.session.selection) and not self.start

    def key(self, event: QKeyEvent) -> None:
        session, (east, north) = self.session, _ARROWS[Qt.Key(event.key())]
        step_m = _LONG_NUDGE_M if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else _NUDGE_M
        session.edit(
            "Move",
            item_edits.moved(
                session.committed, session.floor_index, session.selection, (east * step_m, north * step_m)
            ),
        )

    def paint(self, painter: QPainter, view: View) -> None:
        if self.start and self._box_end_m:
            painter.setPen(QPen(QColor(self.session.look.theme.accent), 1))
            painter.setBrush(faded(self.session.look.theme.accent, 0.12))
            painter.drawRect(QRectF(view.to_px(self.start.point_m), view.to_px(self._box_end_m)).normalized())
