"""Access points, switch cabinets and neighbours on the plan, with labels that keep clear of each other."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from statistics import quantiles

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from planner.plan.building import Cabinet, Neighbour
from planner.plan.document import Plan
from planner.plan.naming import short_names
from planner.plan.network import AccessPoint, Antenna
from planner.plan.text import one_line
from planner.render.style import Look, Theme, faded, font
from planner.render.view import View

MARKER_RADIUS_PX = 9.0
CABINET_COLOUR = "#5b3fa8"
_OTHER_FLOOR_OPACITY = 0.4
_FEW, _CROWDED = 6, 25
_SMALLEST_PX, _SPACINGS_A_RADIUS, _LABELS_FROM_PX = 3, 6.5, 24
_BEAM_PX = 34.0
_STRAIGHT_DOWN_DEG = 80
_NEIGHBOURS_COLOUR = "#b3261e"
_MAX_LABEL_PX = 130.0
_LABEL_RINGS_PX = (2, 14, 30, 50)
_LABEL_SIDES = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))


class Markers:
    """They shrink where they would crowd; those of other floors are dim and unlabelled."""

    def __init__(
        self, view: View, plan: Plan, floor: int, look: Look, selected: Collection[int] = (), channels: bool = False
    ) -> None:
        self._view, self._floor, self._look, self._selected, self._channels = view, floor, look, selected, channels
        self._band, self._cabinets = plan.prediction.band, plan.floors[floor].cabinets
        self._neighbours = plan.floors[floor].neighbours
        west_m, south_m, east_m, north_m = replace(view, frame=view.frame.adjusted(-20, -20, 20, 20)).bounds_m
        self._near = {
            index: each
            for index, each in enumerate(plan.access_points)
            if west_m <= each.x_m <= east_m and south_m <= each.y_m <= north_m
            if abs(each.floor - floor) <= look.other_floors
        }
        own = [each for each in plan.access_points if each.floor == floor]
        self._names, spacing_px = short_names(tuple(each.name for each in own)), _spacing_m(own) * view.px_per_m
        self._radius_px = min(max(round(spacing_px / _SPACINGS_A_RADIUS), _SMALLEST_PX), MARKER_RADIUS_PX)
        self._labelled = {
            index
            for index, each in self._near.items()
            if each.floor == floor and (spacing_px >= _LABELS_FROM_PX or index in selected)
        }

    def key(self, but: Collection[int] = ()) -> object:
        """Equal for two that `draw` the same."""
        return vars(self) | {"_near": {index: each for index, each in self._near.items() if index not in but}}

    def draw(self, painter: QPainter, but: Collection[int] = ()) -> list[QRectF]:
        """Returns the room taken."""
        return self._draw(
            painter, [index for index in self._near if index not in but], self._cabinets, self._neighbours, []
        )

    def draw_only(self, painter: QPainter, indices: Collection[int], taken: list[QRectF]) -> None:
        self._draw(painter, [index for index in indices if index in self._near], (), (), taken)

    def _draw(
        self,
        painter: QPainter,
        indices: list[int],
        cabinets: tuple[Cabinet, ...],
        neighbours: tuple[Neighbour, ...],
        earlier: list[QRectF],
    ) -> list[QRectF]:
        view, radius_px, theme = self._view, self._radius_px, self._look.theme
        near = [(index, each := self._near[index], view.to_px((each.x_m, each.y_m))) for index in indices]
        here = [item for item in near if item[1].floor == self._floor]
        painter.save()
        painter.setOpacity(_OTHER_FLOOR_OPACITY)
        for _, access_point, centre in near:
            if access_point.floor != self._floor:
                _draw_marker(painter, centre, access_point.antenna, access_point.locked, "#1c2129", radius_px)
        painter.setOpacity(1)
        named = [(each.name, view.to_px(each.point_m)) for each in cabinets]
        named += [(f"{each.name} · ch {each.channel}", view.to_px(each.point_m)) for each in neighbours]
        taken = [_square(at, radius_px) for at in (*(each[2] for each in here), *(each[1] for each in named))]
        if "labels" not in self._look.hidden:
            labels = [(self._caption(each), at) for index, each, at in here if index in self._labelled]
            is_crowded = len(self._labelled) + len(self._cabinets) >= _CROWDED
            taken += _draw_labels(painter, view.frame, labels + named, theme, radius_px, is_crowded, earlier)
        for _, centre in named[: len(cabinets)]:
            _draw_cabinet(painter, centre, max(radius_px, 7))
        for _, centre in named[len(cabinets) :]:
            _draw_marker(painter, centre, Antenna(), False, _NEIGHBOURS_COLOUR, max(radius_px, 7))
        for index, access_point, centre in here:
            fill = "#1664d9" if index in self._selected else "#1c2129" if access_point.radio(self._band) else "#8a919c"
            _draw_marker(painter, centre, access_point.antenna, access_point.locked, fill, radius_px)
            if index in self._selected:
                painter.setPen(QPen(QColor(theme.accent), 2))
                painter.drawEllipse(centre, radius_px + 4, radius_px + 4)
        painter.restore()
        return taken

    def _caption(self, access_point: AccessPoint) -> str:
        name, radio = self._names[access_point.name], access_point.radio(self._band)
        return f"{name} · ch {radio.channel}" if radio and self._channels else name


def _spacing_m(access_points: list[AccessPoint]) -> float:
    """As if they were spread evenly over the ground that most of them take up."""
    if len(access_points) < _FEW:
        return 1e9
    east, north = (
        quantiles(each, n=10, method="inclusive") for each in zip(*((e.x_m, e.y_m) for e in access_points), strict=True)
    )
    width_m, depth_m = (east[-1] - east[0]) / 0.8, (north[-1] - north[0]) / 0.8
    return max(math.sqrt(width_m * depth_m / len(access_points)), max(width_m, depth_m) / len(access_points), 1.0)


def _draw_cabinet(painter: QPainter, centre: QPointF, radius_px: float) -> None:
    painter.setPen(QPen(QColor("white"), radius_px / 6))
    painter.setBrush(QColor(CABINET_COLOUR))
    painter.drawRoundedRect(_square(centre, radius_px).adjusted(1, 0, -1, 0), 2, 2)
    for down in (-0.45, 0, 0.45):
        painter.drawLine(centre + QPointF(-0.45, down) * radius_px, centre + QPointF(0.45, down) * radius_px)
    painter.setBrush(Qt.BrushStyle.NoBrush)


def _square(centre: QPointF, radius: float) -> QRectF:
    return QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)


def _draw_marker(
    painter: QPainter, centre: QPointF, antenna: Antenna, locked: bool, fill: str, radius_px: float
) -> None:
    size = radius_px / MARKER_RADIUS_PX
    if antenna.is_directional:
        painter.setPen(QPen(faded(fill, 0.7), 1))
        painter.setBrush(faded(fill, 0.3))
        start_deg = 90 - antenna.azimuth_deg - antenna.beamwidth_deg / 2
        if antenna.tilt_deg >= _STRAIGHT_DOWN_DEG:
            painter.drawEllipse(centre, 1.7 * radius_px, 1.7 * radius_px)
        else:
            painter.drawPie(_square(centre, _BEAM_PX * size), round(16 * start_deg), round(16 * antenna.beamwidth_deg))
    painter.setPen(QPen(QColor("white"), 1.5 * size))
    painter.setBrush(QColor(fill))
    corner = radius_px / 3 if locked else radius_px  # A locked one is square.
    painter.drawRoundedRect(_square(centre, radius_px), corner, corner)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setPen(QPen(QColor("white"), 1.3 * size, c=Qt.PenCapStyle.RoundCap))
    for radius in (0.6, 4.2, 7.6) if radius_px > _SMALLEST_PX + 1 else ():
        painter.drawArc(_square(centre + QPointF(0, 3.8 * size), radius * size), 48 * 16, 84 * 16)


def draw_named_markers(
    painter: QPainter, frame: QRectF, named: list[tuple[str, QPointF]], theme: Theme, radius_px: float = 8
) -> None:
    """Plain ones, for pictures other than a floor's plan."""
    if any(name for name, _ in named):
        _draw_labels(painter, frame, named, theme, radius_px, len(named) >= _CROWDED, [])
    for _, centre in named:
        _draw_marker(painter, centre, Antenna(), False, "#1c2129", radius_px)


def label_boxes(
    frame: QRectF,
    labels: list[tuple[float, QPointF]],
    height_px: float,
    radius_px: float = MARKER_RADIUS_PX,
    earlier: Sequence[QRectF] = (),
) -> list[QRectF | None]:
    """A free box for each (width, marker), as near as can be. None where there is no room at all."""
    taken = [*earlier, *(_square(centre, radius_px) for _, centre in labels)]
    count, edges = len(taken), np.zeros((4, len(taken) + len(labels)))  # Left, top, right and bottom.
    edges[:, :count] = np.reshape([box.getCoords() for box in taken], (-1, 4)).T
    away_px = np.repeat(radius_px + np.array(_LABEL_RINGS_PX), len(_LABEL_SIDES))
    across, down = np.tile(_LABEL_SIDES, (len(_LABEL_RINGS_PX), 1)).T
    widths_px, x_px, y_px = np.reshape([(each, at.x(), at.y()) for each, at in labels], (-1, 3)).T[..., None]
    lefts = x_px + across * (away_px + widths_px / 2) - widths_px / 2
    tops = y_px + down * (away_px + height_px / 2) - height_px / 2
    tried = np.stack([lefts, tops, lefts + widths_px, tops + height_px], axis=1)  # [label, edge, place]
    corners = np.array(frame.getCoords())[:, None]
    fits = np.minimum(tried[:, :2] - corners[:2], corners[2:] - tried[:, 2:]).min(axis=1) >= 0
    boxes: list[QRectF | None] = []
    for own, inside, low, high in zip(tried, fits, tried[:, :2].min(axis=2), tried[:, 2:].max(axis=2), strict=True):
        is_near = (edges[0] < high[0]) & (edges[2] > low[0]) & (edges[1] < high[1]) & (edges[3] > low[1])
        near = edges[:, is_near, None]
        meets = (near[0] < own[2]) & (near[2] > own[0]) & (near[1] < own[3]) & (near[3] > own[1])
        if len(free := np.flatnonzero(inside & ~meets.any(axis=0))):
            left, top, right, bottom = own[:, free[0]].tolist()
            edges[:, count], count = (left - 1, top - 1, right + 1, bottom + 1), count + 1
        boxes.append(QRectF(left, top, right - left, bottom - top) if len(free) else None)
    return boxes


def _draw_labels(
    painter: QPainter,
    frame: QRectF,
    labels: list[tuple[str, QPointF]],
    theme: Theme,
    radius_px: float,
    is_crowded: bool,
    earlier: list[QRectF],
) -> list[QRectF]:
    painter.setFont(font(9 if is_crowded else 11, bold=True))
    metrics = QFontMetricsF(painter.font())
    widest_px = _MAX_LABEL_PX * (0.7 if is_crowded else 1)
    texts = [metrics.elidedText(one_line(name), Qt.TextElideMode.ElideMiddle, widest_px) for name, _ in labels]
    sizes = [(metrics.horizontalAdvance(text) + 8, centre) for text, (_, centre) in zip(texts, labels, strict=True)]
    boxes = label_boxes(frame, sizes, metrics.height() + 2, radius_px, earlier)
    placed = [(text, centre, box) for text, (_, centre), box in zip(texts, labels, boxes, strict=True) if box and text]
    painter.setPen(QPen(QColor(theme.ink), 0.8))
    for _, centre, box in placed:
        offset = box.center() - centre
        if min(abs(offset.x()), abs(offset.y())) > 1 or math.hypot(offset.x(), offset.y()) > 22:
            painter.drawLine(centre, box.center())
    for text, _, box in placed:
        draw_tag(painter, box, text, theme)
    return [box for *_, box in placed]


def draw_tag(painter: QPainter, box: QRectF, text: str, theme: Theme) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(theme.paper))
    painter.drawRoundedRect(box, 3, 3)
    painter.setPen(QColor(theme.ink))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
    painter.setBrush(Qt.BrushStyle.NoBrush)
