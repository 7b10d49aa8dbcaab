"""Choose an image's map, floors, format and size, with a preview."""

from typing import Any

from PySide6.QtWidgets import QWidget

from planner.coverage.maps import MAP_KINDS
from planner.gui.dialogs.dialog import Dialog
from planner.gui.state.background import Job
from planner.gui.state.session import Session
from planner.gui.widgets.basics import row, sentence
from planner.gui.widgets.fields import Binding, Form, entry, field_limits
from planner.gui.widgets.preview import Preview
from planner.render.export import ImageSize, image_of_sheet, sheet_of
from planner.render.style import Look

FORMATS = {
    ".png": "PNG image",
    ".jpg": "JPEG image",
    ".svg": "SVG image",
    ".pdf": "PDF",
    ".csv": "Values as CSV",
    ".npz": "Values as NPZ",
}
_PREVIEW_WIDTH_PX = 1400


class ExportImageDialog(Dialog):
    manual_page = "handover#pictures-of-the-map"

    def __init__(self, parent: QWidget, session: Session, look: Look) -> None:
        super().__init__(parent, "Export a map", "Export…")
        self._plan, self._floor, self._look = session.committed, session.floor_index, look
        usual = ImageSize()
        self.chosen: dict[str, Any] = {"kind": session.map_kind, "every_floor": False, "suffix": ".png"}
        self.chosen |= {name: getattr(usual, name) for name in usual.__struct_fields__}
        form = Form()
        form.choice("Map", self._binding("kind"), [(each.id, each.name) for each in MAP_KINDS.values()])
        form.choice("Floors", self._binding("every_floor"), [(False, session.floor.name), (True, "Every floor")])
        form.choice("Format", self._binding("suffix"), list(FORMATS.items()))
        form.number("Width", self._binding("width_px"), "px", whole=True)
        form.number("Height", self._binding("height_px"), "px", empty="To fit the plan", whole=True)
        form.number("Resolution", self._binding("dpi"), "dpi", whole=True)
        form.note(lambda: f"On paper it is {self.chosen['width_px'] / self.chosen['dpi'] * 25.4:.0f} mm wide.")
        form.setFixedWidth(300)
        self._preview = Preview()
        self.add(row(form, self._preview), 1)
        self._job = Job(self)
        self._job.done.connect(self._preview.show_image)
        self._job.refused.connect(lambda message: self._preview.say(sentence(message)))
        self.resize(1040, 570)
        self._draw()

    @property
    def image_size(self) -> dict[str, Any]:
        return {name: self.chosen[name] for name in ImageSize.__struct_fields__}

    def _binding(self, name: str) -> Binding:
        limits = [field_limits(ImageSize, name)] if name in ImageSize.__struct_fields__ else []
        return entry(self.chosen, name, self._draw, *limits)

    def _draw(self) -> None:
        plan, floor, kind, look = self._plan, self._floor, MAP_KINDS[self.chosen["kind"]], self._look
        width_px, height_px = _PREVIEW_WIDTH_PX, self.chosen["height_px"]
        size = ImageSize(width_px, height_px and min(round(height_px * width_px / self.chosen["width_px"]), 10_000))
        self._job.start(lambda progress: image_of_sheet(sheet_of(plan, floor, kind, look), size))
