"""Work off the GUI thread, with the outcome delivered back on it."""

import threading
import time
from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from planner.errors import Cancelled, InputError
from planner.gui.state.garbage import hold_until_ended
from planner.progress import Progress

_REPORT_EVERY_S = 0.05


class Job(QObject):
    """Runs one piece of work at a time. Of those asked for meanwhile, only the newest runs next.

    So results arrive in the order asked, and an old one never replaces a newer one.
    """

    progressed = Signal(float, str)
    done = Signal(object)
    refused = Signal(str)
    ended = Signal()  # After any outcome, a cancellation too.
    _posted = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.busy = False
        self._next: Callable[[Progress], Any] | None = None
        self._cancelled = threading.Event()
        self._reported_at = 0.0
        self._posted.connect(self._call, Qt.ConnectionType.QueuedConnection)

    def start(self, work: Callable[[Progress], Any]) -> None:
        self._next = work
        if not self.busy:
            self._start_next()

    def cancel(self) -> None:
        """The work stops at its next report of progress, and its result is dropped."""
        self._next = None
        self._cancelled.set()

    def post(self, call: Callable[[], object]) -> None:
        """From the worker: run this on the GUI thread."""
        try:
            self._posted.emit(call)
        except RuntimeError:  # The window has gone.
            self._cancelled.set()

    def _call(self, call: Callable[[], object]) -> None:
        call()

    def _start_next(self) -> None:
        work, self._next, self.busy = self._next, None, True
        self._cancelled.clear()
        thread = threading.Thread(target=self._run, args=(work,), daemon=True)
        thread.start()
        hold_until_ended(thread, self, work)

    def _run(self, work: Callable[[Progress], Any]) -> None:
        result, error = None, None
        try:
            result = work(self._report)
        except Exception as raised:
            error = raised
        self.post(partial(self._finish, result, error))

    def _report(self, share: float, step: str) -> None:
        if self._cancelled.is_set():
            raise Cancelled
        if time.monotonic() - self._reported_at > _REPORT_EVERY_S:
            self._reported_at = time.monotonic()
            self.post(lambda: self.progressed.emit(share, step))

    def _finish(self, result: object, error: Exception | None) -> None:
        dropped, self.busy = self._cancelled.is_set(), False
        if self._next:
            self._start_next()
        self.ended.emit()
        if dropped:
            return
        if error is None:
            self.done.emit(result)
        elif isinstance(error, InputError):
            self.refused.emit(str(error))
        elif isinstance(error, MemoryError):
            self.refused.emit("There is not enough memory for this: use larger cells or a smaller plan.")
        else:
            raise error
