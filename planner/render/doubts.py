"""An import's doubts on the screen. Pictures for a client state their number instead."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from planner.plan.building import Doubt
from planner.render.lines import draw_walls
from planner.render.style import Theme, faded, font
from planner.render.view import View

_COLOUR = "#e6007e"  # No map or material has it.
_RADIUS_PX = 8.0


def draw_doubt_marks(painter: QPainter, view: View, doubts: Sequence[Doubt], theme: Theme) -> None:
    painter.setFont(font(11, bold=True))
    for doubt in doubts:
        centre, corner = view.to_px(doubt.point_m), QPointF(_RADIUS_PX, _RADIUS_PX)
        painter.setPen(QPen(QColor(_COLOUR), 1.5))
        painter.setBrush(QColor(theme.paper))
        painter.drawEllipse(centre, _RADIUS_PX, _RADIUS_PX)
        painter.drawText(QRectF(centre - corner, centre + corner), Qt.AlignmentFlag.AlignCenter, "?")
    painter.setBrush(Qt.BrushStyle.NoBrush)


def draw_doubt(painter: QPainter, view: View, doubt: Doubt, theme: Theme) -> None:
    """The one that is being asked about. Its walls let the drawing show through."""
    draw_walls(painter, view, doubt.walls, lambda _: faded(_COLOUR, 0.55), extra_px=4)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(faded(_COLOUR, 0.25))
    for outline_m in doubt.outlines_m:
        painter.drawPolygon(view.polygon(outline_m))
    draw_doubt_marks(painter, view, [doubt], theme)
