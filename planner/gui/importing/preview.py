"""The sheet as drawn, with the walls that were found over it."""

import math
from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QPen
from shapely.geometry.base import BaseGeometry

from planner.formats.drawings.underlays import in_metres
from planner.gui.canvas.viewport import DRAG_THRESHOLD_PX, Viewport
from planner.plan.building import Floor, Underlay
from planner.plan.document import Plan
from planner.plan.regions import bounds_around_m, drawn_bounds_m, wanted_region
from planner.plan.values import Bounds, Point
from planner.recognition.findings import Findings
from planner.recognition.floors.stack import as_drawn
from planner.render.doubts import draw_doubt_marks
from planner.render.floor import draw_area_to_cover
from planner.render.labels import draw_labels, labels_over_picture
from planner.render.legend import draw_scale_bar
from planner.render.lines import LineBatch, draw_found_walls, draw_walls
from planner.render.linework import draw_linework
from planner.render.overlays import draw_measure, draw_note
from planner.render.style import Theme, faded
from planner.render.underlay import draw_underlay

Picked = Callable[[Point, Point], None]


class Preview(Viewport):
    """Its view is in metres on the sheet; what it reports is in drawing coordinates."""

    def __init__(self, backdrop: LineBatch | Underlay, theme: Theme) -> None:
        super().__init__()
        self._backdrop, self._theme = backdrop, theme
        self._plan: Plan | None = None
        self._findings: Findings | None = None
        self._as_drawn: list[Floor] = []
        self.areas_to_cover: list[BaseGeometry] = []
        self._scale = 0.0
        self.crop: Bounds | None = None
        self._picked: Picked | None = None
        self._boxing = False
        self._points_m: list[Point] = []

    def show_result(self, plan: Plan | None, findings: Findings, picture: Underlay | None) -> None:
        is_other = picture is not None and picture is not self._backdrop
        self._backdrop = picture or self._backdrop
        self._plan, self._findings, scale = plan, findings, findings.unit.metres_per_unit
        self._as_drawn = [as_drawn(floor) for floor in plan.floors] if plan else []
        self.areas_to_cover = [wanted_region(each, drawn_bounds_m(each) or (0, 0, 0, 0)) for each in self._as_drawn]
        if scale != self._scale or is_other:
            self._scale = scale
            corners = [corner for part in findings.parts for corner in (part.bounds[:2], part.bounds[2:])]
            corners += self._backdrop.corners_m if isinstance(self._backdrop, Underlay) else []
            self.fit(self._in_metres(bounds_around_m(corners)))
        self.update()

    def pick(self, picked: Picked, boxing: bool) -> None:
        """Take two clicks, or one drag."""
        self._picked, self._boxing, self._points_m = picked, boxing, []
        self.setCursor(Qt.CursorShape.CrossCursor)

    @property
    def is_picking(self) -> bool:
        return self._picked is not None

    def _in_metres(self, bounds: Bounds) -> Bounds:
        x0, y0, x1, y1 = (value * self._scale for value in bounds)
        return x0, y0, x1, y1

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self._picked and event.button() == Qt.MouseButton.LeftButton:
            self._points_m = self._points_m or [self.view.to_m(event.position())] * 2
        else:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        if self._points_m:
            self._points_m[1] = self.view.to_m(event.position())
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if not (self._picked and self._points_m and event.button() == Qt.MouseButton.LeftButton):
            return
        start_m, end_m = self._points_m[0], self.view.to_m(event.position())
        if math.dist(start_m, end_m) * self.view.px_per_m > DRAG_THRESHOLD_PX:
            picked, self._picked = self._picked, None
            self.unsetCursor()
            picked(*((x_m / self._scale, y_m / self._scale) for x_m, y_m in (start_m, end_m)))
            self._points_m = []
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        view, theme = self.view, self._theme
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            if not self._findings:
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            if isinstance(self._backdrop, Underlay):
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                draw_underlay(painter, view, in_metres(self._backdrop, self._scale), theme)
            else:
                draw_linework(painter, view, self._backdrop, self._scale, (0, 0), faded(theme.faint_ink, 0.45))
            if self._plan:
                self._draw_floors(painter, self._plan)
            self._draw_parts(painter, self._findings)
            painter.setPen(QPen(QColor(theme.accent), 1.5, Qt.PenStyle.DashLine))
            if self._points_m and self._boxing:
                painter.drawRect(QRectF(*map(view.to_px, self._points_m)))
            elif self._points_m:
                draw_measure(painter, view, self._points_m[0], self._points_m[1], "m", theme)
            elif self.crop:
                painter.drawRect(view.rect(self._in_metres(self.crop)))
            draw_scale_bar(painter, view.frame.bottomRight() - QPointF(14, 10), view.px_per_m, "m", theme)

    def _draw_floors(self, painter: QPainter, plan: Plan) -> None:
        materials, view = plan.all_materials(), self.view
        for floor, region in zip(self._as_drawn, self.areas_to_cover, strict=True):
            draw_area_to_cover(painter, view, region, self._theme, is_tinted=True)
            if isinstance(self._backdrop, Underlay):  # Over black walls, black ones would not show.
                draw_found_walls(painter, view, floor.walls)
            else:
                draw_walls(painter, view, floor.walls, lambda key: self._theme.line_colour(materials[key].colour))
            draw_labels(painter, view, labels_over_picture(floor), self._theme)
            draw_doubt_marks(painter, view, floor.doubts, self._theme)

    def _draw_parts(self, painter: QPainter, findings: Findings) -> None:
        for number, part in enumerate(findings.parts if len(findings.parts) > 1 else ()):
            box = self.view.rect(self._in_metres(part.bounds)).adjusted(-3, -3, 3, 3)
            painter.setPen(QPen(faded(self._theme.faint_ink if part.floor is None else self._theme.accent, 0.7), 1))
            painter.drawRect(box)
            draw_note(painter, box.topLeft(), str(number), self._theme)
