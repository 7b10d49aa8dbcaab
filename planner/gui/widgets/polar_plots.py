"""An antenna's two cuts as polar plots."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from planner.coverage.predictor import pattern_db
from planner.plan.network import Antenna
from planner.render.style import Theme, faded, font

_RANGE_DB, _RING_DB = 30, 10
_CAPTION_PX = 30


class PolarPlots(QWidget):
    """As aimed: from above with north up, and from the side along the azimuth."""

    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme, self.antenna = theme, Antenna()
        self.setMinimumSize(240, 160)

    def show_antenna(self, antenna: Antenna) -> None:
        self.antenna = antenna
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        turn, azimuth = np.radians(np.arange(360)), np.radians(self.antenna.azimuth_deg)
        right, up = np.cos(turn), np.sin(turn)
        slope = -np.tan(np.radians(np.clip(self.antenna.tilt_deg, -80, 80)))
        from_above = pattern_db(self.antenna, right, up, slope * (right * np.sin(azimuth) + up * np.cos(azimuth)))
        from_side = pattern_db(self.antenna, right * np.sin(azimuth), right * np.cos(azimuth), up)
        radius_px = min(self.width() / 4, (self.height() - _CAPTION_PX) / 2) - 3
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setFont(font(11))
            for place, caption, gains_db in ((0.25, "From above", from_above), (0.75, "From the side", from_side)):
                centre = QPointF(place * self.width(), radius_px + 2)
                painter.setPen(QPen(faded(self._theme.faint_ink, 0.5), 1))
                painter.setBrush(Qt.BrushStyle.NoBrush)
                for ring_db in range(0, _RANGE_DB, _RING_DB):
                    painter.drawEllipse(centre, *[radius_px * (1 - ring_db / _RANGE_DB)] * 2)
                reach_px = radius_px * np.clip(1 + np.asarray(gains_db) / _RANGE_DB, 0, 1)
                painter.setPen(QPen(QColor(self._theme.accent), 1.5))
                painter.setBrush(faded(self._theme.accent, 0.25))
                painter.drawPolygon(
                    QPolygonF(
                        [
                            centre + QPointF(x, -y)
                            for x, y in zip((reach_px * right).tolist(), (reach_px * up).tolist(), strict=True)
                        ]
                    )
                )
                painter.setPen(QColor(self._theme.ink))
                painter.drawText(
                    QRectF(centre.x() - 70, 2 * radius_px + 4, 140, 14), Qt.AlignmentFlag.AlignCenter, caption
                )
            painter.setPen(QColor(self._theme.faint_ink))
            painter.drawText(
                QRectF(0, 2 * radius_px + 18, self.width(), 14),
                Qt.AlignmentFlag.AlignCenter,
                f"Rings are {_RING_DB} dB apart",
            )
