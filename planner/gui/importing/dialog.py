"""Check and adjust an import. The defaults are usually right, so Enter is enough."""

import math
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QPlainTextEdit, QProgressBar, QTabWidget, QVBoxLayout, QWidget

from planner.coverage.verdict import counted
from planner.formats.drawings.code_pages import CODE_PAGES
from planner.formats.drawings.importer import interpret
from planner.formats.drawings.reading import read_sheet
from planner.formats.files import naming
from planner.formats.imported import Imported
from planner.gui.dialogs.ask_length import ask_length_m
from planner.gui.dialogs.dialog import Dialog
from planner.gui.importing.choices import LayerTable, PartTable
from planner.gui.importing.preview import Preview
from planner.gui.state.background import Job
from planner.gui.widgets.basics import Chooser, button, coloured, label, row, sentence
from planner.plan.regions import bounds_around_m
from planner.plan.rooms.labelled import rooms_of
from planner.plan.values import Point
from planner.progress import Progress
from planner.recognition.findings import Findings, NoWalls
from planner.recognition.options import UNITS, CadOptions
from planner.recognition.sheet import Sheet
from planner.render.lines import LineBatch
from planner.render.linework import longest_first
from planner.render.style import Theme

_UNIT_NAMES = {"mm": "Millimetres", "cm": "Centimetres", "m": "Metres", "in": "Inches", "ft": "Feet"}
_SAME_UNIT = 0.04  # A measured scale this near a unit is that unit, with a shaky hand.
_MAX_WARNING_CHARACTERS = 420


@dataclass(frozen=True)
class OpenDrawing:
    """A drawing read once, with the first attempt at it."""

    path: Path
    sheet: Sheet
    lines: LineBatch
    first: Imported | NoWalls
    code_page: str | None

    @staticmethod
    def read(path: Path, progress: Progress, code_page: str | None = None) -> "OpenDrawing":
        with naming(path):
            sheet = read_sheet(path, progress, code_page)
            first = _attempt(sheet, path, CadOptions(), progress)
        return OpenDrawing(path, sheet, longest_first(sheet.all_segments()), first, code_page)


def _attempt(sheet: Sheet, path: Path, options: CadOptions, progress: Progress) -> Imported | NoWalls:
    try:
        return interpret(sheet, path.stem, options, progress)
    except NoWalls as nothing:
        return nothing


class ImportDialog(Dialog):
    code_page_chosen = Signal(object)  # The file has to be read again, and its layers will have other names.

    def __init__(self, parent: QWidget, opened: OpenDrawing, theme: Theme) -> None:
        super().__init__(parent, f"Import {opened.path.name}", "Import")
        self._opened, self._options = opened, CadOptions()
        self.imported: Imported | None = None
        self._findings: Findings | None = None
        self.preview = Preview(opened.lines, theme)
        self.unit = Chooser(lambda unit: self._change(unit=unit, metres_per_unit=None) if unit else None, 10)
        self.code_page = Chooser(self.code_page_chosen.emit, 18)
        self.code_page.show_options([(None, "Automatic"), *CODE_PAGES.items()], opened.code_page)
        self.layers = LayerTable(self._choose_role, self._choose_material)
        self.parts = PartTable(lambda parts: self._change(parts=parts, whole_sheet=False))
        self._evidence, self.summary, self.warning = label(wrap=True, faint=True), label(bold=True), label(wrap=True)
        self._report, self._bar = QPlainTextEdit(readOnly=True), QProgressBar(maximum=0, textVisible=False)
        self._crop_button = button("Crop", self._crop, "mdi6.crop")
        coloured(self.warning, theme.bad)
        self._lay_out()
        self._job = Job(self)
        self._job.done.connect(self._show)
        self._job.refused.connect(self._refuse)
        self.finished.connect(self._job.cancel)
        self._show(opened.first)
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
        self.tabs = QTabWidget()
        self.tabs.addTab(self.layers, "Layers")
        self.tabs.addTab(_column(self.parts, self._whole), "Floors")
        self.tabs.addTab(self._report, "Report")
        unit_row = row(
            label("Unit", bold=True),
            self.unit,
            button("Check a length", self._check, "mdi6.ruler"),
            None,
            self._crop_button,
        )
        side = _column(
            unit_row, self._evidence, self.tabs, row(label("Code page of the names"), self.code_page, None), linework
        )
        side.setFixedWidth(480)
        self._bar.setFixedSize(120, 8)
        self.add(row(_column(self.preview, row(self.summary, self._bar, None), self.warning), side), 1)

    def _change(self, **changes: Any) -> None:
        options = self._options = replace(self._options, **changes)
        opened, self.preview.crop = self._opened, options.crop
        self._whole.setChecked(options.whole_sheet)
        self._crop_button.setText("Remove crop" if options.crop else "Crop")
        self.go.setEnabled(False)
        self._bar.show()
        self._job.cancel()
        self._job.start(lambda progress: _attempt(opened.sheet, opened.path, options, progress))

    def _choose_role(self, layer: str, role: Any) -> None:
        # Other layers may give other drawings on the sheet, so a choice among the old ones lapses.
        self._change(layer_roles=tuple((dict(self._options.layer_roles) | {layer: role}).items()), parts=())

    def _choose_material(self, layer: str, material: Any) -> None:
        chosen = dict(self._options.layer_materials) | {layer: material}
        self._change(layer_materials=tuple((name, each) for name, each in chosen.items() if each))

    def _check(self) -> None:
        self.summary.setText("Click both ends of something whose length you know.")
        self.preview.pick(self._measured, boxing=False)

    def _measured(self, start: Point, end: Point) -> None:
        assert self._findings
        drawn = math.dist(start, end)
        if length_m := ask_length_m(self, drawn * self._findings.unit.metres_per_unit, "m"):
            unit = next(
                (name for name, metres in UNITS.items() if abs(length_m / drawn / metres - 1) < _SAME_UNIT), None
            )
            self._change(unit=unit, metres_per_unit=None if unit else length_m / drawn, parts=())
        else:
            self._summarise()

    def _crop(self) -> None:
        if self._options.crop:
            self._change(crop=None, parts=())
        else:
            self.summary.setText("Drag a box round the part to import.")
            self.preview.pick(lambda *corners: self._change(crop=bounds_around_m(corners), parts=()), boxing=True)

    def _show(self, result: Imported | NoWalls) -> None:
        self.imported = imported = result if isinstance(result, Imported) else None
        self._findings = findings = result.findings
        assert findings
        unit, warnings = findings.unit, imported.warnings if imported else (sentence(str(result)),)
        measured = [] if unit.name else [("", f"{unit.metres_per_unit:.4g} m a unit")]
        self.unit.show_options([*_UNIT_NAMES.items(), *measured], unit.name)
        self._evidence.setText(" ".join([*(["Not sure: check a length."] if not unit.sure else []), *unit.evidence]))
        self.layers.show_layers(findings.layers)
        self.parts.show_parts(findings.parts, unit.metres_per_unit)
        self.tabs.setTabText(1, f"Floors ({len(imported.plan.floors) if imported else 0})")
        self.preview.show_result(imported.plan if imported else None, findings)
        self._report.setPlainText("\n\n".join([*warnings, *(imported.notes if imported else ())]))
        self._settle(" ".join(warnings))

    def _refuse(self, message: str) -> None:
        self.imported = None
        self._settle(sentence(message))

    def _settle(self, warning: str) -> None:
        long = len(warning) > _MAX_WARNING_CHARACTERS
        self.warning.setText(f"{warning[:_MAX_WARNING_CHARACTERS]}… (see Report)" if long else warning)
        self.warning.setVisible(bool(warning))
        self._bar.hide()
        self.go.setEnabled(self.imported is not None)
        self._summarise()

    def _summarise(self) -> None:
        if not self.imported:
            self.summary.setText("Nothing to import yet: give the layer that holds the walls the role Wall.")
            return
        floors = self.imported.plan.floors
        kinds = [wall.kind for floor in floors for wall in floor.walls]
        counts = ", ".join(counted(kinds.count(kind), kind) for kind in ("wall", "door", "window"))
        self.summary.setText(
            f"{counted(len(floors), 'floor')}: {counts}, {counted(sum(len(rooms_of(each)) for each in floors), 'room')}"
        )


def _column(*widgets: QWidget) -> QWidget:
    """The one widget that can grow takes the spare room."""
    holder = QWidget()
    layout = QVBoxLayout(holder)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in widgets:
        layout.addWidget(widget, isinstance(widget, Preview | QTabWidget | PartTable))
    return holder
