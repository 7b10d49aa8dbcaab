"""Take the manual's pictures from the real window, on a 1366 × 768 display: python -m docs.update_pictures"""

import os
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import QEventLoop, QRectF, Qt, QTimer
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QApplication, QWidget

import planner
from planner.bundled import bundled_folder, sample_path
from planner.coverage.maps import MAP_KINDS
from planner.formats.opening import open_any
from planner.gui.application import prepare
from planner.gui.comparing.options import CompareOptionsDialog
from planner.gui.dialogs.dialog import Dialog
from planner.gui.solid.dialog import BuildingDialog
from planner.gui.window import MainWindow
from planner.plan.edits import add_access_points, with_floor
from planner.plan.options.edits import with_option_renamed
from planner.plan.regions import floor_bounds_m
from planner.recognition.options import ImportOptions
from planner.render.floor import draw_floor
from planner.render.heatmap import Heatmap
from planner.render.solid.frame import Hit
from planner.render.solid.shapes import FLOOR
from planner.render.style import Look, font
from planner.render.view import View
from tests.architect import REVISION_B, REVISION_C, draw_dxf
from tests.gui.driver import Driver
from tests.gui.test_floors_and_pictures import set_scale
from tests.gui.test_revising import ready

PICTURES, SAMPLES = Path(__file__).with_name("pictures"), bundled_folder("sample_plans")


class Waiter:
    """What the driver needs of pytest-qt."""

    def wait(self, ms: int) -> None:
        loop = QEventLoop()
        QTimer.singleShot(ms, loop.quit)
        loop.exec()

    def waitUntil(self, condition: Callable[[], bool], timeout: int) -> None:
        deadline = time.monotonic() + timeout / 1000
        while not condition():
            assert time.monotonic() < deadline
            self.wait(10)


def shoot(user: Driver, name: str, widget: QWidget | None = None) -> None:
    user.settle()
    user.qtbot.wait(1200)
    (widget or user.window).grab().toImage().convertToFormat(QImage.Format.Format_RGB888).save(
        str(PICTURES / f"{name}.png")
    )


def opened(user: Driver, path: Path) -> None:
    user.session.undo_stack.setClean()
    user.window.files.open(path)


def drawing_job(user: Driver) -> None:
    opened(user, SAMPLES / "office.dxf")
    shoot(user, "import", dialog := user.dialog(Dialog))
    user.push("Import", dialog)
    user.until(lambda: user.walls)
    user.push("Suggest")
    user.until(lambda: user.window.suggesting.curve)
    shoot(user, "suggest")
    user.push("Accept")


def tracing_job(user: Driver) -> None:
    opened(user, SAMPLES / "house.png")
    user.choose("Design for", "Home", dialog := user.dialog(Dialog))
    user.until(dialog.go.isEnabled)
    shoot(user, "found-walls", dialog)
    user.push("Only trace it", dialog)
    set_scale(user, (0.1, 0.85), (0.9, 0.85), "16")
    at = user.session.floor.underlay.point_at
    user.keys("R")
    user.choose("Material", "Heavy wall")
    user.drag(at(0.1, 0.15), at(0.9, 0.85))
    user.keys("W")
    user.choose("Material", "Light wall")
    user.click(at(0.45, 0.15))
    user.double_click(at(0.45, 0.85))
    user.click(at(0.65, 0.15))
    user.move(at(0.65, 0.7))
    shoot(user, "tracing")
    user.double_click(at(0.65, 0.85))
    user.keys("D")
    user.click(at(0.45, 0.5), at(0.65, 0.5))
    user.menu("Duplicate floor")
    user.keys("O")
    user.drag(at(0.48, 0.19), at(0.62, 0.4))
    user.keys("PgDown", "A")
    user.click(at(0.55, 0.55))
    user.keys("PgUp", "I")
    user.click(at(0.2, 0.3))
    shoot(user, "inspecting")


def survey_job(user: Driver) -> None:
    user.start(planner.load(sample_path("office")))
    user.tab("Needs")
    shoot(user, "window")
    user.window.files.drop(SAMPLES / "office-survey-synthetic.csv")
    user.until(lambda: user.plan.survey.readings)
    shoot(user, "residuals")
    user.push("Compare and fit the models")
    shoot(user, "calibration", dialog := user.dialog(Dialog))
    dialog.reject()


def changes_job(user: Driver) -> None:
    full = with_option_renamed(planner.load(sample_path("office")), "As designed")
    user.start(planner.suggest(full, count=len(full.access_points) - 2, into="Cheaper").plan)
    user.menu("Compare options")
    comparing = user.dialog(CompareOptionsDialog)
    user.until(lambda: comparing.comparison)
    shoot(user, "options", comparing)
    comparing.reject()
    with tempfile.TemporaryDirectory() as scratch:
        plan = open_any(draw_dxf(Path(scratch, "b.dxf"), REVISION_B, names={})).plan
        user.start(add_access_points(plan, [(0, (20.0, 9.0)), (0, (3.0, 8.0))]))
        user.will_choose_file(draw_dxf(Path(scratch, "c.dxf"), REVISION_C, names={}, factor=1j, shift=80))
        user.menu("Replace the drawing")
        shoot(user, "revision", dialog := ready(user))
        dialog.reject()


def building_job(user: Driver) -> None:
    user.start(planner.load(sample_path("mesh-home")))
    user.keys("Ctrl+3")
    dialog = user.dialog(BuildingDialog)
    user.until(lambda: dialog.orbit.building)
    dialog.orbit.picked.emit(Hit(0, FLOOR, 0, (3.5, 3.5)))
    shoot(user, "building", dialog)
    dialog.reject()


def headline() -> None:
    """The README's commands, in three panels."""
    plan = open_any(SAMPLES / "office.png", ImportOptions(metres_per_unit=0.025)).plan
    design, look = planner.suggest(plan, use="office").plan, Look(opacity=1.0)
    count, picture = len(design.access_points), with_floor(plan, 0, walls=(), labels=())
    picture = with_floor(picture, 0, underlay=replace(plan.floors[0].underlay, opacity=1.0))
    panels = {
        "A picture": (picture, None),
        "The walls found in it": (with_floor(plan, 0, underlay=None), None),
        f"{count} access points for phones at 5 GHz": (design, Heatmap.of(design, 0, MAP_KINDS["signal"], look)),
    }
    image = QImage(2 * 3 * 440, 2 * 280, QImage.Format.Format_RGB32)
    image.fill("white")
    with QPainter(image) as painter:
        painter.scale(2, 2)
        for column, (title, (shown, heatmap)) in enumerate(panels.items()):
            view = View.fitting(floor_bounds_m(plan, 0), QRectF(440 * column, 32, 440, 248), 8)
            draw_floor(painter, view, shown, 0, heatmap, look)
            painter.setFont(font(17, bold=True))
            painter.drawText(QRectF(440 * column, 0, 440, 32), Qt.AlignmentFlag.AlignCenter, title)
    image.save(str(PICTURES / "picture-to-design.png"))


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(XDG_CONFIG_HOME=scratch, XDG_DATA_HOME=scratch)
        prepare(QApplication([]))
        headline()
        window = MainWindow()
        window.show()
        user = Driver(window, Waiter())
        for job in (drawing_job, tracing_job, survey_job, changes_job, building_job):
            job(user)
        user.session.undo_stack.setClean()
        window.close()


if __name__ == "__main__":
    main()
