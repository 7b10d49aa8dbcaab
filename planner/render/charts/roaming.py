"""A walk: the path on the plan, and under it the signal, the access point that is held, the roams and the gaps."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from planner.coverage.roaming import Walk, stretches
from planner.coverage.service import needed_signal_dbm
from planner.plan.lengths import METRES_PER
from planner.plan.regions import bounds_around_m
from planner.plan.text import one_line
from planner.render.charts.axes import CENTRED, Axes
from planner.render.floor import draw_floor
from planner.render.markers import draw_named_markers
from planner.render.pictures import draw_line_of_text
from planner.render.scales import SERVER_COLOURS
from planner.render.style import Look, Theme, faded, font
from planner.render.view import View
from planner.wording import signed

_BAND_PX, _AROUND_M = 22.0, 2.5
_WEAKEST_DBM = -100.0


def draw_walk(walk: Walk, painter: QPainter, box: QRectF, theme: Theme) -> None:
    roamer, plan = walk.roamer, walk.plan
    habit = (
        f"It looks for another below {signed(roamer.trigger_dbm)} dBm, and takes one {roamer.better_db:g} dB stronger."
    )
    draw_line_of_text(painter, box, f"{roamer.name}: a route on {plan.floors[walk.floor].name}", 17, theme.ink, True)
    draw_line_of_text(painter, box.adjusted(0, 25, 0, 0), walk.sentence(), 13, theme.bad if walk.gaps else theme.good)
    draw_line_of_text(painter, box.adjusted(0, 44, 0, 0), habit, 12, theme.faint_ink)
    split_px = box.top() + 66 + 0.4 * (box.height() - 66)
    _draw_plan(walk, painter, QRectF(QPointF(box.left(), box.top() + 66), QPointF(box.right(), split_px)), theme)
    needed_dbm = needed_signal_dbm(plan)
    marked_dbm = [roamer.trigger_dbm, *[needed_dbm] * bool(np.isfinite(needed_dbm))]
    levels_dbm = np.concatenate([walk.signal_dbm, walk.best_dbm, marked_dbm])
    span_dbm = (max(float(np.nanmin(levels_dbm)), _WEAKEST_DBM) - 3, float(np.nanmax(levels_dbm)) + 3)
    frame = QRectF(QPointF(box.left() + 54, split_px + 10 + _BAND_PX), box.bottomRight() - QPointF(6, 60))
    axes = Axes(frame, (0.0, float(walk.along_m[-1])), span_dbm)
    _draw_servers(walk, painter, axes, theme)
    key = _draw_signals(walk, painter, axes, marked_dbm, theme)
    axes.draw(painter, theme, (f"Along the path ({plan.units})", "Signal (dBm)"), (METRES_PER[plan.units], 1))
    _draw_key(painter, QPointF(frame.left(), box.bottom() - 9), key, theme)


def _gap_colour(kind: int, theme: Theme) -> str:
    return theme.bad if kind == 1 else "#e69f00"


def _draw_plan(walk: Walk, painter: QPainter, box: QRectF, theme: Theme) -> None:
    west_m, south_m, east_m, north_m = bounds_around_m(map(tuple, walk.points_m.tolist()))
    view = View.fitting((west_m - _AROUND_M, south_m - _AROUND_M, east_m + _AROUND_M, north_m + _AROUND_M), box)
    draw_floor(painter, view, walk.plan, walk.floor, None, Look(theme, hidden=frozenset({"access_points"})))
    painter.setPen(QPen(QColor(theme.accent), 2.5))
    painter.drawPolyline(view.polygon(walk.points_m.tolist()))
    for gap in walk.gaps:
        painter.setPen(QPen(QColor(_gap_colour(gap.value, theme)), 6, c=Qt.PenCapStyle.RoundCap))
        painter.drawPolyline(view.polygon(walk.points_m[max(gap.first - 1, 0) : gap.stop + 1].tolist()))
    painter.setPen(QPen(QColor(theme.accent), 2))
    for step in (0, *walk.roams):
        painter.setBrush(QColor(theme.paper if step else theme.accent))
        painter.drawEllipse(view.to_px(walk.points_m[step].tolist()), 4.5, 4.5)
    painter.setBrush(Qt.BrushStyle.NoBrush)
    joined = [walk.plan.access_points[each] for each in np.unique(walk.server[walk.server >= 0]).tolist()]
    draw_named_markers(painter, box, [(each.name, view.to_px((each.x_m, each.y_m))) for each in joined], theme, 6)


def _draw_servers(walk: Walk, painter: QPainter, axes: Axes, theme: Theme) -> None:
    painter.setFont(font(11, bold=True))
    for number, held in enumerate(each for each in stretches(walk.server) if each.value >= 0):
        left_px, right_px = (axes.at(each_m, 0).x() for each_m in walk.span_m(held))
        patch = QRectF(left_px, axes.box.top() - _BAND_PX, right_px - left_px, _BAND_PX)
        painter.fillRect(patch, QColor(SERVER_COLOURS[number % len(SERVER_COLOURS)]))
        name = one_line(walk.name_at(held.first) or "")
        painter.setPen(QColor("#1c2129"))
        painter.drawText(
            patch,
            CENTRED,
            QFontMetricsF(painter.font()).elidedText(name, Qt.TextElideMode.ElideLeft, patch.width() - 2),
        )
    for gap in walk.gaps:
        left_px, right_px = (axes.at(each_m, 0).x() for each_m in walk.span_m(gap))
        patch = QRectF(left_px, axes.box.top(), max(right_px - left_px, 1.5), axes.box.height())
        painter.fillRect(patch, faded(_gap_colour(gap.value, theme), 0.25))


def _draw_signals(
    walk: Walk, painter: QPainter, axes: Axes, marked_dbm: list[float], theme: Theme
) -> list[tuple[QPen, str]]:
    """Returns the key."""
    held, best = QPen(QColor(theme.accent), 2.2), QPen(QColor(theme.faint_ink), 1)
    rules = [QPen(QColor(theme.ink), 1, Qt.PenStyle.DotLine), QPen(QColor(theme.bad), 1, Qt.PenStyle.DashLine)]
    painter.save()
    painter.setClipRect(axes.box, Qt.ClipOperation.IntersectClip)
    for pen, level_dbm in zip(rules, marked_dbm, strict=False):
        painter.setPen(pen)
        painter.drawLine(*(axes.at(each_m, level_dbm) for each_m in axes.x_range))
    for pen, levels_dbm in ((best, walk.best_dbm), (held, walk.signal_dbm)):
        painter.setPen(pen)
        for line in axes.lines(walk.along_m, levels_dbm):
            painter.drawPolyline(line)
    painter.setBrush(QColor(theme.paper))
    for step in walk.roams:
        painter.drawEllipse(axes.at(walk.along_m[step], walk.signal_dbm[step]), 4, 4)
    painter.restore()
    gaps = [
        (QPen(faded(_gap_colour(n, theme), 0.4), 10, c=Qt.PenCapStyle.FlatCap), text)
        for n, text in ((1, "No coverage"), (2, "Holds on too long"))
    ]
    named = zip(rules[: len(marked_dbm)], ("Looks for another", "Needed, with the fade margin"), strict=False)
    return [(held, "Joined; a ring is a roam"), (best, "Strongest"), *named, *gaps]


def _draw_key(painter: QPainter, at: QPointF, key: list[tuple[QPen, str]], theme: Theme) -> None:
    painter.setFont(font(11))
    for pen, text in key:
        painter.setPen(pen)
        painter.drawLine(at, at + QPointF(18, 0))
        painter.setPen(QColor(theme.ink))
        painter.drawText(at + QPointF(23, 4), text)
        at = at + QPointF(QFontMetricsF(painter.font()).horizontalAdvance(text) + 38, 0)
