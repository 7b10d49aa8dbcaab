"""A section: the signal from floor to roof along a line, with what the line cuts."""

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen, QPolygonF

from planner.coverage.maps import MAP_KINDS
from planner.coverage.section import NEAR_M, Section
from planner.plan.lengths import METRES_PER, length_text
from planner.render.areas import AREA_STYLES
from planner.render.charts.axes import Axes
from planner.render.contours import fill_pixels
from planner.render.legend import LEGEND_HEIGHT_PX, Legend, draw_legend
from planner.render.markers import draw_named_markers
from planner.render.pictures import draw_line_of_text
from planner.render.scales import Scale, scale_of
from planner.render.style import Look, Theme, faded
from planner.wifi.bands import band_label

_MOST_STRETCH = 5
_PIXELS_A_POINT = 2


def draw_section(found: Section, painter: QPainter, box: QRectF, theme: Theme) -> None:
    plan, room = found.plan, box.adjusted(54, 58, -6, -LEGEND_HEIGHT_PX - 48)
    px_per_m = min(room.width() / found.length_m, room.height() / found.top_m)
    stretch = max(min(int(room.height() / (px_per_m * found.top_m)), _MOST_STRETCH), 1)
    frame = QRectF(0, 0, px_per_m * found.length_m, px_per_m * found.top_m * stretch)
    frame.moveCenter(room.center())
    axes, scale = Axes(frame, (0.0, found.length_m), (0.0, found.top_m)), scale_of("signal", plan)
    notes = [f"Access points within {length_text(NEAR_M, plan.units, 0)} of the line are shown.", *found.notes]
    notes += [f"Heights are drawn {stretch} times too large."] * (stretch > 1)
    title = f"Signal at {band_label(plan.prediction.band)} in a section: {plan.title}"
    draw_line_of_text(painter, box, title, 17, theme.ink, True)
    draw_line_of_text(painter, box.adjusted(0, 26, 0, 0), " ".join(notes), 12, theme.faint_ink)
    painter.setOpacity(Look().opacity)
    painter.drawImage(frame, _coloured(found, scale, frame, theme))
    painter.setOpacity(1)
    _draw_building(found, painter, axes, theme)
    per_unit = METRES_PER[plan.units]
    axes.draw(painter, theme, (f"Along the line ({plan.units})", f"Height ({plan.units})"), (per_unit, per_unit))
    draw_named_markers(painter, box, [(name, axes.at(x_m, z_m)) for x_m, z_m, name in found.access_points], theme)
    legend_box = QRectF(room.left(), box.bottom() - LEGEND_HEIGHT_PX, min(620, room.width()), LEGEND_HEIGHT_PX)
    draw_legend(painter, legend_box, Legend(MAP_KINDS["signal"], scale, []), Look(theme))


def _coloured(found: Section, scale: Scale, frame: QRectF, theme: Theme) -> QImage:
    width, height = (max(round(_PIXELS_A_POINT * each), 1) for each in (frame.width(), frame.height()))
    image, edges = QImage(width, height, QImage.Format.Format_RGB32), np.array(scale.edges, np.float32)
    rows, columns = (
        (np.arange(px) + 0.5) * n / px - 0.5 for px, n in zip((height, width), found.signal_dbm.shape, strict=True)
    )
    steps = np.searchsorted(edges, found.signal_dbm, "right").astype(np.uint16)
    colours = np.array([each.rgb() for each in scale.colours(theme)], np.uint32)
    pixels = np.frombuffer(image.bits(), np.uint32).reshape(height, width)
    fill_pixels(steps, found.signal_dbm, edges, colours, rows[::-1].copy(), columns, pixels)
    return image


def _draw_building(found: Section, painter: QPainter, axes: Axes, theme: Theme) -> None:
    materials = found.plan.all_materials()
    painter.save()
    painter.setClipRect(axes.box.adjusted(-2, -2, 2, 2), Qt.ClipOperation.IntersectClip)
    painter.setPen(QPen(theme.line_colour(AREA_STYLES["clutter"].colour), 1.2))
    painter.setBrush(faded(painter.pen().color(), 0.3))
    for bottom_m, top_m in found.zones_m:
        tops = axes.lines(found.along_m, np.where(np.isnan(bottom_m), np.nan, top_m))
        for bottom, top in zip(axes.lines(found.along_m, bottom_m), tops, strict=True):
            painter.drawPolygon(QPolygonF(bottom.toList() + top.toList()[::-1]))
    for at_m, foot_m, head_m, material in found.walls:
        painter.setPen(QPen(theme.line_colour(materials[material].colour), 2.5, c=Qt.PenCapStyle.FlatCap))
        painter.drawLine(axes.at(at_m, foot_m), axes.at(at_m, head_m))
    ceiling = QPen(QColor(theme.ink), 1.2, Qt.PenStyle.DashLine)
    for pen, outlines_m in ((ceiling, found.ceilings_m), (QPen(QColor(theme.ink), 3.5), found.floors_m)):
        painter.setPen(pen)
        for line in (line for each_m in outlines_m for line in axes.lines(found.along_m, each_m)):
            painter.drawPolyline(line)
    painter.restore()
