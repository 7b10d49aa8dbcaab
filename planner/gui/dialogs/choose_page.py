"""Pick one page of a PDF by its look, or all of them."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QCheckBox, QLabel, QSpinBox, QWidget

from planner.formats.drawings.reading import page_count, read_pixels
from planner.formats.files import naming
from planner.gui.dialogs.dialog import Dialog
from planner.gui.state.background import Job
from planner.gui.widgets.basics import label, row
from planner.render.underlay import image_of

_PREVIEW_PX = 460


class ChoosePage(Dialog):
    manual_page = "pictures#pdfs"

    def __init__(self, parent: QWidget, path: Path, pages: int, several: bool = False) -> None:
        super().__init__(parent, f"Choose a page of {path.name}", "Use this page")
        self._path = path
        self.number, self.every = QSpinBox(minimum=1, maximum=pages), QCheckBox("Every page is a floor")
        self._preview = QLabel(alignment=Qt.AlignmentFlag.AlignCenter, textFormat=Qt.TextFormat.PlainText)
        self._preview.setMinimumSize(_PREVIEW_PX, _PREVIEW_PX)
        self.add(row(label("Page"), self.number, label(f"of {pages}"), None, *[self.every] * several))
        self.add(self._preview, 1)
        self.every.toggled.connect(lambda every: self.go.setText("Use every page" if every else "Use this page"))
        self._job = Job(self)
        self._job.done.connect(self._show)
        self._job.refused.connect(self._preview.setText)
        self.number.valueChanged.connect(self._render)
        self.number.setFocus()
        self._render(1)

    @property
    def pages(self) -> list[int]:
        return list(range(1, self.number.maximum() + 1)) if self.every.isChecked() else [self.number.value()]

    def _render(self, number: int) -> None:
        path = self._path
        self._job.start(lambda progress: _thumbnail(path, number))

    def _show(self, image: QImage) -> None:
        self._preview.setPixmap(QPixmap.fromImage(image))


def chosen_pages(parent: QWidget, path: Path, several: bool) -> list[int]:
    """From 1. Empty if the user cancels."""
    with naming(path):
        count = page_count(path)
    if count <= 1:
        return [1]
    dialog = ChoosePage(parent, path, count, several)
    return dialog.pages if dialog.ask() else []


def _thumbnail(path: Path, page: int) -> QImage:
    pixels = read_pixels(path, page)
    size_px = pixels.size * _PREVIEW_PX / max(pixels.size.real, pixels.size.imag)
    colours = pixels.colours(
        (0, 0, pixels.size.real, pixels.size.imag), (max(1, int(size_px.real)), max(1, int(size_px.imag)))
    )
    return image_of(colours)
