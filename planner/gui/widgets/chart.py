"""A picture that is painted to fit, and saving one."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from planner.gui.dialogs.choose_file import file_to_save
from planner.gui.dialogs.waiting import Waiting
from planner.gui.state.session import Session
from planner.gui.widgets.basics import sentence
from planner.render.pictures import Paint, write_picture
from planner.render.style import LIGHT, Theme


class Chart(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.paint: Paint | None = None
        self.message, self._theme = "", LIGHT

    def show_chart(self, paint: Paint, theme: Theme) -> None:
        self.paint, self._theme = paint, theme
        self.update()

    def say(self, message: str) -> None:
        self.paint, self.message = None, sentence(message)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.paint:
                painter.fillRect(self.rect(), QColor(self._theme.paper))
                painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
                self.paint(painter, QRectF(self.rect()).adjusted(12, 8, -12, -8), self._theme)
            else:
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.message)


def save_picture(parent: QWidget, session: Session, name: str, make: Callable[[], Paint]) -> None:
    if path := file_to_save(parent, "Save as a picture", name, "PNG", ".png"):
        Waiting(parent, "Saving", lambda _: write_picture(make(), path), lambda _: session.said.emit(f"Wrote {path}"))
