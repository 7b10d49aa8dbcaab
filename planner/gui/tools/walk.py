"""Stand somewhere, click the plan, and record what the computer hears."""

from PySide6.QtCore import QPointF, QUrl
from PySide6.QtGui import QColor, QDesktopServices, QPainter, QPen
from PySide6.QtWidgets import QMessageBox, QWidget

from planner.gui.state.route import Route
from planner.gui.state.session import Session
from planner.gui.state.walking import Walking
from planner.gui.tools.tool import Pointer, Tool
from planner.gui.widgets.basics import message_box, sentence
from planner.render.overlays import draw_note
from planner.render.route import RING_PX, draw_route
from planner.render.view import View
from planner.survey.scanning.permissions import SETTINGS_PAGES


class WalkTool(Tool):
    name = "Walk and click"
    hint = "Click where you stand, and keep still until the scan is done. Esc cancels a scan, or ends."
    manual_page = "surveys#walk-and-click"

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.walking = Walking(session, self)
        self.walking.changed.connect(session.repaint_asked)
        self.route = Route(session, self)
        self.route.changed.connect(session.repaint_asked)
        self.walking.refused.connect(self._tell)

    def start_up(self) -> None:
        self.session.show_map("measured")
        self.session.tab_asked.emit("Survey")

    def release(self, pointer: Pointer) -> None:
        self.walking.scan_at(pointer.rounded_m, self.session.scans_a_place)

    def cancel(self) -> bool:
        return self.walking.cancel()

    def paint(self, painter: QPainter, view: View) -> None:
        theme = self.session.look.theme
        if not self.walking.place:
            draw_route(painter, view, self.route.left, self.session.floor_index, theme)
            return
        centre = view.to_px(self.walking.place[1])
        painter.setPen(QPen(QColor(theme.accent), 2.5))
        painter.drawEllipse(centre, RING_PX, RING_PX)
        draw_note(painter, centre - QPointF(0, RING_PX + 14), self.walking.step, theme)

    def _tell(self, message: str) -> None:
        if not isinstance(window := self.session.parent(), QWidget):
            return
        box = message_box(window, "No scan", sentence(message))
        if page := SETTINGS_PAGES.get(message):
            opening = box.addButton("Open the settings", QMessageBox.ButtonRole.AcceptRole)
            opening.clicked.connect(lambda: QDesktopServices.openUrl(QUrl(page)))
        box.finished.connect(box.deleteLater)
        box.open()
