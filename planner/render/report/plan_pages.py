"""A floor's drawing gets a page of its own, which is turned if that shows it larger."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QPainter

from planner.plan.document import Plan
from planner.plan.regions import visible_bounds_m
from planner.plan.values import Bounds
from planner.render.legend import draw_scale_bar
from planner.render.report.pages import Pages, write
from planner.render.style import LIGHT
from planner.render.view import View

_WORTH_TURNING = 1.05
_HEAD_PX, _FOOT_PX, _AROUND_PX = 66.0, 24.0, 12.0


def whole_page(pages: Pages, bounds_m: Bounds, trimmings_px: float) -> float:
    """Start the drawing's page, and return its height with its trimmings."""
    width_m, depth_m = bounds_m[2] - bounds_m[0], bounds_m[3] - bounds_m[1]

    def px_per_m(room: QSizeF) -> float:
        return min(room.width() / width_m, (room.height() - trimmings_px) / depth_m)

    pages.new_page(turned=px_per_m(pages.whole(turned=True)) > _WORTH_TURNING * px_per_m(pages.whole()))
    return pages.room_px


def add_drawing(
    pages: Pages, plan: Plan, floor: int, title: str, key: str, paint: Callable[[QPainter, View], None]
) -> None:
    """One that is no map: with a title, a line or two that explain it, and a scale bar."""
    bounds_m = visible_bounds_m(plan, floor)

    def paint_page(painter: QPainter, box: QRectF) -> None:
        write(painter, box, title, 20, True)
        write(painter, box.adjusted(0, 28, 0, 0), key, 12, colour=LIGHT.faint_ink)
        view = View.fitting(bounds_m, box.adjusted(0, _HEAD_PX, 0, -_FOOT_PX), _AROUND_PX)
        paint(painter, view)
        draw_scale_bar(painter, box.bottomRight() - QPointF(0, 2), view.px_per_m, plan.units, LIGHT)

    pages.draw(paint_page, whole_page(pages, bounds_m, _HEAD_PX + _FOOT_PX + 2 * _AROUND_PX))
