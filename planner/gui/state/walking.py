"""Scans at the places that the user clicks, off the GUI thread."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from planner.gui.state.background import Job
from planner.gui.state.session import Session
from planner.plan.document import Plan
from planner.plan.values import Point
from planner.progress import Progress
from planner.wording import counted

if TYPE_CHECKING:
    from planner.survey.scanning.listening import Heard


class Walking(QObject):
    changed = Signal()
    refused = Signal(str)

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self._session = session
        self.place: tuple[int, Point] | None = None  # While it is being scanned and recorded.
        self.step = ""
        self._scanning, self._recording = Job(self), Job(self)
        self._scanning.progressed.connect(lambda share, step: self._show(self.place, step))
        self._scanning.done.connect(self._record)
        self._recording.done.connect(self._commit)
        for job in (self._scanning, self._recording):
            job.refused.connect(self._refuse)

    def scan_at(self, point_m: Point, scans: int) -> None:
        def work(progress: Progress) -> "Heard":
            from planner.survey.scanning.listening import listen

            return listen(scans, progress)

        if self.place:
            self._session.said.emit("Stand still until this scan is done. Esc cancels it.")
            return
        self._show((self._session.floor_index, point_m), "Scanning")
        self._scanning.start(work)

    def cancel(self) -> bool:
        was_busy = self.place is not None
        self._scanning.cancel()
        self._recording.cancel()
        self._show(None, "")
        return was_busy

    def _record(self, heard: "Heard") -> None:
        def work(_progress: Progress) -> tuple[Plan, Plan, "Heard"]:
            from planner.survey.walking.recording import with_scan

            return plan, with_scan(plan, *place, heard.sightings, self._session.stand), heard

        if self.place:
            plan, place = self._session.committed, self.place
            self._recording.start(work)

    def _commit(self, result: tuple[Plan, Plan, "Heard"]) -> None:
        before, plan, heard = result
        if before is not self._session.committed:  # It was edited meanwhile.
            self._record(heard)
            return
        self._show(None, "")
        self._session.edit("Add scan", plan)
        self._session.said.emit(
            " ".join([f"Heard {counted(len(plan.survey.scans[-1].levels), 'radio')}.", *heard.warnings])
        )

    def _refuse(self, message: str) -> None:
        self._show(None, "")
        self.refused.emit(message)

    def _show(self, place: tuple[int, Point] | None, step: str) -> None:
        self.place, self.step = place, step
        self.changed.emit()
