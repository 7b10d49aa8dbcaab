"""Access points on the plan, with labels that keep clear of each other."""

import math
import re
from collections.abc import Collection, Iterator

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from planner.plan.document import Plan
from planner.plan.network import AccessPoint, Radio
from planner.plan.text import one_line
from planner.render.style import Theme, faded, font
from planner.render.view import View

MARKER_RADIUS_PX = 9.0
_OTHER_FLOOR_OPACITY = 0.4
_CROWDED = 25
_BEAM_PX = 34.0
_MAX_LABEL_PX = 130.0
_LABEL_RINGS_PX = (2, 14, 30, 50)


def draw_access_points(
    painter: QPainter,
    view: View,
    plan: Plan,
    floor: int,
    theme: Theme,
    selected: Collection[int] = (),
    channels: bool = False,
) -> None:
    """Those of the floors above and below are dimmed and have no label."""
    frame = view.frame.adjusted(-20, -20, 20, 20)
    near = [(i, each, view.to_px((each.x_m, each.y_m))) for i, each in enumerate(plan.access_points)]
    near = [item for item in near if frame.contains(item[2]) and abs(item[1].floor - floor) <= 1]
    here = [item for item in near if item[1].floor == floor]
    names = _short_names([each.name for each in plan.access_points if each.floor == floor])
    painter.save()
    painter.setOpacity(_OTHER_FLOOR_OPACITY)
    for _, access_point, centre in near:
        if access_point.floor != floor:
            _draw_marker(painter, centre, access_point, QColor("#1c2129"))
    painter.setOpacity(1)
    _draw_labels(
        painter,
        view.frame,
        [
            (_caption(names[each.name], each.radio(plan.prediction.band) if channels else None), centre)
            for _, each, centre in here
        ],
        theme,
    )
    for index, access_point, centre in here:
        _draw_marker(
            painter,
            centre,
            access_point,
            QColor(
                "#1664d9" if index in selected else "#1c2129" if access_point.radio(plan.prediction.band) else "#8a919c"
            ),
        )
        if index in selected:
            painter.setPen(QPen(QColor(theme.accent), 2))
            painter.drawEllipse(centre, MARKER_RADIUS_PX + 4, MARKER_RADIUS_PX + 4)
    painter.restore()


def _short_names(names: list[str]) -> dict[str, str]:
    """On a crowded floor, without the words that they all start with: "Simulated AP-12" becomes "12"."""
    shared = {re.sub(r"[^\W_]+$", "", name) for name in names}  # Each without its last word or number.
    cut = len(shared.pop()) if len(shared) == 1 and len(names) >= _CROWDED else 0
    return {name: name[cut:] or name for name in names}


def _caption(name: str, radio: Radio | None) -> str:
    return f"{name} · ch {radio.channel}" if radio else name


def _square(centre: QPointF, radius: float) -> QRectF:
    return QRectF(centre.x() - radius, centre.y() - radius, 2 * radius, 2 * radius)


def _draw_marker(painter: QPainter, centre: QPointF, access_point: AccessPoint, fill: QColor) -> None:
    antenna = access_point.antenna
    painter.setPen(QPen(faded(fill, 0.7), 1))
    if antenna.kind != "isotropic" and not antenna.is_directional:
        painter.setBrush(faded(fill, 0.15))
        painter.drawEllipse(centre, 1.45 * MARKER_RADIUS_PX, 1.45 * MARKER_RADIUS_PX)
    elif antenna.kind != "isotropic":
        painter.setBrush(faded(fill, 0.3))
        start_deg = 90 - antenna.azimuth_deg - antenna.beamwidth_deg / 2
        painter.drawPie(_square(centre, _BEAM_PX), round(16 * start_deg), round(16 * antenna.beamwidth_deg))
    painter.setPen(QPen(QColor("white"), 1.5))
    painter.setBrush(fill)
    corner = 3 if access_point.locked else MARKER_RADIUS_PX  # A locked one is square.
    painter.drawRoundedRect(_square(centre, MARKER_RADIUS_PX), corner, corner)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    painter.setPen(QPen(QColor("white"), 1.3, c=Qt.PenCapStyle.RoundCap))
    for radius in (0.6, 4.2, 7.6):
        painter.drawArc(_square(centre + QPointF(0, 3.8), radius), 48 * 16, 84 * 16)


def label_boxes(frame: QRectF, labels: list[tuple[float, QPointF]], height_px: float) -> list[QRectF | None]:
    """A free box for each (width, marker), as near as can be. None where there is no room at all."""
    taken = [_square(centre, MARKER_RADIUS_PX) for _, centre in labels]
    boxes: list[QRectF | None] = []
    for width_px, centre in labels:
        reach = _square(centre, MARKER_RADIUS_PX + _LABEL_RINGS_PX[-1] + max(width_px, height_px) + 2)
        near = [box for box in taken if reach.intersects(box)]
        free = (
            b
            for b in _boxes_around(centre, width_px, height_px)
            if frame.contains(b) and not any(map(b.intersects, near))
        )
        boxes.append(next(free, None))
        taken += [box.adjusted(-1, -1, 1, 1) for box in boxes[-1:] if box]
    return boxes


def _boxes_around(centre: QPointF, width_px: float, height_px: float) -> Iterator[QRectF]:
    for gap_px in _LABEL_RINGS_PX:
        for across, down in ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1)):
            away_px = MARKER_RADIUS_PX + gap_px
            box = QRectF(0, 0, width_px, height_px)
            box.moveCenter(centre + QPointF(across * (away_px + width_px / 2), down * (away_px + height_px / 2)))
            yield box


def _draw_labels(painter: QPainter, frame: QRectF, labels: list[tuple[str, QPointF]], theme: Theme) -> None:
    painter.setFont(font(11 if len(labels) < _CROWDED else 9, bold=True))
    metrics = QFontMetricsF(painter.font())
    texts = [metrics.elidedText(one_line(name), Qt.TextElideMode.ElideMiddle, _MAX_LABEL_PX) for name, _ in labels]
    sizes = [(metrics.horizontalAdvance(text) + 8, centre) for text, (_, centre) in zip(texts, labels, strict=True)]
    boxes = label_boxes(frame, sizes, metrics.height() + 2)
    placed = [(text, centre, box) for text, (_, centre), box in zip(texts, labels, boxes, strict=True) if box and text]
    painter.setPen(QPen(QColor(theme.ink), 0.8))
    for _, centre, box in placed:
        offset = box.center() - centre
        if min(abs(offset.x()), abs(offset.y())) > 1 or math.hypot(offset.x(), offset.y()) > 22:
            painter.drawLine(centre, box.center())
    for text, _, box in placed:
        draw_tag(painter, box, text, theme)


def draw_tag(painter: QPainter, box: QRectF, text: str, theme: Theme) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(theme.paper))
    painter.drawRoundedRect(box, 3, 3)
    painter.setPen(QColor(theme.ink))
    painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)
    painter.setBrush(Qt.BrushStyle.NoBrush)
