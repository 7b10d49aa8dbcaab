import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QImage, QPainter, QPdfWriter
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

import planner
from planner.gui.comparing.models import CompareModelsDialog
from planner.gui.dialogs.choose_page import ChoosePage
from planner.gui.dialogs.dialog import Dialog
from planner.gui.dialogs.materials import MaterialsDialog
from planner.plan.building import Floor, Wall
from planner.plan.document import Plan
from planner.plan.network import AccessPoint
from planner.render.underlay import decoded
from tests.gui.driver import LEFT, PLAIN, SHIFT
from tests.plans import box, one_floor, rectangle, ring


def scan(path):
    """600 × 400 pixels, with a room from (100, 100) to (500, 300)."""
    image = QImage(600, 400, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    with QPainter(image) as painter:
        painter.drawRect(100, 100, 400, 200)
    image.save(str(path))
    return path


def drop(user, path):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path))])
    copy = Qt.DropAction.CopyAction
    for event in (
        QDragEnterEvent(QPoint(9, 9), copy, data, LEFT, PLAIN),
        QDropEvent(QPointF(9, 9), copy, data, LEFT, PLAIN),
    ):
        QApplication.sendEvent(user.window, event)


def set_scale(user, start, end, length):
    def answer(dialog):
        QTest.keyClicks(user.field("True length", dialog), length)
        user.push("Set scale", dialog)

    user.when(Dialog, answer)
    user.click(*(user.session.floor.underlay.point_at(*share) for share in (start, end)))


@pytest.mark.parametrize("name", ["scan.png", "scan.JPG"])
def test_a_dropped_picture_is_scaled_moved_turned_and_stored(user, tmp_path, name):
    user.start(Plan())
    drop(user, scan(tmp_path / name))
    user.until(lambda: user.session.floor.underlay)
    assert "no scale" in user.settle().warnings[0]
    set_scale(user, (1 / 6, 0.25), (5 / 6, 0.25), "12 m")
    underlay = user.session.floor.underlay
    assert (underlay.width_m, underlay.depth_m, user.settle().warnings) == (pytest.approx(18), pytest.approx(12), [])
    user.menu("Move picture")
    user.drag((10, 10), (12, 11))
    x_m, y_m = user.session.floor.underlay.centre_m
    assert (x_m, y_m) == pytest.approx((underlay.centre_m[0] + 2, underlay.centre_m[1] + 1))
    user.drag((x_m, y_m + 3), (x_m + 3, y_m), modifiers=SHIFT)
    assert user.session.floor.underlay.point_at(0.5, 0) == pytest.approx((x_m + 6, y_m))
    user.tab("Floor")
    QTest.keyClick(user.field("Strength"), Qt.Key.Key_PageDown)
    assert user.session.floor.underlay.opacity == 0.5
    planner.save(user.plan, tmp_path / "a.plan.json")
    assert planner.load(tmp_path / "a.plan.json").floors[0].underlay.image == (tmp_path / name).read_bytes()


def test_a_page_of_a_pdf_is_chosen(user, tmp_path):
    writer = QPdfWriter(str(tmp_path / "set.pdf"))
    with QPainter(writer) as painter:
        for colour in (Qt.GlobalColor.red, Qt.GlobalColor.blue):
            painter.fillRect(painter.viewport(), colour)
            writer.newPage()
    del writer
    user.when(
        ChoosePage, lambda dialog: (QTest.keyClick(dialog.number, Qt.Key.Key_Up), user.push("Use this page", dialog))
    )
    user.start(Plan())
    drop(user, tmp_path / "set.pdf")
    user.until(lambda: user.session.floor.underlay)
    assert decoded(user.session.floor.underlay.image).pixelColor(1000, 1000).name() == "#0000ff"


@pytest.mark.parametrize("name", ["bad.png", "bad.pdf"])
def test_a_damaged_picture_is_refused(user, tmp_path, name):
    (tmp_path / name).write_bytes(b"no picture")
    drop(user, tmp_path / name)
    assert f"{name}: it is damaged" in user.dialog(QMessageBox).text()


def test_floors_keep_their_access_points_through_every_change(user):
    user.start(one_floor(*box(20, 10), access_points=(AccessPoint("A", 5.0, 5.0, 2.9),)))
    user.tab("Floor")
    user.push("Add above")
    user.type_into("Name", "Attic")
    user.choose("Slab below", "Thick floor")
    assert user.settle().coverage.server.min() == 0  # The one below counts up here.
    user.push("Move down")
    assert ([floor.name for floor in user.plan.floors], user.plan.access_points[0].floor) == (
        ["Attic", "Ground floor"],
        1,
    )
    user.keys("PgUp")
    user.push("Duplicate")
    user.keys("PgDown")
    user.type_into("Height", "2.5")
    assert [(each.name, each.floor, each.z_m) for each in user.plan.access_points] == [("A", 1, 2.5), ("AP 1", 2, 2.9)]
    user.push("Delete")
    assert [(each.name, each.floor) for each in user.plan.access_points] == [("AP 1", 1)]


def test_a_floor_is_aligned_on_the_ghost_of_the_one_below(user):
    user.start(Plan(floors=(Floor(walls=box(20, 10)), Floor("Up", walls=ring(rectangle(1.37, 0.21, 21.37, 10.21))))))
    user.keys("PgUp")
    user.menu("Align with the next floor")
    user.click((1.4, 0.2), (0.05, 0.05))
    assert (user.walls, user.session.floor.origin_m) == (box(20, 10), (1.37, 0.21))


def test_an_own_material_has_a_loss_for_each_band(user):
    user.start(one_floor(*box(20, 10)))
    user.menu("Materials")
    dialog = user.dialog(MaterialsDialog)
    thick = dialog.table.findItems("Thick wall", Qt.MatchFlag.MatchStartsWith)[0]
    assert (thick.text(1), thick.text(3), thick.text(4)[0]) == ("COST 231 tables", "17.5 (15–20)", "≈")
    user.push("Make my own from this", dialog)
    user.type_into("5 GHz", "21", dialog)
    assert [user.plan.materials[0].loss_db(mhz) for mhz in (2412, 5180, 5825)] == [3.4, 21, 21]
    user.push("Delete", dialog)
    assert user.plan.materials == ()


def test_models_are_compared_with_linked_views_or_by_difference(user):
    user.start(
        one_floor(
            *box(20, 10),
            Wall((4.0, 0.0), (4.0, 10.0), "heavy-wall"),
            access_points=(AccessPoint("A", 1.125, 1.125, 1.2),),
        )
    )
    user.tab("Model")
    user.type_into("Constant loss", "1")
    user.push("Compare models")
    dialog = user.dialog(CompareModelsDialog)
    left, right = dialog.sides.left, dialog.sides.right
    left.map.zoom(2)
    assert left.map.view.px_per_m == right.map.view.px_per_m
    user.push("Show the difference", dialog)
    user.until(lambda: left.live_map.heatmap and not left.live_map.busy)
    heatmap = left.live_map.heatmap
    # At cos θ = 0.8 Cheung-Sau-Murch loses a quarter more in the wall; Multi-Wall has its 1 dB constant.
    assert heatmap.values[heatmap.coverage.grid.cell_at(5.125, 4.125)] == pytest.approx(6.9 / 4 - 1, abs=1e-3)
