"""The plan on screen. It paints through `render` and hands the mouse to the current tool."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QApplication

from planner.gui.canvas.viewport import Viewport
from planner.gui.state.live_map import IMMINENT_MS, LiveMap
from planner.gui.state.session import Session
from planner.gui.tools.tool import Pointer, Tool
from planner.plan.regions import visible_bounds_m
from planner.plan.selection import positions
from planner.render.doubts import draw_doubt_marks
from planner.render.floor import FloorPainter
from planner.render.legend import draw_scale_bar
from planner.render.overlays import draw_grid, draw_out_of_reach, draw_selection


class Canvas(Viewport):
    hovered = Signal(object)  # A point, or None.
    menu_asked = Signal(QPoint)
    escaped = Signal()  # Esc, with nothing left for the tool to cancel.

    def __init__(self, session: Session, live_map: LiveMap) -> None:
        super().__init__()
        self.session, self.live_map = session, live_map
        self.tool = Tool(session)
        self.pointer: Pointer | None = None  # While the mouse is over the canvas.
        self._space_held = False
        self._floor_index = 0
        self._move_waits = False
        self._floor = FloorPainter()
        self._patience = QTimer(self, singleShot=True, interval=IMMINENT_MS)
        self._patience.timeout.connect(self.update)
        session.changed.connect(self._follow)
        session.fit_asked.connect(self.fit_floor)
        session.repaint_asked.connect(self.update)
        session.view_asked.connect(self.fit)
        session.history_changed.connect(lambda: self.tool.follow_history())
        session.opened.connect(self.fit_floor)
        live_map.changed.connect(self._show_map)

    def use(self, tool: Tool) -> None:
        self.tool.cancel()
        self.tool.deleteLater()
        self.tool, self.session.needs_ghost = tool, tool.shows_ghost
        self.setCursor(tool.cursor)
        self.session.changed.emit()

    def _follow(self) -> None:
        if self._floor_index != self.session.floor_index:
            self._floor_index = self.session.floor_index
            self.tool.cancel()
        self._update_soon()

    @property
    def _awaits_map(self) -> bool:
        """In a drag, whatever is done before its map arrives only takes Python's lock from the work on that."""
        return self.live_map.imminent and self.session.plan is not self.session.committed

    def _update_soon(self) -> None:
        if not self.live_map.imminent:
            self.update()
        elif not self._patience.isActive():
            self._patience.start()

    def _show_map(self) -> None:
        self._patience.stop()
        self.update()
        self._catch_up()

    def _catch_up(self) -> None:
        is_due, self._move_waits = self._move_waits, False
        if is_due and self.pointer:
            self.tool.move(self.pointer)
            self.hovered.emit(self.pointer.point_m)
            self._update_soon()

    def fit_floor(self) -> None:
        self.fit(visible_bounds_m(self.session.plan, self.session.floor_index))

    def paintEvent(self, event: QPaintEvent) -> None:
        session, view, look = self.session, self.view, self.session.look
        plan, floor, selected = (
            session.plan,
            session.floor_index,
            positions(session.selection, "access_points"),
        )
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(look.theme.paper))
            if look.grid:
                draw_grid(painter, view, plan.units, look.theme)
            moving = selected if session.plan is not session.committed else ()
            self._floor.draw(painter, view, plan, floor, self.live_map.heatmap, look, selected, session.ghost, moving)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for region in (region for index, region in session.marked if index == floor):
                draw_out_of_reach(painter, view, region, look.theme)
            draw_doubt_marks(painter, view, session.floor.doubts, look.theme)
            draw_selection(painter, view, plan, floor, session.selection, look.theme)
            draw_scale_bar(painter, view.frame.bottomRight() - QPointF(14, 10), view.px_per_m, plan.units, look.theme)
            self.tool.paint(painter, view)

    def _pointer(self, event: QMouseEvent) -> Pointer:
        self.pointer = Pointer(self.view.to_m(event.position()), 1 / self.view.px_per_m, event.modifiers())
        return self.pointer

    def _hand_over(self, act: Callable[[Pointer], None], event: QMouseEvent) -> None:
        def unless_locked() -> None:
            self.session.check_open(self.tool.layer)
            act(self._pointer(event))

        self._catch_up()
        self.session.attempt(unless_locked)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not self._space_held and self.session.editable:
            self._hand_over(self.tool.press, event)
            self.update()
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if not self.panning:
            self._pointer(event)
            self._move_waits = True
            if not self._awaits_map:
                self._catch_up()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if not self.panning:
            self._hand_over(self.tool.release, event)
        elif event.button() == Qt.MouseButton.RightButton and not self.has_panned and self.session.editable:
            super().mouseReleaseEvent(event)
            if not self.tool.right_click(self._pointer(event)):
                self.menu_asked.emit(event.globalPosition().toPoint())
        super().mouseReleaseEvent(event)
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.session.editable:
            self._hand_over(self.tool.double_click, event)
            self.update()
        else:
            super().mousePressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self._space_held = False
        if not QApplication.activePopupWidget():  # A context menu acts where it was opened.
            self.pointer = None
        self.hovered.emit(None)

    def event(self, event: QEvent) -> bool:
        # While a length is being typed, its keys are not shortcuts.
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride and self.tool.wants(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._catch_up()
        if event.key() == Qt.Key.Key_Escape:
            if not self.tool.cancel():
                self.escaped.emit()
        elif self.tool.wants(event):
            self.tool.key(event)
        elif event.key() == Qt.Key.Key_Space:
            self._space_held = True
        else:
            super().keyPressEvent(event)
        self._update_soon()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False
