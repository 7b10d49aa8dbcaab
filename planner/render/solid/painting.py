"""A frame with what is drawn over it: access points and their aim, the mesh, a link, and the floors' names."""

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPolygonF

from planner.coverage.budget import Budget
from planner.coverage.geometry import in_space_m
from planner.plan.naming import short_names
from planner.plan.network import AccessPoint
from planner.plan.report_choices import Viewpoint
from planner.render.backhaul import draw_hop
from planner.render.legend import LEGEND_HEIGHT_PX, draw_legend
from planner.render.markers import draw_named_markers
from planner.render.overlays import draw_note
from planner.render.pictures import draw_line_of_text
from planner.render.solid.building import Building
from planner.render.solid.frame import NAMES_PX, WHOLE, Frame, Zoom
from planner.render.style import Look, Theme, faded
from planner.wifi.bands import band_label

_AIM_PX = 46.0
_MOST_NAMED, _MOST_NAMED_IN_MOTION = 80, 20
_PRINT_SHARPNESS = 3


@dataclass(frozen=True)
class ShownLink:
    budget: Budget
    floor: int  # Of its far end.


def marker_places(frame: Frame) -> list[QPointF]:
    return frame.places_px(frame.building.access_points_m, [each.floor for each in frame.building.plan.access_points])


def draw_frame(
    painter: QPainter,
    frame: Frame,
    theme: Theme,
    selected: Collection[int] = (),
    link: ShownLink | None = None,
    is_moving: bool = False,
) -> None:
    building, units, places = frame.building, frame.building.plan.access_points, marker_places(frame)
    painter.save()
    painter.setClipRect(frame.box, Qt.ClipOperation.IntersectClip)
    painter.drawImage(frame.box, frame.image)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    _draw_floor_names(painter, frame, theme)
    for hop in building.hops:
        draw_hop(painter, QLineF(places[hop.node], places[hop.uplink]), hop, theme)
    floors = [each.floor for each in units]
    seen = [n for n, shows in enumerate(frame.shows(building.access_points_m, floors)) if shows or n in selected]
    feet = frame.places_px(building.access_points_m - np.outer([each.z_m for each in units], (0, 0, 1)), floors)
    painter.setPen(QPen(faded(theme.ink, 0.55), 1, Qt.PenStyle.DotLine))
    painter.drawLines([QLineF(places[index], feet[index]) for index in seen])
    for index in (each for each in seen if units[each].antenna.is_directional):
        _draw_aim(painter, frame, units[index], building.access_points_m[index], theme)
    if link:
        _draw_link(painter, frame, link, theme)
    names = short_names(tuple(each.name for each in units))
    is_named = len(seen) <= (_MOST_NAMED_IN_MOTION if is_moving else _MOST_NAMED)
    hidden = [("", places[index]) for index in set(range(len(units))) - set(seen)]
    painter.setOpacity(0.3)
    draw_named_markers(painter, frame.box, hidden, theme, 4)
    painter.setOpacity(1)
    named = [(names[units[index].name] * (is_named or index in selected), places[index]) for index in seen]
    draw_named_markers(painter, frame.box, named, theme, 8 if is_named else 4)
    painter.setPen(QPen(QColor(theme.accent), 2.5))
    for index in (each for each in selected if each < len(places)):
        painter.drawEllipse(places[index], 12, 12)
    painter.restore()


def _draw_floor_names(painter: QPainter, frame: Frame, theme: Theme) -> None:
    """Beside the corner that is furthest to the left, where there is room for one under another."""
    plan, (width_m, depth_m, _), last_px = frame.building.plan, frame.building.size_m, math.inf
    for index, floor in enumerate(plan.floors if len(plan.floors) > 1 else ()):
        corners_m = [
            np.array([x * width_m, y * depth_m, plan.elevation_m(index)]) for x in (-0.5, 0.5) for y in (-0.5, 0.5)
        ]
        at = min((frame.to_px(each, index) for each in corners_m), key=QPointF.x)
        if last_px - at.y() >= 16:
            box = QRectF(max(at.x() - NAMES_PX - 10, frame.box.left() + 4), at.y() + 4, NAMES_PX + 10, 16)
            draw_line_of_text(painter, box, floor.name, 12, theme.faint_ink, True)
            last_px = at.y()


def _draw_aim(painter: QPainter, frame: Frame, own: AccessPoint, point_m: np.ndarray, theme: Theme) -> None:
    azimuth, tilt = math.radians(own.antenna.azimuth_deg), math.radians(own.antenna.tilt_deg)
    way = np.array([math.sin(azimuth) * math.cos(tilt), math.cos(azimuth) * math.cos(tilt), -math.sin(tilt)])
    aim = QLineF(*frame.places_px([point_m, point_m + way * _AIM_PX / frame.px_per_m], own.floor))
    barbs = [QLineF.fromPolar(min(8, aim.length()), aim.angle() + turn).translated(aim.p2()) for turn in (150, -150)]
    for colour, width_px in ((theme.paper, 4.5), (theme.ink, 2)):
        painter.setPen(QPen(QColor(colour), width_px, c=Qt.PenCapStyle.RoundCap))
        painter.drawLines([aim, *barbs])


def _draw_link(painter: QPainter, frame: Frame, shown: ShownLink, theme: Theme) -> None:
    """Between floors that are pulled apart, it steps straight across the gap."""
    building, budget = frame.building, shown.budget
    origin_m, floor = np.array([*building.origin_m, 0]), budget.source.access_point.floor
    line, marks = [frame.to_px(building.access_points_m[budget.source.index], floor)], []
    for each in budget.link.crossings:
        point_m = np.array([*each.point_m, each.z_m]) - origin_m
        marks.append(frame.to_px(point_m, building.floor_at(each.z_m + 1e-6)))
    end_m = in_space_m(building.plan, shown.floor, budget.point_m, building.plan.client.z_m)[0] - origin_m
    start_m, way = building.access_points_m[budget.source.index], 1 if shown.floor > floor else -1
    for left in range(floor, shown.floor, way):
        share = (building.plan.elevation_m(max(left, left + way)) - start_m[2]) / (end_m[2] - start_m[2])
        line += [frame.to_px(start_m + share * (end_m - start_m), each) for each in (left, left + way)]
    bends_m = [np.array([*each, (start_m[2] + end_m[2]) / 2]) - origin_m for each in budget.link.route_m[1:-1]]
    line += [frame.to_px(each, shown.floor) for each in (*bends_m, end_m)]
    for colour, width_px in ((theme.paper, 5), (theme.accent, 2.5)):
        painter.setPen(QPen(QColor(colour), width_px))
        painter.drawPolyline(QPolygonF(line))
    painter.drawEllipse(line[-1], 3, 3)
    for number, at in enumerate(marks, 1):
        draw_note(painter, at, str(number), theme)


def draw_building(
    building: Building,
    viewpoint: Viewpoint,
    painter: QPainter,
    box: QRectF,
    theme: Theme,
    zoom: Zoom = WHOLE,
    link: ShownLink | None = None,
) -> None:
    """With a title and the legend, for a file or a page."""
    plan = building.plan
    title = f"{building.legend.kind.name} at {band_label(plan.prediction.band)}, in 3D: {plan.title}"
    draw_line_of_text(painter, box, title, 20, theme.ink, True)
    if viewpoint.is_cut:
        draw_line_of_text(painter, box.adjusted(0, 28, 0, 0), "Walls and racks are drawn cut low.", 12, theme.faint_ink)
    room = box.adjusted(0, 46, 0, -LEGEND_HEIGHT_PX - 6)
    draw_frame(painter, Frame(building, viewpoint, room, theme.paper, _PRINT_SHARPNESS, zoom), theme, link=link)
    legend_box = QRectF(box.left(), box.bottom() - LEGEND_HEIGHT_PX, min(620, box.width()), LEGEND_HEIGHT_PX)
    draw_legend(painter, legend_box, building.legend, Look(theme))
