"""The icon in the forms that Windows and macOS want."""

from pathlib import Path

from PIL import Image
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

from planner.bundled import bundled_folder

_SIDE_PX = 1024


def write_icons(folder: Path) -> None:
    image = QImage(_SIDE_PX, _SIDE_PX, QImage.Format.Format_RGBA8888)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(str(bundled_folder("resources") / "icon.svg")).render(painter)
    picture = Image.frombytes("RGBA", (_SIDE_PX, _SIDE_PX), bytes(image.constBits()))
    for name in ("planner.ico", "planner.icns"):
        picture.save(folder / name)
