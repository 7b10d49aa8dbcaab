"""What an import found, drawn over its sheet, to be looked at."""

from collections.abc import Iterable
from pathlib import Path

import shapely
from msgspec.structs import replace
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from planner.plan.document import Plan
from planner.plan.outlines import polygon
from planner.plan.regions import floor_bounds_m, visible_bounds_m, wanted_region
from planner.plan.rooms.kinds import ROOM_KINDS
from planner.plan.rooms.labelled import marked_rooms
from planner.render.doubts import draw_doubt_marks
from planner.render.floor import draw_area_to_cover, region_path
from planner.render.headless import ensure_qt
from planner.render.labels import draw_labels
from planner.render.lines import draw_found_walls
from planner.render.linework import draw_linework, linework_batch
from planner.render.style import LIGHT, faded
from planner.render.underlay import draw_underlay
from planner.render.view import View

SIDE_PX = 1600


def draw_overlay(plan: Plan, path: Path, marks: Iterable[tuple[int, shapely.Geometry]] = ()) -> None:
    """Floors side by side. The area to cover is blue, service rooms are orange, and `marks` on floors are green."""
    ensure_qt()
    columns = min(len(plan.floors), 2)
    x0, y0, x1, y1 = visible_bounds_m(plan, 0)
    width_px = SIDE_PX // columns
    height_px = round(width_px * min((y1 - y0) / (x1 - x0), 1.3))
    image = QImage(SIDE_PX, height_px * -(-len(plan.floors) // columns), QImage.Format.Format_RGB32)
    image.fill("white")
    with QPainter(image) as painter:
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
        for index, floor in enumerate(plan.floors):
            frame = QRectF(index % columns * width_px, index // columns * height_px, width_px, height_px)
            view = View.fitting(visible_bounds_m(plan, index), frame, 12)
            painter.setClipRect(frame)
            if floor.underlay:
                draw_underlay(painter, view, replace(floor.underlay, opacity=0.45), LIGHT)
            if floor.linework:
                lines = linework_batch(floor.linework, floor.turn_deg)
                draw_linework(painter, view, lines, floor.metres_per_unit, floor.origin_m, faded(LIGHT.ink, 0.35))
            draw_area_to_cover(painter, view, wanted_region(floor, floor_bounds_m(plan, index)), LIGHT, is_tinted=True)
            barred = [
                each.shape
                for each in marked_rooms(
                    floor, lambda r: r.kind != "outdoors" and not ROOM_KINDS[r.kind].takes_access_points
                )
            ]
            for shape in (*barred, *(polygon(each.outline_m) for each in floor.areas if each.kind == "service")):
                painter.fillPath(region_path(view, shape), faded("#ff8000", 0.4))
            draw_found_walls(painter, view, floor.walls)
            draw_labels(painter, view, floor.labels, LIGHT)
            draw_doubt_marks(painter, view, floor.doubts, LIGHT)
            for shape in (shape for k, shape in marks if k == index):
                painter.strokePath(region_path(view, shape.buffer(6 / view.px_per_m)), QPen(QColor("#00a000"), 3))
    path.parent.mkdir(parents=True, exist_ok=True)
    image.save(str(path))
