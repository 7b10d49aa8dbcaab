"""Commands about the network: suggesting it, studying it and handing it over."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QDialog, QWidget

from planner.coverage.maps import MAP_KINDS
from planner.gui.dialogs.channels import ChannelsDialog
from planner.gui.dialogs.choose_file import file_to_save
from planner.gui.dialogs.compare import CompareDialog
from planner.gui.dialogs.materials import MaterialsDialog
from planner.gui.dialogs.waiting import Waiting
from planner.gui.session import Session
from planner.gui.suggesting import Suggesting
from planner.gui.widgets import action
from planner.render.export import write_image


class NetworkCommands(QObject):
    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.suggesting = Suggesting(session)
        self.channels = action(window, "Assign c&hannels…", lambda: ChannelsDialog(window, session).ask())
        self.suggest = action(window, "&Suggest", self.suggesting.start, "Ctrl+G", icon_name="mdi6.auto-fix")
        self.export = action(window, "&Export image…", self._export, "Ctrl+E", icon_name="mdi6.export-variant")
        self.materials = action(window, "&Materials…", lambda: self._show(MaterialsDialog))
        self.compare = action(window, "&Compare models…", lambda: self._show(CompareDialog))

    def _show(self, make: Callable[[QWidget, Session], QDialog]) -> None:
        """Beside the window, so that the plan can be edited meanwhile."""
        dialog = make(self._window, self._session)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session.opened.connect(dialog.close)
        self.suggesting.changed.connect(dialog.close)  # It could edit the plan under a proposal.
        dialog.show()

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
