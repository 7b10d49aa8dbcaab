"""When Planner itself fails, the work is kept, and a report can be copied that holds none of it."""

import os
import subprocess
import sys
import threading
from importlib.metadata import version
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QPlainTextEdit

import planner
from planner.gui.failures.crashes import recording_crashes, take_last_crash
from planner.gui.failures.dialog import FailureDialog
from planner.gui.failures.handling import FailureHandler, log_path, tell_of_the_last_crash
from planner.gui.failures.report import error_report
from tests.plans import sealed_rooms

SECRET = "Acme boardroom"


@pytest.fixture
def watched(user, monkeypatch):
    monkeypatch.setattr(sys, "excepthook", sys.excepthook)
    monkeypatch.setattr(threading, "excepthook", threading.excepthook)
    user.start(sealed_rooms(2))
    user.handler = FailureHandler(user.window, user.window.autosave)
    return user


def look_up_a_room(*arguments):
    return {}[SECRET]


def test_a_failing_click_keeps_the_work_and_one_button_copies_a_report_without_the_plan(watched, monkeypatch):
    watched.handler.install()
    watched.keys("A")
    watched.click((2, 3))
    monkeypatch.setattr("planner.gui.tools.access_point.placed_by_hand", look_up_a_room)
    QTimer.singleShot(0, lambda: watched.press((9, 3)))  # From the event loop, as a real click comes.
    dialog = watched.dialog(FailureDialog)
    assert "unsaved changes are kept" in dialog.outcome.text()
    assert planner.load(watched.window.autosave.slot.copy) == watched.plan != sealed_rooms(2)
    watched.push("Copy the report", dialog)
    report = QApplication.clipboard().text()
    assert report == dialog.findChild(QPlainTextEdit).toPlainText()
    for wanted in (f"Planner {version('planner')}", f"numpy {version('numpy')}", "gui.tools.access_point", "KeyError"):
        assert wanted in report
    assert not [each for each in (SECRET, str(Path(__file__).parents[2])) if each in report]
    assert SECRET in log_path().read_text("utf-8")


def test_a_failure_on_another_thread_is_told_and_so_is_a_copy_that_could_not_be_kept(watched, monkeypatch):
    watched.handler.install()
    monkeypatch.setattr(watched.window.autosave, "save_now", look_up_a_room)
    threading.Thread(target=look_up_a_room).start()
    assert "Save it now" in watched.dialog(FailureDialog).outcome.text()


def test_a_report_gives_each_cause_and_no_files_name(tmp_path):
    def open_a_plan():
        try:
            (tmp_path / SECRET).read_bytes()
        except OSError as error:
            raise ValueError(SECRET) from error

    with pytest.raises(ValueError, match=SECRET) as caught:
        open_a_plan()
    report = error_report(caught.value)
    assert report.index("FileNotFoundError: No such file or directory") < report.index("\nValueError\n")
    assert (SECRET in report, tmp_path.name in report) == (False, False)


CRASHING = """
import faulthandler, sys
from PySide6.QtCore import QStandardPaths
from planner.gui.failures.crashes import recording_crashes

def drag_a_wall():
    faulthandler._sigsegv()

QStandardPaths.writableLocation = lambda kind: sys.argv[1]
with recording_crashes():
    drag_a_wall()
"""


def test_a_crash_is_told_once_at_the_next_start_without_the_folders(user, tmp_path):
    (script := tmp_path / "crashing.py").write_text(CRASHING)
    assert subprocess.run([sys.executable, script, tmp_path / "data"], capture_output=True, check=False).returncode
    seen = []
    user.when(FailureDialog, lambda shown: (seen.append(shown.findChild(QPlainTextEdit).toPlainText()), shown.reject()))
    tell_of_the_last_crash(user.window)
    assert 'File "crashing.py", line 7 in drag_a_wall' in seen[0]
    assert (tmp_path.name in seen[0], take_last_crash()) == (False, "")


def test_a_window_that_is_still_open_or_closed_well_is_no_crash(user, tmp_path, monkeypatch):
    monkeypatch.setattr("faulthandler.enable", lambda file: os.write(file.fileno(), b"An exception that was handled"))
    monkeypatch.setattr("faulthandler.disable", lambda: None)
    with recording_crashes():
        assert take_last_crash() == ""
    assert list((tmp_path / "data" / "crashes").iterdir()) == []
