import pytest
from msgspec.structs import replace
from PySide6.QtTest import QTest

from planner.formats.opening import open_any
from planner.gui.importing.dialog import ImportDialog
from planner.gui.revising.dialog import RevisionDialog
from planner.gui.revising.matching import MatchDialog
from planner.plan.network import AccessPoint
from planner.plan.selection import Item
from tests.architect import REVISION_B, REVISION_C, crossed, draw_dxf, with_wall_at
from tests.gui.driver import LEFT


def begin(user, tmp_path, old, new, **placing):
    plan = with_wall_at(open_any(draw_dxf(tmp_path / "b.dxf", old, names={})).plan, (0, 5), material="brick")
    user.start(replace(plan, access_points=(AccessPoint("Shop", 20.0, 9.0), AccessPoint("<b>Hall", 3.0, 8.0))))
    user.will_choose_file(draw_dxf(tmp_path / "c.dxf", new, names={}, **placing))
    user.menu("Replace the drawing")
    return ready(user)


def ready(user):
    dialog = user.dialog(RevisionDialog)
    user.until(dialog.go.isEnabled)
    return dialog


def test_a_revision_is_shown_taken_and_undone(user, tmp_path):
    dialog, before = begin(user, tmp_path, REVISION_B, REVISION_C, factor=1j, shift=80), user.plan
    assert dialog.summary.text() == "2 walls added, 2 removed and 0 changed."
    assert dialog.faults.topLevelItem(0).text(1) == "<b>Hall: a new wall runs where it hangs."
    QTest.mouseClick(
        dialog.faults.viewport(), LEFT, pos=dialog.faults.visualItemRect(dialog.faults.topLevelItem(0)).center()
    )
    assert dialog.map.view.centre_m == (3, 8)
    assert dialog.map.grab().toImage().pixelColor(dialog.map.view.to_px((5, 8)).toPoint()).name() == "#0a8f4e"
    user.push("Import settings", dialog)
    settings = user.dialog(ImportDialog)
    user.choose("Inner walls", "Drywall", settings)
    user.until(settings.go.isEnabled)
    user.push("Use these", settings)
    user.push("Replace", ready(user))
    assert crossed(user.plan.floors[0], (-1, 3), (8, 3)) == ["brick", "drywall"]
    assert user.session.selection == {Item("access_points", 1)}
    user.keys("Ctrl+Z")
    assert user.plan == before


def test_a_symmetric_plan_is_turned_round_by_another_fit_or_by_two_points(user, tmp_path):
    middle = [((12, 0), (12, 12))]
    dialog = begin(user, tmp_path, middle, middle, factor=-1, shift=100)
    assert "right way round" in dialog.warning.text()
    assert dialog.revision.plan.floors[0].turn_deg == 0
    user.push("Try another fit", dialog)
    assert abs(ready(user).revision.plan.floors[0].turn_deg) == 180
    user.push("Match two points", dialog)
    matching = user.dialog(MatchDialog)
    for picker, points_m in ((matching.old, [(0, 0), (24, 12)]), (matching.new, [(76, -12), (100, 0)])):
        assert not matching.go.isEnabled()
        for point_m in points_m:
            QTest.mouseClick(picker, LEFT, pos=picker.view.to_px(point_m).toPoint())
    user.push("Match", matching)
    assert ready(user).revision.plan.floors[0].origin_m == pytest.approx((76, -12), abs=1e-4)
    assert not dialog.warning.isVisible()
