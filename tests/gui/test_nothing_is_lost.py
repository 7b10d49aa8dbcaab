import subprocess
import sys

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QMessageBox

import planner
from planner.gui.state.preferences import recent_files
from tests.plans import sealed_rooms

# A second process makes an edit, waits for the autosave, and dies without a chance to tidy up.
KILLED = """
import os, sys
from pathlib import Path
from PySide6.QtCore import QStandardPaths, QTimer
from PySide6.QtWidgets import QApplication, QWidget
from planner.gui.state.autosave import Autosave
from planner.gui.state.session import Session
from planner.plan.document import Plan

QStandardPaths.writableLocation = lambda kind: sys.argv[1]
application, session, window = QApplication([]), Session(), QWidget()
autosave = Autosave(session, window)
autosave.findChild(QTimer).setInterval(1)
session.open(Plan(), Path(sys.argv[2]))
session.edit("Rename", Plan("Half done"))
while not autosave.slot.copy.exists():
    application.processEvents()
os._exit(9)
"""


@pytest.fixture
def edited(user, tmp_path):
    planner.save(sealed_rooms(2), tmp_path / "a.plan.json")
    user.window.files.open(tmp_path / "a.plan.json")
    user.until(lambda: user.walls)
    user.keys("A")
    user.click((3, 3))
    return user


@pytest.mark.parametrize(("answer", "closes", "saved"), [("Cancel", False, 0), ("Discard", True, 0), ("Save", True, 1)])
def test_closing_asks_about_unsaved_work(edited, tmp_path, answer, closes, saved):
    edited.when(QMessageBox, lambda box: box.button(QMessageBox.StandardButton[answer]).click())
    assert edited.window.close() == closes
    assert len(planner.load(tmp_path / "a.plan.json").access_points) == saved


def test_a_save_that_fails_keeps_the_window_and_the_work(edited, tmp_path):
    edited.session.path = tmp_path / "unplugged" / "a.plan.json"
    edited.when(QMessageBox, lambda box: box.button(QMessageBox.StandardButton.Save).click())
    assert not edited.window.close()
    assert "folder does not exist" in edited.dialog(QMessageBox).text()
    assert not edited.session.undo_stack.isClean()


def test_work_comes_back_after_a_kill(user, tmp_path):
    command = [sys.executable, "-c", KILLED, tmp_path / "data", tmp_path / "é.plan.json"]
    assert subprocess.run(command, timeout=60).returncode == 9
    user.when(QMessageBox, lambda box: user.push("Recover", box))
    assert user.window.autosave.offer_recovery()
    assert (user.plan.name, user.session.path.name, user.session.undo_stack.isClean()) == (
        "Half done",
        "é.plan.json",
        False,
    )


def test_a_living_windows_copy_is_not_offered_and_goes_when_saved(edited, open_window):
    autosave = edited.window.autosave
    autosave.findChild(QTimer).start(1)
    edited.until(autosave.slot.copy.exists)
    assert not open_window().window.autosave.offer_recovery()
    edited.keys("Ctrl+S")
    edited.until(lambda: not autosave.slot.copy.exists())


def test_recent_files_and_the_look_are_remembered(edited, open_window, tmp_path):
    edited.keys("Ctrl+S", "G")
    edited.tab("Model")
    edited.push("Signal map marks every need that fails")
    edited.window.close()
    again = open_window()
    assert (recent_files(), again.session.look.mark_failing, again.session.look.grid) == (
        [tmp_path / "a.plan.json"],
        False,
        False,
    )
    again.push("a.plan.json")
    again.until(lambda: again.plan.access_points)
