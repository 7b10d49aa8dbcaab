"""A mesh's links on the plan, each with its rate."""

from collections.abc import Iterable

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from planner.coverage.mesh import Hop
from planner.plan.document import Plan
from planner.render.markers import draw_tag
from planner.render.style import Theme, font
from planner.render.view import View

_COLOUR = "#5b3fa8"


def draw_backhaul(painter: QPainter, view: View, plan: Plan, floor: int, hops: Iterable[Hop], theme: Theme) -> None:
    """Those with an end on this floor. They may be a moment older than the plan."""
    for hop in (each for each in hops if max(each.node, each.uplink) < len(plan.access_points)):
        node, uplink = plan.access_points[hop.node], plan.access_points[hop.uplink]
        if floor in (node.floor, uplink.floor):
            other = node.floor + uplink.floor - floor
            line = QLineF(view.to_px((node.x_m, node.y_m)), view.to_px((uplink.x_m, uplink.y_m)))
            draw_hop(painter, line, hop, theme, "" if other == floor else " ↑" if other > floor else " ↓")


def draw_hop(painter: QPainter, line: QLineF, hop: Hop, theme: Theme, suffix: str = "") -> None:
    painter.setPen(QPen(QColor(theme.paper), 4))
    painter.drawLine(line)
    painter.setPen(QPen(theme.line_colour(_COLOUR), 2, Qt.PenStyle.DashLine))
    painter.drawLine(line)
    painter.setFont(font(10, bold=True))
    text = f"{hop.mbps:,.0f} Mbit/s{suffix}"
    box = QRectF(0, 0, QFontMetricsF(painter.font()).horizontalAdvance(text) + 8, 15)
    box.moveCenter(line.center())
    box.translate(0, -22 * (line.length() < box.width() + 24))  # Clear of the markers at its ends.
    draw_tag(painter, box, text, theme)
