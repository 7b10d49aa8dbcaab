"""The technical fields of a panel stay folded away until they are asked for."""

from collections.abc import Callable

from PySide6.QtWidgets import QPushButton, QWidget

from planner.gui.state.session import Session
from planner.gui.widgets.basics import button, icon
from planner.gui.widgets.fields import Form

_CHEVRONS = ("mdi6.chevron-right", "mdi6.chevron-down")


def add_more_button(form: Form, session: Session, title: str) -> bool:
    """Adds the button that folds and unfolds, and says whether to add the fields."""
    shown = session.look.unfolded
    form.rows.addRow(_fold_button(title, shown, lambda: session.restyle(unfolded=not shown)))
    return shown


def more_button_for(part: QWidget, title: str = "More settings") -> QPushButton:
    """A button that folds and unfolds a part, which starts folded."""

    def turn() -> None:
        part.setVisible(part.isHidden())
        made.setIcon(icon(_CHEVRONS[not part.isHidden()]))

    part.hide()
    made = _fold_button(title, False, turn)
    return made


def _fold_button(title: str, shown: bool, clicked: Callable[[], object]) -> QPushButton:
    made = button(title, clicked, _CHEVRONS[shown])
    made.setFlat(True)
    made.setStyleSheet("text-align: left; padding: 6px 0px; font-weight: bold")
    return made
