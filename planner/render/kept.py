"""Layers of a picture that are painted once, and copied for as long as they stay the same."""

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter

T = TypeVar("T")


class KeptLayer:
    """For a widget's painter. It is kept from its second showing, so that a pan pays for no copies."""

    def __init__(self) -> None:
        self._key: object = None
        self._kept: tuple[QImage, Any] | None = None

    def draw(self, painter: QPainter, key: object, paint: Callable[[QPainter], T]) -> T:
        """`key` holds all that `paint` depends on."""
        device, ratio = painter.device(), painter.device().devicePixelRatioF()
        if (key, ratio) != self._key:
            self._key, self._kept = (key, ratio), None
            return paint(painter)
        if self._kept is None:
            width, height = round(device.width() * ratio), round(device.height() * ratio)
            image = QImage(width, height, QImage.Format.Format_ARGB32_Premultiplied)
            image.setDevicePixelRatio(ratio)
            image.fill(Qt.GlobalColor.transparent)
            with QPainter(image) as own:
                own.setRenderHints(painter.renderHints())
                self._kept = image, paint(own)
        painter.drawImage(0, 0, self._kept[0])
        return self._kept[1]
