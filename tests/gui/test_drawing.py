import math

import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu

import planner
from planner import api
from planner.gui.dialogs.profile import ProfileDialog
from planner.plan.building import Opening, Wall
from planner.plan.document import Plan
from planner.plan.network import AccessPoint
from planner.plan.selection import Item
from tests.gui.driver import ALT, LEFT, RIGHT, SHIFT
from tests.plans import box, friis_db, one_floor

PARTITION = Wall((8.0, 0.0), (8.0, 10.0), "light-wall", openings=(Opening("door", "door-wood", 3.0, 1.0),))
HOUSE = one_floor(*box(20, 10), PARTITION)


def ends(walls):
    return [(wall.start_m, wall.end_m) for wall in walls]


def test_two_storeys_are_drawn_checked_undone_redone_and_reopened(user, tmp_path):
    user.push("New plan")
    blank = user.begin()
    user.keys("R")
    user.drag((2.04, 1.97), (14.03, 10.05))
    user.keys("W")
    user.choose("Material", "Heavy wall")
    user.click((8.05, 2.03))
    user.double_click((8.06, 9.95))
    user.keys("D")
    user.click((8, 4))
    user.keys("N")
    user.click((14, 4))
    user.menu("Duplicate floor")
    drawn = user.plan
    assert ends(user.walls)[0::4] == [((2, 2), (14, 2)), ((8, 2), (8, 10))]

    plain = api.adjusted(drawn, model="multi-wall")
    through_both = api.link(plain, (4, 4, 1.2), (16, 4), frequency_mhz=2437)
    assert [each.kind for each in through_both.crossings] == ["door", "window"]
    assert through_both.path_loss_db == pytest.approx(friis_db(12) + 4 + 3)
    upstairs = api.link(plain, (4, 8, 2.2), (12, 8, 1.2), to_floor=1, frequency_mhz=2437)
    assert upstairs.path_loss_db == pytest.approx(friis_db(math.hypot(8, 2)) + 18.3 + 6.9)

    user.keys(*["Ctrl+Z"] * 5)
    assert user.plan == blank
    user.keys(*["Ctrl+Shift+Z"] * 5)
    assert user.plan == drawn
    user.will_choose_file(tmp_path / "house.plan.json")
    user.keys("Ctrl+S", "Ctrl+N")
    assert user.begin() == blank
    user.will_choose_file(tmp_path / "house.plan.json")
    user.keys("Ctrl+O")
    user.until(lambda: user.walls)
    assert user.plan == drawn == planner.load(tmp_path / "house.plan.json")


def test_lengths_can_be_typed_in_either_unit(user):
    user.start(Plan())
    user.keys("W")
    user.click((2, 2))
    for towards_m, typed in (((9, 2.1), "3,25\r"), ((5.3, 9), "10 ft\r")):
        user.move(towards_m)
        QTest.keyClicks(user.canvas, typed)
    assert ends(user.walls) == [((2, 2), (5.25, 2)), ((5.25, 2), (5.25, 5.048))]
    user.keys("Esc", "R")
    user.click((10, 10))
    user.move((12, 8))
    QTest.keyClicks(user.canvas, "4x2.5\r")
    assert ends(user.walls)[3] == ((14, 10), (14, 7.5))


def test_angles_snap_unless_alt_is_held_and_a_closed_chain_ends(user):
    user.start(Plan())
    user.keys("W")
    user.click((2, 2), (7.4, 7.55))
    (x0, y0), (x1, y1) = ends(user.walls)[0]
    assert x1 - x0 == pytest.approx(y1 - y0)
    user.click((12.03, 7.58), modifiers=ALT)
    assert user.walls[1].end_m == (12.03, 7.58)
    user.click((2.05, 2.05), (20, 15))
    assert (len(user.walls), user.walls[2].end_m) == (3, (2, 2))


def test_rooms_side_by_side_share_one_wall(user):
    user.start(Plan())
    user.keys("R")
    user.drag((2, 2), (6, 6))
    user.drag((6, 2), (10, 8))
    assert len(api.link(user.plan, (4, 4), (8, 4)).crossings) == 1
    assert sum(wall.length_m for wall in user.walls) == pytest.approx(16 + 20 - 4)


def test_joined_and_butting_walls_follow_a_corner_and_a_wall(user):
    user.start(HOUSE)
    user.click((15, 10))
    user.drag((20, 10), (20, 11), modifiers=ALT)
    assert user.walls[1].end_m == user.walls[2].start_m == (20, 11)
    assert user.walls[4].end_m == pytest.approx((8, 10.4))
    user.keys("Ctrl+Z", "Esc")
    user.drag((8, 7), (11.02, 7.05))
    assert ends(user.walls[4:]) == [((11, 0), (11, 10))]
    assert [each.kind for each in api.link(user.plan, (10, 3), (12, 3)).crossings] == ["door"]


def test_a_door_slides_along_its_wall_and_esc_drops_a_drag(user):
    user.start(HOUSE)
    user.drag((8, 3), (9, 6))
    assert user.walls[4].openings[0].centre_m == 6
    user.press((8, 6))
    user.move((8, 1), LEFT)
    user.keys("Esc")
    user.release((8, 1))
    assert user.session.plan.floors[0].walls[4].openings[0].centre_m == 6
    user.keys("Del")
    assert user.walls[4].openings == ()


def test_many_walls_change_at_once(user):
    user.start(HOUSE)
    user.drag((-0.5, -0.5), (8.6, 10.5))
    user.click((15, 0), modifiers=SHIFT)
    assert user.session.selection == {Item("walls", index) for index in (0, 3, 4)}
    assert user.field("Material").currentIndex() == -1
    user.choose("Material", "Brick")
    user.type_into("Height", "150 cm")
    assert [(wall.material, wall.height_m) for wall in user.walls[2:]] == [
        ("heavy-wall", None),
        ("brick", 1.5),
        ("brick", 1.5),
    ]
    for refused in ("-1", "tall", "nan"):
        user.type_into("Height", refused)
    assert (user.field("Height").text(), user.session.undo_stack.count()) == ("1.5 m", 2)
    user.keys("Esc")
    user.push("Heavy wall")
    assert user.session.selection == {Item("walls", 1), Item("walls", 2)}


def test_copy_paste_and_split(user):
    user.start(HOUSE)
    user.click((8, 7))
    user.keys("Ctrl+C")
    user.move((14, 0))
    user.keys("Ctrl+V")
    assert (ends(user.walls[5:]), user.walls[5].openings) == ([((14, 0), (14, 10))], PARTITION.openings)
    user.when(QMenu, lambda menu: QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(menu.actions()[3]).center()))
    user.click((14, 6), button=RIGHT)
    assert ends(user.walls[5:]) == [((14, 0), (14, 6)), ((14, 6), (14, 10))]


def test_zoom_keeps_the_point_under_the_cursor_and_fit_comes_back(user):
    user.start(HOUSE)
    fitted = user.canvas.view
    user.wheel((3, 4), 3)
    assert user.canvas.view.px_per_m > 1.5 * fitted.px_per_m
    assert (user.canvas.view.to_px((3, 4)) - fitted.to_px((3, 4))).manhattanLength() < 1e-6
    zoomed = user.canvas.view
    user.drag((3, 4), (5, 4), button=RIGHT)
    assert user.canvas.view.centre_m[0] < zoomed.centre_m[0]
    user.keys("F")
    assert user.canvas.view == fitted


def test_areas_decide_what_counts_and_the_ruler_speaks_feet(user):
    user.start(HOUSE)
    user.keys("C")
    user.drag((0, 0), (8, 10))
    user.keys("X")
    user.click((0, 0), (4, 0), (4, 5))
    user.keys("Return")
    assert user.settle().coverage.verdict.area_m2 == pytest.approx(80 - 10)
    user.menu("Lengths in feet")
    user.keys("M")
    user.click((0, 0), (20, 0))
    assert user.window.status.currentMessage() == "Length: 65.62 ft"
    user.settle()
    assert "753 ft²" in user.window.strip.verdict.text()


def test_an_access_point_is_set_up_locked_and_explained(user):
    user.start(one_floor(*box(20, 10), PARTITION, access_points=(AccessPoint("A", 2.0, 7.0, 1.2),)))
    user.click((2, 7))
    user.type_into("Name", "<i>Hall")
    user.push("Radios and antenna")
    user.type_into("EIRP", "14 dBm")
    user.choose("Standard", "802.11g")
    user.push("5 GHz radio")
    user.push("Locked")
    user.drag((2, 7), (5, 5))
    access_point = user.plan.access_points[0]
    assert (access_point.x_m, [(r.standard, r.streams, r.eirp_dbm) for r in access_point.radios]) == (2, [("g", 1, 14)])
    user.keys("I")
    user.click((12, 7))
    user.until(lambda: user.canvas.tool.budget)
    rows = {name: value for name, value, _ in user.canvas.tool.budget.rows()}
    assert rows["1. Light wall (up to 12 cm), 0°"] == "−3.4 dB"
    assert rows["Signal"] == f"−{friis_db(10) + 3.4 - 14:.1f} dBm"
    assert "29.9" in rows["Throughput"]
    assert "29.9" in user.field("Budget").text()


def test_trees_on_a_plan_with_no_walls_and_a_profile_through_them(user):
    user.start(Plan())
    user.keys("Z")
    user.drag((10, 2), (20, 18))
    user.choose("Foliage law", "COST 235")
    user.choose(user.window.map_bar.model, "Okumura-Hata")
    user.settle()
    assert "Okumura-Hata is used outside" in user.window.strip.warning.text()
    assert "COST 235, for the trees, is used outside" in user.window.strip.warning.text()
    user.keys("L")
    user.click((2, 10), (28, 10))
    dialog = user.dialog(ProfileDialog)
    user.until(lambda: dialog.profile)
    slant = math.hypot(26, 1.3) / 26
    foliage_db = 15.6 * 2437**-0.009 * (10 * slant) ** 0.26
    assert dialog.profile.losses_db["free-space"][-1] == pytest.approx(friis_db(26 * slant) + foliage_db)


def test_an_antenna_pattern_comes_from_a_file_and_shapes_the_map(user, tmp_path):
    cut = "".join(f"{angle} {0 if angle < 45 or angle > 315 else 20}\n" for angle in range(360))
    (tmp_path / "a.msi").write_text(f"NAME Panel\nGAIN 8 dBi\nHORIZONTAL 360\n{cut}VERTICAL 360\n{cut}")
    user.start(one_floor(*box(20, 10), access_points=(AccessPoint("A", 10.125, 5.125, 1.2),)))
    user.click((10.125, 5.125))
    user.push("Radios and antenna")
    user.will_choose_file(tmp_path / "a.msi")
    user.choose("Antenna", "From an .msi")
    user.type_into("Azimuth", "90")
    coverage = user.settle().coverage
    ahead_dbm, behind_dbm = (coverage.signal_dbm[coverage.grid.cell_at(x_m, 5.125)] for x_m in (15.125, 5.125))
    assert (user.field("Antenna").currentText(), ahead_dbm - behind_dbm) == ("Panel", pytest.approx(20, abs=1e-3))
