"""Ask for a name."""

from collections.abc import Callable

from PySide6.QtWidgets import QLineEdit, QWidget

from planner.errors import InputError
from planner.gui.dialogs.dialog import Dialog
from planner.gui.widgets.basics import label, sentence


class NameDialog(Dialog):
    """It stays open, and says why, if `use` refuses the name."""

    def __init__(self, parent: QWidget, title: str, verb: str, name: str, use: Callable[[str], object]) -> None:
        super().__init__(parent, title, verb)
        self._use, self.field, self.refusal = use, QLineEdit(name), label(wrap=True)
        self.field.setObjectName("Name")
        for widget in (label("Name, such as “As installed” or “For voice”"), self.field, self.refusal):
            self.add(widget)
        self.refusal.hide()
        self.field.selectAll()
        self.field.setFocus()
        self.setMinimumWidth(360)

    def accept(self) -> None:
        try:
            self._use(self.field.text())
        except InputError as error:
            self.refusal.setText(sentence(str(error)))
            self.refusal.show()
        else:
            super().accept()
