"""The start of the window with no compiled kernels, and files that a double click can open."""

import threading

import pytest
from PySide6.QtWidgets import QFileDialog

import planner
from planner.gui import first_start
from planner.gui.dialogs.waiting import Waiting
from tests.plans import sealed_rooms


@pytest.mark.parametrize("cancelled", [False, True])
def test_the_window_lives_while_kernels_are_built_and_then_goes_on(user, monkeypatch, cancelled):
    finished, begun = threading.Event(), []

    def build(progress):
        while not finished.wait(0.01):
            progress(0.5, "")

    monkeypatch.setattr(first_start, "are_built", lambda: False)
    monkeypatch.setattr(first_start, "build_for_this_computer", build)
    first_start.when_kernels_are_built(user.window, lambda: begun.append(True))
    dialog = user.dialog(Waiting)
    assert not begun
    user.push("Cancel", dialog) if cancelled else finished.set()
    user.until(lambda: begun)
    assert begun == [True]


def test_the_bundled_application_saves_under_an_ending_that_a_double_click_opens(user, monkeypatch, tmp_path):
    monkeypatch.setattr("sys.frozen", True, raising=False)
    user.start(sealed_rooms(2))
    for typed, saved in (("site", "site.plan"), ("old.plan.json", "old.plan.json")):
        user.will_choose_file(tmp_path / typed)
        user.menu("Save as")
        user.until(lambda: not user.window.findChildren(QFileDialog))
        assert planner.load(tmp_path / saved) == sealed_rooms(2)
