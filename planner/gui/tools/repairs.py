"""Tools that put a whole room or wing right: fill a room, search a box again, paint the building."""

import math
from functools import partial

import numpy as np
import shapely
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QWidget

from planner.errors import InputError
from planner.gui.dialogs.waiting import Waiting
from planner.gui.panels.wall_fields import template_target, wall_fields
from planner.gui.state.session import Session
from planner.gui.tools.tool import Pointer, Tool
from planner.gui.widgets.fields import Form
from planner.plan.building import Floor, Wall
from planner.plan.edits import with_floor
from planner.plan.lengths import area_text
from planner.plan.regions import bounds_around_m, floor_bounds_m, wanted_region
from planner.plan.rooms.labelled import room_at
from planner.plan.selection import NOTHING
from planner.plan.touch_up.erasing import stroke_region
from planner.plan.touch_up.painting import painted
from planner.plan.values import Point
from planner.render.floor import region_path
from planner.render.style import faded
from planner.render.underlay import colours_of
from planner.render.view import View
from planner.wording import counted

_BRUSH_REACHES = 2.5


def _picture(floor: Floor) -> np.ndarray | None:
    return colours_of(floor.underlay.image) if floor.underlay else None


def _take(session: Session, step: str, floor: Floor) -> None:
    """As one undo step, and with a word on what it changed."""
    before, index = set(session.floor.walls), session.floor_index
    parts = {name: getattr(floor, name) for name in ("walls", "areas", "labels", "doubts")}
    session.edit(step, plan := with_floor(session.committed, index, **parts), NOTHING)
    changes = {"added": {*floor.walls} - before, "removed": before - {*floor.walls}}
    said = "".join(f"{counted(len(walls), 'wall')} {verb}. " for verb, walls in changes.items() if walls)
    area_m2 = wanted_region(floor, floor_bounds_m(plan, index)).area
    session.said.emit(f"{said}The area to cover is {area_text(area_m2, plan.units)}.")


class FillTool(Tool):
    name, icon, shortcut = "Fill a room", "mdi6.format-color-fill", "Shift+R"
    layer = "walls"
    hint = "Click inside a room that was missed. It is filled to the lines or the tint round it, and gets its walls."
    has_options = True
    manual_page = "doubts#repairs"

    def options(self, form: Form) -> None:
        form.heading("New walls")
        wall_fields(form, template_target(self.session, "wall", Wall))

    def press(self, pointer: Pointer) -> None:
        from planner.repairs.backdrop import backdrop_of
        from planner.repairs.filling import with_room_at

        session, floor = self.session, self.session.floor
        _take(
            session,
            self.name,
            with_room_at(floor, backdrop_of(floor, _picture(floor)), pointer.point_m, session.template("wall")),
        )


class _StrokeTool(Tool):
    manual_page = "doubts#repairs"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.stroke_m: list[Point] = []
        self.reach_m = 0.0

    def press(self, pointer: Pointer) -> None:
        self.stroke_m, self.reach_m = [pointer.point_m], pointer.reach_m

    def move(self, pointer: Pointer) -> None:
        if self.stroke_m:
            self.stroke_m.append(pointer.point_m)

    def release(self, pointer: Pointer) -> None:
        stroke_m, self.stroke_m = self.stroke_m, []
        if stroke_m:
            self.finish([*stroke_m, pointer.point_m])

    def finish(self, stroke_m: list[Point]) -> None:
        raise NotImplementedError

    def cancel(self) -> bool:
        held, self.stroke_m = bool(self.stroke_m), []
        return held


class SearchTool(_StrokeTool):
    name, icon, shortcut = "Find walls in a box", "mdi6.selection-search", "H"
    layer = "walls"
    hint = "Drag a box to look for walls there again. Walls that you drew, changed or removed stay as you left them."

    def finish(self, stroke_m: list[Point]) -> None:
        from planner.repairs.backdrop import backdrop_of
        from planner.repairs.searching import searched_again

        session, floor, plan, index = self.session, self.session.floor, self.session.committed, self.session.floor_index
        search = partial(
            searched_again, floor, backdrop_of(floor, _picture(floor)), bounds_around_m([stroke_m[0], stroke_m[-1]])
        )

        def take(found: Floor) -> None:
            if session.committed is plan and session.floor_index == index:
                _take(session, "Find walls in a box", found)

        window = session.parent()
        assert isinstance(window, QWidget)
        Waiting(window, "Finding the walls", search, take)

    def paint(self, painter: QPainter, view: View) -> None:
        if self.stroke_m:
            painter.setPen(QPen(QColor(self.session.look.theme.accent), 1.5, Qt.PenStyle.DashLine))
            painter.drawRect(QRectF(view.to_px(self.stroke_m[0]), view.to_px(self.stroke_m[-1])))


class PaintInTool(_StrokeTool):
    name, icon, shortcut = "Paint into the building", "mdi6.home-plus-outline", "P"
    layer = "rooms"
    hint = "Click a room, brush over the ground, or draw a loop round it, to make it part of the area to cover."
    is_indoors = True

    def _region(self, stroke_m: list[Point]) -> shapely.Geometry:
        is_click = max(math.dist(stroke_m[0], each) for each in stroke_m) < self.reach_m / 2
        if is_click and (room := room_at(self.session.floor, stroke_m[0])):
            return room.shape
        region, is_loop = stroke_region(stroke_m, self.reach_m / 2)
        region = region if is_loop else stroke_region(stroke_m, _BRUSH_REACHES * self.reach_m)[0]
        return region.buffer(0).simplify(self.reach_m / 6)

    def finish(self, stroke_m: list[Point]) -> None:
        if any(area.kind == "cover" for area in self.session.floor.areas):
            raise InputError("the drawn coverage areas decide what counts on this floor: change or delete them")
        _take(self.session, self.name, painted(self.session.floor, self._region(stroke_m), self.is_indoors))

    def paint(self, painter: QPainter, view: View) -> None:
        if self.stroke_m:
            theme = self.session.look.theme
            colour = faded(theme.accent if self.is_indoors else theme.bad, 0.3)
            painter.fillPath(region_path(view, self._region(self.stroke_m)), colour)


class PaintOutTool(PaintInTool):
    name, icon, shortcut = "Paint out of the building", "mdi6.home-minus-outline", "Shift+P"
    hint = "Click a room, brush over the ground, or draw a loop round it, to take it out of the area to cover."
    is_indoors = False
