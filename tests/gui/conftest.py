import gc

import pytest
from PySide6.QtCore import QEvent, QSettings, QStandardPaths, Qt
from PySide6.QtWidgets import QApplication

from planner.gui.application import prepare
from planner.gui.window import MainWindow
from tests.gui.driver import Driver


@pytest.fixture(scope="session")
def application(qapp):
    prepare(qapp)
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    return qapp


@pytest.fixture(autouse=True)
def collecting_as_the_window_does(application):
    gc.disable()
    yield
    gc.enable()  # Other tests run no timers.


@pytest.fixture
def open_window(application, qtbot, tmp_path, monkeypatch):
    """Opens windows whose settings and data folder are the test's own."""
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    monkeypatch.setattr(QStandardPaths, "writableLocation", lambda kind: str(tmp_path / "data"))
    drivers = []

    def make():
        window = MainWindow()
        assert window.width() <= window.screen().availableSize().width()
        window.resize(1280, 772)
        window.show()
        qtbot.waitExposed(window)
        drivers.append(Driver(window, qtbot))
        return drivers[-1]

    yield make
    for driver in drivers:
        driver.window.suggesting.discard()
        driver.until(lambda driver=driver: not (driver.window.suggesting.job.busy or driver.window.area_watch.job.busy))
        driver.settle()
        driver.session.undo_stack.setClean()
        for widget in QApplication.topLevelWidgets():
            if widget.parent():
                widget.close()
        driver.window.close()
        driver.window.deleteLater()
    qtbot.wait(1)
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    drivers.clear()
    gc.collect()


@pytest.fixture
def user(open_window):
    return open_window()
