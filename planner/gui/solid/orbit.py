"""The picture of the building, turned, moved and picked with the mouse."""

import math
from collections.abc import Collection

from msgspec.structs import replace
from PySide6.QtCore import QPointF, QRectF, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from planner.plan.report_choices import Viewpoint
from planner.render.solid.building import Building
from planner.render.solid.frame import WHOLE, Frame, Zoom
from planner.render.solid.painting import ShownLink, draw_frame, marker_places
from planner.render.style import Theme

_DEG_A_PX, _KEY_PX = 0.4, 25
_CLICK_PX, _REACH_PX = 4, 12
_RESTED_MS, _RESTED_SHARPNESS = 150, 2
_FACTORS = (0.5, 200.0)
_KEYS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}


class Orbit(QWidget):
    picked_access_point = Signal(int)
    picked = Signal(object)  # A hit, or None.

    def __init__(self, viewpoint: Viewpoint, theme: Theme) -> None:
        super().__init__()
        self.viewpoint, self.zoom, self.theme = viewpoint, WHOLE, theme
        self.building: Building | None = None
        self.selected: Collection[int] = ()
        self.link: ShownLink | None = None
        self.message = "Drawing the building…"
        self._drawn: tuple[tuple[object, ...], Frame] | None = None
        self._pressed_at = self._last_at = QPointF()
        self._has_moved = False
        self._moving = QTimer(self, singleShot=True, interval=_RESTED_MS)  # Meanwhile it is drawn less finely.
        self._moving.timeout.connect(self.update)
        self.setMinimumSize(400, 300)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setCursor(Qt.CursorShape.OpenHandCursor)

    @property
    def frame(self) -> Frame | None:
        sharpness = 1 if self._moving.isActive() else max(_RESTED_SHARPNESS, self.devicePixelRatioF())
        key = (self.building, self.viewpoint, self.zoom, self.size(), self.theme, sharpness)
        if self.building and (not self._drawn or self._drawn[0] != key):
            self._drawn = (
                key,
                Frame(self.building, self.viewpoint, QRectF(self.rect()), self.theme.paper, sharpness, self.zoom),
            )
        return self._drawn[1] if self.building and self._drawn else None

    def look(self, viewpoint: Viewpoint, zoom: Zoom) -> None:
        self.viewpoint, self.zoom = viewpoint, zoom
        self._moving.start()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if frame := self.frame:
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, not self._moving.isActive())
                draw_frame(painter, frame, self.theme, self.selected, self.link, self._moving.isActive())
            else:
                painter.fillRect(self.rect(), QColor(self.theme.paper))
                painter.setPen(QColor(self.theme.ink))
                painter.drawText(self.rect(), Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap, self.message)

    def _turn(self, by: QPointF) -> None:
        turn_deg = (self.viewpoint.turn_deg + _DEG_A_PX * by.x()) % 360
        tilt_deg = min(max(self.viewpoint.tilt_deg + _DEG_A_PX * by.y(), 5.0), 90.0)
        self.look(replace(self.viewpoint, turn_deg=round(turn_deg, 1), tilt_deg=round(tilt_deg, 1)), self.zoom)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = self._last_at = event.position()
        self._has_moved = False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._has_moved |= (event.position() - self._pressed_at).manhattanLength() > _CLICK_PX
        if not self._has_moved:
            return
        by, self._last_at = event.position() - self._last_at, event.position()
        if event.buttons() & Qt.MouseButton.LeftButton and not event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self._turn(by)
        elif frame := self.frame:
            self.look(self.viewpoint, self.zoom.moved(by / frame.px_per_m))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._has_moved or event.button() != Qt.MouseButton.LeftButton or not (frame := self.frame):
            return
        away_px = [math.hypot(*(each - event.position()).toTuple()) for each in marker_places(frame)]
        if min(away_px, default=math.inf) <= _REACH_PX:
            self.picked_access_point.emit(away_px.index(min(away_px)))
        else:
            self.picked.emit(frame.hit(event.position()))

    def wheelEvent(self, event: QWheelEvent) -> None:
        factor = min(max(self.zoom.factor * 1.25 ** (event.angleDelta().y() / 120), _FACTORS[0]), _FACTORS[1])
        if frame := self.frame:
            by_m = (event.position() - frame.middle) * ((self.zoom.factor / factor - 1) / frame.px_per_m)
            self.look(self.viewpoint, Zoom(factor, self.zoom.shift_m).moved(by_m))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if way := _KEYS.get(Qt.Key(event.key())):
            self._turn(QPointF(*way) * _KEY_PX)
        else:
            super().keyPressEvent(event)
