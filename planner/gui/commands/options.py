"""Commands on the project's options."""

from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from planner.gui.commands.network import NetworkCommands
from planner.gui.comparing.options import CompareOptionsDialog
from planner.gui.dialogs.ask_name import NameDialog
from planner.gui.state.session import Session
from planner.gui.widgets.basics import action
from planner.plan.document import Plan
from planner.plan.options import edits
from planner.plan.options.switching import option_names
from planner.plan.selection import NOTHING


class OptionCommands(QObject):
    def __init__(self, window: QWidget, session: Session, network: NetworkCommands) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.add = action(window, "&Copy as a new option…", self._add)
        self.rename = action(window, "&Rename this option…", self._rename)
        self.delete = action(window, "&Delete this option", self._delete)
        self.next = action(window, "Show the &next option", self._show_next, "Ctrl+J")
        self.compare = action(window, "Co&mpare options…", lambda: network.show_beside(CompareOptionsDialog))

    def possible(self) -> dict[QAction, bool]:
        return dict.fromkeys((self.delete, self.next, self.compare), bool(self._session.plan.other_options))

    def _add(self) -> None:
        self._ask("New option", "Add", edits.free_option_name(self._session.committed), edits.with_new_option)

    def _rename(self) -> None:
        self._ask("Rename option", "Rename", self._session.committed.option, edits.with_option_renamed)

    def _ask(self, title: str, verb: str, name: str, edit: Callable[[Plan, str], Plan]) -> None:
        session = self._session
        NameDialog(
            self._window, title, verb, name, lambda typed: session.edit(title, edit(session.committed, typed))
        ).show_over()

    def _delete(self) -> None:
        session, name = self._session, self._session.committed.option
        session.tool_finished.emit()
        session.edit("Delete option", edits.without_option(session.committed), NOTHING)
        session.said.emit(f"Deleted the option “{name}”. Undo brings it back.")

    def _show_next(self) -> None:
        names = option_names(plan := self._session.committed)
        self._session.show_option(names[(plan.option_position + 1) % len(names)])
