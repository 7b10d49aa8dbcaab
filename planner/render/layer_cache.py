"""Layers of a picture that are painted once, and copied for as long as they stay the same."""

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter

from planner.render.view import View

T = TypeVar("T")


class KeptLayer:
    """For a widget's painter. In a new view it is kept only from its second showing, so a pan pays for no copies."""

    def __init__(self) -> None:
        self._view: object = None
        self._key: object = None
        self._kept: tuple[QImage, Any] | None = None

    def draw(self, painter: QPainter, view: View, key: object, paint: Callable[[QPainter], T]) -> T:
        """`key` holds all else that `paint` depends on."""
        device, ratio = painter.device(), painter.device().devicePixelRatioF()
        if (view, ratio) != self._view:
            self._view, self._kept = (view, ratio), None
            return paint(painter)
        if self._kept is None or key != self._key:
            self._key = key
            width, height = round(device.width() * ratio), round(device.height() * ratio)
            image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
            image.setDevicePixelRatio(ratio)
            image.fill(Qt.GlobalColor.transparent)
            with QPainter(image) as own:
                own.setRenderHints(painter.renderHints())
                self._kept = image, paint(own)
        painter.drawImage(0, 0, self._kept[0])
        return self._kept[1]
