import sys

import pytest
from PySide6.QtWidgets import QMessageBox

from planner.formats.ifc import dependency
from planner.gui.dialogs.waiting import Waiting
from planner.plan.building import Floor
from planner.plan.document import Plan
from tests.gui.test_floors_and_pictures import drop
from tests.modelling import Modelling


@pytest.fixture
def house(tmp_path):
    model = Modelling(tmp_path / "house.ifc").house()
    model.add("IfcWall")  # It has no shape, which earns a warning.
    return model.save()


def names(user):
    return [floor.name for floor in user.plan.floors]


def test_a_model_opens_with_its_warnings(user, house):
    user.will_choose_file(house)
    user.push("Open a drawing, picture or project")
    user.begin()
    box = user.dialog(QMessageBox)
    assert "IfcWall (1)" in box.text()
    assert "Ground (3 m), Upper (3.2 m)" in box.detailedText()
    assert (names(user), user.session.path) == (["Ground", "Upper"], None)
    assert user.plan.brief == "office"


def test_a_model_adds_floors_as_one_step(user, house):
    user.start(Plan(floors=(Floor("Cellar"),)))
    user.will_choose_file(house)
    user.menu("Add floors from drawings")
    box = user.dialog(QMessageBox)
    assert (names(user), box.text()[:10]) == (["Cellar", "Ground", "Upper"], "house.ifc:")
    user.push("OK", box)
    user.keys("Ctrl+Z")
    assert names(user) == ["Cellar"]


def test_a_dropped_model_can_be_cancelled(user, house, monkeypatch):
    def endless(text, progress):
        while True:
            progress(0.5, "Reading the model")

    monkeypatch.setattr("planner.formats.ifc.importer.read_model", endless)
    user.start(Plan(floors=(Floor("Cellar"),)))
    drop(user, house)
    user.begin()
    waiting, ended = user.dialog(Waiting), []
    waiting.job.ended.connect(lambda: ended.append(True))
    user.push("Cancel", waiting)
    user.until(lambda: ended)
    assert names(user) == ["Cellar"]


@pytest.mark.parametrize("works", [True, False])
def test_the_reader_is_fetched_on_first_need(user, house, tmp_path, monkeypatch, works):
    mark = tmp_path / "installed"
    pip = f"open({str(mark)!r}, 'w')" if works else "raise SystemExit('ERROR: no network')"
    monkeypatch.setattr(dependency, "is_installed", mark.exists)
    monkeypatch.setattr(dependency, "can_fetch", lambda: True)
    monkeypatch.setattr(dependency, "install_command", lambda: [sys.executable, "-c", pip])
    user.when(QMessageBox, lambda box: user.push("Yes", box))
    drop(user, house)
    user.begin()
    user.until(
        lambda: [k for k in user.window.findChildren(QMessageBox) if k.isVisible() and "Fetch it" not in k.text()]
    )
    assert ("no network" in user.dialog(QMessageBox).text(), "Upper" in names(user)) == (not works, works)
