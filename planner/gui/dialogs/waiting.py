"""Progress and Cancel for a long job."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QVBoxLayout, QWidget

from planner.gui.state.background import Job
from planner.gui.widgets.basics import button, label, row, tell
from planner.progress import Progress

_SHOW_AFTER_MS = 150


class Waiting(QDialog):
    """Runs `work` at once, and shows itself only if that takes long enough to notice."""

    def __init__(
        self, parent: QWidget, title: str, work: Callable[[Progress], Any], done: Callable[[Any], object]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setWindowModality(Qt.WindowModality.WindowModal)
        self.setMinimumWidth(380)
        self._step, self._bar = label(f"{title}…"), QProgressBar(maximum=0, textVisible=False)
        layout = QVBoxLayout(self)
        for widget in (self._step, self._bar, row(None, button("Cancel", self.reject))):
            layout.addWidget(widget)
        self._timer = QTimer(self, singleShot=True, interval=_SHOW_AFTER_MS)
        self._timer.timeout.connect(self.show)
        self.job = Job(self)
        self.job.progressed.connect(self._progress)
        self.job.ended.connect(self._end)
        self.job.done.connect(done)
        self.job.refused.connect(lambda message: tell(parent, title, message))
        self.rejected.connect(self.job.cancel)
        self._timer.start()
        self.job.start(work)

    def _progress(self, share: float, step: str) -> None:
        self._bar.setMaximum(1000)
        self._bar.setValue(round(1000 * share))
        self._step.setText(step)

    def _end(self) -> None:
        self._timer.stop()
        self.hide()
        self.deleteLater()
