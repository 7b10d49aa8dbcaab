"""Rooms' names and other labels. One that would overlap another waits for a closer zoom."""

import textwrap
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter

from planner.plan.building import Floor, Label
from planner.plan.rooms.kinds import ROOM_KINDS
from planner.plan.text import one_line
from planner.render.style import Theme, faded, font
from planner.render.view import View

_HEIGHT_M = 0.55
_SIZES_PX = (6, 12)
_LINE_CHARACTERS = 14
_MAX_LINES = 3
_MOST_IN_VIEW = 400


def shown_text(label: Label) -> str:
    """A room with no name shows its kind, unless that is the usual one."""
    return one_line(label.text) or (ROOM_KINDS[label.kind].name if label.kind not in (None, "room") else "")


@lru_cache(4096)
def _wrapped(label: Label) -> str:
    text = shown_text(label) if label.text or label.kind in ("outdoors", "void") else ""  # The others are small.
    wide = any(letter >= "\u2e80" for letter in text)  # East Asian letters are twice as wide, and break anywhere.
    width = _LINE_CHARACTERS // 2 + 1 if wide else _LINE_CHARACTERS
    return "\n".join(textwrap.wrap(text, width, break_long_words=wide, max_lines=_MAX_LINES, placeholder="…"))


def labels_over_picture(floor: Floor) -> tuple[Label, ...]:
    """Less the names that its picture shows already."""
    if not (floor.underlay and floor.underlay.opacity):
        return floor.labels
    return tuple(label for label in floor.labels if not label.text or label.text != label.printed)


def draw_labels(
    painter: QPainter, view: View, labels: tuple[Label, ...], theme: Theme, taken: Sequence[QRectF] = ()
) -> None:
    """Each steps up or down to clear what is `taken`."""
    if not labels:
        return
    points_m, bounds_m = np.array([label.point_m for label in labels]), np.array(view.bounds_m)
    # Names on a large, sparse plan, such as a park's, grow with the room that they have.
    size_px = min(max(_HEIGHT_M, max(np.ptp(points_m, axis=0)) / 9 / len(labels)) * view.px_per_m, _SIZES_PX[1])
    if size_px < _SIZES_PX[0]:
        return
    in_view = np.flatnonzero(((points_m >= bounds_m[:2]) & (points_m <= bounds_m[2:])).all(axis=1))
    painter.setFont(font(size_px))
    metrics, boxes = QFontMetricsF(painter.font()), list(taken)
    for label in sorted((labels[index] for index in in_view[:_MOST_IN_VIEW]), key=lambda each: not each.text):
        box = QRectF(view.to_px(label.point_m), metrics.size(0, text := _wrapped(label)))
        box.moveCenter(box.topLeft())
        near = list(filter(box.adjusted(0, -2 * size_px, 0, 2 * size_px).intersects, boxes)) if text else []
        tried = (box.translated(0, lines * size_px) for lines in (0, -1, 1, -2, 2))
        if text and (free := next((each for each in tried if not any(map(each.intersects, near))), None)):
            boxes.append(free)
            painter.setPen(faded(theme.ink, 0.85 if label.text else 0.55))
            painter.drawText(free, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, text)
