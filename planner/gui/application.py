"""Start the window."""

import gc
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from planner.bundled import bundled_folder
from planner.gui.failures.crashes import recording_crashes
from planner.gui.failures.handling import FailureHandler, tell_of_a_failed_start, tell_of_the_last_crash
from planner.gui.first_start import when_kernels_are_built
from planner.gui.state.garbage import collect_only_here
from planner.gui.window import MainWindow

# A worker holds Python's lock in long stretches. Handing it over sooner keeps the window alive meanwhile.
_SWITCH_INTERVAL_S = 0.0005


class Application(QApplication):
    file_given = Signal(Path)

    def event(self, event: QEvent) -> bool:
        """macOS sends a double-clicked file as an event, not as an argument."""
        if isinstance(event, QFileOpenEvent) and event.file():
            self.file_given.emit(Path(event.file()))
            return True
        return super().event(event)


def prepare(application: QApplication) -> None:
    application.setOrganizationName("Planner")
    application.setApplicationName("Planner")
    application.setStyle("Fusion")
    application.setWindowIcon(QIcon(str(bundled_folder("resources") / "icon.svg")))
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    gc.freeze()  # The libraries never go, and looking through them would stall a drag.
    collect_only_here(application)


def run(path: Path | None, option: str | None = None) -> int:
    application = Application(["planner"])
    prepare(application)
    with recording_crashes():
        try:
            window = MainWindow()
        except Exception as error:
            tell_of_a_failed_start(error)
            return 1
        FailureHandler(window, window.autosave).install()
        application.file_given.connect(window.files.open)
        window.show()

        def begin() -> None:
            tell_of_the_last_crash(window)
            if not window.autosave.offer_recovery() and path:
                window.files.open(path, option=option)

        when_kernels_are_built(window, begin)
        return application.exec()
