"""Whatever can be painted into a box, as a PNG or JPEG file."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QImage, QPainter

from planner.errors import InputError
from planner.formats.files import check_writable, write_bytes
from planner.plan.text import one_line
from planner.render.headless import ensure_qt
from planner.render.style import LIGHT, Theme, font
from planner.render.underlay import encoded

Paint = Callable[[QPainter, QRectF, Theme], object]

WIDTH_PX, _ZOOM = 1000, 2


def draw_line_of_text(painter: QPainter, box: QRectF, text: str, size_px: int, colour: str, bold: bool = False) -> None:
    painter.setFont(font(size_px, bold))
    painter.setPen(QColor(colour))
    fitted = QFontMetricsF(painter.font()).elidedText(one_line(text), Qt.TextElideMode.ElideRight, box.width())
    painter.drawText(box, Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop, fitted)


def check_picture_name(path: Path) -> None:
    if path.suffix.lower() not in (".png", ".jpg", ".jpeg"):
        raise InputError(f"{path}: the picture's name ends in .png or .jpg")
    check_writable(path)


def write_picture(paint: Paint, path: Path, height_px: int = 620) -> None:
    check_picture_name(path)
    ensure_qt()
    image = QImage(_ZOOM * WIDTH_PX, _ZOOM * height_px, QImage.Format.Format_RGB32)
    image.fill(LIGHT.paper)
    with QPainter(image) as painter:
        painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.SmoothPixmapTransform)
        painter.scale(_ZOOM, _ZOOM)
        paint(painter, QRectF(0, 0, WIDTH_PX, height_px).adjusted(20, 18, -20, -14), LIGHT)
    write_bytes(path, encoded(image, "PNG" if path.suffix.lower() == ".png" else "JPEG"))
