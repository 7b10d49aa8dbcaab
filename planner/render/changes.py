"""A revised floor, with what was added, removed and changed, and the access points that now hang badly."""

from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen

from planner.geometry.lines import ends_of, xy
from planner.plan.building import Wall
from planner.plan.edits import with_floor
from planner.plan.regions import bounds_around_m, floor_bounds_m
from planner.plan.values import Bounds
from planner.render.floor import draw_floor
from planner.render.legend import draw_scale_bar
from planner.render.lines import LineBatch, draw_walls
from planner.render.markers import Markers
from planner.render.pictures import WIDTH_PX, draw_line_of_text, write_picture
from planner.render.style import Look, Theme, faded, font
from planner.render.view import View
from planner.revision.merging import Revision

_ADDED, _REMOVED, _CHANGED = "#0a8f4e", "#e0241b", "#f09000"
_RING_PX = 17.0
_WIDTH_PX, _HEAD_PX, _FOOT_PX, _MARGIN_PX, _ZOOM = 1000, 76, 44, 28, 2
_KINDS = {".png": "PNG", ".jpg": "JPEG", ".jpeg": "JPEG"}


def changes_bounds_m(revision: Revision) -> Bounds:
    bounds_m = floor_bounds_m(revision.plan, revision.floor)
    gone_m = [end_m for wall in revision.changes.removed for end_m in (wall.start_m, wall.end_m)]
    return bounds_around_m([bounds_m[:2], bounds_m[2:], *gone_m])


def draw_changes(painter: QPainter, view: View, revision: Revision, theme: Theme, option: int | None = None) -> None:
    """With the access points of the option on show, or of the one whose effect has this number."""
    shown = revision.plan if option is None else revision.effects[option].plan
    index, changes, look = revision.floor, revision.changes, Look(theme, other_floors=0)
    floor = shown.floors[index]
    faint = replace(floor.underlay, opacity=min(floor.underlay.opacity, 0.25)) if floor.underlay else None
    behind = with_floor(replace(shown, access_points=()), index, walls=(), areas=(), underlay=faint, linework=None)
    draw_floor(painter, view, behind, index, None, look)
    painter.save()
    painter.setClipRect(view.frame)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    kinds = {key: material.use for key, material in shown.all_materials().items()}
    draw_walls(painter, view, floor.walls, lambda key: faded(theme.faint_ink, 0.75 if kinds[key] == "wall" else 0.3))
    for walls, colour in ((changes.changed, _CHANGED), (changes.added, _ADDED), (changes.removed, _REMOVED)):
        _draw_lines(painter, view, walls, colour)
    Markers(view, shown, index, look, (), False).draw(painter)
    painter.setPen(QPen(QColor(_REMOVED), 2.5))
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for finding in (e for effect in revision.effects if effect.plan.option == shown.option for e in effect.findings):
        painter.drawEllipse(view.to_px(finding.point_m), _RING_PX, _RING_PX)
    painter.restore()


def _pen(colour: str, width: float) -> QPen:
    """Removed walls are dashed, for those who cannot tell red from green."""
    pen = QPen(QColor(colour), width, c=Qt.PenCapStyle.FlatCap)
    if colour == _REMOVED:
        pen.setDashPattern([1.5, 0.8])
    return pen


def _draw_lines(painter: QPainter, view: View, walls: list[Wall], colour: str) -> None:
    if walls:
        batch = LineBatch(xy(ends_of(walls)).reshape(-1, 4))
        batch.draw(painter, view, batch.in_view(view), _pen(colour, max(4 / view.px_per_m, 0.15)))


def draw_changes_key(painter: QPainter, left: QPointF, theme: Theme) -> None:
    painter.setFont(font(12))
    for text, colour in (("Added", _ADDED), ("Removed", _REMOVED), ("Changed", _CHANGED), ("Now badly placed", "")):
        painter.setPen(_pen(colour, 4) if colour else QPen(QColor(_REMOVED), 2))
        if colour:
            painter.drawLine(left, left + QPointF(24, 0))
        else:
            painter.drawEllipse(left + QPointF(16, 0), 7, 7)
        painter.setPen(QColor(theme.ink))
        painter.drawText(left + QPointF(30, 4), text)
        left = left + QPointF(QFontMetricsF(painter.font()).horizontalAdvance(text) + 50, 0)


def write_changes(revision: Revision, path: Path) -> None:
    plan, bounds_m = revision.plan, changes_bounds_m(revision)
    plan_px = round(min(max(WIDTH_PX * (bounds_m[3] - bounds_m[1]) / (bounds_m[2] - bounds_m[0]), 200), 1100))

    def paint(painter: QPainter, box: QRectF, theme: Theme) -> None:
        draw_line_of_text(
            painter, box, f"Changes: {plan.title}, {plan.floors[revision.floor].name}", 22, theme.ink, True
        )
        draw_line_of_text(painter, box.adjusted(0, 32, 0, 0), revision.changes.sentence(), 13, theme.ink)
        view = View.fitting(bounds_m, box.adjusted(0, _HEAD_PX, 0, -_FOOT_PX), 12)
        draw_changes(painter, view, revision, theme)
        draw_changes_key(painter, box.bottomLeft() - QPointF(0, 10), theme)
        draw_scale_bar(painter, box.bottomRight() - QPointF(0, 4), view.px_per_m, plan.units, theme)

    write_picture(paint, path, _HEAD_PX + plan_px + _FOOT_PX)
