"""Works the window as a user does: with the mouse and the keyboard."""

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence, QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QFileDialog, QLineEdit, QMenu, QWidget

from planner.gui.dialogs.brief import BriefDialog

LEFT, RIGHT, NO_BUTTON = Qt.MouseButton.LeftButton, Qt.MouseButton.RightButton, Qt.MouseButton.NoButton
PLAIN, SHIFT, ALT = (
    Qt.KeyboardModifier.NoModifier,
    Qt.KeyboardModifier.ShiftModifier,
    Qt.KeyboardModifier.AltModifier,
)
PATIENCE_MS = 60_000


class Driver:
    def __init__(self, window, qtbot):
        self.window, self.qtbot = window, qtbot
        self.session, self.canvas = window.session, window.canvas

    @property
    def plan(self):
        return self.session.committed

    @property
    def walls(self):
        return self.session.floor.walls

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def start(self, plan):
        self.session.open(plan)
        return self.settle()

    def begin(self):
        """Take the brief that a new plan is offered."""
        self.push("Start", self.dialog(BriefDialog))
        return self.plan

    def settle(self):
        """The heatmap, once it shows the present plan."""
        self.until(lambda: not self.window.live_map.busy)
        self.qtbot.wait(1)
        return self.window.live_map.heatmap

    def _mouse(self, kind, point_m, button, held, modifiers):
        # QTest rounds to whole pixels; plans are checked to the millimetre.
        place = self.canvas.view.to_px(point_m)
        QApplication.sendEvent(
            self.canvas, QMouseEvent(kind, place, self.canvas.mapToGlobal(place), button, held, modifiers)
        )

    def move(self, point_m, held=NO_BUTTON, modifiers=PLAIN):
        self._mouse(QEvent.Type.MouseMove, point_m, NO_BUTTON, held, modifiers)

    def press(self, point_m, button=LEFT, modifiers=PLAIN):
        self.canvas.setFocus()
        self.move(point_m, modifiers=modifiers)
        self._mouse(QEvent.Type.MouseButtonPress, point_m, button, button, modifiers)

    def release(self, point_m, button=LEFT, modifiers=PLAIN):
        self._mouse(QEvent.Type.MouseButtonRelease, point_m, button, NO_BUTTON, modifiers)

    def click(self, *points_m, button=LEFT, modifiers=PLAIN):
        for point_m in points_m:
            self.press(point_m, button, modifiers)
            self.release(point_m, button, modifiers)

    def double_click(self, point_m):
        self.click(point_m)
        self._mouse(QEvent.Type.MouseButtonDblClick, point_m, LEFT, LEFT, PLAIN)
        self.release(point_m)

    def drag(self, start_m, end_m, button=LEFT, modifiers=PLAIN):
        self.press(start_m, button, modifiers)
        self.move(((start_m[0] + end_m[0]) / 2, (start_m[1] + end_m[1]) / 2), button, modifiers)
        self.move(end_m, button, modifiers)
        self.release(end_m, button, modifiers)

    def wheel(self, point_m, notches):
        place = self.canvas.view.to_px(point_m)
        turn = QWheelEvent(
            place,
            QPointF(),
            QPoint(),
            QPoint(0, 120 * notches),
            NO_BUTTON,
            PLAIN,
            Qt.ScrollPhase.NoScrollPhase,
            False,
        )
        QApplication.sendEvent(self.canvas, turn)

    def keys(self, *sequences):
        for sequence in sequences:
            self.window.activateWindow()
            self.until(self.window.isActiveWindow)
            self.canvas.setFocus()
            key = QKeySequence(sequence)[0]
            QTest.keyClick(self.canvas, key.key(), key.keyboardModifiers())

    def menu(self, name):
        """Click an entry of the menu bar."""
        entry = next(each for each in self.window.findChildren(QAction) if each.objectName() == name)
        assert entry.isEnabled()
        menu = next(each for each in entry.associatedObjects() if isinstance(each, QMenu))
        menu.popup(QPoint(50, 50))
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(entry).center())
        self.qtbot.wait(1)

    def tab(self, title):
        bar = self.window.tabs.tabBar()
        index = next(index for index in range(bar.count()) if bar.tabText(index) == title)
        QTest.mouseClick(bar, LEFT, pos=bar.tabRect(index).center())
        self.qtbot.wait(1)

    def field(self, name, within=None):
        self.qtbot.wait(1)
        return next(each for each in (within or self.window).findChildren(QWidget, name) if each.isVisible())

    def type_into(self, name, text, within=None):
        field = self.field(name, within)
        field.setFocus()
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Backspace)
        QTest.keyClicks(field, text)
        QTest.keyClick(field, Qt.Key.Key_Tab if within else Qt.Key.Key_Return)
        if within and field.isModified():  # A dialog that is not the active window has no focus to lose.
            field.editingFinished.emit()

    def choose(self, chooser, text, within=None):
        chooser = self.field(chooser, within) if isinstance(chooser, str) else chooser
        index = chooser.findText(text, Qt.MatchFlag.MatchStartsWith)
        assert index >= 0, text
        chooser.showPopup()
        chooser.view().setCurrentIndex(chooser.model().index(index, 0))
        QTest.keyClick(chooser.view(), Qt.Key.Key_Return)

    def push(self, text, within=None):
        self.qtbot.wait(1)
        buttons = (within or self.window).findChildren(QAbstractButton)
        found = next(each for each in buttons if each.isVisible() and each.text().replace("&", "").rstrip("…") == text)
        assert found.isEnabled()
        QTest.mouseClick(found, LEFT, pos=QPoint(8, found.height() // 2))

    def dialog(self, kind):
        def shown():
            return [each for each in QApplication.topLevelWidgets() if isinstance(each, kind) and each.isVisible()]

        self.until(shown)
        return shown()[-1]

    def when(self, kind, act):
        """Act on the next dialog of a kind, from inside its own event loop."""

        def look():
            modal = QApplication.activeModalWidget() or QApplication.activePopupWidget()
            if isinstance(modal, kind):
                act(modal)
            else:
                QTimer.singleShot(10, self.window, look)

        QTimer.singleShot(0, self.window, look)

    def will_choose_file(self, path):
        def answer(dialog):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
            dialog.accept()

        self.when(QFileDialog, answer)
