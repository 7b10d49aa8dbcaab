"""A chart's two scales."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from planner.render.legend import round_length_m
from planner.render.style import Theme, font
from planner.wording import signed

CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip


@dataclass(frozen=True)
class Axes:
    box: QRectF
    x_range: tuple[float, float]
    y_range: tuple[float, float]

    def at(self, x: float, y: float) -> QPointF:
        (x0, x1), (y0, y1), box = self.x_range, self.y_range, self.box
        return QPointF(
            box.left() + (x - x0) / (x1 - x0) * box.width(), box.bottom() - (y - y0) / (y1 - y0) * box.height()
        )

    def lines(self, x: Any, y: Any) -> Iterator[QPolygonF]:
        """They break off where y is not finite."""
        known = np.flatnonzero(np.isfinite(y))
        for run in np.split(known, np.flatnonzero(np.diff(known) > 1) + 1) if len(known) else ():
            yield QPolygonF([self.at(x[each], y[each]) for each in run])

    def draw(self, painter: QPainter, theme: Theme, titles: tuple[str, str], per_unit: tuple[float, float]) -> None:
        box = self.box
        painter.setFont(font(11))
        painter.setPen(QPen(QColor(theme.faint_ink), 1))
        painter.drawRect(box)
        for value in _ticks(self.x_range, per_unit[0], box.width() / 70):
            foot = self.at(value * per_unit[0], self.y_range[0])
            painter.drawLine(foot, foot + QPointF(0, 4))
            painter.drawText(QRectF(foot.x(), foot.y() + 5, 0, 14), CENTRED, signed(value))
        for value in _ticks(self.y_range, per_unit[1], box.height() / 36):
            side = self.at(self.x_range[0], value * per_unit[1])
            painter.drawLine(side, side - QPointF(4, 0))
            right = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
            painter.drawText(QRectF(side.x() - 47, side.y() - 8, 40, 16), right, signed(value))
        painter.setPen(QColor(theme.ink))
        painter.drawText(QRectF(box.left(), box.bottom() + 21, box.width(), 14), CENTRED, titles[0])
        painter.save()
        painter.translate(box.left() - 44, box.center().y())
        painter.rotate(-90)
        painter.drawText(QRectF(0, -7, 0, 14), CENTRED, titles[1])
        painter.restore()


def _ticks(span: tuple[float, float], per_unit: float, most: float) -> list[float]:
    low, high = (each / per_unit for each in span)
    step = round_length_m(2 * (high - low) / max(most, 1), "m")
    return [round(step * each, 6) for each in range(math.ceil(low / step), math.floor(high / step + 1e-9) + 1)]
