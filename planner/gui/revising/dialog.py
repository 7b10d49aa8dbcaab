"""What a new drawing would change, before it is taken."""

from dataclasses import replace

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QDialogButtonBox, QPlainTextEdit, QProgressBar, QVBoxLayout, QWidget

from planner.formats.revising import MIN_AGREEMENT, Aligned, Match, NewDrawing, align, revision_of
from planner.gui.canvas.viewport import Viewport
from planner.gui.dialogs.dialog import Dialog
from planner.gui.dialogs.waiting import Waiting
from planner.gui.importing.dialog import ImportDialog
from planner.gui.importing.opened import OpenDrawing
from planner.gui.revising.matching import MatchDialog
from planner.gui.state.background import Job
from planner.gui.widgets.basics import button, label, row, sentence, set_text_colour
from planner.gui.widgets.table import Table
from planner.plan.document import Plan
from planner.progress import Progress, part_of
from planner.render.changes import changes_bounds_m, draw_changes, draw_changes_key
from planner.render.legend import draw_scale_bar
from planner.render.style import Theme, faded
from planner.revision.merging import Revision

_AROUND_M = 8.0
_KEY_PX = 30


class _ChangesView(Viewport):
    def __init__(self, theme: Theme) -> None:
        super().__init__()
        self._theme = theme
        self.revision: Revision | None = None
        self.option: int | None = None

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._theme.paper))
            if revision := self.revision:
                draw_changes(painter, self.view, revision, self._theme, self.option)
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.fillRect(0, self.height() - _KEY_PX, self.width(), _KEY_PX, faded(self._theme.paper, 0.85))
                draw_changes_key(painter, QPointF(14, self.height() - _KEY_PX / 2), self._theme)
                corner = self.view.frame.bottomRight() - QPointF(14, 8)
                draw_scale_bar(painter, corner, self.view.px_per_m, revision.plan.units, self._theme)


class RevisionDialog(Dialog):
    manual_page = "revisions"

    def __init__(self, parent: QWidget, plan: Plan, floor: int, drawing: NewDrawing, theme: Theme) -> None:
        super().__init__(
            parent, f"Replace the drawing of {plan.floors[floor].name} with {drawing.path.name}", "Replace"
        )
        self._plan, self._floor, self._drawing, self._theme = plan, floor, drawing, theme
        self._aligned: Aligned | None = None
        self._choice = 0
        self.map, self.faults = _ChangesView(theme), Table("Option", "Access points that now hang badly")
        self.summary, self.warning = label(wrap=True, bold=True), label(wrap=True)
        self.notes, self._bar = QPlainTextEdit(readOnly=True), QProgressBar(maximum=0, textVisible=False)
        self._other_fit = button("Try another fit", self._try_next)
        self._match = button("Match two points…", self._ask_match)
        self._settings = button("Import settings…", self._ask_settings)
        self._lay_out()
        self._job = Job(self)
        self._job.done.connect(self._show)
        self._job.progressed.connect(lambda share, step: self.summary.setText(f"{step}…"))
        self._job.refused.connect(self._refuse)
        self.finished.connect(self._job.cancel)
        self.faults.chosen.connect(self._go_to)
        self._start()
        self.resize(1240, 720)

    @property
    def revision(self) -> Revision | None:
        return self.map.revision

    def _lay_out(self) -> None:
        side = QWidget()
        side.setFixedWidth(430)
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, 0, 0)
        for widget in (self.summary, self._bar, self.warning, self.faults, self.notes):
            column.addWidget(widget, widget in (self.faults, self.notes))
        self._bar.setFixedHeight(8)
        set_text_colour(self.warning, self._theme.bad)
        self.faults.setColumnHidden(0, not self._plan.other_options)
        self.add(row(self.map, side), 1)
        for each in (self._other_fit, self._match, self._settings):
            self.buttons.addButton(each, QDialogButtonBox.ButtonRole.ResetRole)
        self._settings.setVisible(self._drawing.sheet is not None)

    def _start(self, aligned: Aligned | None = None, choice: int = 0, match: Match | None = None) -> None:
        plan, floor, drawing = self._plan, self._floor, self._drawing

        def work(progress: Progress) -> tuple[Aligned, int, Revision]:
            found = aligned or align(plan, floor, drawing, part_of(progress, 0, 0.8), match)
            return found, choice, revision_of(plan, floor, found, choice, part_of(progress, 0.8, 1))

        for each in (self.go, self._other_fit, self._match, self.faults):
            each.setEnabled(False)
        self.summary.setText("Reading the drawing…")
        self._bar.show()
        self._job.cancel()
        self._job.start(work)

    def _show(self, result: tuple[Aligned, int, Revision]) -> None:
        self._aligned, self._choice, revision = result
        self.map.revision, self.map.option = revision, None
        self.map.fit(changes_bounds_m(revision))
        self.map.update()
        self.summary.setText(revision.changes.sentence())
        self.warning.setText("\n".join(revision.warnings))
        self.warning.setVisible(bool(revision.warnings))
        rows = [(each.plan.option, finding.text) for each in revision.effects for finding in each.findings]
        self.faults.show_rows(rows)
        self.faults.setVisible(bool(rows))
        unharmed = ["No access point hangs in a worse place than before."] * bool(revision.effects and not rows)
        self.notes.setPlainText("\n\n".join([*revision.notes, *unharmed, *revision.import_warnings]))
        self._bar.hide()
        for each in (self.go, self._match, self.faults):
            each.setEnabled(True)
        self._other_fit.setEnabled(len(self._fits()) > 1)
        self.go.setFocus()

    def _refuse(self, message: str) -> None:
        self.map.revision = self._aligned = None
        self.map.update()
        self.summary.setText("Nothing to replace it with yet.")
        self.warning.setText(sentence(message))
        self.warning.show()
        self.notes.clear()
        self.faults.hide()
        self._bar.hide()

    def _fits(self) -> list[int]:
        placements = self._aligned.placements if self._aligned else []
        return [number for number, each in enumerate(placements) if not number or each.agreement >= MIN_AGREEMENT]

    def _try_next(self) -> None:
        fits = self._fits()
        self._start(self._aligned, fits[(fits.index(self._choice) + 1) % len(fits)])

    def _ask_match(self) -> None:
        assert self._aligned
        new, index = self._aligned.imported.plan, self._aligned.index
        dialog = MatchDialog(self, self._plan, self._floor, new, index, self._theme)
        dialog.accepted.connect(lambda: self._start(match=dialog.match))
        dialog.show_over()

    def _ask_settings(self) -> None:
        drawing, sheet = self._drawing, self._drawing.sheet
        assert sheet

        def ask(opened: OpenDrawing) -> None:
            dialog = ImportDialog(self, opened, self._theme)
            dialog.keep_to_settings(f"Import settings for {drawing.path.name}", "Use these")
            dialog.accepted.connect(lambda: self._read_as(replace(drawing, options=dialog.options)))
            dialog.show_over()

        name, options = drawing.path.name, drawing.options
        Waiting(self, f"Reading {name}", lambda progress: OpenDrawing.of(name, sheet, options, progress), ask)

    def _read_as(self, drawing: NewDrawing) -> None:
        self._drawing = drawing
        self._start()

    def _go_to(self, index: int) -> None:
        assert self.revision
        found = [(n, finding) for n, each in enumerate(self.revision.effects) for finding in each.findings]
        self.map.option, finding = found[index]
        x_m, y_m = finding.point_m
        self.map.fit((x_m - _AROUND_M, y_m - _AROUND_M, x_m + _AROUND_M, y_m + _AROUND_M))
        self.map.update()
