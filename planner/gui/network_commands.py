"""Commands about the network: suggesting it, studying it and handing it over."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QDialog, QWidget

from planner.coverage.maps import MAP_KINDS
from planner.gui.dialogs.choose_file import file_to_save
from planner.gui.dialogs.compare import CompareDialog
from planner.gui.dialogs.materials import MaterialsDialog
from planner.gui.dialogs.waiting import Waiting
from planner.gui.session import Session
from planner.gui.widgets import action, tell
from planner.placement.request import Request
from planner.plan.selection import NOTHING
from planner.render.export import write_image


class NetworkCommands(QObject):
    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.suggest = action(window, "&Suggest", self._suggest, "Ctrl+G", icon_name="mdi6.auto-fix")
        self.export = action(window, "&Export image…", self._export, "Ctrl+E", icon_name="mdi6.export-variant")
        self.materials = action(window, "&Materials…", lambda: self._show(MaterialsDialog))
        self.compare = action(window, "&Compare models…", lambda: self._show(CompareDialog))

    def _show(self, make: Callable[[QWidget, Session], QDialog]) -> None:
        """Beside the window, so that the plan can be edited meanwhile."""
        dialog = make(self._window, self._session)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session.opened.connect(dialog.close)
        dialog.show()

    def _suggest(self) -> None:
        from planner.placement.suggestion import Suggestion, suggest_layout

        def show(found: Suggestion) -> None:
            self._session.edit("Suggest", found.plan, NOTHING)
            self._session.said.emit(found.sentence())
            if not found.met:
                tell(self._window, "The requirement cannot be met", found.sentence())

        plan = self._session.committed
        Waiting(
            self._window,
            "Suggesting access points",
            lambda progress: suggest_layout(plan, Request(), progress),
            show,
        )

    def _export(self) -> None:
        session = self._session
        plan, floor, kind = session.committed, session.floor_index, MAP_KINDS[session.map_kind]
        if path := file_to_save(self._window, "Export image", f"{plan.name} {kind.name}", "PNG image", ".png"):
            Waiting(
                self._window,
                "Exporting",
                lambda _: write_image(plan, floor, kind, path, 2000),
                lambda _: session.said.emit(f"Wrote {path}"),
            )
