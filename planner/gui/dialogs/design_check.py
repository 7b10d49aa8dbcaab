"""What is wrong with the design. It stays open beside the plan, and follows every edit."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from planner.gui.dialogs.dialog import Dialog
from planner.gui.state.background import Job
from planner.gui.state.session import Session
from planner.gui.widgets.basics import button_for, label, row, sentence
from planner.gui.widgets.table import Table
from planner.plan.document import Plan
from planner.plan.selection import Item
from planner.progress import Progress
from planner.wording import counted

if TYPE_CHECKING:
    from planner.placement.review import Finding


class DesignCheckDialog(Dialog):
    manual_page = "placement#the-design-check"

    def __init__(self, parent: QWidget, session: Session, fix: QAction, channels: QAction) -> None:
        super().__init__(parent, "Design check")
        self._session = session
        self._checked: Plan | None = None
        self.findings: list[Finding] = []
        self.summary, self.table = label(wrap=True), Table("Finding", "Floor", "What is wrong")
        self.add(self.summary)
        self.add(self.table, 1)
        self.add(row(button_for(fix, "Fix the gaps"), button_for(channels, "Assign channels…"), None))
        self._job = Job(self)
        self._job.done.connect(self._show)
        self._job.refused.connect(lambda message: self.summary.setText(sentence(message)))
        self.finished.connect(self._job.cancel)
        self.table.chosen.connect(self._go_to)
        session.changed.connect(self._check)
        self._check()
        self.resize(700, 340)

    def _check(self) -> None:
        def work(progress: Progress) -> list["Finding"]:
            from planner.placement.review import review

            return review(plan, progress)

        if (plan := self._session.committed) is not self._checked:
            self._checked = plan
            self.summary.setText("Checking…")
            self.table.setEnabled(False)  # Its rows count the access points of the plan before.
            self._job.cancel()
            self._job.start(work)

    def _show(self, findings: list["Finding"]) -> None:
        from planner.placement.review import KIND_NAMES

        plan, self.findings = self._session.committed, findings
        self.table.show_rows([(KIND_NAMES[each.kind], plan.floors[each.floor].name, each.text) for each in findings])
        self.table.setColumnHidden(1, len(plan.floors) == 1)
        self.table.setEnabled(True)
        nothing = "Nothing is wrong." if plan.access_points else "There are no access points to check."
        self.summary.setText(f"{counted(len(findings), 'finding')}. Click one to go to it." if findings else nothing)

    def _go_to(self, index: int) -> None:
        finding = self.findings[index]
        first = frozenset(Item("access_points", each) for each in finding.access_points[:1])
        self._session.show_place(finding.floor, finding.point_m, first)
