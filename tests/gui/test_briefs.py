from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from planner.bundled import bundled_folder
from planner.gui.dialogs.brief import BriefDialog
from planner.gui.importing.dialog import ImportDialog
from planner.plan.network import AccessPoint
from tests.plans import box, one_floor


def words(user):
    user.qtbot.wait(1)
    return " ".join(each.text() for each in user.window.findChildren(QLabel) if each.isVisible())


def test_a_home_user_meets_no_jargon(user):
    user.push("New plan")
    dialog = user.dialog(BriefDialog)
    assert user.field("Design for", dialog).currentText() == "Office"
    user.choose("Design for", "Home", dialog)
    user.choose("Country", "Japan", dialog)
    assert (user.begin().brief, user.plan.prediction.band, user.plan.channels.country) == ("home", "5", "JP")
    user.keys("R")
    user.drag((2, 2), (14, 10))
    user.keys("A")
    user.click((5, 5))
    seen = [words(user)]
    user.keys("I")
    user.click((12, 7))
    user.until(lambda: user.canvas.tool.budget)
    user.settle()
    seen.append(words(user))
    user.tab("Needs")
    seen.append(words(user))
    assert not [each for each in ("EIRP", "Noise figure") if each in " ".join(seen)]
    user.push("More settings")
    assert "Noise figure" in words(user)
    user.type_into("Throughput", "100")
    assert "You have adjusted it" in words(user)
    user.choose("Brief", "Home")
    assert user.plan.requirement.throughput_mbps == 25


def test_the_import_dialog_asks_for_the_brief(user):
    user.will_choose_file(bundled_folder("sample_plans") / "office.dxf")
    user.push("Open a drawing, picture or project")
    dialog = user.dialog(ImportDialog)
    user.choose("Design for", "Sensors", dialog)
    QTest.keyClick(dialog, Qt.Key.Key_Return)
    user.until(lambda: user.walls)
    assert (user.plan.brief, user.plan.client.name) == ("sensors", "Sensor")


def test_hardware_is_chosen_tuned_checked_and_made_ones_own(user):
    user.start(one_floor(*box(20, 10), access_points=(AccessPoint("A", 5, 5), AccessPoint("B", 15, 5))))
    user.click((5, 5))
    user.choose("Hardware", "Ubiquiti U6 In-Wall")
    assert (user.field("Mount").currentText(), "second-hand" in words(user)) == ("Wall", True)
    user.push("Radios and antenna")
    assert user.field("Transmit power").text() == "15 dBm"
    user.type_into("Transmit power", "25")
    user.settle()
    assert "gives at most 27 dBm EIRP at 2.4 GHz" in user.window.strip.warning.text()
    user.type_into("Peak gain", "12")
    assert user.plan.access_points[0].radios[0].eirp_dbm == 37
    assert "over the legal 36 dBm" in words(user)
    user.type_into("Model", "<b>Mine")
    user.click((15, 5))
    user.choose("Hardware", "Ubiquiti <b>Mine")
    assert (user.plan.access_points[1].mount, user.plan.access_points[1].radios[0].gain_dbi) == ("wall", 12)
