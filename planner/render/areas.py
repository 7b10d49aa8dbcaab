"""Drawn areas: an outline, a tint and a hatch by kind."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QPen

from planner.plan.building import Area, AreaKind
from planner.plan.text import one_line
from planner.render.style import Theme, faded, font
from planner.render.view import View


class AreaStyle(NamedTuple):
    name: str
    colour: str
    tint: float = 0.0
    slants: tuple[int, ...] = ()  # Of the hatch's lines. They are drawn one by one, since Qt's patterns do not scale.


AREA_STYLES: dict[AreaKind, AreaStyle] = {
    "cover": AreaStyle("Coverage area", "#1664d9"),
    "own-needs": AreaStyle("Area with its own needs", "#c2410c"),
    "exclude": AreaStyle("No coverage needed", "#7b8494", slants=(-1,)),
    "no-mount": AreaStyle("No mounting", "#d92d20", slants=(1,)),
    "slab-opening": AreaStyle("Opening in the slab", "#9e4fd9", slants=(-1, 1)),
    "slab-outline": AreaStyle("Edge of the slab", "#9e4fd9"),
    "trees": AreaStyle("Trees", "#14622e", 0.14, (-1, 1)),
    "clutter": AreaStyle("Shelving or crowd", "#7a4b12", 0.14),
    "indoors": AreaStyle("Part of the building", "#1664d9"),
    "outdoors": AreaStyle("Outside the building", "#7b8494"),
    "service": AreaStyle("Stairs, lift or toilet", "#7b8494", 0.1),
}
_HATCH_PX = 9


def draw_area(painter: QPainter, view: View, area: Area, theme: Theme) -> None:
    style, outline = AREA_STYLES[area.kind], view.polygon(area.outline_m)
    colour, box = theme.line_colour(style.colour), outline.boundingRect() & view.frame
    if box.isEmpty():
        return
    path = QPainterPath()
    path.addPolygon(outline)
    path.closeSubpath()
    if style.tint:
        painter.fillPath(path, faded(colour, style.tint))
    if style.slants:
        starts_px = np.arange(box.left() - box.height(), box.right() + box.height(), _HATCH_PX).tolist()
        painter.save()
        painter.setClipPath(path, Qt.ClipOperation.IntersectClip)
        painter.setPen(QPen(faded(colour, 0.3), 0.8))
        painter.drawLines(
            [QLineF(x, box.top(), x + way * box.height(), box.bottom()) for way in style.slants for x in starts_px]
        )
        painter.restore()
    painter.strokePath(path, QPen(colour, 1.4, Qt.PenStyle.DashLine))
    painter.setFont(font(10, bold=True))
    if area.name and QFontMetricsF(painter.font()).horizontalAdvance(area.name) + 10 < outline.boundingRect().width():
        painter.setPen(QColor(theme.ink))
        painter.drawText(
            min(outline.toList(), key=lambda point: point.x() + point.y()) + QPointF(6, 15), one_line(area.name)
        )
