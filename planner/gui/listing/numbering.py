"""Number access points in walking order, from a pattern."""

from PySide6.QtWidgets import QLineEdit, QWidget

from planner.errors import InputError
from planner.gui.dialogs.dialog import Dialog
from planner.gui.widgets.basics import label, sentence
from planner.plan.document import Plan
from planner.plan.naming import numbered_names
from planner.wording import counted, listing

_HELP = (
    "# is the number, and ## pads it to two digits. {floor} is the floor's number, from 0, and {room} the room's name."
)


class NumberingDialog(Dialog):
    manual_page = "editing#the-table-of-access-points"

    def __init__(self, parent: QWidget, plan: Plan, indices: set[int]) -> None:
        super().__init__(parent, f"Number {counted(len(indices), 'access point')}", "Number them")
        self._plan, self._indices = plan, indices
        self.names: dict[int, str] = {}
        self._pattern, self._example = QLineEdit(maxLength=100), label(wrap=True)
        self._pattern.setObjectName("Pattern")
        for part in (label("In walking order, from each floor's top left, by this pattern:"), self._pattern):
            self.add(part)
        self.add(label(_HELP, wrap=True, faint=True))
        self.add(self._example, 1)
        self._pattern.textChanged.connect(self._try)
        self._pattern.setText("AP {floor}-##" if len(plan.floors) > 1 else "AP ##")
        self.resize(460, 200)

    def _try(self, pattern: str) -> None:
        try:
            self.names = numbered_names(self._plan, self._indices, pattern)
            self._example.setText(listing(list(self.names.values()), 4))
        except InputError as error:
            self.names = {}
            self._example.setText(sentence(str(error)))
        self.go.setEnabled(bool(self.names))
