"""Qt for painting when there is no window."""

import sys
from functools import cache

from PySide6.QtGui import QFontDatabase, QGuiApplication

from planner.errors import InputError


@cache
def ensure_qt() -> object:
    # Linux may have no display. On Windows and macOS only the native platform finds the system's fonts.
    platform = ["-platform", "offscreen"] if sys.platform not in ("win32", "darwin") else []
    application = QGuiApplication.instance() or QGuiApplication(["planner", *platform])
    if not QFontDatabase.families():
        raise InputError("no font is installed, so text cannot be drawn: install one, such as fonts-dejavu-core")
    return application
