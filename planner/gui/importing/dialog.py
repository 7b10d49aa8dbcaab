"""Check and adjust an import. The defaults are usually right, so Enter is enough."""

import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QProgressBar, QTabWidget, QVBoxLayout, QWidget

from planner.formats.drawings.code_pages import CODE_PAGES
from planner.formats.drawings.underlays import plan_to_trace
from planner.formats.imported import Imported
from planner.gui.dialogs.ask_length import ask_length_m
from planner.gui.dialogs.brief import BriefChoice
from planner.gui.dialogs.dialog import Dialog
from planner.gui.importing.choices import LayerTable, PartTable
from planner.gui.importing.corners import CornersDialog
from planner.gui.importing.opened import Attempt, OpenDrawing, attempt
from planner.gui.importing.preview import Preview
from planner.gui.panels.wall_fields import material_options
from planner.gui.state.background import Job
from planner.gui.widgets.basics import Chooser, button, label, row, sentence, set_text_colour
from planner.gui.widgets.fields import Binding, Form
from planner.plan.building import Underlay
from planner.plan.document import Plan
from planner.plan.lengths import area_text
from planner.plan.regions import bounds_around_m
from planner.plan.rooms.labelled import rooms_of
from planner.plan.values import Point
from planner.recognition.findings import Findings
from planner.recognition.options import UNITS
from planner.render.style import Theme
from planner.wording import counted

_UNIT_NAMES = {"mm": "Millimetres", "cm": "Centimetres", "m": "Metres", "in": "Inches", "ft": "Feet"}
_LAYER_ADVICE = "give the layer that holds the walls the role Wall"
_PICTURE_ADVICE = "crop it to the plan, or only trace it"
_SAME_UNIT = 0.04  # A measured scale this near a unit is that unit, with a shaky hand.
_MAX_WARNING_CHARACTERS = 420


class ImportDialog(Dialog):
    manual_page = "drawings"
    code_page_chosen = Signal(object)  # The file has to be read again, and its layers will have other names.

    def __init__(self, parent: QWidget, opened: OpenDrawing, theme: Theme, brief: BriefChoice | None = None) -> None:
        super().__init__(parent, f"Import {opened.file_name}", "Import")
        self._opened, self.options, self._brief = opened, opened.options, brief
        self.plan: Plan | None = None
        self._is_picture = opened.sheet.pixels is not None
        self.manual_page = "pictures" if self._is_picture else "drawings"
        self._findings: Findings | None = None
        self._theme, self._picture, self._awaits_words = theme, opened.first.picture, False
        self.preview = Preview(opened.backdrop, theme)
        self.unit = Chooser(lambda unit: self._change(unit=unit, metres_per_unit=None) if unit else None, 10)
        self.code_page = Chooser(self.code_page_chosen.emit, 18)
        self.code_page.show_options([(None, "Automatic"), *CODE_PAGES.items()], opened.options.code_page)
        self.layers = LayerTable(self._choose_role, self._choose_material)
        self.parts = PartTable(lambda parts: self._change(parts=parts, whole_sheet=False))
        self._evidence, self.summary, self.warning = label(wrap=True, faint=True), label(bold=True), label(wrap=True)
        self._report, self._bar = QPlainTextEdit(readOnly=True), QProgressBar(maximum=0, textVisible=False)
        self._trace_button = button("Only trace it", self._only_trace, "mdi6.draw")
        self._length_button = button(
            "Give a known length" if self._is_picture else "Check a length", self._check, "mdi6.ruler"
        )
        self._crop_button = button("Crop", self._crop, "mdi6.crop")
        self._corners_button = button("Straighten a photo…", self._move_corners, "mdi6.perspective-less")
        set_text_colour(self.warning, theme.bad)
        self._lay_out()
        self._job = Job(self)
        self._job.done.connect(self._show)
        self._job.progressed.connect(lambda share, step: self.summary.setText(f"{step}…"))
        self._job.refused.connect(self._refuse)
        self.finished.connect(self._job.cancel)
        self._show(opened.first)
        if self._is_picture:
            self._awaits_words = True
            self._change()
        self.go.setFocus()
        self.resize(1240, 680)

    def _lay_out(self) -> None:
        self._whole, linework = (
            QCheckBox("Keep the whole sheet on one floor"),
            QCheckBox("Keep the drawing's lines behind the walls"),
        )
        self._whole.clicked.connect(lambda whole: self._change(whole_sheet=whole, parts=()))
        linework.setChecked(True)
        linework.clicked.connect(lambda keep: self._change(linework=keep))
        self.tabs, self._floors_tab = QTabWidget(), _column(self.parts, self._whole)
        if not self._is_picture:
            self.tabs.addTab(self.layers, "Layers")
        self.tabs.addTab(self._floors_tab, "Floors")
        self.tabs.addTab(self._report, "Report")
        scale = [label("Scale", bold=True)] if self._is_picture else [label("Unit", bold=True), self.unit]
        self._foot = (
            row(self._corners_button, self._trace_button, None)
            if self._is_picture
            else row(label("Code page of the names"), self.code_page, None)
        )
        side = _column(
            row(*scale, self._length_button, None, self._crop_button),
            self._evidence,
            self._choices(),
            self.tabs,
            self._foot,
            *[linework] * (not self._is_picture),
        )
        side.setFixedWidth(480)
        self._bar.setFixedSize(120, 8)
        self.add(row(_column(self.preview, row(self.summary, self._bar, None), self.warning), side), 1)

    def _choices(self) -> Form:
        form, options = Form(margin_px=0), [(None, "Automatic"), *material_options(Plan(), "wall", "window")]
        for caption, name in (("Outer walls", "outer_material"), ("Inner walls", "inner_material")):
            form.choice(caption, self._option(name), options, "Automatic is by the layer's name, or else by thickness.")
        if self._brief:
            self._brief.add_fields(form)
        return form

    def _option(self, name: str) -> Binding:
        return Binding(lambda: [getattr(self.options, name)], lambda value: self._change(**{name: value}))

    def allow_skipping(self, page: int, skipped: Callable[[], object]) -> None:
        skip = button("Skip this page", self.reject)
        skip.clicked.connect(lambda: skipped())
        self.setWindowTitle(f"{self.windowTitle()}, page {page}")
        self._foot.layout().addWidget(skip)  # type: ignore[union-attr]

    def keep_to_one_floor(self, title: str, action: str) -> None:
        """For a picture that a floor has already."""
        self.keep_to_settings(title, action)
        self.tabs.setTabVisible(self.tabs.indexOf(self._floors_tab), False)

    def keep_to_settings(self, title: str, action: str) -> None:
        """For a caller that reads the drawing itself."""
        self.setWindowTitle(title)
        self.go.setText(action)
        self._foot.hide()

    def _only_trace(self) -> None:
        picture = self._picture
        assert self._findings and picture
        unit = self._findings.unit
        self.plan = plan_to_trace(Path(self._opened.file_name).stem, picture, unit.metres_per_unit, unit.sure)
        self.accept()

    def _move_corners(self) -> None:
        assert self._findings and isinstance(self._opened.backdrop, Underlay)
        dialog = CornersDialog(self, self._opened.backdrop, self.options.corners or self._findings.corners, self._theme)

        def straighten() -> None:  # The picture gets other coordinates, so what was measured in the old ones lapses.
            self._change(corners=dialog.corners, straighten=False, crop=None, metres_per_unit=None, parts=())

        dialog.accepted.connect(straighten)
        dialog.show_over()

    def _change(self, **changes: Any) -> None:
        options = self.options = replace(self.options, **changes)
        opened, self.preview.crop = self._opened, options.crop
        self._whole.setChecked(options.whole_sheet)
        self._crop_button.setText("Remove crop" if options.crop else "Crop")
        self.go.setEnabled(False)
        self._bar.show()
        self._job.cancel()
        self._job.start(lambda progress: attempt(opened.sheet, opened.file_name, options, progress))

    def _choose_role(self, layer: str, role: Any) -> None:
        # Other layers may give other drawings on the sheet, so a choice among the old ones lapses.
        self._change(layer_roles=tuple((dict(self.options.layer_roles) | {layer: role}).items()), parts=())

    def _choose_material(self, layer: str, material: Any) -> None:
        chosen = dict(self.options.layer_materials) | {layer: material}
        self._change(layer_materials=tuple((name, each) for name, each in chosen.items() if each))

    def _check(self) -> None:
        self._summarise()
        self.summary.setText(f"{self.summary.text()}\nClick both ends of something whose length you know.")
        self.preview.pick(self._measured, boxing=False)

    def _measured(self, start: Point, end: Point) -> None:
        assert self._findings
        drawn = math.dist(start, end)
        if length_m := ask_length_m(self, drawn * self._findings.unit.metres_per_unit, "m"):
            units = {} if self._is_picture else UNITS
            unit = next((name for name in units if abs(length_m / drawn / units[name] - 1) < _SAME_UNIT), None)
            self._change(unit=unit, metres_per_unit=None if unit else length_m / drawn, parts=())
        else:
            self._summarise()

    def _crop(self) -> None:
        if self.options.crop:
            self._change(crop=None, parts=())
        else:
            self.summary.setText("Drag a box round the part to import.")
            self.preview.pick(lambda *corners: self._change(crop=bounds_around_m(corners), parts=()), boxing=True)

    def _show(self, tried: Attempt) -> None:
        result, self._picture = tried.result, tried.picture
        imported = result if isinstance(result, Imported) else None
        self.plan = imported.plan if imported else None
        self._findings = findings = result.findings
        assert findings
        unit, warnings = findings.unit, imported.warnings if imported else (sentence(str(result)),)
        measured = [] if unit.name else [("", f"{unit.metres_per_unit:.4g} m a unit")]
        self.unit.show_options([*_UNIT_NAMES.items(), *measured], unit.name)
        size = complex(tried.picture.width_m, tried.picture.depth_m) * unit.metres_per_unit if tried.picture else None
        extent = [f"The whole sheet is {size.real:,.1f} × {size.imag:,.1f} m."] if size else []
        self._evidence.setText(" ".join([*["Not sure: check a length."] * (not unit.sure), *unit.evidence, *extent]))
        self.layers.show_layers(findings.layers)
        self.parts.show_parts(findings.parts, unit.metres_per_unit)
        self.tabs.setTabText(
            self.tabs.indexOf(self._floors_tab), f"Floors ({len(imported.plan.floors) if imported else 0})"
        )
        self.preview.show_result(self.plan, findings, tried.picture)
        self._report.setPlainText("\n\n".join([*warnings, *(imported.notes if imported else ())]))
        self._settle(" ".join(warnings))
        if self._awaits_words:
            self._awaits_words = False
            self.go.setFocus()
            if self.plan and not unit.sure and not self.preview.is_picking:
                self._check()

    def _refuse(self, message: str) -> None:
        self.plan = None
        self._settle(sentence(message))

    def _settle(self, warning: str) -> None:
        long = len(warning) > _MAX_WARNING_CHARACTERS
        self.warning.setText(f"{warning[:_MAX_WARNING_CHARACTERS]}… (see Report)" if long else warning)
        self.warning.setVisible(bool(warning))
        self._bar.hide()
        self.go.setEnabled(self.plan is not None)
        self._summarise()

    def _summarise(self) -> None:
        if not self.plan:
            self.summary.setText(f"Nothing to import yet: {_PICTURE_ADVICE if self._is_picture else _LAYER_ADVICE}.")
            return
        floors = self.plan.floors
        walls = [wall for floor in floors for wall in floor.walls]
        kinds = [wall.kind for wall in walls] + [each.kind for wall in walls for each in wall.openings]
        counts = ", ".join(counted(kinds.count(kind), kind) for kind in ("wall", "door", "window"))
        rooms, doubts = sum(len(rooms_of(each)) for each in floors), sum(len(each.doubts) for each in floors)
        area = area_text(sum(each.area for each in self.preview.areas_to_cover), "m")
        to_review = f"; {counted(doubts, 'doubt')} to review" * bool(doubts)
        self.summary.setText(
            f"{counted(len(floors), 'floor')}: {counts}, {counted(rooms, 'room')}; {area} to cover{to_review}"
        )


def _column(*widgets: QWidget) -> QWidget:
    """The one widget that can grow takes the spare room."""
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget, isinstance(widget, Preview | QTabWidget | PartTable))
    return holder
