"""A warehouse, a hall and a home with a mesh, from nothing; and the views along a line and in 3D."""

import math

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QAction, QImage, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import planner
from planner.bundled import sample_path
from planner.coverage.mesh import hops
from planner.gui.dialogs.along_a_line import RoamingDialog, SectionDialog
from planner.gui.dialogs.brief import BriefDialog
from planner.gui.dialogs.dialog import Dialog
from planner.gui.solid.dialog import BuildingDialog
from planner.plan.building import Level
from planner.plan.edits import add_access_points
from planner.plan.selection import Item
from planner.render.solid.painting import marker_places
from tests.gui.driver import LEFT, NO_BUTTON, PLAIN
from tests.pdfs import page_texts
from tests.plans import box, one_floor, sealed_rooms


def begin(user, brief, **choices):
    user.push("New plan")
    user.choose("Design for", brief, dialog := user.dialog(BriefDialog))
    for name, text in choices.items():
        user.choose(name, text, dialog)
    user.push("Start", dialog)


def accept_and_report(user, path):
    user.until(lambda: user.window.suggesting.answer)
    user.push("Accept")
    assert user.settle().coverage.verdict.met
    user.keys("Ctrl+3")
    user.push("Put this view in the report", dialog := user.dialog(BuildingDialog))
    dialog.close()
    user.when(Dialog, lambda asked: (user.will_choose_file(path), asked.go.click()))
    user.push("Report")
    user.until(path.exists)
    return " ".join(" ".join(page_texts(path)).split())


def test_a_warehouse_goes_from_nothing_to_a_report(user, tmp_path):
    begin(user, "High-bay")
    user.keys("R")
    user.drag((0, 0), (30, 14))
    user.keys("Shift+Y")
    user.choose("They hold", "Paper")
    user.type_into("Height", "8")
    user.drag((3, 3), (27, 11))
    racks = user.session.floor.areas
    # Two rows of 2.4 m and an aisle of 3 m fit in 8 m.
    assert [sorted({y for _, y in each.outline_m}) for each in racks] == [[3, 5.4], [8.4, 10.8]]
    assert ({(e.zone.height_m, e.zone.db_per_m) for e in racks}, user.session.floor.height_m) == ({(8, 18)}, 10)
    user.push("Suggest")
    text = accept_and_report(user, tmp_path / "warehouse.pdf")
    assert any(5.9 < e.y_m < 7.9 and e.antenna.azimuth_deg in (90, 270) for e in user.plan.access_points)
    assert {each.z_m for each in user.plan.access_points} == {7}  # On poles of 3 m.
    assert all(words in text for words in ("at every height", "Drop pole", "in 3D", "estimates"))


def test_a_home_with_a_mesh_goes_from_nothing_to_a_report(user, tmp_path):
    begin(user, "Home", **{"Floors are": "Timber"})
    user.keys("R")
    user.choose("Material", "Heavy wall")
    for west_m in (0, 6, 12):
        user.drag((west_m, 0), (west_m + 6, 7))
    user.menu("Duplicate floor")
    user.keys("PgDown")
    user.menu("Suggest a mesh")
    user.click((1, 1))
    text = accept_and_report(user, tmp_path / "home.pdf")
    (wired,), nodes = [each for each in user.plan.access_points if not each.is_mesh_node], hops(user.plan)
    assert (wired.floor, math.dist((wired.x_m, wired.y_m), (1, 1)) < 0.5) == (0, True)
    assert len(nodes) == len(user.plan.access_points) - 1 > 0
    assert user.plan.floors[1].slab_material == "floor-timber"
    assert all(words in text for words in ("Mains adapter", "Links to"))


def test_seats_are_drawn_counted_and_raked_and_a_neighbour_is_placed(user):
    user.start(add_access_points(one_floor(*box(20, 12)), [(0, (2.0, 6.0))]))
    user.keys("Shift+S")
    user.drag((4, 2), (16, 10))
    assert user.session.floor.areas[0].seats.count == 160  # 0.6 m² each.
    user.type_into("Seats", "200")
    user.push("Raised or raked floor")
    user.type_into("At the back", "1.5")
    assert (user.session.floor.areas[0].seats.count, user.session.floor.areas[0].level) == (200, Level(0.6, 1.5))
    user.keys("Shift+A")
    user.click((18, 6))
    user.choose(user.window.map_bar.kind, "SINR")
    shared_db = user.settle().values.mean()
    user.choose("Channel", "11")
    assert user.settle().values.mean() > shared_db + 20


def test_a_route_and_a_section_are_drawn_and_follow_the_edits(user, tmp_path):
    user.start(add_access_points(sealed_rooms(2), [(0, (3.0, 3.0)), (0, (9.0, 3.0))]))
    user.keys("Shift+W")
    user.click((1, 1), (11, 1))
    user.keys("Return")
    route = user.dialog(RoamingDialog)
    user.until(lambda: route.found)
    assert [route.found.points_m[step, 0] for step in route.found.roams] == [pytest.approx(6, abs=0.3)]
    user.choose("Client", "Mac", route)
    user.until(lambda: route.found.roamer.trigger_dbm == -75)
    user.will_choose_file(tmp_path / "route.png")
    user.push("Save as a picture", route)
    user.until((tmp_path / "route.png").exists)
    user.keys("Shift+L")
    user.click((1, 3), (11, 3))
    section = user.dialog(SectionDialog)
    user.until(lambda: section.found)
    assert len(section.found.access_points) == 2
    user.keys("V")
    user.click((9, 3))
    user.keys("Del")
    user.until(lambda: len(section.found.access_points) == 1 and route.found.gaps)
    assert route.found.span_m(route.found.gaps[0]) == pytest.approx((5, 10), abs=0.3)


def test_the_building_is_turned_zoomed_picked_and_saved_in_3d(user, tmp_path):
    user.start(planner.load(sample_path("mesh-home")))
    user.keys("Ctrl+3")
    dialog = user.dialog(BuildingDialog)
    orbit = dialog.orbit
    user.until(lambda: orbit.building)
    before = orbit.viewpoint
    QTest.mousePress(orbit, LEFT, pos=QPoint(100, 100))
    QTest.mouseMove(orbit, QPoint(125, 150))
    QTest.mouseRelease(orbit, LEFT, pos=QPoint(125, 150))
    assert (orbit.viewpoint.turn_deg, orbit.viewpoint.tilt_deg) == ((before.turn_deg + 10) % 360, before.tilt_deg + 20)
    held = marker_places(orbit.frame)[-1]
    turn = QWheelEvent(held, QPointF(), QPoint(), QPoint(0, 120), NO_BUTTON, PLAIN, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(orbit, turn)
    assert (orbit.zoom.factor, marker_places(orbit.frame)[-1].toTuple()) == (1.25, pytest.approx(held.toTuple()))
    QTest.mouseClick(orbit, LEFT, pos=held.toPoint())
    assert (user.session.floor_index, user.session.selection) == (1, {Item("access_points", 2)})
    user.push("Show it all", dialog)
    QTest.keyClick(dialog.apart, Qt.Key.Key_End)
    in_the_study = orbit.frame.to_px((3.5 - orbit.building.origin_m[0], 3.5 - orbit.building.origin_m[1], 0), 0)
    QTest.mouseClick(orbit, LEFT, pos=in_the_study.toPoint())
    user.until(lambda: orbit.link)
    assert (orbit.link.floor, orbit.link.budget.point_m) == (0, pytest.approx((3.5, 3.5), abs=0.1))
    assert "floor-timber" in [each.material for each in orbit.link.budget.link.crossings]
    user.will_choose_file(tmp_path / "house.png")
    user.push("Save as a picture", dialog)
    user.until((tmp_path / "house.png").exists)
    assert QImage(str(tmp_path / "house.png")).width() == 2000


def test_no_two_commands_share_a_key(user):
    keys = [key.toString() for each in user.window.findChildren(QAction) for key in each.shortcuts()]
    assert [key for key in set(keys) if keys.count(key) > 1] == []
