import math

import pytest
from PySide6.QtWidgets import QMessageBox

from planner.formats.project import read_project
from planner.gui.surveying.radios import RadiosDialog
from planner.gui.tools.wall_loss import WallLossDialog
from planner.plan.briefs import with_brief
from planner.plan.building import Wall
from planner.plan.edits import with_prediction
from planner.plan.network import AccessPoint
from tests.plans import box, one_floor
from tests.stand_ins import says

RADIOS = [("10:00:00:00:01:00", "<b>Ours", 2412, (6, 5), 20), ("20:11:00:00:02:00", "Theirs", 2437, (60, 5), 20)]


def test_a_walk_is_recorded_a_step_at_a_time_and_finds_the_access_point(user, stand_ins):
    user.start(one_floor(*box(20, 12)))
    user.tab("Survey")
    user.type_into("Scans at each place", "1")
    user.push("Walk and click")
    for count, point_m in enumerate([(2, 2), (9, 2), (9, 9), (2, 9), (16, 6)], start=1):
        stand_ins.stand_at(point_m, RADIOS)
        user.click(point_m)
        user.until(lambda count=count: len(user.plan.survey.scans) == count)
    assert user.settle().kind.id == "measured"
    assert user.window.strip.verdict.text() == "5 of 5 measured places get −67 dBm from “<b>Ours” at 2.4 GHz"
    user.until(lambda: user.window.autosave.slot.copy.exists())
    assert read_project(user.window.autosave.slot.copy).survey.scans
    user.keys("Ctrl+Z")
    assert len(user.plan.survey.scans) == 4
    user.until(lambda: user.canvas.tool.route.left)
    ((_, (_, next_m)),) = user.canvas.tool.route.left
    assert min(math.dist(next_m, (e.x_m, e.y_m)) for e in user.plan.survey.scans) > 4.9
    user.push("Radios heard")
    dialog = user.dialog(RadiosDialog)
    user.until(lambda: dialog.estimates)
    user.push("Add it at its likely place", dialog)
    user.until(lambda: user.plan.survey.readings)
    assert math.dist((user.plan.access_points[0].x_m, user.plan.access_points[0].y_m), (6, 5)) < 2
    dialog.close()
    user.choose("Your network", "Theirs")
    user.until(lambda: user.plan.survey.network == "Theirs")


def test_the_window_lives_during_a_scan_which_can_be_cancelled_or_refused(user, stand_ins):
    user.start(one_floor(*box(20, 12)))
    user.menu("Walk and click")
    user.click((5, 5))
    box_shown = user.dialog(QMessageBox)
    assert "cannot scan" in box_shown.text()
    box_shown.close()
    stand_ins.stand_at((5, 5), RADIOS, wait_s=600)
    user.click((5, 5))
    user.until(lambda: user.canvas.tool.walking.step == "Scan 1 of 3")
    user.keys("Escape")
    assert (user.canvas.tool.walking.place, user.plan.survey.scans) == (None, ())


def test_a_stand_is_walked_along_a_numbered_route_and_the_margin_falls(user, stand_ins):
    plan = with_brief(one_floor(*box(30, 16), access_points=(AccessPoint("Pole", 6.0, 5.0),)), "office")
    user.start(with_prediction(plan, band="2.4"))
    user.tab("Survey")
    user.type_into("Scans at each place", "1")
    user.choose("On a stand", "Pole")
    user.push("Walk and click")
    route = user.canvas.tool.route
    user.until(lambda: len(route.left) == 10)
    stops = list(route.left)
    for count, (_, (_, point_m)) in enumerate(stops[:3], start=1):
        stand_ins.stand_at(point_m, RADIOS)
        user.click(point_m)
        user.until(lambda count=count: len(user.plan.survey.readings) == count)
    assert (route.left, user.plan.prediction.corrected) == (stops[3:], True)
    user.push("Show the uncertainty")
    heatmap = user.settle()
    there, far_off = (heatmap.values[heatmap.coverage.grid.cell_at(*stops[each][1][1])] for each in (1, 9))
    assert there < far_off
    user.push("Set the fade margin by the survey")
    assert 2 < user.plan.requirement.margin_db < 7


def test_another_plan_starts_with_nothing_on_the_stand(user, stand_ins):
    user.start(one_floor(*box(30, 16), access_points=(AccessPoint("Pole", 6.0, 5.0),)))
    user.tab("Survey")
    user.type_into("Scans at each place", "1")
    user.choose("On a stand", "Pole")
    user.start(one_floor(*box(20, 12)))
    assert user.session.stand == ""
    user.menu("Walk and click")
    stand_ins.stand_at((5, 5), RADIOS)
    user.click((5, 5))
    user.until(lambda: len(user.plan.survey.scans) == 1)


def test_scans_on_either_side_of_a_wall_set_its_materials_loss(user, stand_ins):
    def measure(dialog):
        for side, x_m, eirp_dbm in (("before", 10.5, 0), ("behind", 11.5, -9)):
            stand_ins.stand_at((x_m, 5), [(*RADIOS[0][:4], eirp_dbm), (*RADIOS[1][:4], 10)])
            user.push(f"Scan {side} it", dialog)
            user.until(lambda side=side: dialog.near_dbm if side == "before" else dialog.far_dbm)
        user.push("Set the loss", dialog)

    user.start(one_floor(*box(20, 12, "brick"), Wall((11.0, 0.0), (11.0, 12.0), "light-wall")))
    user.session.scans_a_place = 1
    user.menu("Measure a wall")
    user.when(WallLossDialog, measure)
    user.click((11, 5))
    assert user.plan.all_materials()["light-wall"].loss_db(2437) == pytest.approx(9, abs=1)


def test_a_missing_location_permission_is_explained_and_its_settings_open(user, stand_ins, monkeypatch):
    opened = []
    monkeypatch.setattr("PySide6.QtGui.QDesktopServices.openUrl", lambda url: opened.append(url.toString()))
    stand_ins.put("netsh", {"wlan": [says("start ms-settings:privacy-location", status=1)]})
    user.start(one_floor(*box(20, 12)))
    user.menu("Walk and click")
    user.click((5, 5))
    shown = user.dialog(QMessageBox)
    assert "Let desktop apps access your location" in shown.text()
    user.push("Open the settings", shown)
    assert opened == ["ms-settings:privacy-location"]
