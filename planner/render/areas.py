"""Drawn areas: an outline, a tint and a hatch by kind."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from PySide6.QtCore import QLineF, QPointF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF

from planner.plan.building import Area, AreaKind, Floor
from planner.plan.lengths import Units, length_text
from planner.plan.levels import raised_parts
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
    "clutter": AreaStyle("Rack, shelving or crowd", "#7a4b12", 0.14),
    "indoors": AreaStyle("Part of the building", "#1664d9"),
    "outdoors": AreaStyle("Outside the building", "#7b8494"),
    "service": AreaStyle("Stairs, lift or toilet", "#7b8494", 0.1),
    "raised": AreaStyle("Raised or raked floor", "#0f766e"),
    "seats": AreaStyle("Seats", "#9d174d", 0.05),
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


def draw_racks(painter: QPainter, view: View, floor: Floor, theme: Theme) -> None:
    """They are part of the building, so they show whatever layers are hidden."""
    colour = theme.line_colour(AREA_STYLES["clutter"].colour)
    painter.save()
    painter.setTransform(view.transform(view.centre_m), combine=True)
    painter.translate(-view.centre_m[0], -view.centre_m[1])
    painter.setPen(QPen(colour, 0))
    painter.setBrush(faded(colour, 0.35))
    for outline in _rack_outlines(floor.areas):
        painter.drawPolygon(outline)
    painter.restore()


@lru_cache(8)
def _rack_outlines(areas: tuple[Area, ...]) -> list[QPolygonF]:
    return [QPolygonF([QPointF(*point_m) for point_m in each.outline_m]) for each in areas if each.is_rack]


def draw_levels(painter: QPainter, view: View, floor: Floor, units: Units, theme: Theme) -> None:
    """A raised floor's height, and on a raked one an arrow that points up it."""
    painter.setFont(font(10, bold=True))
    painter.setPen(QPen(theme.line_colour(AREA_STYLES["raised"].colour), 1.4))
    for shape, plane, _ in raised_parts(floor):
        heights_m = plane.z_at(*shapely.get_coordinates(shape).T)
        text = " to ".join(
            dict.fromkeys(f"+{length_text(abs(e), units, 1)}" for e in (heights_m.min(), heights_m.max()))
        )
        box, width_px = view.rect(shape.bounds), QFontMetricsF(painter.font()).horizontalAdvance(text)
        if box.width() > width_px + 40 and box.height() > 24:
            painter.drawText(box.bottomLeft() + QPointF(28, -9), text)
            if any(plane.slope):
                half = QLineF.fromPolar(7, math.degrees(math.atan2(plane.north, plane.east))).p2()
                shaft = QLineF(-half, half).translated(box.bottomLeft() + QPointF(15, -13))
                painter.drawLines(
                    [shaft, *(QLineF.fromPolar(5, shaft.angle() + e).translated(shaft.p2()) for e in (150, -150))]
                )
