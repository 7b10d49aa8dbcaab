"""Tells of a failure, shows its report, and copies it."""

from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QApplication, QDialogButtonBox, QPlainTextEdit, QWidget

from planner.gui.dialogs.dialog import Dialog
from planner.gui.widgets.basics import label

_PRIVACY = "This report holds nothing of your plan. Planner sends it nowhere: copy it if you want to pass it on."


class FailureDialog(Dialog):
    manual_page = "editing#keeping-your-work"

    def __init__(self, parent: QWidget | None, headline: str, outcome: str, report: str) -> None:
        super().__init__(parent, "Planner")
        self._report = report
        shown = QPlainTextEdit(report, readOnly=True, tabChangesFocus=True)
        shown.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.outcome = label(outcome, wrap=True)
        self.add(label(headline, bold=True))
        self.add(self.outcome)
        self.add(shown, 1)
        self.add(label(_PRIVACY, wrap=True, faint=True))
        self._copying = self.buttons.addButton("Copy the report", QDialogButtonBox.ButtonRole.ActionRole)
        self._copying.clicked.connect(self._copy)
        self._copying.setFocus()
        self.resize(720, 460)

    def _copy(self) -> None:
        QApplication.clipboard().setText(self._report)
        self._copying.setText("Copied")
