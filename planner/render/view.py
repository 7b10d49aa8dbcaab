"""Which part of a plan is shown, and at what scale."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPolygonF, QTransform

from planner.plan.values import Bounds, Point

MIN_PX_PER_M, MAX_PX_PER_M = 1e-3, 2000.0


@dataclass(frozen=True)
class View:
    centre_m: Point
    px_per_m: float
    frame: QRectF  # On the painter's device.

    @staticmethod
    def fitting(bounds_m: Bounds, frame: QRectF, margin_px: float = 0.0) -> "View":
        west_m, south_m, east_m, north_m = bounds_m
        across = max(frame.width() - 2 * margin_px, 10) / max(east_m - west_m, 1e-3)
        down = max(frame.height() - 2 * margin_px, 10) / max(north_m - south_m, 1e-3)
        return View(((west_m + east_m) / 2, (south_m + north_m) / 2), min(across, down, MAX_PX_PER_M), frame)

    def to_px(self, point_m: Point) -> QPointF:
        offset = QPointF(point_m[0] - self.centre_m[0], self.centre_m[1] - point_m[1])
        return self.frame.center() + offset * self.px_per_m

    def to_m(self, point: QPointF) -> Point:
        offset = (point - self.frame.center()) / self.px_per_m
        return self.centre_m[0] + offset.x(), self.centre_m[1] - offset.y()

    def transform(self, origin_m: Point) -> QTransform:
        """From metres east and north of `origin_m`. Far-off drawings keep their precision that way."""
        origin = self.to_px(origin_m)
        return QTransform(self.px_per_m, 0, 0, -self.px_per_m, origin.x(), origin.y())

    def polygon(self, points_m: Iterable[Point]) -> QPolygonF:
        return QPolygonF([self.to_px(point_m) for point_m in points_m])

    def rect(self, bounds_m: Bounds) -> QRectF:
        return QRectF(self.to_px((bounds_m[0], bounds_m[3])), self.to_px((bounds_m[2], bounds_m[1])))

    @property
    def bounds_m(self) -> Bounds:
        return (*self.to_m(self.frame.bottomLeft()), *self.to_m(self.frame.topRight()))

    def panned(self, by: QPointF) -> "View":
        return replace(self, centre_m=self.to_m(self.frame.center() - by))

    def zoomed(self, factor: float, about: QPointF) -> "View":
        scaled = replace(self, px_per_m=min(max(self.px_per_m * factor, MIN_PX_PER_M), MAX_PX_PER_M))
        return scaled.panned(about - scaled.to_px(self.to_m(about)))
