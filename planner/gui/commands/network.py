"""Commands about the network: suggesting it and studying it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Qt
from PySide6.QtWidgets import QDialog, QWidget

from planner.gui.comparing.models import CompareModelsDialog
from planner.gui.dialogs.channels import ChannelsDialog
from planner.gui.dialogs.design_check import DesignCheckDialog
from planner.gui.dialogs.materials import MaterialsDialog
from planner.gui.listing.pane import AccessPointPane
from planner.gui.solid.dialog import BuildingDialog
from planner.gui.state.session import Session
from planner.gui.state.suggesting import Suggesting
from planner.gui.tools.radios import MeshTool
from planner.gui.widgets.basics import action


class NetworkCommands(QObject):
    def __init__(self, window: QWidget, session: Session, pane: AccessPointPane) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self.suggesting = Suggesting(session)
        self.channels = action(window, "Assign c&hannels…", lambda: ChannelsDialog(window, session).ask())
        self.suggest = action(window, "&Suggest", self.suggesting.start, "Ctrl+G", icon_name="mdi6.auto-fix")
        self.mesh = action(window, "Suggest a m&esh…", lambda: session.tool_asked.emit(MeshTool))
        self.solid = action(
            window, "The building in &3D…", self._show_building, "Ctrl+3", icon_name="mdi6.cube-outline"
        )
        self.fix = action(window, "&Fix the gaps", self.suggesting.fix_gaps)
        self.check = action(
            window, "Check the &design…", self._check, "Ctrl+K", icon_name="mdi6.clipboard-check-outline"
        )
        self.check.setIconText("Check")
        self.table = action(
            window,
            "&Table of access points",
            lambda: pane.setVisible(self.table.isChecked()),
            "Ctrl+T",
            icon_name="mdi6.table",
        )
        self.table.setCheckable(True)
        self.number = action(window, "&Number the access points…", pane.number)
        self.materials = action(window, "&Materials…", lambda: self.show_beside(MaterialsDialog))
        self.compare = action(window, "&Compare models…", lambda: self.show_beside(CompareModelsDialog))

    def _check(self) -> None:
        for earlier in self._window.findChildren(DesignCheckDialog):
            earlier.close()
        self.show_beside(partial(DesignCheckDialog, fix=self.fix, channels=self.channels))

    def _show_building(self) -> None:
        for earlier in self._window.findChildren(BuildingDialog):
            earlier.close()
        self.show_beside(BuildingDialog)

    def show_beside(self, make: Callable[[QWidget, Session], QDialog]) -> None:
        """Beside the window, so that the plan can be edited meanwhile."""
        dialog = make(self._window, self._session)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._session.opened.connect(dialog.close)
        self.suggesting.changed.connect(dialog.close)  # It could edit the plan under a proposal.
        dialog.show()
