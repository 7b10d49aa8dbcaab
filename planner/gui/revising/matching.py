"""Say where a new drawing lies, by clicking the same two points on it and on the plan."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from planner.formats.revising import Match
from planner.gui.canvas.viewport import Viewport
from planner.gui.dialogs.dialog import Dialog
from planner.gui.widgets.basics import button, label, row
from planner.plan.document import Plan
from planner.plan.regions import floor_bounds_m
from planner.plan.values import Point
from planner.render.floor import draw_floor
from planner.render.overlays import draw_note
from planner.render.style import Look, Theme


class _PointPicker(Viewport):
    """A click adds a point, and a drag pans. A third click starts again."""

    picked = Signal()

    def __init__(self, plan: Plan, floor: int, theme: Theme) -> None:
        super().__init__()
        self._plan, self._floor, self._look = plan, floor, Look(theme, hidden=frozenset({"access_points"}))
        self.points_m: list[Point] = []
        self.setCursor(Qt.CursorShape.CrossCursor)
        self.fit(floor_bounds_m(plan, floor))

    def clear(self) -> None:
        self.points_m = []
        self.picked.emit()
        self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        point_m = self.view.to_m(event.position())
        if event.button() == Qt.MouseButton.LeftButton and not self.has_panned and point_m not in self.points_m:
            self.points_m = [*self.points_m, point_m] if len(self.points_m) < 2 else [point_m]
            self.picked.emit()
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._look.theme.paper))
            draw_floor(painter, self.view, self._plan, self._floor, None, self._look)
            for number, point_m in enumerate(self.points_m, 1):
                draw_note(painter, self.view.to_px(point_m), str(number), self._look.theme)


class MatchDialog(Dialog):
    manual_page = "revisions"

    def __init__(self, parent: QWidget, plan: Plan, floor: int, new: Plan, new_floor: int, theme: Theme) -> None:
        super().__init__(parent, "Match two points", "Match")
        self._drawing = new.floors[new_floor]
        self.old, self.new = _PointPicker(plan, floor, theme), _PointPicker(new, new_floor, theme)
        advice = "Click two corners that lie far apart on the plan, and the same two, in order, on the new drawing."
        self.add(row(label(advice), None, button("Start again", self._clear)))
        self.add(row(label("The plan", bold=True), label("The new drawing", bold=True)))
        self.add(row(self.old, self.new), 1)
        for each in (self.old, self.new):
            each.picked.connect(self._update)
        self._update()
        self.resize(1240, 680)

    def _clear(self) -> None:
        self.old.clear()
        self.new.clear()

    def _update(self) -> None:
        self.go.setEnabled(len(self.old.points_m) == len(self.new.points_m) == 2)

    @property
    def match(self) -> Match:
        first, second = (self._drawing.to_drawing(complex(*each)) for each in self.new.points_m)
        return (first, second), (complex(*self.old.points_m[0]), complex(*self.old.points_m[1]))
