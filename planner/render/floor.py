"""One floor, in layers: the map, drawn areas, walls, names and access points."""

import math
from collections.abc import Collection
from functools import lru_cache

import shapely
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPaintEngine, QPainter, QPainterPath, QPen, QPolygonF
from shapely.geometry.base import BaseGeometry

from planner.coverage.map_names import CHANNEL_MAPS
from planner.plan.building import GROUND_KINDS, Floor
from planner.plan.document import Plan
from planner.plan.values import Bounds, Point
from planner.render.areas import draw_area, draw_levels, draw_racks
from planner.render.backhaul import draw_backhaul
from planner.render.heatmap import Heatmap
from planner.render.labels import draw_labels, labels_over_picture
from planner.render.layer_cache import KeptLayer
from planner.render.lines import draw_walls
from planner.render.linework import draw_linework, linework_batch
from planner.render.markers import Markers
from planner.render.style import Look, Theme, faded
from planner.render.underlay import draw_underlay
from planner.render.view import View

_OUTSIDE_OPACITY = 0.3  # Of the map's, where coverage does not count.
_VECTOR_IMAGE_PX = 2000
_GHOST_OPACITY = 0.22
_AREA_OPACITY = 0.13


class FloorPainter:
    """One that is used again, on a widget, paints anew only the layers that changed."""

    def __init__(self) -> None:
        self._building, self._markers = KeptLayer(), KeptLayer()

    def draw(
        self,
        painter: QPainter,
        view: View,
        plan: Plan,
        index: int,
        heatmap: Heatmap | None,
        look: Look,
        selected_access_points: Collection[int] = (),
        ghost: int | None = None,
        moving: Collection[int] = (),
    ) -> None:
        """Access points that are `moving` lie on top, and the other labels do not give way to them."""
        floor, dots = plan.floors[index], heatmap.dots if heatmap else []
        channels = bool(heatmap and heatmap.kind.id in CHANNEL_MAPS)
        markers = Markers(view, plan, index, look, selected_access_points, channels)
        veiled, labels = _veiled(heatmap), floor.labels if "picture" in look.hidden else labels_over_picture(floor)
        shown = (
            floor,
            plan.materials,
            look,
            () if ghost is None else plan.floors[ghost].walls,
            veiled,
            bool(heatmap),
        )

        def paint_building(on: QPainter) -> None:
            if veiled:
                _draw_veil(on, view, *veiled, look)
            if heatmap and "rooms" not in look.hidden:
                draw_area_to_cover(on, view, heatmap.region, look.theme, is_tinted=not veiled)
            _draw_building(on, view, plan, floor, look, ghost)

        def paint_markers(on: QPainter) -> list[QRectF]:
            _draw_dots(on, view, dots, look)
            taken = markers.draw(on, but=moving) if "access_points" not in look.hidden else []
            if "labels" not in look.hidden:
                draw_labels(on, view, labels, look.theme, taken)
            return taken

        painter.save()
        painter.setClipRect(view.frame, Qt.ClipOperation.IntersectClip)
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
        if heatmap:
            _draw_heatmap(painter, view, heatmap)
        self._building.draw(painter, view, shown, paint_building)
        if heatmap and "access_points" not in look.hidden:
            draw_backhaul(painter, view, plan, index, heatmap.hops, look.theme)
        taken = self._markers.draw(painter, view, (markers.key(but=moving), labels, dots), paint_markers)
        if moving:
            markers.draw_only(painter, moving, taken)
        painter.restore()


def draw_floor(painter: QPainter, view: View, plan: Plan, index: int, heatmap: Heatmap | None, look: Look) -> None:
    FloorPainter().draw(painter, view, plan, index, heatmap, look)


def _draw_building(painter: QPainter, view: View, plan: Plan, floor: Floor, look: Look, ghost: int | None) -> None:
    theme = look.theme
    if floor.underlay and floor.underlay.opacity and "picture" not in look.hidden:
        draw_underlay(painter, view, floor.underlay, theme)
    if floor.linework and floor.linework.opacity and "picture" not in look.hidden:
        lines, colour = linework_batch(floor.linework, floor.turn_deg), faded(theme.ink, floor.linework.opacity)
        draw_linework(painter, view, lines, floor.metres_per_unit, floor.origin_m, colour)
    if ghost is not None and "walls" not in look.hidden:
        draw_walls(painter, view, plan.floors[ghost].walls, lambda material: faded(theme.accent, _GHOST_OPACITY))
    for area in floor.areas if "rooms" not in look.hidden else ():
        if area.kind not in GROUND_KINDS and not area.is_rack:  # The edge of the area to cover shows the first.
            draw_area(painter, view, area, theme)
    draw_racks(painter, view, floor, theme)
    if "rooms" not in look.hidden:
        draw_levels(painter, view, floor, plan.units, theme)
    if "walls" not in look.hidden:
        materials = plan.all_materials()
        draw_walls(painter, view, floor.walls, lambda material: theme.line_colour(materials[material].colour))


def region_path(view: View, region: BaseGeometry) -> QPainterPath:
    origin_m, path = _path_m(region, 2.0 ** math.floor(math.log2(0.3 / view.px_per_m)))
    return view.transform(origin_m).map(path)


@lru_cache(16)
def _path_m(region: BaseGeometry, tolerance_m: float) -> tuple[Point, QPainterPath]:
    """From a corner of its own."""
    path, origin_m = QPainterPath(), (0.0, 0.0) if region.is_empty else region.bounds[:2]
    for ring in shapely.get_rings(shapely.get_parts(region.simplify(tolerance_m))):
        path.addPolygon(QPolygonF([QPointF(*each) for each in (shapely.get_coordinates(ring) - origin_m).tolist()]))
    return origin_m, path


def draw_area_to_cover(painter: QPainter, view: View, region: BaseGeometry, theme: Theme, is_tinted: bool) -> None:
    path = region_path(view, region)
    if is_tinted:
        painter.fillPath(path, faded(theme.accent, _AREA_OPACITY))
    painter.strokePath(path, QPen(faded(theme.accent, 0.7), 1))


def _draw_heatmap(painter: QPainter, view: View, heatmap: Heatmap) -> None:
    if not (box := QRectF((view.rect(heatmap.coverage.grid.bounds_m) & view.frame).toRect())).isEmpty():
        is_raster = painter.paintEngine().type() == QPaintEngine.Type.Raster
        zoom = painter.deviceTransform().m11() if is_raster else _VECTOR_IMAGE_PX / max(box.width(), box.height())
        painter.drawImage(box, heatmap.image(view, box, zoom))


def _veiled(heatmap: Heatmap | None) -> tuple[BaseGeometry, Bounds] | None:
    if heatmap and not heatmap.region.is_empty and (heatmap.coverage.sources or not heatmap.kind.is_predicted):
        return heatmap.region, heatmap.coverage.grid.bounds_m
    return None


def _draw_veil(painter: QPainter, view: View, region: BaseGeometry, bounds_m: Bounds, look: Look) -> None:
    """The map is faint outside the wanted region. This is cheaper than a clip, and smooth-edged in every format."""
    outside = region_path(view, region)
    outside.addRect(view.rect(bounds_m).adjusted(-1, -1, 1, 1))
    painter.fillPath(outside, faded(look.theme.paper, 1 - _OUTSIDE_OPACITY))


def _draw_dots(painter: QPainter, view: View, dots: list[tuple[Point, QColor]], look: Look) -> None:
    radius_px = min(max(0.5 * view.px_per_m, 3), 7)
    painter.setPen(QPen(QColor(look.theme.faint_ink), 0.8))
    for point_m, colour in dots:
        painter.setBrush(faded(colour, look.opacity))
        painter.drawEllipse(view.to_px(point_m), radius_px, radius_px)
    painter.setBrush(Qt.BrushStyle.NoBrush)
