"""A photograph with four corners to drag onto a rectangle of the sheet."""

import math

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QDialogButtonBox, QWidget

from planner.gui.canvas.viewport import Viewport
from planner.gui.dialogs.dialog import Dialog
from planner.gui.widgets.basics import button, label
from planner.plan.building import Underlay
from planner.plan.regions import bounds_around_m
from planner.plan.values import Point
from planner.recognition.options import Corners
from planner.render.style import Theme, faded
from planner.render.underlay import draw_underlay

_HANDLE_PX = 11
_INSET = 0.1
_ADVICE = (
    "Drag the four corners onto those of the sheet, its frame, or any rectangle round the plan. "
    "The wheel zooms in. What lies outside them is cut off."
)


class CornerView(Viewport):
    """Its view is in the picture's own coordinates."""

    def __init__(self, picture: Underlay, corners: Corners | None, theme: Theme) -> None:
        super().__init__()
        self._picture, self._theme, low, high = picture, theme, _INSET, 1 - _INSET
        inset = [picture.point_at(*each) for each in ((low, high), (high, high), (high, low), (low, low))]
        self.corners: list[Point] = [(x, y) for x, y in corners] if corners else inset
        self._held: int | None = None
        self.fit(bounds_around_m([*picture.corners_m, *self.corners]))

    def _handle_at(self, event: QMouseEvent) -> int | None:
        away_px = [math.dist(each, self.view.to_m(event.position())) * self.view.px_per_m for each in self.corners]
        return away_px.index(min(away_px)) if min(away_px) <= 2 * _HANDLE_PX else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._held = self._handle_at(event) if event.button() == Qt.MouseButton.LeftButton else None
        if self._held is None:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if self._held is not None:
            self.corners[self._held] = self.view.to_m(event.position())
            self.update()
        self.setCursor(Qt.CursorShape.ArrowCursor if self._handle_at(event) is None else Qt.CursorShape.CrossCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        self._held = None

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._theme.paper))
            painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
            draw_underlay(painter, self.view, self._picture, self._theme)
            places = [self.view.to_px(each) for each in self.corners]
            painter.setPen(QPen(QColor(self._theme.accent), 2))
            painter.drawPolygon(QPolygonF(places))
            painter.setBrush(faded(self._theme.accent, 0.25))
            for place in places:
                painter.drawEllipse(place, _HANDLE_PX, _HANDLE_PX)


class CornersDialog(Dialog):
    manual_page = "pictures#photographs"

    def __init__(self, parent: QWidget, picture: Underlay, corners: Corners | None, theme: Theme) -> None:
        super().__init__(parent, "Straighten the photograph", "Straighten")
        self.picture, self._is_left = CornerView(picture, corners, theme), False
        self.buttons.addButton(button("Leave it as it was taken", self._leave), QDialogButtonBox.ButtonRole.ResetRole)
        self.add(label(_ADVICE, wrap=True))
        self.add(self.picture, 1)
        self.resize(1000, 680)

    @property
    def corners(self) -> Corners | None:
        return None if self._is_left else tuple(self.picture.corners)

    def _leave(self) -> None:
        self._is_left = True
        self.accept()
