"""Notices when an edit shrinks the area to cover."""

from PySide6.QtCore import QObject, QTimer, Signal

from planner.gui.state.background import Job
from planner.gui.state.session import Session
from planner.plan.left_out import AreaToCover, Shrinking, shrinking
from planner.progress import Progress

_AFTER_THE_MAP_MS = 150  # The map finds the same outlines, and should not have to share the processor for that.


class AreaWatch(QObject):
    changed = Signal()

    def __init__(self, session: Session, parent: QObject) -> None:
        super().__init__(parent)
        self.session, self.job = session, Job(self)
        self.shrinking: Shrinking | None = None
        self._judged = session.committed
        self._pause = QTimer(self, singleShot=True, interval=_AFTER_THE_MAP_MS)
        self._pause.timeout.connect(self._start)
        self.job.done.connect(self._take)
        session.opened.connect(self._begin)
        session.history_changed.connect(self._pause.start)

    @property
    def busy(self) -> bool:
        return self._pause.isActive() or self.job.busy

    def dismiss(self) -> None:
        self.shrinking = None
        self.changed.emit()

    def _begin(self) -> None:
        self.job.cancel()
        self._judged = self.session.committed
        self.dismiss()

    def _start(self) -> None:
        if self.job.busy:
            self._pause.start()
            return
        before, after = self._judged, self.session.committed
        self._judged = after

        def compare(_progress: Progress) -> tuple[bool, Shrinking | None]:
            areas = AreaToCover.of(before), AreaToCover.of(after)
            return areas[0].differs_from(areas[1]), shrinking(*areas)

        if after.floors is not before.floors:
            self.job.start(compare)

    def _take(self, outcome: tuple[bool, Shrinking | None]) -> None:
        """A notice stays until it is dismissed, or until the area changes again."""
        has_changed, found = outcome
        if has_changed:
            self.shrinking = found
            self.changed.emit()
