"""The first page: Open, New and the samples."""

from functools import partial

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QToolButton, QVBoxLayout, QWidget

from planner.bundled import sample_paths
from planner.formats.project import read_project
from planner.gui.commands.files import ProjectFiles
from planner.gui.state.preferences import recent_files
from planner.gui.widgets.basics import button, label, menu_text, row
from planner.plan.document import Plan
from planner.plan.regions import floor_bounds_m
from planner.render.floor import draw_floor
from planner.render.style import Look, font
from planner.render.view import View

_THUMBNAIL, _SAMPLES_A_ROW = QSize(170, 84), 4


class Welcome(QWidget):
    def __init__(self, files: ProjectFiles) -> None:
        super().__init__()
        title = label("Planner")
        title.setFont(font(34, bold=True))
        starts = [
            button("Open a drawing, picture or project…", files.choose_and_open, "mdi6.folder-open-outline"),
            button("New plan", files.new, "mdi6.file-outline"),
        ]
        for start in starts:
            start.setMinimumSize(240, 42)
        samples = []
        for path in sample_paths():
            plan = read_project(path)
            tile = QToolButton()
            tile.setText(menu_text(plan.name))
            tile.setIcon(_thumbnail(plan))
            tile.setIconSize(_THUMBNAIL)
            tile.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
            tile.clicked.connect(partial(lambda path, checked=False: files.open(path), path))
            samples.append(tile)
        self.column = QVBoxLayout(self)
        self.column.addStretch(2)
        self.add_row(0, title)
        self.add_row(
            0,
            label("See where the Wi-Fi reaches, and find the fewest access points that it needs.", faint=True),
        )
        self.add_row(18, *starts)
        self.add_row(0, label("DXF, DWG, PDF, pictures, IFC models, Ekahau and OpenIntent", faint=True))
        self.add_row(24, label("Or try a sample", bold=True))
        for first in range(0, len(samples), _SAMPLES_A_ROW):
            self.add_row(0, *samples[first : first + _SAMPLES_A_ROW])
        if recent := recent_files()[:4]:
            self.add_row(18, label("Recent", bold=True))
            self.add_row(0, *(button(menu_text(path.name[:40]), partial(files.open, path)) for path in recent))
        self.column.addStretch(3)

    def add_row(self, space_px: int, *widgets: QWidget) -> None:
        self.column.addSpacing(space_px)
        self.column.addWidget(row(None, *widgets, None))


def _thumbnail(plan: Plan) -> QIcon:
    pixmap, look = QPixmap(_THUMBNAIL * 2), Look(hidden=frozenset({"access_points", "labels"}))
    pixmap.fill(QColor(look.theme.paper))
    with QPainter(pixmap) as painter:
        draw_floor(painter, View.fitting(floor_bounds_m(plan, 0), QRectF(pixmap.rect()), 16), plan, 0, None, look)
    return QIcon(pixmap)
