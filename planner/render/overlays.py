"""Aids that only the screen shows: the grid, the selection, and measured lines."""

import math

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen
from shapely.geometry.base import BaseGeometry

from planner.plan.document import Plan
from planner.plan.item_edits import points_of, selected
from planner.plan.lengths import Units, length_text
from planner.plan.rooms.edits import selected_rooms
from planner.plan.selection import Selection
from planner.plan.snapping import Snap
from planner.plan.values import Point
from planner.plan.wall_edits import under_opening
from planner.render.floor import region_path
from planner.render.labels import shown_text
from planner.render.legend import round_length_m
from planner.render.lines import draw_walls
from planner.render.markers import draw_tag
from planner.render.style import Theme, faded, font
from planner.render.view import View

_GRID_PX = 55  # The widest that its squares get.
_MAX_HANDLES = 200


def grid_step_m(m_per_px: float, units: Units) -> float:
    return round_length_m(_GRID_PX * m_per_px, units)


def draw_grid(painter: QPainter, view: View, units: Units, theme: Theme) -> None:
    step_m, frame = grid_step_m(1 / view.px_per_m, units), view.frame
    west_m, _, _, north_m = view.bounds_m
    first = view.to_px((math.ceil(west_m / step_m) * step_m, math.floor(north_m / step_m) * step_m))
    step_px = step_m * view.px_per_m
    lines = [QLineF(x, frame.top(), x, frame.bottom()) for x in np.arange(first.x(), frame.right(), step_px).tolist()]
    lines += [QLineF(frame.left(), y, frame.right(), y) for y in np.arange(first.y(), frame.bottom(), step_px).tolist()]
    painter.setPen(QPen(faded(theme.rule, 0.7), 0))
    painter.drawLines(lines)


def handles_m(plan: Plan, floor: int, selection: Selection) -> list[Point]:
    """The corners that can be dragged. A large selection has none: it moves as a whole."""
    if len(selection) > _MAX_HANDLES:
        return []
    items = [*selected(plan, floor, selection, "walls"), *selected(plan, floor, selection, "areas")]
    return [point_m for item in items for point_m in points_of(item)]


def draw_selection(painter: QPainter, view: View, plan: Plan, floor: int, selection: Selection, theme: Theme) -> None:
    walls, glow = plan.floors[floor].walls, faded(theme.accent, 0.6)
    parts = selected(plan, floor, selection, "walls")
    for item in sorted(item for item in selection if item.kind == "openings"):
        wall = walls[item.position]
        parts.append(under_opening(wall, wall.openings[item.part]))
    draw_walls(painter, view, tuple(parts), lambda material: glow, extra_px=5 if len(parts) <= _MAX_HANDLES else 1)
    painter.setPen(QPen(glow, 4))
    for area in selected(plan, floor, selection, "areas"):
        painter.drawPolygon(view.polygon(area.outline_m))
    for room in selected_rooms(plan.floors[floor], selection) if len(selection) <= _MAX_HANDLES else ():
        path = region_path(view, room.shape)
        painter.fillPath(path, faded(theme.accent, 0.14))
        painter.drawPath(path)
    for each in (*selected(plan, floor, selection, "cabinets"), *selected(plan, floor, selection, "neighbours")):
        painter.drawEllipse(view.to_px(each.point_m), 16, 16)
    for label in selected(plan, floor, selection, "labels"):
        draw_note(painter, view.to_px(label.point_m), shown_text(label), theme)
    painter.setPen(QPen(QColor(theme.accent), 1.5))
    painter.setBrush(QColor(theme.paper))
    for point_m in handles_m(plan, floor, selection):
        painter.drawRect(QRectF(view.to_px(point_m) - QPointF(3.5, 3.5), view.to_px(point_m) + QPointF(3.5, 3.5)))
    painter.setBrush(Qt.BrushStyle.NoBrush)


def draw_out_of_reach(painter: QPainter, view: View, region: BaseGeometry, theme: Theme) -> None:
    path = region_path(view, region)
    painter.fillPath(path, faded(theme.bad, 0.3))
    painter.strokePath(path, QPen(QColor(theme.bad), 2))


def draw_note(painter: QPainter, centre: QPointF, text: str, theme: Theme) -> None:
    painter.setFont(font(12, bold=True))
    box = QRectF(0, 0, QFontMetricsF(painter.font()).horizontalAdvance(text) + 12, 20)
    box.moveCenter(centre)
    draw_tag(painter, box, text, theme)
    painter.setPen(QPen(QColor(theme.accent), 1))
    painter.drawRoundedRect(box, 3, 3)


def draw_measure(
    painter: QPainter,
    view: View,
    start_m: Point,
    end_m: Point,
    units: Units,
    theme: Theme,
    text: str | None = "",
) -> None:
    """A line with `text` beside it: by default its length, and with None nothing."""
    line = QLineF(view.to_px(start_m), view.to_px(end_m))
    painter.setPen(QPen(QColor(theme.accent), 2.5, c=Qt.PenCapStyle.RoundCap))
    painter.drawLine(line)
    for end in (line.p1(), line.p2()):
        painter.drawEllipse(end, 2, 2)
    if text or (text is not None and line.length() > 1):
        draw_note(
            painter,
            line.center() - QPointF(0, 18),
            text or length_text(math.dist(start_m, end_m), units),
            theme,
        )


def draw_snap(painter: QPainter, view: View, snap: Snap, theme: Theme) -> None:
    """A square on a wall's end, a ring on a wall, and otherwise a dot."""
    centre = view.to_px(snap.point_m)
    painter.setPen(QPen(QColor(theme.accent), 2))
    if snap.kind == "end":
        painter.drawRect(QRectF(centre - QPointF(6, 6), centre + QPointF(6, 6)))
    else:
        radius = 6 if snap.kind == "wall" else 2
        painter.drawEllipse(centre, radius, radius)
