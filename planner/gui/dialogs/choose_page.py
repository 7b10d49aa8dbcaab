"""Pick one page of a PDF by its look."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QLabel, QSpinBox, QWidget

from planner.formats.pdf_pages import render_page
from planner.gui.dialogs.dialog import Dialog
from planner.gui.state.background import Job
from planner.gui.widgets.basics import label, row
from planner.render.underlay import image_of

_PREVIEW_PX = 460


class ChoosePage(Dialog):
    def __init__(self, parent: QWidget, path: Path, pages: int) -> None:
        super().__init__(parent, f"Choose a page of {path.name}", "Use this page")
        self._path = path
        self.number = QSpinBox(minimum=1, maximum=pages)
        self._preview = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self._preview.setMinimumSize(_PREVIEW_PX, _PREVIEW_PX)
        self.add(row(label("Page"), self.number, label(f"of {pages}"), None))
        self.add(self._preview, 1)
        self._job = Job(self)
        self._job.done.connect(self._show)
        self.number.valueChanged.connect(self._render)
        self.number.setFocus()
        self._render(1)

    def _render(self, number: int) -> None:
        path = self._path
        self._job.start(lambda progress: image_of(render_page(path, number - 1, _PREVIEW_PX)))

    def _show(self, image: QImage) -> None:
        self._preview.setPixmap(QPixmap.fromImage(image))
