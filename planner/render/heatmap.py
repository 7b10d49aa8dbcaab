"""A floor's map, coloured and ready to paint. It can be made on any thread."""

import math
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter
from shapely.geometry.base import BaseGeometry

from planner.coverage.assumptions import import_warnings, map_warnings
from planner.coverage.confidence import Uncertainty, uncertainty
from planner.coverage.demand import cells_in
from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.geometry import shown_grid
from planner.coverage.maps import MapKind
from planner.coverage.measured import measured_map
from planner.coverage.mesh import Hop, hops
from planner.plan.document import Plan
from planner.plan.values import Point
from planner.propagation.scene import Floats, Grid, Mask
from planner.render.contours import fill_pixels
from planner.render.linework import linework_batch
from planner.render.scales import Scale, palette, scale_of
from planner.render.steps import count_edges, mark_steps
from planner.render.style import Look
from planner.render.underlay import ink_levels
from planner.render.view import View
from planner.workers import THREADS, parallel_map

_PREMULTIPLIED = QImage.Format.Format_ARGB32_Premultiplied
_MARKS = {"otherwise": "Other need fails", "excused": "Needs less"}


@dataclass(frozen=True, eq=False)
class Heatmap:
    coverage: FloorCoverage
    kind: MapKind
    scale: Scale
    values: Floats
    steps: np.ndarray  # For each cell, which of `colours`: the scale's, then the marks', then none.
    colours: np.ndarray
    marks: list[tuple[str, QColor]]  # Those that the legend has to explain.
    region: BaseGeometry  # Where coverage counts.
    warnings: list[str]
    errors: Uncertainty
    dots: list[tuple[Point, QColor]]
    hops: list[Hop]
    _last: dict[tuple[object, ...], QImage] = field(default_factory=dict)

    @staticmethod
    def of(plan: Plan, floor: int, kind: MapKind, look: Look) -> "Heatmap":
        return Heatmap.showing(FloorCoverage(plan, floor, shown_grid(plan, floor)), kind, look)

    @staticmethod
    def showing(coverage: FloorCoverage, kind: MapKind, look: Look) -> "Heatmap":
        plan, floor = coverage.plan, coverage.floor
        scale, values = scale_of(kind.id, plan), np.ascontiguousarray(kind.values(coverage), np.float32)
        marks = {name: QColor(palette(look.theme)[name]) for name in _MARKS}
        colours = [*scale.colours(look.theme), *marks.values(), QColor(0, 0, 0, 0)]
        steps = _steps(coverage, kind, scale, values, look)
        shown = [name for n, name in enumerate(marks, len(scale.edges) + 1) if (steps == n).any()]
        _ = coverage.verdict  # These are worked out here rather than on the painter's thread.
        if underlay := plan.floors[floor].underlay:
            ink_levels(underlay.image, look.theme.dark)
        if linework := plan.floors[floor].linework:
            linework_batch(linework, plan.floors[floor].turn_deg)
        places_m, marked = kind.points(plan, floor) if kind.points else (np.zeros((0, 2)), np.zeros(0))
        dot_steps = np.searchsorted(scale.edges, marked, side="right").tolist()
        made = Heatmap(
            coverage,
            kind,
            scale,
            values,
            steps,
            np.array([_premultiplied(each, look.opacity) for each in colours], np.uint32),
            [(_MARKS[name], marks[name]) for name in shown],
            coverage.region,
            map_warnings(plan, floor) if kind.is_predicted else import_warnings(plan, [floor]),
            uncertainty(coverage.outlined),
            [((x_m, y_m), colours[step]) for (x_m, y_m), step in zip(places_m.tolist(), dot_steps, strict=True)],
            list(hops(plan).values()),
        )
        if not (fill_pixels.signatures and kind.is_predicted):  # It has to compile, or to find the measured map.
            made.image(View((0.0, 0.0), 1.0, QRectF(0, 0, 1, 1)), QRectF(0, 0, 1, 1), 1.0)
        return made

    def image(self, view: View, box: QRectF, zoom: float) -> QImage:
        """Of a part of the view, with `zoom` pixels to each of its own."""
        key = (view.centre_m, view.px_per_m, view.frame.getRect(), box.getRect(), zoom)
        if (image := self._last.get(key)) is None:
            grid, (west_m, north_m) = self.coverage.grid, view.to_m(box.topLeft())
            width, height = (max(math.ceil(side * zoom - 1e-6), 1) for side in (box.width(), box.height()))
            x_m = west_m + (np.arange(width) + 0.5) * box.width() / width / view.px_per_m
            y_m = north_m - (np.arange(height) + 0.5) * box.height() / height / view.px_per_m
            rows, columns = (y_m - grid.south_m) / grid.cell_m - 0.5, (x_m - grid.west_m) / grid.cell_m - 0.5
            image = QImage(width, height, _PREMULTIPLIED)
            pixels = np.frombuffer(image.bits(), np.uint32).reshape(height, width)
            table, size = (self.steps, self.values, np.array(self.scale.edges, np.float32)), -(-height // THREADS)
            parallel_map(
                lambda part: fill_pixels(*table, self.colours, rows[part], columns, pixels[part]),
                [slice(first, first + size) for first in range(0, height, size)],
            )
            if not self.kind.is_predicted:
                self._fade(image, view.rect(grid.bounds_m).translated(-box.topLeft()), zoom)
            self._last.clear()
            self._last[key] = image
        return image

    def _fade(self, image: QImage, target: QRectF, zoom: float) -> None:
        coverage = self.coverage
        alpha = (measured_map(coverage.plan, coverage.floor, coverage.grid)[1][::-1] * 255).astype(np.uint32) << 24
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_DestinationIn)
            painter.scale(zoom, zoom)
            painter.drawImage(target, QImage(alpha.tobytes(), alpha.shape[1], alpha.shape[0], _PREMULTIPLIED).copy())


def _steps(coverage: FloorCoverage, kind: MapKind, scale: Scale, values: Floats, look: Look) -> np.ndarray:
    otherwise, excused, clear = range(len(scale.edges) + 1, len(scale.edges) + 4)
    if kind.is_predicted and not coverage.sources:
        return np.full(values.shape, clear, np.uint16)
    steps = np.empty(values.shape, np.uint16)
    count_edges(values, np.array(scale.edges, np.float32), -1 if scale.failing and kind.is_predicted else clear, steps)
    if kind.is_predicted and not coverage.region.is_empty and (scale.failing or scale.stands_for_verdict):
        failing = (scale.threshold, clear + 1) if scale.falling else (0, scale.threshold)
        marks = (
            otherwise if scale.stands_for_verdict and look.mark_failing else -1,
            excused if scale.need and len(coverage.plan.requirements()) > 1 else -1,
        )
        mark_steps(steps, *failing, coverage.meets, _near(coverage.region, coverage.grid), *marks, clear)
    return steps


@lru_cache(8)
def _near(region: BaseGeometry, grid: Grid) -> Mask:
    return cells_in(region.buffer(grid.cell_m / 2, join_style="mitre"), grid)


def _premultiplied(colour: QColor, opacity: float) -> int:
    share = opacity * colour.alphaF()
    return QColor(*(round(each * share) for each in (colour.red(), colour.green(), colour.blue(), 255))).rgba()
