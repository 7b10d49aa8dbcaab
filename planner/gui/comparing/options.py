"""Two options of the project: their maps, their figures, and the work from one to the other."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialogButtonBox, QSplitter, QTabWidget, QVBoxLayout, QWidget

from planner.coverage.comparison import Comparison
from planner.coverage.maps import MAP_KINDS, difference_from_option
from planner.exporting import export_comparison
from planner.gui.comparing.sides import SideBySide
from planner.gui.dialogs.choose_file import file_to_save
from planner.gui.dialogs.dialog import Dialog
from planner.gui.dialogs.waiting import Waiting
from planner.gui.state.background import Job
from planner.gui.state.session import Session
from planner.gui.widgets.basics import Chooser, button, label, row, sentence
from planner.gui.widgets.table import Table
from planner.plan.document import Plan
from planner.plan.options.switching import option_names, switched
from planner.plan.options.work import WORK_HEADERS, task_cells

_AROUND_M = 6.0


class CompareOptionsDialog(Dialog):
    manual_page = "options#comparing-two"

    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent, "Compare options")
        self._session, plan = session, session.committed
        self.comparison: Comparison | None = None
        self._asked: tuple[object, ...] = ()
        self._names = [plan.other_options[max(plan.option_position - 1, 0)].name, plan.option]
        self.choosers = [Chooser(partial(self._choose, side), 16) for side in range(2)]
        self.floor, self.kind = Chooser(session.show_floor, 12), Chooser(session.show_map, 15)  # type: ignore[arg-type]
        self.difference, self.sides = QCheckBox("Show the difference"), SideBySide(session)
        self.figures, self.work = Table("", "", ""), Table(*WORK_HEADERS)
        self.summary = label(wrap=True)
        self._savers = [
            button("Save as PDF…", lambda: self._save("comparison", ".pdf")),
            button("Save the list of work…", lambda: self._save("work", ".csv")),
        ]
        self._lay_out()
        self._job = Job(self)
        self._job.done.connect(self._show)
        self._job.refused.connect(lambda message: self.summary.setText(sentence(message)))
        self.finished.connect(self._job.cancel)
        self.difference.toggled.connect(self._follow)
        self.work.chosen.connect(self._go_to)
        session.changed.connect(self._follow)
        self._follow()
        self.resize(1240, 860)

    def _lay_out(self) -> None:
        first, second = self.choosers
        self.add(row(label("From"), first, label("to"), second, self.difference, None, self.floor, self.kind))
        self.tabs, below = QTabWidget(), QWidget()
        self.tabs.addTab(self.figures, "Figures")
        self.tabs.addTab(self.work, "List of work")
        column = QVBoxLayout(below)
        column.setContentsMargins(0, 4, 0, 0)
        column.addWidget(self.summary)
        column.addWidget(self.tabs, 1)
        parts = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        parts.addWidget(self.sides)
        parts.addWidget(below)
        parts.setStretchFactor(0, 1)
        parts.setSizes([500, 260])
        self.add(parts, 1)
        for each in self._savers:
            self.buttons.addButton(each, QDialogButtonBox.ButtonRole.ActionRole)

    def _choose(self, side: int, name: object) -> None:
        if name == self._names[1 - side]:
            self._names.reverse()
        self._names[side] = str(name)
        self._follow()

    def _follow(self) -> None:
        session, plan = self._session, self._session.committed
        names = option_names(plan)
        if not set(self._names) <= set(names):  # One was renamed or deleted.
            self.close()
            return
        for chooser, chosen in zip(self.choosers, self._names, strict=True):
            chooser.show_options(((name, name) for name in names), chosen)
        self.floor.show_options(reversed([(n, each.name) for n, each in enumerate(plan.floors)]), session.floor_index)
        self.kind.show_options(((kind.id, kind.name) for kind in MAP_KINDS.values()), session.map_kind)
        self.floor.setVisible(len(plan.floors) > 1)
        self.kind.setEnabled(not self.difference.isChecked())
        first, second = self._names
        if (asked := (first, second, self.difference.isChecked(), plan)) == self._asked:
            return
        if asked[:3] != self._asked[:3] and self.difference.isChecked():
            self.sides.show_difference(partial(_showing, second), difference_from_option(first))
        elif asked[:3] != self._asked[:3]:
            self.sides.show_both(partial(_showing, first), partial(_showing, second))
        self._asked = asked
        self._show(None)
        self._job.cancel()
        self._job.start(lambda progress: Comparison.of(plan, first, second))

    def _show(self, comparison: Comparison | None) -> None:
        self.comparison = comparison
        for each in (self.tabs, *self._savers):
            each.setEnabled(comparison is not None)
        if not comparison:
            self.summary.setText("Comparing…")
            return
        plan = comparison.after.plan
        self.summary.setText(" ".join([comparison.work_sentence(), *comparison.warnings()]))
        self.figures.setHeaderLabels(comparison.headers)
        self.figures.show_rows(comparison.rows())
        self.figures.setColumnWidth(1, (self.tabs.width() - self.figures.columnWidth(0)) // 2)
        self.work.show_rows([task_cells(plan, each) for each in comparison.work])
        self.work.setColumnHidden(2, len(plan.floors) == 1)

    def _go_to(self, index: int) -> None:
        assert self.comparison
        task = self.comparison.work[index]
        floor = task.access_point.floor
        x_m, y_m = zip(*((e.x_m, e.y_m) for e in (task.before, task.after) if e and e.floor == floor), strict=True)
        self._session.show_floor(floor)
        self.sides.left.map.fit(
            (min(x_m) - _AROUND_M, min(y_m) - _AROUND_M, max(x_m) + _AROUND_M, max(y_m) + _AROUND_M)
        )

    def _save(self, what: str, suffix: str) -> None:
        def wrote(paths: list[Path]) -> None:
            self._session.said.emit(f"Wrote {paths[0]}")

        comparison, kind = self.comparison, MAP_KINDS[self._session.map_kind]
        name = f"{self._session.committed.name} {what}"
        if comparison and (path := file_to_save(self, f"Save the {what}", name, suffix[1:].upper(), suffix)):
            Waiting(
                self, "Exporting", lambda progress: export_comparison(comparison, path, kind, None, progress), wrote
            )


def _showing(name: str, plan: Plan) -> Plan:
    """The maps hear that an option has gone before the dialog does."""
    return switched(plan, name) if name in option_names(plan) else plan
