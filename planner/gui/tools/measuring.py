"""Tools that take two points: the ruler, the scale, and lining a floor up."""

import math

from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QApplication

from planner.gui.dialogs.along_a_line import SectionDialog
from planner.gui.dialogs.ask_length import ask_length_m
from planner.gui.tools.snapping_tool import SnappingTool, snapped
from planner.gui.tools.tool import Pointer
from planner.plan.floor_edits import rescaled_estimate, scale_floor, shift_floor, turn_floor
from planner.plan.lengths import length_text
from planner.plan.values import Point, checked
from planner.render.overlays import draw_measure
from planner.render.view import View


class RulerTool(SnappingTool):
    name, icon, shortcut = "Ruler", "mdi6.ruler", "M"
    hint = "Click two points, or drag between them, to measure."
    line_m: tuple[Point, Point] | None = None

    def press(self, pointer: Pointer) -> None:
        self.points_m, self.line_m = self.points_m or [self.point(pointer)], None

    def release(self, pointer: Pointer) -> None:
        if self.points_m and math.dist(pointer.point_m, self.points_m[0]) > pointer.reach_m * 1.5:
            self.line_m = (self.points_m[0], self.point(pointer))
            self.points_m = []
            self.finish(*self.line_m)

    def finish(self, start_m: Point, end_m: Point) -> None:
        self.session.said.emit(f"Length: {length_text(math.dist(start_m, end_m), self.session.plan.units)}")

    def paint(self, painter: QPainter, view: View) -> None:
        super().paint(painter, view)
        if line_m := (self.points_m[0], self.snap.point_m) if self.points_m and self.snap else self.line_m:
            draw_measure(painter, view, *line_m, self.session.plan.units, self.session.look.theme)


class ProfileTool(RulerTool):
    name, icon, shortcut = "Loss along a line", "mdi6.chart-line", "L"
    hint = "Click where the transmitter stands, then the line's end, to plot loss against distance."

    def finish(self, start_m: Point, end_m: Point) -> None:
        from planner.gui.dialogs.profile import ProfileDialog

        ProfileDialog(QApplication.activeWindow(), self.session, start_m, end_m).show_over()


class SectionTool(RulerTool):
    name, icon, shortcut = "Section", "mdi6.box-cutter", "Shift+L"
    hint = "Click both ends of a line to see the signal from floor to roof along it."
    manual_page = "views#a-section"

    def finish(self, start_m: Point, end_m: Point) -> None:
        SectionDialog(self.window, self.session, start_m, end_m).show()


class ScaleTool(RulerTool):
    name, shortcut = "Set scale", ""
    hint = "Set the scale: click both ends of something whose length you know. The longer, the better."
    manual_page = "pictures#the-scale"

    def finish(self, start_m: Point, end_m: Point) -> None:
        session = self.session
        length_m = ask_length_m(QApplication.activeWindow(), math.dist(start_m, end_m), session.plan.units)
        self.line_m = None
        if length_m:
            session.edit(
                "Set scale",
                checked(scale_floor(session.committed, session.floor_index, start_m, end_m, length_m)),
            )
            session.fit_asked.emit()
            session.tool_finished.emit()


class AlignTool(RulerTool):
    name, shortcut = "Align floor", ""
    hint = "Align: click a corner on this floor, then the same corner on the ghost. A second pair turns and sizes it."
    shows_ghost = True
    _pivot_m: Point | None = None  # Once the floor has been slid there.
    manual_page = "editing#floors"

    def move(self, pointer: Pointer) -> None:
        ghost = self.session.ghost
        self.snap = snapped(
            self.session,
            pointer,
            walls=self.session.plan.floors[ghost].walls
            if self.points_m and ghost is not None
            else self.session.floor.walls,
        )

    def release(self, pointer: Pointer) -> None:
        if self.points_m and self._second:
            self.finish(self.points_m[0], self.point(pointer))

    def press(self, pointer: Pointer) -> None:
        self._second = bool(self.points_m)  # The two corners may be very close, so only a second click ends it.
        super().press(pointer)

    def finish(self, start_m: Point, end_m: Point) -> None:
        session, self.points_m = self.session, []
        if self._pivot_m is None:
            self._pivot_m, by_m = end_m, (end_m[0] - start_m[0], end_m[1] - start_m[1])
            session.edit("Align floor", shift_floor(session.committed, session.floor_index, by_m))
            session.said.emit("To turn it too, click a second corner and then its twin on the ghost. Esc ends.")
        elif self._pivot_m not in (start_m, end_m):
            before, after = (math.atan2(y - self._pivot_m[1], x - self._pivot_m[0]) for x, y in (start_m, end_m))
            turn_deg = round(math.remainder(math.degrees(after - before), 360), 6)
            plan, underlay = (
                turn_floor(session.committed, session.floor_index, self._pivot_m, turn_deg),
                session.floor.underlay,
            )
            if underlay and (underlay.estimated or not underlay.scaled):  # A known scale is truer than two clicks.
                factor = math.dist(end_m, self._pivot_m) / math.dist(start_m, self._pivot_m)
                plan = checked(rescaled_estimate(plan, session.floor_index, self._pivot_m, factor))
            session.edit("Turn floor", plan)
            session.tool_finished.emit()
