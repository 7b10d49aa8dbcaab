"""The colour legend and the scale bar."""

import math
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from planner.coverage.maps import MapKind
from planner.plan.lengths import METRES_PER, Units, length_text
from planner.render.heatmap import Heatmap
from planner.render.scales import Scale
from planner.render.style import Look, Theme, faded, font

LEGEND_HEIGHT_PX = 46.0
_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip
_MAX_STEP_PX = 90.0
_MOST_NAMES = 9


class Legend(NamedTuple):
    """For what is no floor's map."""

    kind: MapKind
    scale: Scale
    marks: list[tuple[str, QColor]]


def legend_title(heatmap: Heatmap | Legend) -> str:
    return heatmap.kind.name + (f" ({heatmap.kind.unit})" if heatmap.kind.unit else "")


def draw_legend(painter: QPainter, box: QRectF, heatmap: Heatmap | Legend, look: Look) -> None:
    scale, theme = heatmap.scale, look.theme
    colours, title, top_px = scale.colours(theme), legend_title(heatmap), box.top()
    painter.save()
    painter.setFont(font(11, bold=True))
    painter.setPen(QColor(theme.ink))
    painter.drawText(box, Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop, title)
    title_end_px = box.left() + QFontMetricsF(painter.font()).horizontalAdvance(title)
    painter.setFont(font(10))
    metrics = QFontMetricsF(painter.font())

    def swatch(left_px: float, width_px: float, colour: QColor, name: str) -> None:
        patch = QRectF(round(left_px), round(top_px + 17), round(left_px + width_px) - round(left_px), 13)
        painter.fillRect(patch, QColor(theme.paper))
        painter.fillRect(patch, faded(colour, look.opacity))  # As it shows on the plan.
        painter.drawText(patch.translated(0, 15), _CENTRED, name)

    widest_px = max(map(metrics.horizontalAdvance, scale.names[-_MOST_NAMES:]), default=0) + 4
    if scale.in_short and len(scale.names) > max(_MOST_NAMES, box.width() / widest_px):
        painter.drawText(QPointF(box.left(), top_px + 28), scale.in_short)
        colours = []
    marks_px = [metrics.horizontalAdvance(name) + 4 for name, _ in heatmap.marks]
    step_px = min((box.width() - sum(marks_px) - 10 * len(marks_px)) / max(len(colours), 1), _MAX_STEP_PX)
    for step, colour in enumerate(colours):
        swatch(box.left() + step * step_px, step_px, colour, scale.names[step] if scale.names else "")
    for number, (name, colour) in enumerate(heatmap.marks):
        left_px = box.left() + len(colours) * step_px + sum(marks_px[:number]) + 10 * (number + 1)
        swatch(left_px, marks_px[number], colour, name)
    for step, label in enumerate([] if scale.names else scale.edge_labels, start=1):
        painter.setFont(font(10, bold=bool(scale.need) and step == scale.threshold))
        painter.drawText(QRectF(box.left() + step * step_px, top_px + 32, 0, 13), _CENTRED, label)
    if scale.need:
        at_px = round(box.left() + scale.threshold * step_px)
        painter.setFont(font(10))
        painter.drawText(QPointF(max(at_px + 5, title_end_px + 10), top_px + 11), scale.need)
        painter.setPen(QPen(QColor(theme.ink), 2))
        painter.drawLine(QPointF(at_px, top_px + (3 if at_px > title_end_px + 3 else 15)), QPointF(at_px, top_px + 31))
    painter.restore()


def round_length_m(at_most_m: float, units: Units) -> float:
    """The longest of 1, 2 or 5 times a power of ten, in the user's unit."""
    most = at_most_m / METRES_PER[units]
    power = 10 ** math.floor(math.log10(most))
    return max((step for step in (2, 5) if step * power <= most), default=1) * power * METRES_PER[units]


def draw_scale_bar(painter: QPainter, right: QPointF, px_per_m: float, units: Units, theme: Theme) -> None:
    length_m = round_length_m(140 / px_per_m, units)
    left, tick = right - QPointF(length_m * px_per_m, 0), QPointF(0, -5)
    painter.save()
    painter.setPen(QPen(QColor(theme.ink), 1.3))
    painter.drawPolyline([left + tick, left, right, right + tick])
    painter.setFont(font(11))
    painter.drawText(QRectF(left - QPointF(0, 18), right), _CENTRED, length_text(length_m, units))
    painter.restore()
