import numpy as np
from msgspec.structs import replace
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from planner.formats.opening import open_any
from planner.gui.comparing.options import CompareOptionsDialog
from planner.gui.dialogs.ask_name import NameDialog
from planner.gui.dialogs.report import ReportDialog
from planner.plan.network import AccessPoint
from planner.plan.options.edits import with_new_option
from planner.plan.options.switching import option_names
from tests.gui.driver import LEFT
from tests.plans import sealed_rooms

UNITS = tuple(AccessPoint(f"AP {n + 1}", 3.0 + 6 * n, 3.0) for n in range(3))


def name_it(user, name, verb):
    dialog = user.dialog(NameDialog)
    dialog.field.selectAll()
    QTest.keyClicks(dialog.field, name)
    user.push(verb, dialog)
    return dialog


def cheap_and_full():
    cheap = sealed_rooms(3, access_points=UNITS[:1], option="Cheap")
    return replace(with_new_option(cheap, "<b>Full</b>"), access_points=UNITS)


def test_an_option_is_copied_changed_switched_and_deleted(user):
    user.start(sealed_rooms(3, access_points=UNITS))
    assert not user.window.map_bar.option.isVisible()
    user.menu("Copy as a new option")
    assert "already an option" in name_it(user, "option 1", "Add").refusal.text()
    name_it(user, "Cheap", "Add")
    user.click((15, 3))
    user.keys("Delete")
    assert not user.settle().coverage.verdict.met
    user.choose(user.window.map_bar.option, "Option 1")
    assert (user.settle().coverage.verdict.met, user.plan.access_points) == (True, UNITS)
    user.menu("Rename this option")
    name_it(user, "Full", "Rename")
    user.keys("Ctrl+J")
    assert (option_names(user.plan), user.plan.access_points) == (["Full", "Cheap"], UNITS[:2])
    user.menu("Delete this option")
    assert (option_names(user.plan), user.window.map_bar.option.isVisible()) == (["Full"], False)
    user.keys("Ctrl+Z")
    assert (user.plan.option, user.plan.access_points) == ("Cheap", UNITS[:2])


def test_a_suggestion_is_accepted_as_a_new_option(user):
    user.start(sealed_rooms(3, access_points=UNITS[:1]))
    user.keys("Ctrl+G")
    user.until(lambda: user.window.suggesting.answer)
    user.push("Accept as a new option")
    name_it(user, "Full", "Add")
    assert (user.plan.option, len(user.plan.access_points)) == ("Full", 3)
    assert user.plan.other_options[0].access_points == UNITS[:1]
    assert user.session.editable


def test_two_options_are_compared_while_one_is_edited(user, tmp_path):
    user.start(cheap_and_full())
    user.menu("Compare options")
    dialog = user.dialog(CompareOptionsDialog)
    left, right = dialog.sides.left, dialog.sides.right
    user.until(lambda: dialog.comparison and not (left.live_map.busy or right.live_map.busy))
    assert [len(each.live_map.heatmap.coverage.sources) for each in (left, right)] == [1, 3]
    assert [dialog.figures.topLevelItem(0).text(column) for column in range(3)] == ["Access points", "1", "3"]
    assert dialog.summary.text() == "From “Cheap” to “<b>Full</b>”: keep 1, add 2."
    dialog.tabs.setCurrentIndex(1)
    QTest.mouseClick(dialog.work.viewport(), LEFT, pos=dialog.work.visualItemRect(dialog.work.topLevelItem(2)).center())
    assert left.map.view.centre_m == right.map.view.centre_m == (15, 3)
    user.push("Show the difference", dialog)
    user.until(lambda: not left.live_map.busy)
    assert np.isclose(np.mean(left.live_map.heatmap.values > 50), 2 / 3)
    user.choose(dialog.choosers[0], "<b>Full")
    user.until(lambda: "keep 1, remove 2" in dialog.summary.text())
    user.click((15, 3))
    user.keys("Delete")
    user.until(lambda: "keep 1, remove 1" in dialog.summary.text())
    user.will_choose_file(tmp_path / "work.csv")
    user.push("Save the list of work", dialog)
    user.until((tmp_path / "work.csv").exists)
    user.until(lambda: not (left.live_map.busy or right.live_map.busy))
    dialog.finished.connect(lambda: closed.append(True))
    closed = []
    user.menu("Delete this option")
    assert closed


def test_the_report_takes_in_a_comparison(user):
    def choose(dialog):
        user.until(lambda: dialog.pages)
        counts.append(len(dialog.pages))
        dialog.tabs.setCurrentIndex(1)
        user.choose("Compare with", "Cheap", dialog)
        user.until(lambda: dialog.pages)
        counts.append(len(dialog.pages))
        dialog.reject()

    counts = []
    user.start(cheap_and_full())
    user.when(ReportDialog, choose)
    user.keys("Ctrl+P")
    assert (user.plan.report.compared_with, counts[1] - counts[0]) == ("Cheap", 3)


def test_a_browser_gets_every_option_and_ekahau_the_one_on_show(user, tmp_path):
    user.start(cheap_and_full())
    user.will_choose_file(tmp_path / "site")
    user.menu("Export a hand-over for the browser")
    user.until((tmp_path / "site.html").exists)
    assert "<option selected>&lt;b&gt;Full&lt;/b&gt;</option>" in (tmp_path / "site.html").read_text("utf-8")
    user.until(lambda: not QApplication.activeModalWidget())
    user.will_choose_file(tmp_path / "site")
    user.menu("Export an Ekahau project")
    said = user.dialog(QMessageBox).text()
    assert ("Only the option “<b>Full</b>”" in said, "never been opened in Ekahau" in said) == (True, True)
    assert len(open_any(tmp_path / "site.esx").plan.access_points) == 3
