import numpy as np
from msgspec.structs import replace
from PySide6.QtCore import QPointF, QSize, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QCheckBox, QLabel, QToolButton

from planner.gui.dialogs.report import ReportDialog
from planner.gui.frame.layers import LayersMenu
from planner.gui.listing.model import HEADERS
from planner.gui.listing.numbering import NumberingDialog
from planner.plan.building import Floor, Label
from planner.plan.document import Plan
from planner.plan.network import AccessPoint
from planner.plan.report_choices import Price
from planner.render.underlay import decoded, image_of
from tests.gui.driver import LEFT, PLAIN, SHIFT
from tests.plans import box

PLAN = Plan(
    floors=(Floor(walls=box(30, 12), labels=(Label("Hall", (15.0, 9.0)),)), Floor("Up", walls=box(30, 12))),
    access_points=(
        AccessPoint("AP 10", 25.0, 4.0),
        AccessPoint("AP 9", 5.0, 4.0, locked=True),
        AccessPoint("Attic", 12.0, 6.0, floor=1),
    ),
)


def names(user):
    rows = user.window.pane.rows
    return [rows.index(row, 0).data() for row in range(rows.rowCount())]


def click_cell(user, row, header, modifiers=PLAIN):
    table = user.window.pane.table
    table.scrollTo(at := table.model().index(row, HEADERS.index(header)))
    QTest.mouseClick(table.viewport(), LEFT, modifiers, table.visualRect(at).center())


def type_in_cell(user, text):
    table = user.window.pane.table
    QTest.keyClick(table, Qt.Key.Key_F2)
    QTest.keyClicks(editor := table.indexWidget(table.currentIndex()), text)
    QTest.keyClick(editor, Qt.Key.Key_Return)
    user.qtbot.wait(10)


def test_the_table_sorts_searches_edits_many_numbers_and_jumps(user):
    user.start(PLAN)
    user.keys("Ctrl+T")
    assert names(user) == ["AP 9", "AP 10", "Attic"]
    click_cell(user, 0, "Height")
    click_cell(user, 1, "Height", SHIFT)
    type_in_cell(user, "280 cm")
    assert [round(each.z_m, 6) for each in user.plan.access_points] == [2.8, 2.8, 2.5]
    click_cell(user, 0, "Name")
    type_in_cell(user, "Attic")
    assert (names(user)[0], user.window.status.currentMessage()) == ("AP 9", "Another access point is named Attic.")
    user.type_into("Search", "hall")
    assert names(user) == ["AP 9", "AP 10"]
    user.type_into("Search", "att")
    click_cell(user, 0, "Room")
    user.push("Go to it")
    assert (user.session.floor_index, user.canvas.view.centre_m) == (1, (12, 6))
    user.when(NumberingDialog, lambda dialog: user.push("Number them", dialog))
    user.push("Number")
    assert [each.name for each in user.plan.access_points] == ["AP 0-02", "AP 0-01", "AP 1-01"]


def test_a_note_a_photo_a_cabinet_and_no_silly_height(user, tmp_path):
    image_of(np.zeros((1500, 3000, 3), np.uint8)).save(str(tmp_path / "a.png"))
    user.start(PLAN)
    user.keys("B")
    user.click((5, 1))
    assert any("3 ports, 90 W" in each.text() for each in user.window.tabs.findChildren(QLabel))
    user.keys("V", "PgUp")
    user.click((12, 6))
    user.type_into("Height", "99")
    (note := user.field("Note")).setFocus()
    QTest.keyClicks(note, "Behind the beam")
    user.canvas.setFocus()
    user.will_choose_file(tmp_path / "a.png")
    user.push("Choose")
    attic = user.plan.access_points[2]
    assert (attic.z_m, attic.note, decoded(attic.photo).size()) == (2.5, "Behind the beam", QSize(1200, 600))


def tick(user, name):
    menu = user.window.findChild(LayersMenu)
    menu.popup(user.canvas.mapToGlobal(user.canvas.rect().center()))
    QTest.mouseClick(menu.findChild(QCheckBox, name), LEFT)
    menu.close()


def test_locked_and_hidden_layers_are_left_alone(user):
    user.start(PLAN)
    tick(user, "Lock walls")
    user.keys("Ctrl+A")
    assert sorted((each.kind, each.position) for each in user.session.selection) == [
        ("access_points", 0),
        ("labels", 0),
    ]
    user.keys("Escape", "R")
    user.drag((2, 2), (8, 8))
    assert (user.plan, "locked" in user.window.status.currentMessage()) == (PLAN, True)
    user.keys("V")
    user.settle()
    on_wall = (user.canvas.view.to_px((15, 0)) - QPointF(0.5, 0.5)).toPoint()
    before = user.canvas.grab().toImage().pixelColor(on_wall).lightness()
    tick(user, "Show walls")
    tick(user, "Show access points")
    user.drag((25, 4), (20, 4))
    assert (before < 90 < user.canvas.grab().toImage().pixelColor(on_wall).lightness(), user.plan) == (True, PLAN)


def test_the_reports_choices_are_previewed_and_saved_with_the_plan(user, tmp_path):
    def choose(dialog):
        user.until(lambda: dialog.pages and dialog.preview.image)
        counts.append(len(dialog.pages))
        user.type_into("Author", "Me", dialog)
        dialog.tabs.setCurrentIndex(1)
        user.push("Installer's sheets", dialog)
        dialog.tabs.setCurrentIndex(2)
        user.type_into("PoE switch port", "20", dialog)
        user.until(lambda: dialog.pages)
        counts.append(len(dialog.pages))
        user.push("Close", dialog)

    counts = []
    user.start(PLAN)
    user.when(ReportDialog, choose)
    user.push("Report")
    choices = user.plan.report
    assert (counts[0] - counts[1], choices.author, choices.prices) == (4, "Me", (Price("PoE switch port", 20),))
    user.will_choose_file(tmp_path / "bill v1.2")
    user.menu("Export the bill of materials as CSV")
    user.until((tmp_path / "bill v1.2.csv").exists)
    assert "PoE switch port,,,3,,20.0,60.0," in (tmp_path / "bill v1.2.csv").read_text("utf-8-sig").splitlines()


def test_a_name_with_a_dot_is_saved_with_its_ending_and_a_new_plan_shows_the_signal(user, tmp_path):
    user.start(PLAN)
    user.session.show_map("residuals")
    user.will_choose_file(tmp_path / "trace v1.2")
    user.menu("Save as")
    assert (tmp_path / "trace v1.2.plan.json").exists()
    assert user.start(Plan()).kind.id == "signal"


def test_on_a_small_screen_no_button_vanishes(user):
    user.start(PLAN)
    for size in (QSize(1024, 572), QSize(960, 512)):
        user.window.resize(size)
        user.qtbot.wait(20)
        buttons = [each for bar in (user.window.map_bar, user.window.tools) for each in bar.findChildren(QToolButton)]
        assert (user.window.size(), [e.text() for e in buttons if e.defaultAction() and not e.isVisible()]) == (
            size,
            [],
        )


def test_floors_can_be_paged_through_under_a_suggestion(user):
    user.start(replace(PLAN, access_points=()))
    user.push("Suggest")
    user.keys("PgUp")
    assert (user.session.editable, user.session.floor_index) == (False, 1)
