"""The plan on screen. It paints through `render` and hands the mouse to the current tool."""

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent

from planner.gui.live_map import LiveMap
from planner.gui.session import Session
from planner.gui.tools.tool import Pointer, Tool
from planner.gui.viewport import Viewport
from planner.plan.regions import floor_bounds_m
from planner.plan.selection import positions
from planner.render.floor import draw_floor
from planner.render.legend import draw_scale_bar


class Canvas(Viewport):
    hovered = Signal(object)  # A point, or None.
    menu_asked = Signal(QPoint)
    escaped = Signal()  # Esc, with nothing left for the tool to cancel.

    def __init__(self, session: Session, live_map: LiveMap) -> None:
        super().__init__()
        self.session, self.live_map = session, live_map
        self.tool = Tool(session)
        self._space_held = False
        session.changed.connect(self.update)
        session.opened.connect(self.fit_floor)
        live_map.changed.connect(self.update)

    def use(self, tool: Tool) -> None:
        self.tool.cancel()
        self.tool = tool
        self.setCursor(tool.cursor)
        self.update()

    def fit_floor(self) -> None:
        self.fit(floor_bounds_m(self.session.plan, self.session.floor_index))

    def paintEvent(self, event: QPaintEvent) -> None:
        session, view = self.session, self.view
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(session.look.theme.paper))
            selected = positions(session.selection, "access_points")
            draw_floor(
                painter,
                view,
                session.plan,
                session.floor_index,
                self.live_map.heatmap,
                session.look,
                selected,
            )
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.tool.paint(painter, view)
            corner = view.frame.bottomRight() - QPointF(14, 10)
            draw_scale_bar(painter, corner, view.px_per_m, session.plan.units, session.look.theme)

    def _pointer(self, event: QMouseEvent) -> Pointer:
        return Pointer(self.view.to_m(event.position()), 1 / self.view.px_per_m, event.modifiers())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not self._space_held:
            self.tool.press(self._pointer(event))
            self.update()
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if not self.panning:
            self.tool.move(self._pointer(event))
            self.hovered.emit(self.view.to_m(event.position()))
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if not self.panning:
            self.tool.release(self._pointer(event))
        elif event.button() == Qt.MouseButton.RightButton and not self.has_panned:
            super().mouseReleaseEvent(event)
            if not self.tool.right_click(self._pointer(event)):
                self.menu_asked.emit(event.globalPosition().toPoint())
        super().mouseReleaseEvent(event)
        self.update()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.tool.double_click(self._pointer(event))
            self.update()
        else:
            super().mousePressEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self._space_held = False
        self.hovered.emit(None)

    def event(self, event: QEvent) -> bool:
        # While a length is being typed, its keys are not shortcuts.
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.ShortcutOverride
            and self.tool.wants(event)
        ):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            if not self.tool.cancel():
                self.escaped.emit()
        elif self.tool.wants(event):
            self.tool.key(event)
        elif event.key() == Qt.Key.Key_Space:
            self._space_held = True
        else:
            super().keyPressEvent(event)
        self.update()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space and not event.isAutoRepeat():
            self._space_held = False
