"""Edits whose side effects would otherwise go unseen."""

from msgspec.structs import replace
from PySide6.QtCore import Qt

import planner
from planner.plan.building import Label, Wall
from planner.plan.edits import add_access_points, with_floor
from planner.plan.network import AccessPoint, Radio
from tests.gui.test_a_days_work import tick
from tests.plans import box, one_floor

BETWEEN = (Wall((10.0, 0.0), (10.0, 6.0), "lift-shaft"), Wall((14.0, 0.0), (14.0, 6.0), "light-wall"))
LABELS = (Label("Store", (12.0, 3.0)), Label("Riser", (15.0, 3.0), "shaft"))
BESIDE_A_SHAFT = with_floor(
    one_floor(*box(16, 6), *BETWEEN, access_points=(AccessPoint("A", 3.0, 3.0),)), 0, labels=LABELS
)


def notice(user):
    user.until(lambda: not user.window.area_watch.busy)
    return user.window.area_notice.text.text() if user.window.area_notice.isVisible() else None


def test_deleting_the_wall_between_a_room_and_a_shaft_says_that_the_room_no_longer_counts(user):
    user.start(BESIDE_A_SHAFT)
    user.click((14, 1))
    user.keys("Delete")
    said = "The area to cover has shrunk from 84 m² to 60 m². No longer counted: Store."  # 14 × 6, and 10 × 6.
    assert notice(user) == said
    user.drag((3, 3), (4, 3))
    assert notice(user) == said
    user.push("Show where")
    west_m, _, east_m, _ = user.canvas.view.bounds_m
    assert abs((west_m + east_m) / 2 - 12) < 0.1
    user.keys("Ctrl+Z", "Ctrl+Z")
    assert notice(user) is None
    user.keys("Ctrl+Shift+Z")
    assert notice(user) == said
    user.push("Dismiss")
    assert notice(user) is None


def test_another_plan_or_a_wall_that_changes_no_area_gives_no_notice(user):
    user.start(one_floor(*box(30, 30)))
    user.start(BESIDE_A_SHAFT)
    user.click((10, 1))
    user.keys("Delete")
    assert (len(user.walls), notice(user)) == (5, None)


def test_radios_that_a_new_model_brings_get_channels_of_their_own(user):
    plan = add_access_points(one_floor(*box(20, 10)), [(0, (4.0 + 4 * n, 5.0)) for n in range(4)])
    user.start(plan)
    user.drag((2, 3), (18, 7))
    user.choose("Hardware", "Ubiquiti U7 Pro")
    assert len({each.radio("6").channel for each in user.plan.access_points}) == 4
    assert [each.radio("5").channel for each in user.plan.access_points] == [36] * 4
    user.keys("Ctrl+Z")
    user.push("Radios and antenna")
    user.push("6 GHz radio")
    assert len({each.radio("6").channel for each in user.plan.access_points}) == 4


def test_the_table_gives_the_transmit_power_as_the_installers_sheet_does(user):
    user.start(
        one_floor(*box(9, 9), access_points=(AccessPoint("A", 3.0, 3.0, radios=(Radio(eirp_dbm=18, gain_dbi=5),)),))
    )
    user.window.pane.show()
    model = user.window.pane.rows
    user.until(model.rowCount)
    cells = {
        model.headerData(n, Qt.Orientation.Horizontal): model.index(0, n).data() for n in range(model.columnCount())
    }
    assert cells["Transmit power (dBm)"] == "13"


def test_hidden_and_locked_layers_are_saved(open_window, tmp_path):
    planner.save(replace(BESIDE_A_SHAFT, name="Layers"), path := tmp_path / "a.plan.json")
    first = open_window()
    first.window.files.open(path)
    first.until(lambda: first.session.path)
    tick(first, "Show labels")
    tick(first, "Lock walls")
    first.menu("Save")
    second = open_window()
    second.window.files.open(path)
    second.until(lambda: second.session.path)
    assert (second.session.look.hidden, second.session.locked) == ({"labels"}, {"walls"})
    assert second.session.undo_stack.isClean()
