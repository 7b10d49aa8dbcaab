import threading

from PySide6.QtCore import QPointF
from PySide6.QtTest import QTest

from planner.coverage.maps import MAP_KINDS
from planner.gui.dialogs.channels import ChannelsDialog
from planner.gui.dialogs.design_check import DesignCheckDialog
from planner.placement.covering.search import Search
from planner.plan.network import AccessPoint
from tests.gui.driver import LEFT
from tests.plans import box, one_floor, sealed_rooms


def suggested(user):
    user.push("Suggest")
    user.until(lambda: not user.window.suggesting.job.busy)
    return user.window.suggest_panel


def test_a_proposal_is_previewed_picked_from_the_curve_and_accepted_as_one_step(user):
    user.start(sealed_rooms(4))
    panel = suggested(user)
    assert panel.result.text().startswith("4 access points: 100%")
    assert panel.explanation.text().count("fewer than 4.") == panel.explanation.text().count("100% of 200 trials") == 1
    user.keys("A")
    user.click((3, 3))
    assert (len(user.session.plan.access_points), user.plan.access_points) == (4, ())
    point = panel.plot.mapFromScene(panel.plot.getViewBox().mapViewToScene(QPointF(2, 50)))
    QTest.mouseClick(panel.plot.viewport(), LEFT, pos=point)
    user.until(lambda: panel.result.text().startswith("2 access points: 50%"))
    user.push("Accept")
    assert (len(user.plan.access_points), user.session.undo_stack.count()) == (2, 1)


def test_the_best_so_far_shows_and_stop_finishes_it_and_discard_drops_it(user, monkeypatch):
    gate, fewest = threading.Event(), Search.fewest
    monkeypatch.setattr(Search, "fewest", lambda *arguments: gate.wait() and fewest(*arguments))
    user.start(sealed_rooms(3))
    user.push("Suggest")
    user.until(lambda: user.session.plan.access_points)
    user.push("Stop")
    gate.set()
    user.until(lambda: not user.window.suggesting.job.busy)
    assert user.window.suggesting.answer.met
    user.push("Discard")
    assert (user.session.plan, user.session.undo_stack.count()) == (sealed_rooms(3), 0)


def test_what_cannot_be_reached_is_marked_and_a_fixed_number_can_be_asked(user):
    user.start(sealed_rooms(3))
    user.keys("K")
    user.drag((12, 0), (18, 6))
    assert "out of reach" in suggested(user).explanation.text()
    assert user.session.marked[0][1].bounds == (12, 0, 18, 6)
    user.type_into("How many", "1")
    user.until(lambda: user.window.suggest_panel.result.text().startswith("1 access point"))


def test_an_area_gets_a_preset_and_a_confidence(user):
    user.start(sealed_rooms(2))
    user.keys("U")
    user.drag((0, 0), (6, 6))
    user.choose("Preset", "Voice")
    user.type_into("Confidence", "95")
    requirement = user.session.floor.areas[0].requirement
    assert (requirement.second_signal_dbm, requirement.margin_db, user.plan.requirement.margin_db) == (
        -72,
        25.95,
        10,
    )  # 12.3 + 1.645 × 8.3


def test_channels_are_assigned_and_every_map_shows(user):
    user.start(one_floor(*box(30, 10), access_points=tuple(AccessPoint(str(n), 4.0 + 7 * n, 5.0) for n in range(4))))
    user.when(
        ChannelsDialog,
        lambda dialog: (
            user.choose("Country", "Brazil", dialog),
            user.push("Plan the powers too", dialog),
            user.push("Assign", dialog),
        ),
    )
    user.menu("Assign channels")
    user.until(lambda: user.plan.channels.country == "BR")
    assert sorted(each.radio("2.4").channel for each in user.plan.access_points) == [1, 5, 9, 13]
    for kind in MAP_KINDS.values():
        user.choose(user.window.map_bar.kind, kind.name)
        assert user.settle().kind == kind


def test_the_design_check_leads_to_each_fault_and_the_gaps_are_fixed(user):
    user.start(sealed_rooms(3))
    user.keys("A")
    user.click((3, 3), (4.5, 3))
    assert [each.radio("2.4").channel for each in user.plan.access_points] == [6, 1]
    user.push("Check")
    dialog = user.dialog(DesignCheckDialog)
    user.until(lambda: dialog.findings)
    assert [each.kind for each in dialog.findings] == ["gap", "too-close", "not-needed"]
    QTest.mouseClick(
        dialog.table.viewport(), LEFT, pos=dialog.table.visualItemRect(dialog.table.topLevelItem(2)).center()
    )
    user.keys("Delete")
    user.until(lambda: len(dialog.findings) == 1)
    user.push("Fix the gaps", dialog)
    user.until(lambda: user.window.suggesting.answer)
    user.push("Accept")
    assert [each.x_m // 6 for each in user.plan.access_points] == [0, 1, 2]
    assert user.plan.access_points[0].x_m == 3


def test_rules_are_changed_in_the_needs_tab_and_a_crowded_channel_is_not_green(user):
    user.start(one_floor(*box(30, 10), access_points=tuple(AccessPoint(str(n), 4.0 + 7 * n, 5.0) for n in range(4))))
    user.tab("Needs")
    user.type_into("Throughput", "100")
    user.settle()
    assert user.window.strip.detail.text() == "Met only while the other radios are idle"
    user.choose("Where", "Rooms only")
    user.push("More settings")
    user.type_into("From the next", "8")
    user.type_into("Others on channel", "1")
    user.push("At 5 GHz too")
    user.settle()
    assert (user.plan.mounting.places, user.plan.mounting.spacing_m) == ("rooms", 8)
    assert "1 other radio at 5 GHz, 0%" in user.window.strip.criteria.text()


def test_a_suggestion_is_shown_on_a_map_of_its_own_signal_not_of_the_survey(user):
    user.start(sealed_rooms(2))
    user.session.show_map("residuals")
    user.push("Suggest")
    user.until(lambda: user.window.suggesting.answer)
    assert user.settle().kind.id == "signal"
