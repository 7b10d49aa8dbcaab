"""One picture of the building from one side, and what lies under each of its pixels."""

import math
from dataclasses import dataclass
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QImage

from planner.plan.report_choices import Viewpoint
from planner.plan.values import Point
from planner.propagation.scene import Floats
from planner.render.solid.building import Building
from planner.render.solid.triangles import draw_triangles
from planner.workers import THREADS, parallel_map

_MARGIN_PX, NAMES_PX = 26, 110
_CLEAR_M = 0.4  # What lies less than this in front of a marker does not hide it.


@dataclass(frozen=True)
class Zoom:
    factor: float = 1.0  # Times the size at which the whole building fits.
    shift_m: tuple[float, float] = (0.0, 0.0)  # Right and down, as it is seen.

    def moved(self, by_m: QPointF) -> "Zoom":
        return Zoom(self.factor, (self.shift_m[0] + by_m.x(), self.shift_m[1] + by_m.y()))


WHOLE = Zoom()


class Hit(NamedTuple):
    floor: int
    kind: int
    item: int
    point_m: Point


class Frame:
    def __init__(
        self, building: Building, viewpoint: Viewpoint, box: QRectF, paper: str, sharpness: float, zoom: Zoom = WHOLE
    ) -> None:
        """`sharpness` is how many pixels it has to each unit of the box."""
        self.building, self.box, self._sharpness = building, box, sharpness
        turn, tilt = math.radians(viewpoint.turn_deg), math.radians(viewpoint.tilt_deg)
        ahead, right = np.array([math.sin(turn), math.cos(turn), 0]), np.array([math.cos(turn), -math.sin(turn), 0])
        up = np.array([0, 0, 1])
        self._axes = np.array(
            [right, -math.sin(tilt) * ahead - math.cos(tilt) * up, math.cos(tilt) * ahead - math.sin(tilt) * up]
        )
        # Fully apart, each floor is clear of the one below, as it is seen.
        clear_m = float(np.abs(ahead) @ building.size_m) * math.tan(min(tilt, math.radians(60)))
        self.lifts_m = viewpoint.apart * clear_m * np.arange(len(building.plan.floors))
        (width_m, depth_m, top_m), inner = building.size_m, box.adjusted(*(_MARGIN_PX * n for n in (1, 1, -1, -1)))
        inner.adjust(min(NAMES_PX, inner.width() / 4) * (len(self.lifts_m) > 1), 0, 0, 0)
        self.middle = inner.center()
        corners_m = list(
            product((-width_m / 2, width_m / 2), (-depth_m / 2, depth_m / 2), (0, top_m + self.lifts_m[-1]))
        )
        seen_m = np.array(corners_m) @ self._axes[:2].T
        fitting = np.divide((max(inner.width(), 10), max(inner.height(), 10)), np.ptp(seen_m, axis=0)).min()
        self.px_per_m = float(zoom.factor * fitting)
        self._offset_px = (self.middle - box.topLeft()).toTuple() + self.px_per_m * (zoom.shift_m - seen_m.mean(axis=0))
        self._draw(QColor(paper).rgb())

    def _draw(self, paper: int) -> None:
        width, height = (max(round(self._sharpness * each), 1) for each in (self.box.width(), self.box.height()))
        self.image = QImage(width, height, QImage.Format.Format_RGB32)
        pixels = np.frombuffer(self.image.bits(), np.uint32).reshape(height, width)
        self._depths_m, self._owners = np.empty((height, width), np.float32), np.empty((height, width), np.int32)
        camera = np.column_stack([self._axes, [0.0] * 3])
        camera[:2] = self._sharpness * np.column_stack([self.px_per_m * self._axes[:2], self._offset_px])
        building, shapes, band = self.building, self.building.shapes, -(-height // THREADS)

        def draw(first: int) -> None:
            buffers = [each[first : first + band] for each in (pixels, self._depths_m, self._owners)]
            for each, blank in zip(buffers, (paper, np.inf, -1), strict=True):
                each.fill(blank)
            solid = (shapes.corners_m, shapes.floors, shapes.colours, self.lifts_m)
            draw_triangles(*solid, camera, building.maps, building.to_map, first, *buffers)

        parallel_map(draw, range(0, height, band))

    def _seen_m(self, points_m: Any, floors: Any) -> Floats:
        return (np.reshape(points_m, (-1, 3)) + np.outer(self.lifts_m[floors], (0, 0, 1))) @ self._axes.T

    def places_px(self, points_m: Any, floors: Any) -> list[QPointF]:
        places_px = self.px_per_m * self._seen_m(points_m, floors)[:, :2] + self._offset_px
        return [QPointF(*each) for each in (places_px + self.box.topLeft().toTuple()).tolist()]

    def to_px(self, point_m: Any, floor: int) -> QPointF:
        return self.places_px(point_m, floor)[0]

    def _pixel(self, at: QPointF) -> tuple[int, int] | None:
        column, row = (math.floor(self._sharpness * each) for each in (at.x() - self.box.x(), at.y() - self.box.y()))
        return (row, column) if 0 <= row < self._owners.shape[0] and 0 <= column < self._owners.shape[1] else None

    def shows(self, points_m: Floats, floors: list[int]) -> list[bool]:
        pairs = zip(map(self._pixel, self.places_px(points_m, floors)), self._seen_m(points_m, floors), strict=True)
        return [pixel is not None and seen_m[2] <= self._depths_m[pixel] + _CLEAR_M for pixel, seen_m in pairs]

    def hit(self, at: QPointF) -> Hit | None:
        if not (pixel := self._pixel(at)) or (triangle := self._owners[pixel]) < 0:
            return None
        seen_m = ((np.array(pixel[::-1]) + 0.5) / self._sharpness - self._offset_px) / self.px_per_m
        x_m, y_m = ((np.append(seen_m, self._depths_m[pixel]) @ self._axes)[:2] + self.building.origin_m).tolist()
        shapes = self.building.shapes
        floor, kind, item = (int(each[triangle]) for each in (shapes.floors, shapes.kinds, shapes.items))
        return Hit(floor, kind, item, (round(x_m, 2), round(y_m, 2)))
