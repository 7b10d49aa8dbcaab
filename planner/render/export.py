"""A sheet as an image file."""

from pathlib import Path

from PySide6.QtGui import QImage, QPainter

from planner.coverage.floor_coverage import FloorCoverage
from planner.coverage.maps import MapKind
from planner.errors import InputError
from planner.formats.files import replacing
from planner.plan.document import Plan
from planner.render.headless import ensure_qt
from planner.render.heatmap import Heatmap
from planner.render.sheet import SHEET_WIDTH_PX, Sheet
from planner.render.style import Look

IMAGE_WIDTHS_PX = (400, 10_000)


def write_image(plan: Plan, floor: int, kind: MapKind, path: Path, width_px: int, look: Look | None = None) -> None:
    if path.suffix.lower() != ".png":
        raise InputError(f"{path}: an image's name ends in .png")
    if not IMAGE_WIDTHS_PX[0] <= width_px <= IMAGE_WIDTHS_PX[1]:
        raise InputError("an image is {:,} to {:,} pixels wide".format(*IMAGE_WIDTHS_PX))
    ensure_qt()
    look = look or Look()
    sheet, zoom = Sheet(Heatmap.of(FloorCoverage(plan, floor), kind, look), look), width_px / SHEET_WIDTH_PX
    image = QImage(width_px, round(sheet.natural_height_px * zoom), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        painter.scale(zoom, zoom)
        sheet.draw(painter, image.height() / zoom)
    with replacing(path) as scratch:
        if not image.save(str(scratch)):
            raise InputError("the image could not be written")
