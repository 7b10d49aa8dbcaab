"""Tools that put an import right: one takes false walls away, and one makes a wall of a line that was missed."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPainter, QPen

from planner.errors import InputError
from planner.geometry.lines import Strip
from planner.gui.panels.wall_fields import template_target, wall_fields
from planner.gui.state.session import Session
from planner.gui.tools.tool import Pointer, Tool
from planner.gui.widgets.fields import Form
from planner.plan.building import DEFAULT_MATERIALS, Wall
from planner.plan.edits import with_floor
from planner.plan.picking import drawn_alike
from planner.plan.selection import NOTHING
from planner.plan.touch_up.erasing import erased, marked_walls, stroke_region, without_walls
from planner.plan.touch_up.joining import add_joined
from planner.plan.values import Point
from planner.render.lines import draw_walls
from planner.render.style import faded
from planner.render.underlay import ink_of
from planner.render.view import View
from planner.repairs.pointing import as_walls, strips_in_picture, strips_on_lines
from planner.wording import counted

_BRUSH_SHARE = 0.5  # Of a pointer's reach.


class EraserTool(Tool):
    name, icon, shortcut = "Erase walls", "mdi6.eraser", "E"
    layer = "walls"
    hint = "Click or drag across false walls, or draw a loop round them. Shift takes all that are drawn alike."
    manual_page = "doubts#repairs"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._stroke_m: list[Point] = []
        self._brush_m = 0.0
        self._marked: tuple[Wall, ...] = ()

    def press(self, pointer: Pointer) -> None:
        self._stroke_m, self._brush_m = [pointer.point_m], _BRUSH_SHARE * pointer.reach_m
        self.move(pointer)

    def double_click(self, pointer: Pointer) -> None:
        self.press(pointer)

    def move(self, pointer: Pointer) -> None:
        if self._stroke_m:
            self._stroke_m.append(pointer.point_m)
            walls = self.session.floor.walls
            self._marked = tuple(
                walls[each] for each in marked_walls(walls, *stroke_region(self._stroke_m, self._brush_m))
            )
            if _has_shift(pointer):
                self._marked += tuple(walls[each.position] for each in drawn_alike(walls, self._marked))

    def release(self, pointer: Pointer) -> None:
        if not self._stroke_m:
            return
        session, floor = self.session, erased(self.session.floor, *stroke_region(self._stroke_m, self._brush_m))
        floor = without_walls(floor, set(self._marked))
        count = len(session.floor.walls) - len(floor.walls)
        self.cancel()
        parts = {"walls": floor.walls, "labels": floor.labels, "doubts": floor.doubts}
        session.edit(self.name, with_floor(session.committed, session.floor_index, **parts), NOTHING)
        session.said.emit(f"Erased {counted(count, 'wall')}." if count else "No wall was under that stroke.")

    def cancel(self) -> bool:
        held, self._stroke_m, self._marked = bool(self._stroke_m), [], ()
        return held

    def paint(self, painter: QPainter, view: View) -> None:
        colour = self.session.look.theme.bad
        draw_walls(painter, view, self._marked, lambda _: faded(colour, 0.8), extra_px=4)
        painter.setPen(QPen(QColor(colour), 1.5, Qt.PenStyle.DashLine))
        painter.drawPolyline(view.polygon(self._stroke_m))


class LineTool(Tool):
    name, icon, shortcut = "Wall from a line", "mdi6.auto-fix", "J"
    layer = "walls"
    hint = "Click a line of the drawing or picture to make it a wall. Shift takes the line alone, not its two faces."
    has_options = True
    _offered: tuple[Wall, ...] = ()
    manual_page = "doubts#repairs"

    def options(self, form: Form) -> None:
        form.heading("New walls")
        wall_fields(form, template_target(self.session, "wall", Wall))
        form.note("Two faces give their own thickness. A light wall then becomes a heavy one if it is thick.")

    def move(self, pointer: Pointer) -> None:
        """A picture is searched only on a click, as that is too slow to follow the mouse."""
        self._offered = tuple(self._walls(self._on_lines(pointer)))

    def press(self, pointer: Pointer) -> None:
        session, floor = self.session, self.session.floor
        if not (floor.linework or floor.underlay):
            raise InputError("this floor has no drawing or picture under it")
        found = self._walls(self._on_lines(pointer) or self._in_picture(pointer))
        if not found:
            raise InputError("there is no line there")
        walls, self._offered = add_joined(floor.walls, found), ()
        if walls == floor.walls:
            raise InputError("there is a wall there already")
        session.edit(self.name, with_floor(session.committed, session.floor_index, walls=walls))

    def _on_lines(self, pointer: Pointer) -> list[Strip]:
        return strips_on_lines(self.session.floor, pointer.point_m, pointer.reach_m, _has_shift(pointer))

    def _in_picture(self, pointer: Pointer) -> list[Strip]:
        underlay = self.session.floor.underlay
        if not underlay or (ink := ink_of(underlay.image, self.session.look.theme.dark)) is None:
            return []
        return strips_in_picture(underlay, ink, pointer.point_m, pointer.reach_m, _has_shift(pointer))

    def _walls(self, strips: list[Strip]) -> list[Wall]:
        template = self.session.template("wall")
        return as_walls(strips, template, by_thickness=template.material == DEFAULT_MATERIALS["wall"])

    def paint(self, painter: QPainter, view: View) -> None:
        draw_walls(painter, view, self._offered, lambda _: faded(self.session.look.theme.accent, 0.6), extra_px=2)


def _has_shift(pointer: Pointer) -> bool:
    return bool(pointer.modifiers & Qt.KeyboardModifier.ShiftModifier)
