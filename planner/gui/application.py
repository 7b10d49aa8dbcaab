"""Start the window."""

import gc
import sys
from pathlib import Path

from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from planner.bundled import bundled_folder
from planner.gui.first_start import when_kernels_are_built
from planner.gui.mishaps import Mishaps
from planner.gui.window import MainWindow

# Compiling holds Python's lock in long stretches. Handing it over sooner keeps the window alive meanwhile.
_SWITCH_INTERVAL_S = 0.0005


def prepare(application: QApplication) -> None:
    application.setOrganizationName("Planner")
    application.setApplicationName("Planner")
    application.setStyle("Fusion")
    application.setWindowIcon(QIcon(str(bundled_folder("resources") / "icon.svg")))
    sys.setswitchinterval(_SWITCH_INTERVAL_S)
    gc.freeze()  # The libraries never go, and looking through them would stall a drag.


def run(path: Path | None, option: str | None = None) -> int:
    application = QApplication(["planner"])
    prepare(application)
    window = MainWindow()
    sys.excepthook = Mishaps(window, window.autosave).report
    window.show()

    def begin() -> None:
        if not window.autosave.offer_recovery() and path:
            window.files.open(path, option=option)

    when_kernels_are_built(window, begin)
    return application.exec()
