"""The frame that the dialogs share."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon, QShortcut
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from planner.gui.manual.window import MANUAL_KEY, show_manual
from planner.gui.widgets.basics import fit_to_screen

_Button = QDialogButtonBox.StandardButton


class Dialog(QDialog):
    """Contents above, buttons below. With `verb`, they are that and Cancel; without, only Close."""

    manual_page = ""

    def __init__(self, parent: QWidget | None, title: str, verb: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel if verb else _Button.Close)
        QShortcut(MANUAL_KEY, self, self._show_manual)
        if self.manual_page:
            self.buttons.addButton(_Button.Help).setAutoDefault(False)
            self.buttons.helpRequested.connect(self._show_manual)
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        for each in self.buttons.buttons():
            each.setIcon(QIcon())
        self.go = self.buttons.button(_Button.Ok if verb else _Button.Close)
        if verb:
            self.go.setText(verb)
        else:
            self.go.setAutoDefault(False)  # Enter in a field must not close it.
        self._column = QVBoxLayout(self)
        self._column.addWidget(self.buttons)

    def _show_manual(self) -> None:
        show_manual(self, self.manual_page or "editing")

    def add(self, widget: QWidget, stretch: int = 0) -> None:
        self._column.insertWidget(self._column.count() - 1, widget, stretch)

    def setVisible(self, visible: bool) -> None:
        if visible and self.testAttribute(Qt.WidgetAttribute.WA_Resized):
            fit_to_screen(self)
        super().setVisible(visible)

    def accept(self) -> None:
        self.go.setFocus()  # A field takes its text when it loses the focus.
        super().accept()

    def show_over(self) -> None:
        """Modal, but without waiting for the answer."""
        self.finished.connect(self.deleteLater)
        self.open()

    def ask(self) -> bool:
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return accepted
