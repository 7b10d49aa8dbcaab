"""An unexpected error keeps the work, goes in a log, and is told to the user once."""

import datetime
import platform
import sys
import traceback
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget

from planner.errors import InputError
from planner.gui.state.autosave import Autosave, data_folder
from planner.gui.widgets.basics import tell

_MAX_LOG_BYTES = 2_000_000


def log_path() -> Path:
    return data_folder() / "errors.log"


class Mishaps(QObject):
    def __init__(self, window: QWidget, autosave: Autosave) -> None:
        super().__init__(window)
        self._window, self._autosave = window, autosave
        self._seen: set[str] = set()

    def report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        """As `sys.excepthook`, which PySide calls for whatever a slot or an event handler raises."""
        if isinstance(error, InputError):
            self._tell("Planner", str(error))
            return
        text, place = "".join(traceback.format_exception(kind, error, trace)), "".join(traceback.format_tb(trace)[-1:])
        if place in self._seen:  # An error in painting comes again with every frame.
            return
        self._seen.add(place)
        print(text, file=sys.stderr)
        logged = kept = False
        with suppress(OSError):
            when = f"{datetime.datetime.now():%Y-%m-%d %H:%M:%S}"
            _append(f"--- {when}, Planner {version('planner')}, {platform.platform()}\n{text}")
            logged = True
        with suppress(Exception):
            self._autosave.save_now()
            kept = True
        message = (
            "Something went wrong inside Planner. Your plan is still open" + ", and a copy is kept for recovery" * kept
        )
        self._tell("An unexpected error", message + f".\n\nThe details are in {log_path()}" * logged, text)

    def _tell(self, title: str, message: str, detail: str = "") -> None:
        QTimer.singleShot(0, self, lambda: tell(self._window, title, message, detail))  # Never from inside a paint.


def _append(entry: str) -> None:
    path = log_path()
    path.parent.mkdir(parents=True, exist_ok=True)
    full = path.exists() and path.stat().st_size > _MAX_LOG_BYTES
    with path.open("w" if full else "a", encoding="utf-8", errors="replace") as log:
        log.write(entry)
