"""A numbered route of places to measure."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from planner.plan.values import Point
from planner.render.overlays import draw_note
from planner.render.style import Theme, font
from planner.render.view import View

RING_PX = 11.0
_HALF_NOTE_PX = 75


def draw_route(
    painter: QPainter, view: View, stops: list[tuple[int, tuple[int, Point]]], floor: int, theme: Theme
) -> None:
    """Each stop has its number, floor and point. Only those on `floor` are drawn."""
    own = [(number, view.to_px(point_m)) for number, (index, point_m) in stops if index == floor]
    painter.save()
    painter.setPen(QPen(QColor(theme.accent), 1.5, Qt.PenStyle.DashLine))
    painter.drawPolyline(QPolygonF([centre for _, centre in own]))
    painter.setFont(font(12, bold=True))
    for number, centre in own:
        painter.setPen(QPen(QColor(theme.accent), 2))
        painter.setBrush(QColor(theme.paper))
        painter.drawEllipse(centre, RING_PX, RING_PX)
        painter.setPen(QColor(theme.ink))
        box = QRectF(centre - QPointF(RING_PX, RING_PX), centre + QPointF(RING_PX, RING_PX))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(number))
    painter.restore()
    if own:
        x_px = min(max(own[0][1].x(), view.frame.left() + _HALF_NOTE_PX), view.frame.right() - _HALF_NOTE_PX)
        draw_note(painter, QPointF(x_px, own[0][1].y() - RING_PX - 14), "Measure here next", theme)
    elif stops:
        draw_note(painter, QPointF(view.frame.center().x(), 24), "The route continues on another floor", theme)
