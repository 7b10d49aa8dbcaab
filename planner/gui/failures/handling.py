"""An unexpected error keeps the work, goes in a log, and is told to the user once."""

import datetime
import platform
import sys
import threading
import traceback
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QWidget

from planner.errors import InputError
from planner.gui.failures.crashes import take_last_crash
from planner.gui.failures.dialog import FailureDialog
from planner.gui.failures.report import crash_report, error_report
from planner.gui.state.autosave import Autosave, data_folder
from planner.gui.widgets.basics import tell

_MAX_LOG_BYTES = 2_000_000


def log_path() -> Path:
    return data_folder() / "errors.log"


class FailureHandler(QObject):
    _failed = Signal(object)

    def __init__(self, window: QWidget, autosave: Autosave) -> None:
        super().__init__(window)
        self._window, self._autosave = window, autosave
        self._seen: set[str] = set()
        self._failed.connect(self._tell, Qt.ConnectionType.QueuedConnection)  # Never inside a paint, or off its thread.

    def install(self) -> None:
        """PySide calls `sys.excepthook` for whatever a slot or an event handler raises."""
        sys.excepthook = self._catch
        threading.excepthook = lambda caught: self._catch(*caught[:3])

    def _catch(self, _kind: type, error: BaseException | None, trace: TracebackType | None) -> None:
        place = "".join(traceback.format_tb(trace)[-1:])
        if isinstance(error, InputError):
            self._failed.emit(error)
        elif error is not None and place not in self._seen:  # An error in painting comes again with every frame.
            self._seen.add(place)
            _log(error)
            self._failed.emit(error)

    def _tell(self, error: BaseException) -> None:
        if isinstance(error, InputError):
            tell(self._window, "Planner", str(error))
            return
        try:
            kept = self._autosave.save_now()
            outcome = "Your plan is still open, and its unsaved changes are kept in case Planner has to close."
            outcome = outcome if kept else "You have no unsaved changes, so nothing is lost."
        except Exception:
            outcome = "Your plan is still open, but no copy of it could be kept. Save it now, under a new name."
        headline = "Something went wrong inside Planner"
        FailureDialog(self._window, headline, outcome, error_report(error)).show_over()


def tell_of_a_failed_start(error: BaseException) -> None:
    _log(error)
    FailureDialog(None, "Planner could not start", "Your files have not been changed.", error_report(error)).ask()


def tell_of_the_last_crash(window: QWidget) -> None:
    if dump := take_last_crash():
        outcome = "If there were unsaved changes, Planner offers them back when you close this."
        FailureDialog(window, "Planner stopped unexpectedly last time", outcome, crash_report(dump)).ask()


def _log(error: BaseException) -> None:
    """In full, as the log stays on this computer."""
    text, path = "".join(traceback.format_exception(error)), log_path()
    print(text, file=sys.stderr)
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        full = path.exists() and path.stat().st_size > _MAX_LOG_BYTES
        with path.open("w" if full else "a", encoding="utf-8", errors="replace") as log:
            when = f"{datetime.datetime.now():%Y-%m-%d %H:%M:%S}"
            log.write(f"--- {when}, Planner {version('planner')}, {platform.platform()}\n{text}")
