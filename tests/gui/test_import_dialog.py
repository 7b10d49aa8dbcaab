import ezdxf
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from planner.gui.dialogs.dialog import Dialog
from planner.gui.importing.dialog import ImportDialog
from planner.plan.regions import floor_bounds_m
from tests.gui.driver import LEFT
from tests.plans import rectangle


def drawing(path, x=0, layer="WALLS"):
    """A 20 × 10 m single-line building with two partitions, and a screen on a furniture layer."""
    document = ezdxf.new(units=6)
    space = document.modelspace()
    space.add_lwpolyline(rectangle(x, 0, x + 20, 10), close=True, dxfattribs={"layer": layer})
    for at, name in ((6, layer), (11, layer), (15, "FURNITURE")):
        space.add_line((x + at, 0), (x + at, 10), dxfattribs={"layer": name})
    document.saveas(path)
    return path


def opened(user, *paths):
    user.window.files.open(*paths)
    return user.dialog(ImportDialog)


def drag(dialog, start_m, end_m):
    start, end = (dialog.preview.view.to_px(point_m).toPoint() for point_m in (start_m, end_m))
    QTest.mousePress(dialog.preview, LEFT, pos=start)
    QTest.mouseRelease(dialog.preview, LEFT, pos=end)


def finish(user, dialog):
    user.until(dialog.go.isEnabled)
    user.push("Import", dialog)


def test_a_layer_gets_a_role_and_a_material_and_the_lines_stay_behind(user, tmp_path):
    dialog = opened(user, drawing(tmp_path / "a.dxf"))
    assert dialog.summary.text() == "1 floor: 6 walls, 0 doors, 0 windows, 3 rooms; 200 m² to cover"
    role, material = dialog.layers.choosers["FURNITURE"]
    user.choose(role, "Wall")
    user.until(material.isEnabled)
    user.choose(material, "Shelving")
    finish(user, dialog)
    assert [wall.start_m[0] for wall in user.walls if wall.material == "shelving"] == [15]
    assert len(user.session.floor.linework.segments()) == 7
    assert not user.session.undo_stack.isClean()


def test_two_points_and_a_length_settle_the_unit(user, tmp_path):
    dialog = opened(user, drawing(tmp_path / "a.dxf"))
    user.push("Check a length", dialog)

    def answer(question):
        QTest.keyClicks(user.field("True length", question), "20 ft")
        QTest.keyClick(question, Qt.Key.Key_Return)

    user.when(Dialog, answer)
    drag(dialog, (0, 5), (20.2, 5))
    user.until(dialog.go.isEnabled)
    assert dialog.unit.currentText() == "Feet"
    finish(user, dialog)
    assert floor_bounds_m(user.plan, 0) == pytest.approx((0, 0, 6.096, 3.048))


def test_a_crop_leaves_the_rest_out(user, tmp_path):
    dialog = opened(user, drawing(tmp_path / "a.dxf"))
    user.push("Crop", dialog)
    drag(dialog, (-0.5, -0.5), (8, 10.5))
    finish(user, dialog)
    assert floor_bounds_m(user.plan, 0) == pytest.approx((0, 0, 8, 10), abs=0.1)


def test_with_no_wall_layer_there_is_nothing_to_import_until_one_is_chosen(user, tmp_path):
    dialog = opened(user, drawing(tmp_path / "a.dxf", layer="FURNITURE"))
    assert not dialog.go.isEnabled()
    user.choose(dialog.layers.choosers["FURNITURE"][0], "Wall")
    finish(user, dialog)
    assert len(user.walls) == 7


def test_several_files_become_aligned_floors_in_the_order_of_their_names(user, tmp_path):
    finish(user, opened(user, drawing(tmp_path / "level 10.dxf", x=130), drawing(tmp_path / "level 9.dxf")))
    finish(user, user.dialog(ImportDialog))
    user.until(lambda: user.walls)
    assert [floor_bounds_m(user.plan, index) for index in (0, 1)] == [pytest.approx((0, 0, 20, 10), abs=0.01)] * 2
    assert (user.plan.floors[1].name, user.plan.floors[1].origin_m) == ("level 10", pytest.approx((130, 0), abs=0.01))
