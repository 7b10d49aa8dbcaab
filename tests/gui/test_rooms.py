import ezdxf

from planner.gui.importing.dialog import ImportDialog
from planner.plan.building import Label
from planner.plan.edits import with_floor
from planner.plan.network import AccessPoint
from tests.gui.driver import SHIFT
from tests.plans import friis_db, sealed_rooms

PLAN = sealed_rooms(3, access_points=(AccessPoint("A", 3.0, 3.0, 1.2),))


def test_a_clicked_room_shows_its_figures_and_takes_a_name_a_kind_and_needs(user):
    user.start(PLAN)
    user.click((1, 1))
    assert user.field("Area").text() == "35.9 m²"
    assert user.field("Weakest signal").text() == f"−{friis_db(2.875 * 2**0.5) - 20:.0f} dBm"
    assert user.plan == PLAN
    user.click((8, 1))
    user.type_into("Name", "<b>Board</b>")
    user.click((14, 1))
    user.choose("Kind", "Outdoors")
    user.settle()
    assert "of 72 m²" in user.window.strip.verdict.text()
    assert user.window.strip.rooms.text() == "1 room falls short: <b>Board</b> (0%)."
    user.click((1, 1))
    user.push("Has its own needs")
    user.type_into("Least signal", "-10")
    assert [share.coverage_percent for share in user.settle().coverage.verdict.shares] == [0, 0]
    user.keys(*["Ctrl+Z"] * 4)
    assert user.plan == PLAN


def test_several_rooms_change_together_and_a_selected_room_follows_new_walls(user):
    user.start(PLAN)
    user.click((8, 1))
    user.click((14, 1), modifiers=SHIFT)
    user.choose("Kind", "Toilet")
    assert [label.kind for label in user.session.floor.labels] == ["toilet"] * 2
    user.click((1, 1))
    user.keys("Delete", "Left")
    user.session.edit("Remove", with_floor(user.plan, 0, walls=user.walls[:4]))
    assert user.field("Area").text() == "108.0 m²"
    user.session.edit("Remove", with_floor(user.plan, 0, walls=()))
    assert user.settle().coverage.verdict.shares == ()


def test_a_typed_name_sets_the_kind_and_old_names_do_so_on_request(user):
    user.start(with_floor(PLAN, 0, labels=(Label("Lawn", (15.0, 3.0)),)))
    assert "of 108 m²" in user.window.strip.verdict.text()
    user.menu("Guess the kinds of rooms")
    user.keys("T")
    user.click((9, 3))
    user.type_into("Text", "Balcony")
    user.settle()
    assert "of 36 m²" in user.window.strip.verdict.text()


def test_choosing_a_code_page_reads_the_drawing_again(user, tmp_path):
    document, layer = ezdxf.new("R2000"), "Σχέδιο".encode("cp1253").decode("cp1252")
    document.modelspace().add_lwpolyline([(0, 0), (9, 0), (9, 9), (0, 9)], close=True, dxfattribs={"layer": layer})
    document.saveas(tmp_path / "a.dxf")
    user.window.files.open(tmp_path / "a.dxf")
    first = user.dialog(ImportDialog)
    assert "garbled" in first.warning.text()
    user.choose(first.code_page, "Greek")
    second = user.dialog(ImportDialog)
    assert (list(second.layers.choosers), second.code_page.currentText()) == (["Σχέδιο"], "Greek")
    user.push("Import", second)
    assert len(user.walls) == 4
