"""Ask how long a measured line really is."""

from PySide6.QtWidgets import QLineEdit, QWidget

from planner.errors import InputError
from planner.gui.dialogs.dialog import Dialog
from planner.gui.widgets.basics import label
from planner.plan.lengths import Units, length_text, parse_length_m

_LENGTHS_M = (0.05, 50_000)


def ask_length_m(parent: QWidget | None, measured_m: float, units: Units) -> float | None:
    dialog, field = Dialog(parent, "Set the scale", "Set scale"), QLineEdit(length_text(measured_m, units))
    field.setObjectName("True length")

    def typed_m() -> float | None:
        try:
            length_m = parse_length_m(field.text(), units)
        except InputError:
            return None
        return length_m if _LENGTHS_M[0] <= length_m <= _LENGTHS_M[1] else None

    field.textChanged.connect(lambda: dialog.go.setEnabled(typed_m() is not None))
    for widget in (
        label("How long is this line in the real building?"),
        field,
        label("For example 12.5, 350 cm or 11' 6\".", faint=True),
    ):
        dialog.add(widget)
    field.selectAll()
    field.setFocus()
    return typed_m() if dialog.ask() else None
