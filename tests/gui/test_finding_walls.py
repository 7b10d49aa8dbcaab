import json
import zipfile

import pytest
from msgspec.structs import replace
from PIL import Image
from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox

from planner.gui.dialogs.choose_page import ChoosePage
from planner.gui.dialogs.dialog import Dialog
from planner.gui.importing.corners import CornersDialog
from planner.gui.importing.dialog import ImportDialog
from planner.plan.building import Floor, Underlay
from planner.plan.document import Plan
from planner.plan.network import AccessPoint
from planner.plan.regions import bounds_around_m
from tests.flats import as_bytes, flat_content, flat_picture, pdf, photographed
from tests.gui.driver import LEFT
from tests.gui.test_import_dialog import finish, opened
from tests.pdfs import page_texts
from tests.plans import box, one_floor


def give_length(user, dialog, start, end, length):
    """The ends are shares of the picture, to the right and down."""

    def answer():
        asked = QApplication.activeModalWidget()
        QTest.keyClicks(user.field("True length", asked), length)
        user.push("Set scale", asked)

    floor = dialog.plan.floors[0]
    first, second = (dialog.preview.view.to_px(floor.underlay.point_at(*each)).toPoint() for each in (start, end))
    QTest.mouseClick(dialog.preview, LEFT, pos=first)
    QTimer.singleShot(0, answer)
    QTest.mouseClick(dialog.preview, LEFT, pos=second)


def extent_m(walls):
    x0, y0, x1, y1 = bounds_around_m([end for wall in walls for end in (wall.start_m, wall.end_m)])
    return x1 - x0, y1 - y0


def test_a_picture_goes_to_a_report_with_one_length_and_no_wall_drawn(user, tmp_path):
    flat_picture().save(tmp_path / "flat.png")
    dialog = opened(user, tmp_path / "flat.png")
    assert dialog.plan.floors[0].walls  # They show while the words are still read.
    user.until(dialog.go.isEnabled)
    assert ("estimate" in dialog.warning.text(), "m² to cover" in dialog.summary.text()) == (True, True)
    give_length(user, dialog, (2 / 16, 10 / 12), (14 / 16, 10 / 12), "12 m")
    user.choose("Outer walls", "Light wall", dialog)
    finish(user, dialog)
    assert extent_m(user.walls) == pytest.approx((12, 8), abs=0.15)
    assert [wall.material for wall in user.walls if wall.thickness_m > 0.2] == ["light-wall"] * 4
    assert user.settle().warnings == []
    user.push("Suggest")
    user.until(lambda: user.window.suggesting.answer)
    user.push("Accept")
    user.when(Dialog, lambda asked: (user.will_choose_file(tmp_path / "flat.pdf"), asked.go.click()))
    user.push("Report")
    user.until((tmp_path / "flat.pdf").exists)
    assert "access point" in page_texts(tmp_path / "flat.pdf")[1]


def test_a_photographs_corners_are_dragged_onto_the_sheets(user, tmp_path):
    photo, place = photographed(flat_picture())
    photo.save(tmp_path / "photo.jpg", quality=90)
    dialog = opened(user, tmp_path / "photo.jpg")

    def straighten(act):
        user.push("Straighten a photo", dialog)
        act(user.dialog(CornersDialog))
        user.until(dialog.go.isEnabled)
        return dialog.plan.floors[0]

    def drag_corners(asked):
        view = asked.picture.view
        for start, end in zip(list(asked.picture.corners), [(0, 600), (800, 600), (800, 0), (0, 0)], strict=True):
            QTest.mousePress(asked.picture, LEFT, pos=view.to_px(start).toPoint())
            QTest.mouseMove(asked.picture, view.to_px(place(*end)).toPoint())
            QTest.mouseRelease(asked.picture, LEFT, pos=view.to_px(place(*end)).toPoint())
        user.push("Straighten", asked)

    assert dialog.plan.floors[0].homography
    assert straighten(lambda asked: user.push("Leave it as it was taken", asked)).homography is None
    width_m, depth_m = extent_m(straighten(drag_corners).walls)
    assert width_m / depth_m == pytest.approx(12 / 8, rel=0.03)


def test_the_report_is_not_offered_under_the_name_of_the_architects_pdf(user):
    user.start(replace(one_floor(*box(9, 9), access_points=(AccessPoint("A", 5.0, 5.0, 2.9),)), name="site"))
    offered = []

    def look(chooser):
        offered.append(chooser.findChild(QLineEdit, "fileNameEdit").text())
        chooser.reject()

    user.when(Dialog, lambda asked: (user.when(QFileDialog, look), asked.go.click()))
    user.push("Report")
    assert offered == ["site Wi-Fi report.pdf"]


def test_an_estimated_scale_is_still_said_after_the_import(user, tmp_path):
    flat_picture().save(tmp_path / "flat.png")
    finish(user, opened(user, tmp_path / "flat.png"))
    assert "estimate" in user.settle().warnings[0]


def test_a_picture_with_no_plan_can_still_be_traced(user, tmp_path):
    Image.new("L", (300, 200), 255).save(tmp_path / "blank.png")
    dialog = opened(user, tmp_path / "blank.png")
    assert ("it is blank" in dialog.warning.text(), dialog.go.isEnabled()) == (True, False)
    user.push("Only trace it", dialog)
    assert (user.walls, user.session.floor.underlay.scaled) == ((), False)


def test_every_page_is_a_floor_and_one_is_skipped(user, tmp_path):
    (tmp_path / "set.pdf").write_bytes(pdf(flat_content(), "", flat_content()))
    user.when(ChoosePage, lambda asked: (user.push("Every page is a floor", asked), user.push("Use every page", asked)))
    finish(user, opened(user, tmp_path / "set.pdf"))
    user.push("Skip this page", user.dialog(ImportDialog))
    finish(user, user.dialog(ImportDialog))
    user.until(lambda: len(user.plan.floors) == 2)
    assert [extent_m(floor.walls) for floor in user.plan.floors] == [pytest.approx((12, 8), abs=0.01)] * 2


@pytest.mark.parametrize("source", ["moved and turned", "Ekahau"])
def test_walls_are_found_in_a_picture_that_a_plan_has(user, tmp_path, source):
    underlay = Underlay(as_bytes(flat_picture()), (8.0, 6.0), 16.0, 12.0, (800, 600))
    if source == "Ekahau":
        write_ekahau(tmp_path / "site.esx", underlay.image)
        user.window.files.open(tmp_path / "site.esx")
        user.push("OK", user.dialog(QMessageBox))
    else:
        user.start(Plan(floors=(Floor(underlay=replace(underlay, centre_m=(50.0, 20.0), rotation_deg=90.0)),)))
    before = user.session.floor.underlay
    user.menu("Find walls in the picture")
    user.until((dialog := user.dialog(ImportDialog)).go.isEnabled)
    user.push("Add the walls", dialog)
    corners_m = [before.point_at(2 / 16, 2 / 12), before.point_at(14 / 16, 10 / 12)]
    ends_m = [end for wall in user.walls for end in (wall.start_m, wall.end_m)]
    assert bounds_around_m(ends_m) == pytest.approx(bounds_around_m(corners_m), abs=0.1)
    assert user.session.floor.underlay == before
    user.keys("Ctrl+Z")
    assert user.walls == ()


def write_ekahau(path, image):
    floor = {"id": "f", "name": "Ground", "width": 800, "height": 600, "metersPerUnit": 0.02, "imageId": "i"}
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("floorPlans.json", json.dumps({"floorPlans": [floor]}))
        archive.writestr("image-i", image)
